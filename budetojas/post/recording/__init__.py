"""Facts that the officer records, and their corrections."""
