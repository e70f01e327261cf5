"""Fits the station into a number of rows.

Quiet tracks are folded first. What is in use and cannot be drawn is listed under the drawing, and
what cannot be listed is counted.
"""

from dataclasses import dataclass, replace

from budetojas.basics.language import _
from budetojas.station.book import Gauge
from budetojas.tui.widgets.pane import ALARM, KEY, QUIET
from budetojas.tui.widgets.panel.marks import Mark, cells, cut, shortened
from budetojas.tui.widgets.panel.places import COLUMNS, Column, Place, Station
from budetojas.tui.widgets.panel.widths import Widths, share_marks

WHOLE_KEY = "ctrl+o"

_FOLDED_HEIGHT = 8  # more rows of quiet tracks than this are not worth the journal's room
_LONGEST_NAME = 20

Band = dict[Column, list[Place]]  # the places of one gauge
Row = list[Mark]


@dataclass(frozen=True)
class Listed:
    place: str
    mark: Mark


@dataclass(frozen=True)
class Folded:
    bands: dict[Gauge, Band]
    footer: list[Row]
    quiet: int  # tracks that are folded
    unseen: int = 0  # things in use that are only counted

    @property
    def height(self) -> int:
        return sum(map(height_of, self.bands.values())) + len(self.footer)


def height_of(band: Band) -> int:
    return max(map(len, band.values()))


def fold(station: Station, widths: dict[Column, Widths], width: int, most_rows: int) -> Folded:
    """The drawing gives up to half of the rows to the list, which is denser."""
    most_rows = max(most_rows, 2)
    bands = _bands(station)
    wanted = _wanted_heights(bands, most_rows)
    rows = min(sum(wanted.values()), most_rows)
    while True:
        heights = _heights(bands, wanted, rows)
        drawn = {gauge: _chosen(bands[gauge], heights[gauge]) for gauge in bands}
        listed, quiet = _left_out(station, drawn, widths)
        folded = Folded(drawn, _footer(listed, quiet, 0, width), len(quiet))
        if folded.height <= most_rows:
            return folded
        if rows <= most_rows // 2:
            break
        rows -= 1
    room = most_rows - rows
    kept = sum(mark.count > 0 for row in folded.footer[:room] for mark in row)
    while True:
        unseen = sum(each.mark.count for each in listed[kept:])
        footer = _footer(listed[:kept], quiet, unseen, width)
        if len(footer) <= room or not kept:
            return replace(folded, footer=footer, unseen=unseen)
        kept -= 1


def _bands(station: Station) -> dict[Gauge, Band]:
    gauges = sorted({place.gauge for place in station.places}, reverse=True)
    bands: dict[Gauge, Band] = {gauge: {column: [] for column in COLUMNS} for gauge in gauges}
    for place in station.places:
        bands[place.gauge][place.column].append(place)
    return bands


def _in_use(band: Band) -> int:
    return max(sum(place.is_in_use for place in places) for places in band.values())


def _wanted_heights(bands: dict[Gauge, Band], most_rows: int) -> dict[Gauge, int]:
    whole = {gauge: height_of(band) for gauge, band in bands.items()}
    if sum(whole.values()) <= most_rows:
        return whole
    return {
        gauge: min(
            whole[gauge], max(len(band["odd"]), len(band["even"]), _in_use(band), _FOLDED_HEIGHT)
        )
        for gauge, band in bands.items()
    }


def _heights(bands: dict[Gauge, Band], wanted: dict[Gauge, int], rows: int) -> dict[Gauge, int]:
    heights = dict(wanted)
    busy = {gauge: _in_use(band) for gauge, band in bands.items()}
    for _row in range(sum(wanted.values()) - rows):
        giver = max(heights, key=lambda gauge: (heights[gauge] > busy[gauge], heights[gauge]))
        heights[giver] -= 1
    return heights


def _chosen(band: Band, height: int) -> Band:
    """They keep the order of the station book."""
    chosen: Band = {}
    for column, places in band.items():
        first = sorted(range(len(places)), key=[*map(_rank, places)].__getitem__)[:height]
        chosen[column] = [places[index] for index in sorted(first)]
    return chosen


def _rank(place: Place) -> tuple[bool, bool, bool]:
    is_urgent = place.is_in_use and any(mark.is_urgent for mark in place.things)
    return not is_urgent, not place.is_in_use, place.is_siding


def _left_out(
    station: Station, drawn: dict[Gauge, Band], widths: dict[Column, Widths]
) -> tuple[list[Listed], list[Place]]:
    """What must be listed, most pressing first, and the quiet places that are folded."""
    on_show = {id(place) for band in drawn.values() for each in band.values() for place in each}
    listed = [Listed("", mark) for mark in station.unplaced]
    quiet = []
    for place in sorted(station.places, key=lambda each: (each.column == "tracks", each.is_siding)):
        if id(place) in on_show:
            _on_it, others = share_marks(place, widths[place.column].stroke(place))
        elif not (others := place.things):
            quiet.append(place)
        listed += [Listed(shortened(place.name, _LONGEST_NAME), mark) for mark in others]
    return sorted(listed, key=lambda each: not each.mark.is_urgent), quiet


def _footer(listed: list[Listed], quiet: list[Place], unseen: int, width: int) -> list[Row]:
    rows: list[Row] = []
    free, last_place = 0, ""
    for each in listed:
        label = f"{each.place}:" if each.place else ""
        mark = replace(each.mark, text=cut(each.mark.text, width - cells(label)))
        lead = " " if label and each.place == last_place else f"  {label}"
        if cells(lead + mark.text) > free:
            rows.append([])
            free, lead = width, label
        rows[-1] += [Mark(lead, "", count=0), mark]
        free, last_place = free - cells(lead + mark.text), each.place
    if counts := _counts(quiet, unseen):
        length = sum(cells(mark.text) for mark in counts)
        if length + 2 > free:
            rows.append([])
            free = width
        rows[-1] += [Mark(" " * (free - length), "", count=0), *counts]
    return rows


def _counts(quiet: list[Place], unseen: int) -> Row:
    row = []
    if unseen:
        row.append(Mark(_("{count} MORE IN USE", count=unseen) + "  ", ALARM, count=0))
    if quiet:
        inside = sum(place.column == "tracks" for place in quiet)
        outside = len(quiet) - inside
        parts = [_("{count} line", count=outside)] if outside else []
        parts += [_("{count} station", count=inside)] if inside else []
        said = _("Folded tracks: {counts}", counts=", ".join(parts))
        row.append(Mark(f"{said}  ", QUIET, count=0))
    return [*row, Mark(WHOLE_KEY.title(), KEY, count=0)] if row else []
