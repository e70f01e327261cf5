"""Entries in, the state of sections and tracks out, and the guards that read it."""
