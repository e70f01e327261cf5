"""Files that come in and go out: imports and exports."""
