"""What the desk opens on: the real post, the demo alone or on a line, or practice."""

from typing import Literal

Mode = Literal["post", "demo", "line-demo", "drill"]
