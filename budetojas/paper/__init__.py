"""Draws blanks and registers as PDF."""
