"""A stop of a feed, and how its name and position compare with another's."""

import re
from dataclasses import dataclass, field
from math import cos, hypot, radians

from budetojas.basics.user_input import fold

STATION_LENGTH = 1.0  # km: stops that lie further apart are not platforms of one station

_KM_IN_A_DEGREE = 111.2
_NAME_READ = 100  # characters
_WIDE = re.compile("[\U00010000-\U0010ffff]")
_STATION_WORDS = re.compile(
    r"\b(gele[zž]inkelio|gel|gl[zž]|traukini[uų]|stotis|stotel[eė]|st|gs|railway|station)\b", re.I
)
_WORD = r"(peronas|peron|platforma|platform|kelias|track|tor)"
_PLATFORM = re.compile(rf"\b({_WORD}\W+(nr\W+)?(\d+\w?|[IVX]+)|(\d+\w?|[IVX]+)\W+{_WORD})\b", re.I)


@dataclass(frozen=True, slots=True)
class Stop:
    id: str
    name: str
    parent: str
    platform: str
    position: tuple[float, float] | None = field(default=None, compare=False)


def bare(name: str) -> str:
    """Folded, and without the words for a station: `Kauno geležinkelio stotis` is `kauno`."""
    return fold(_STATION_WORDS.sub("", name)) or fold(name)


def spellings(name: str, platform: str) -> set[str]:
    """A name with and without its platform: `Kaunas, 2 peronas` is also `Kaunas`."""
    return {name, name.removesuffix(f" {platform}"), _PLATFORM.sub("", name)}


def read_name(text: str) -> str:
    """Cut short, and without emoji: one of them doubles the room that saving a timetable takes."""
    text = text[:_NAME_READ]
    return text if text.isascii() else _WIDE.sub("?", text)


def read_position(latitude: str, longitude: str) -> tuple[float, float] | None:
    """None for what is no place, which includes the 0, 0 that feeds write for an unknown one."""
    try:
        north, east = float(latitude), float(longitude)
    except ValueError:
        return None
    return (north, east) if abs(north) <= 90 and abs(east) <= 180 and (north or east) else None


def are_near(one: Stop, other: Stop) -> bool | None:
    """None if the feed does not tell."""
    if not (one.position and other.position):
        return None
    north, east = (a - b for a, b in zip(one.position, other.position, strict=True))
    return hypot(north, east * cos(radians(one.position[0]))) * _KM_IN_A_DEGREE <= STATION_LENGTH
