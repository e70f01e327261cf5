"""Paper: drawing it, and getting it through a printer."""
