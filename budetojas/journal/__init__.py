"""The SQLite file: append-only, hash-chained and versioned."""
