"""Sends the post's papers to the printer."""
