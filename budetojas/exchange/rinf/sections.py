"""A station's sections. Each value that the register does not give is marked as an example."""

from math import ceil
from typing import Any

from budetojas.basics.language import _
from budetojas.basics.user_input import fold, km_text
from budetojas.exchange.rinf.network import Network, Point
from budetojas.exchange.rinf.tracks import split_name
from budetojas.exchange.rinf.walking import Leg, Way, ways_from
from budetojas.station.book import Direction
from budetojas.station.genitives import likely_genitive

_LAST_KM = 9999  # as in a book
_SLACK = 1.5  # times: how far the kilometres and the length may disagree
_EAST_TO_NORTH = 0.57  # a degree of longitude in degrees of latitude, at 55° north


def station_sections(network: Network, point: Point, notes: list[str]) -> list[dict[str, Any]]:
    ways: dict[tuple[str, int], list[Way]] = {}
    for way in ways_from(network, point):
        ways.setdefault((way.end.code, way.gauge), []).append(way)
    ends = {way.end.code: way.end.name for way, *_others in ways.values()}
    names = [fold(name) for name in ends.values()]
    sections = []
    for way, *others in ways.values():
        to = way.end.name + (f" {way.end.code}" if names.count(fold(way.end.name)) > 1 else "")
        sections.append(_section(network, point, to, way, notes))
        if any(other.lines != way.lines for other in others):
            notes.append(_("Several lines lead to {name}. The book has one of them.", name=to))
    notes += _left_out(network, point, [way for same in ways.values() for way in same])
    return sections


def _section(network: Network, point: Point, to: str, way: Way, notes: list[str]) -> dict[str, Any]:
    leaving = _likely_direction(network, way.legs[0])
    roads, doubts = _main_tracks(way, to, leaving, notes)
    km = _kilometres(point, way, to, notes)
    is_broad = way.gauge == 1520
    examples = ["to", "genitive", *doubts, "leaving", "running_time", "centralised"]
    examples += ["block", "key_token"] if is_broad else []  # 320/E 1.4
    examples += [] if km else ["km"]
    if way.end.is_border:
        examples.append("border")
        notes.append(_("{name} is the state border. Name the station beyond it.", name=to))
    if way.end.is_terminal:
        notes.append(
            _(
                "The register has {name} as a passenger terminal. "
                "If it bounds no section, name the station beyond it.",
                name=to,
            )
        )
    notes += [
        _(
            "On the way to {name} lies {post}, which the book leaves out.",
            name=to,
            post=leg.end.name,
        )
        for leg in way.legs[:-1]
        if not leg.end.is_halt
    ]
    return {
        "to": to,
        "genitive": likely_genitive(to),
        "gauge": way.gauge,
        "line": "double" if len(roads) == 2 else "single",
        "main_tracks": roads,
        "block": "semi-automatic" if is_broad else "telephone",
        "leaving": leaving,
        "running_time": min(600, ceil(way.length or 10)),  # at 60 km/h
        "key_token": False,
        "electrified": any(track.electrified for leg in way.legs for track in leg.tracks),
        **({"km": km} if km else {}),
        "examples": examples,
    }


def _main_tracks(
    way: Way, to: str, leaving: Direction, notes: list[str]
) -> tuple[list[str], list[str]]:
    """Their names, with the one that we leave on first; and the keys that are in doubt."""
    counts = {len(leg.tracks) for leg in way.legs}
    count = min(*counts, 2 if way.gauge == 1520 else 1)
    legs = sorted(way.legs, key=lambda leg: (len(leg.tracks), -(leg.stretch.length or 0)))
    names = [split_name(track.name)[1] for track in legs[0].tracks][:count]
    doubts = []
    if counts != {count}:
        doubts = ["line", "main_tracks"] if way.gauge == 1520 else ["main_tracks"]
        notes.append(
            _(
                "Main tracks to {name}: the register has {counts}, and the book {count}.",
                name=to,
                counts="–".join(map(str, sorted(counts))),
                count=count,
            )
        )
    elif len({frozenset(split_name(track.name)[1] for track in leg.tracks) for leg in legs}) > 1:
        doubts = ["main_tracks"]
    if len(set(filter(None, map(fold, names)))) < count:
        names, doubts = ["I", "II"][:count], doubts or ["main_tracks"]
    if count == 1:
        return names, doubts
    outward = {name for leg in legs for name in _outward(leg)} & set(names)
    if len(outward) == 1:
        return sorted(names, key=lambda name: name not in outward), doubts
    return sorted(names, reverse=leaving == "even"), doubts or ["main_tracks"]


def _outward(leg: Leg) -> list[str]:
    return [split_name(track.name)[1] for track in leg.tracks if track.forward == leg.forward]


def _kilometres(point: Point, way: Way, to: str, notes: list[str]) -> list[float]:
    """On the section's own line, and only where its length bears them out."""
    line, *others = way.lines
    given = [end.km[line] for end in (point, way.end) if line in end.km and not others]
    km = [value / 1000 if value > _LAST_KM else value for value in given]
    if len(km) == 2 and 0 <= min(km) < max(km) <= _LAST_KM:
        span, length = max(km) - min(km), way.length
        if km == given and (not length or length / _SLACK <= span <= length * _SLACK):
            return km
        if length and abs(span - length) < 0.1:
            notes.append(
                _(
                    "Kilometre {km} on the way to {name} is read as metres, which fits the length.",
                    km=km_text(max(given)),
                    name=to,
                )
            )
            return km
    notes.append(_("The register's kilometres to {name} are missing or do not add up.", name=to))
    return []


def _likely_direction(network: Network, leg: Leg) -> Direction:
    """Trains to the north and east are even (TNN 15.4). A line bends, so it is taken whole."""
    stretches = dict.fromkeys(each for met in network.stretches.values() for each in met)
    heading = 0j
    for stretch in stretches:
        start, end = network.points.get(stretch.start), network.points.get(stretch.end)
        if stretch.line == leg.stretch.line and start and end and start.place and end.place:
            heading += end.place - start.place
    is_even = max(heading.real * _EAST_TO_NORTH, heading.imag, key=abs) > 0
    return "even" if is_even == leg.forward else "odd"


def _left_out(network: Network, point: Point, ways: list[Way]) -> list[str]:
    walked = {way.legs[0].end.code for way in ways} | {point.code}
    stretches = network.stretches.get(point.code, ())
    codes = {code for each in stretches for code in (each.start, each.end)} - walked
    return [
        _(
            "The line towards {name} is left out: it reaches no station on a known gauge.",
            name=network.points[code].name if code in network.points else code,
        )
        for code in sorted(codes)
    ]
