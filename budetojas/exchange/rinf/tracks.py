"""A station's tracks, under the names that an officer types."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from budetojas.basics.language import _
from budetojas.basics.user_input import fold
from budetojas.exchange.rinf.network import GAUGES, Point, Rails
from budetojas.station.book import Gauge
from budetojas.station.numerals import in_arabic

_LONGEST = 9999  # metres, as in a book
_NAME = re.compile(
    r"(?:(?P<yard>.*?)[\s,]*kelias\s*(?:nr\.?)?(?=.*\w)|)\s*(?P<number>.*?)\s*(?:kelias)?", re.I
)


@dataclass
class _Track:
    given: str  # the register's name
    yard: str
    number: str
    gauge: Gauge
    values: dict[str, Any] = field(default_factory=dict)
    examples: list[str] = field(default_factory=list)
    name: str = ""


def split_name(text: str) -> tuple[str, str]:
    """The yard and the number: `KIT` and `28 EU` for `KIT, Kelias Nr.28EU`."""
    match = _NAME.fullmatch(text)
    yard, number = (match["yard"] or "", match["number"]) if match else ("", text)
    return yard, re.sub(r"(?<=\w)\s*(EU$|\()", r" \1", number)


def station_tracks(point: Point, gauges: list[Gauge], notes: list[str]) -> list[dict[str, Any]]:
    """`gauges` are those of its sections, the usual one first."""
    listed: dict[tuple[str, str, Gauge], _Track] = {}
    for rails in point.tracks:
        for track in _tracks_of(rails, gauges, notes):
            listed.setdefault((fold(track.yard), track.number.lower(), track.gauge), track)
    tracks = list(listed.values())
    for rails in point.sidings:
        _add_siding(tracks, rails, gauges, notes)
    for gauge in gauges:
        if not any(track.gauge == gauge for track in tracks):
            number = "1" if gauge == 1520 else "1 EU"
            tracks.append(_Track(number, "", number, gauge, examples=["name"]))
    _give_names(tracks, notes)
    return [
        {"name": track.name, "gauge": track.gauge, "exit_signal": track.gauge == 1520}
        | track.values
        | {"examples": [*track.examples, "exit_signal"]}
        for track in tracks
    ]


def _tracks_of(rails: Rails, gauges: list[Gauge], notes: list[str]) -> list[_Track]:
    """One for each of its gauges."""
    yard, number = split_name(rails.name)
    if fold(number) and not rails.gauges:
        likely = 1435 if number.endswith("EU") else gauges[0]
        return [_Track(rails.name, yard, number, likely, examples=["gauge"])]
    known = [GAUGES[code] for code in rails.gauges if code in GAUGES and fold(number)]
    if not known:
        notes.append(
            _("Track “{name}” is left out: it has no number, or another gauge.", name=rails.name)
        )
    return [_Track(rails.name, yard, number, gauge) for gauge in known]


def _add_siding(tracks: list[_Track], rails: Rails, gauges: list[Gauge], notes: list[str]) -> None:
    """Where the register has it as a running track too, the officer says which it is."""
    yard, number = split_name(rails.name)
    alike = [track for track in tracks if track.number.lower() == number.lower()]
    same = [track for track in alike if fold(track.yard) == fold(yard)]
    same = same or (alike if len(alike) == 1 and not yard else [])
    for track in same:
        track.examples += [] if track.values else ["siding"]
    if not same:
        same = _tracks_of(rails, gauges, notes)
        tracks += same
    for track in same:
        track.values["siding"] = True
        if rails.length and 1 <= rails.length <= _LONGEST:
            track.values["length"] = int(rails.length)


def _give_names(tracks: list[_Track], notes: list[str]) -> None:
    """A number goes to the track that is in no yard, or else to the first that is listed."""
    taken: set[str] = set()
    yards: dict[str, str] = {}  # of the track that has each number, in either numerals
    shorts = Counter(fold(_short(track)) for track in tracks)
    by_yard = []
    for track in sorted(tracks, key=lambda each: (bool(each.yard), each.gauge == 1435)):
        name = _short(track) if shorts[fold(_short(track))] == 1 else track.number
        if track.gauge == 1435 and fold(name) in taken and not name.endswith("EU"):
            name += " EU"
        if yards.setdefault(in_arabic(name), track.yard) != track.yard and track.yard:
            name += " " + track.yard.split()[0]
            by_yard.append(name)
        track.name, count = name, 1
        while fold(track.name) in taken:
            track.name, count = f"{name} bis{count if count > 1 else ''}", count + 1
        taken.add(fold(track.name))
        if track.name != name:
            notes.append(
                _(
                    "Track “{given}” is named {name}, to tell it from another.",
                    given=track.given,
                    name=track.name,
                )
            )
    if by_yard:
        notes.append(
            _(
                "Its yards share track numbers. The first in the register keeps the number, "
                "and the others add their yard's name, like {name}.",
                name=by_yard[0],
            )
        )


def _short(track: _Track) -> str:
    """`XVII` for `XVII (17)`."""
    return track.number.partition(" (")[0]
