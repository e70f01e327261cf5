"""The panel: `places.py` reads the state, `folding.py` makes it fit, and `drawing.py` draws it."""
