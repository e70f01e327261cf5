"""Reads any CSV or XLSX table, whatever it is about."""
