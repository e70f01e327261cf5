"""The line as its posts tell it: what `line watch` shows."""
