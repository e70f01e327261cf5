"""Finds the tables on sheets, and accounts for every cell."""
