"""The register's points and the stretches of line between them, as far as a book needs them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import shown
from budetojas.exchange.sheets.xml_stream import Element
from budetojas.station.book import Gauge

GAUGES: dict[str, Gauge] = {"30": 1435, "40": 1520}

_STATIONS = ("10", "20", "30")  # a station, a small station and a passenger terminal
_TERMINAL, _HALT, _BORDER = "30", "70", "90"
_FORWARD = {"10": True, "20": False}  # 30 is both ways
_NOT_ELECTRIFIED = "40"
_PARAMETERS = ("ITP_NomGauge", "ECS_SystemType", "IPP_Length")
_LONGEST_TEXT = 100


@dataclass
class Rails:
    """A track of a point or of a stretch, or a siding."""

    name: str = ""
    gauges: list[str] = field(default_factory=list)  # the register's codes
    forward: bool | None = None  # whether it is run from the stretch's start; None for both ways
    electrified: bool = False
    length: float | None = None


@dataclass
class Point:
    code: str = ""
    name: str = ""
    kind: str = ""
    km: dict[str, float] = field(default_factory=dict)  # by line
    place: complex | None = None  # degrees east, and north as the imaginary part
    tracks: list[Rails] = field(default_factory=list)
    sidings: list[Rails] = field(default_factory=list)

    @property
    def is_station(self) -> bool:
        return self.kind in _STATIONS

    @property
    def is_terminal(self) -> bool:
        return self.kind == _TERMINAL

    @property
    def is_halt(self) -> bool:
        return self.kind == _HALT

    @property
    def is_border(self) -> bool:
        """Two countries share its code, which tells even where its kind is given wrongly."""
        return self.kind == _BORDER or self.code.startswith("EU")


@dataclass(eq=False)
class Stretch:
    line: str = ""
    start: str = ""
    end: str = ""
    length: float | None = None
    tracks: list[Rails] = field(default_factory=list)


@dataclass
class Network:
    source: str  # the file's name
    day: date
    points: dict[str, Point] = field(default_factory=dict)  # by code
    lapsed: list[Point] = field(default_factory=list)  # not valid on that day
    stretches: dict[str, list[Stretch]] = field(default_factory=lambda: defaultdict(list))  # by end

    @property
    def stations(self) -> list[Point]:
        return [point for point in self.points.values() if point.is_station]


def read_network(root: Element, source: str, day: date) -> Network:
    network = Network(source, day)
    for element in root.children():
        if element.name == "OperationalPoint":
            point = _point(element, network)
            if not _is_valid(element, network):
                network.lapsed.append(point)
            elif point.code and point.name:
                network.points.setdefault(point.code, point)
        elif element.name == "SectionOfLine" and _is_valid(element, network):
            stretch = _stretch(element, network)
            for end in {stretch.start, stretch.end}:
                network.stretches[end].append(stretch)
    return network


def _point(element: Element, network: Network) -> Point:
    point = Point()
    for each in _valid_children(element, network):
        match each.name:
            case "OPName":
                point.name = _place_name(_text(each))
            case "UniqueOPID":
                point.code = _text(each)
            case "OPType":
                point.kind = _text(each)
            case "OPRailwayLocation" if (km := _number(each, "Kilometer")) is not None:
                point.km.setdefault(_text(each, "NationalIdentNum"), km)
            case "OPGeographicLocation":
                east, north = _number(each, "Longitude"), _number(each, "Latitude")
                point.place = complex(east, north) if east and north else None
            case "OPTrack":
                point.tracks.append(_rails(each, network))
            case "OPSiding":
                point.sidings.append(_rails(each, network))
            case _:
                pass
    return point


def _stretch(element: Element, network: Network) -> Stretch:
    stretch = Stretch()
    for each in _valid_children(element, network):
        match each.name:
            case "SOLLineIdentification":
                stretch.line = _text(each)
            case "SOLOPStart":
                stretch.start = _text(each)
            case "SOLOPEnd":
                stretch.end = _text(each)
            case "SOLLength":
                stretch.length = _number(each)
            case "SOLTrack":
                stretch.tracks.append(_rails(each, network))
            case _:
                pass
    return stretch


def _rails(element: Element, network: Network) -> Rails:
    rails = Rails()
    for each in _valid_children(element, network):
        if each.name.endswith("Identification"):
            rails.name = _text(each)
        elif each.name == "SOLTrackDirection":
            rails.forward = _FORWARD.get(_text(each))
        elif each.get("ID") in _PARAMETERS and (value := _text(each)):
            if each.get("ID") == "ITP_NomGauge":
                rails.gauges.append(value)
            elif each.get("ID") == "ECS_SystemType":
                rails.electrified |= value != _NOT_ELECTRIFIED
            else:
                rails.length = _number(each)
    return rails


def _valid_children(element: Element, network: Network) -> Iterator[Element]:
    """Without those of another day, and the parameters that do not apply or are not yet known."""
    return (
        each
        for each in element.children()
        if each.get("IsApplicable", "Y") == "Y" and _is_valid(each, network)
    )


def _is_valid(element: Element, network: Network) -> bool:
    first, last = (_day(element, key, network) for key in ("ValidityDateStart", "ValidityDateEnd"))
    return first <= network.day <= last


def _day(element: Element, key: str, network: Network) -> date:
    if not (text := element.get(key).strip()):
        return network.day
    with suppress(ValueError):
        return date.fromisoformat(text[:10])
    raise BadInput(
        _(
            "{name} has “{text}” as a date of validity. Take a new copy of the register.",
            name=network.source,
            text=shown(text),
        )
    )


def _text(element: Element, key: str = "Value") -> str:
    return shown(" ".join(element.get(key).split()), _LONGEST_TEXT)


def _number(element: Element, key: str = "Value") -> float | None:
    text = element.get(key).strip().replace(",", ".")
    return float(text) if re.fullmatch(r"[+-]?[0-9]{1,9}(\.[0-9]+)?", text) else None


def _place_name(text: str) -> str:
    """With the spaces that `KazluRuda` and `Sen.Trakai` lack."""
    return re.sub(r"(?<=[a-z.])(?=[A-Z])", " ", text)
