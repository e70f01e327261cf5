"""What the post keeps about its own station."""
