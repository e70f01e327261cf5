"""Draws blanks, registers and the train graph as PDF."""
