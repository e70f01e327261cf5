"""The causes for which a warning is given (323/EV 14)."""

from functools import cache

from budetojas.basics.files import load
from budetojas.basics.shipped import shipped
from budetojas.basics.values import Phrase, Value


class _Causes(Value):
    causes: dict[str, Phrase]


@cache
def warning_causes() -> dict[str, Phrase]:
    return load(shipped("data/rules/warning-causes.toml"), _Causes).causes
