"""Budėtojas: the terminal desk of a Lithuanian railway station duty officer."""
