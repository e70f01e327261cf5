"""Finds `forms/` and `data/`: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_ROOT = _PACKAGE if (_PACKAGE / "forms").is_dir() else _PACKAGE.parent


def shipped(name: str) -> Path:
    return _ROOT / name
