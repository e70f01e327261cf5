"""The station book: what a post knows about its own tracks and its neighbours."""
