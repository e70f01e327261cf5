"""One function for each thing that an officer does at the desk. See `conversation.py`."""
