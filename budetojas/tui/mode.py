"""What the desk opens on: the real post, the demo, or practice."""

from typing import Literal

Mode = Literal["post", "demo", "drill"]
