"""The causes for which a warning is given (323/EV 14)."""

from budetojas.basics.files import load_shipped
from budetojas.basics.values import Phrase, Value


class _Causes(Value):
    causes: dict[str, Phrase]


def warning_causes() -> dict[str, Phrase]:
    return load_shipped("data/rules/warning-causes.toml", _Causes).causes
