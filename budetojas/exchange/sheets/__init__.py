"""Turns the bytes of a CSV, XLSX, XLS or ODS file into sheets of text, in bounded memory."""
