"""Finds the station that the officer names."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, read_words, shown
from budetojas.exchange.rinf.network import Network, Point
from budetojas.exchange.rinf.walking import ways_from

_NEAR = 5  # names in a message


def find_station(network: Network, typed: str) -> Point:
    """By its name without case or diacritics, or by its code."""
    typed = read_words(typed)
    named = _named(network.points.values(), typed)
    stations = [point for point in named if point.is_station]
    if len(stations) == 1:
        return stations[0]
    if stations:
        choices = ", ".join(f"{point.name} ({point.code})" for point in stations[:_NEAR])
        message = _("“{name}” fits {choices}. Give the code.", name=shown(typed), choices=choices)
    elif named:
        message = _not_a_station(network, named[0])
    elif _named(network.lapsed, typed):
        message = _(
            "The register's entry for “{name}” is not valid on {day}. Take a newer register.",
            name=shown(typed),
            day=network.day,
        )
    elif near := _near(network, typed):
        message = _(
            "The register has no station “{name}”. Did you mean {near}?",
            name=shown(typed),
            near=", ".join(near),
        )
    else:
        message = _(
            "No station of the register ({count} in all) is named like “{name}”. Check the name.",
            name=shown(typed),
            count=len(network.stations),
        )
    raise BadInput(message)


def as_spelt(point: Point, typed: str) -> str | None:
    """The name with the diacritics that were typed, if any were."""
    typed = read_words(typed)
    if typed.isascii():
        return None
    letters = [letter for letter in unicodedata.normalize("NFC", typed) if letter.isalnum()]
    if fold(typed) != fold(point.name) or len(letters) != sum(map(str.isalnum, point.name)):
        return typed.title() if typed.islower() or typed.isupper() else typed
    given = iter(letters)
    return "".join(
        own if not own.isalnum() else next(given).upper() if own.isupper() else next(given).lower()
        for own in point.name
    )


def _named(points: Iterable[Point], typed: str) -> list[Point]:
    points, wanted = list(points), fold(typed)
    return (
        [point for point in points if fold(point.name) == wanted]
        or [point for point in points if fold(point.code) == wanted]
        or [point for point in points if _is_short_for(point.name, typed)]
    )


def _is_short_for(name: str, typed: str) -> bool:
    """`Sen. Trakai` for Senieji Trakai, and `Draugystes st.` for Draugystė."""
    if name.endswith("s st."):
        return fold(typed) in (fold(name[:-5]), fold(name[:-4]))
    words, given = name.split(), re.split(r"[\s_-]+", typed)
    return len(words) == len(given) and all(
        fold(whole).startswith(fold(word)) if word.endswith(".") else fold(whole) == fold(word)
        for word, whole in zip(words, given, strict=True)
    )


def _not_a_station(network: Network, point: Point) -> str:
    beside = [way.end.name for way in ways_from(network, point) if not way.end.is_border]
    near = ", ".join(list(dict.fromkeys(beside or _near(network, point.name)))[:_NEAR]) or "–"
    if point.is_halt:
        return _(
            "The register has {name} as a halt, not a station. Name a station, such as {near}.",
            name=point.name,
            near=near,
        )
    return _(
        "In the register {name} is not a station. Name a station, such as {near}.",
        name=point.name,
        near=near,
    )


def _near(network: Network, typed: str) -> list[str]:
    names, wanted = {fold(point.name): point.name for point in network.stations}, fold(typed)
    holding = [name for name in names if wanted and wanted in name]
    holding.sort(key=lambda name: not name.startswith(wanted))
    alike = get_close_matches(wanted, names, _NEAR, cutoff=0.65)
    return [names[name] for name in dict.fromkeys(holding + alike)][:_NEAR]
