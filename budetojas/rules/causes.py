"""The causes for which a warning is given (323/EV 14)."""

from budetojas.basics.files import load_shipped
from budetojas.basics.values import Phrase, Value


class _Causes(Value):
    set_no_speed: tuple[str, ...]
    concern_both_tracks: tuple[str, ...]
    causes: dict[str, Phrase]


def _causes() -> _Causes:
    return load_shipped("data/rules/warning-causes.toml", _Causes)


def warning_causes() -> dict[str, Phrase]:
    return _causes().causes


def main_clause(cause: str) -> str:
    """14.7 for 14.7.2."""
    return ".".join(cause.split(".")[:2])


def cause_words(cause: str) -> str:
    return str(warning_causes().get(main_clause(cause), "")) if cause else ""


def limits_speed(cause: str) -> bool:
    """Whether speed must be reduced although the warning states none. With no cause, it must."""
    return not cause or main_clause(cause) not in _causes().set_no_speed


def concerns_both_tracks(cause: str) -> bool:
    return bool(cause) and main_clause(cause) in _causes().concern_both_tracks
