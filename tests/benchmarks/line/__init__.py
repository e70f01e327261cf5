"""The benchmarks of joined posts. Each makes its own hub and posts, on loopback."""

from functools import partial
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.figures import report

PARTS = {
    "line": ("offer", "crowd", "week"),
    "line_offer": ("offer",),
    "line_crowd": ("crowd",),
    "line_week": ("week",),
}


def run(part, runs):
    """Only the offer has a floor, and so a ratio to repeat. The others print their own tables."""
    for name in PARTS[part]:
        report(partial(_measure, name), runs if name == "offer" else 1)


def _measure(name):
    with TemporaryDirectory() as folder:
        return list(import_module(f"{__name__}.{name}").measure(Path(folder)) or ())
