"""Two journals side by side: what one offers the other, and where they disagree."""
