"""The tables that users bring: their columns, and what each row becomes."""
