"""The print queue, and the system's spoolers."""
