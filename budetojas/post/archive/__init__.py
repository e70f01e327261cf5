"""Exports, backups, verification and restoring."""
