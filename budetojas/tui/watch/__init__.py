"""The line's view on a screen."""
