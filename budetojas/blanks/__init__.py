"""A form and its answers in, a filled blank out. The forms themselves are in `forms/`."""
