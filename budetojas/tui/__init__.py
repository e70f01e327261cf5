"""The desk. `desk.py` takes every key in order; the widgets only draw what it holds."""
