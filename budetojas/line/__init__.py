"""The link between posts, through a hub. Nothing below the doors imports it."""
