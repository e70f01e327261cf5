"""The benchmarks of joined posts. Each makes its own hub and posts, on loopback."""

from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

PARTS = {
    "line": ("offer", "crowd", "week"),
    "line_offer": ("offer",),
    "line_crowd": ("crowd",),
    "line_week": ("week",),
}


def run(part):
    for name in PARTS[part]:
        with TemporaryDirectory() as folder:
            import_module(f"{__name__}.{name}").measure(Path(folder))
