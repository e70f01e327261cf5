"""Reads the journal and the timetable. Nothing here writes."""
