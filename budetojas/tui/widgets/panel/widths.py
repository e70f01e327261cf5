"""Shares the panel's width between its three columns, and says what fits on one stroke."""

from dataclasses import dataclass, replace

from budetojas.tui.widgets.panel.marks import Mark, cells, padded, shortened
from budetojas.tui.widgets.panel.places import COLUMNS, Column, Place, Station

_LEAST_STROKE = 4


@dataclass(frozen=True)
class Widths:
    """Of one column."""

    longest_name: int
    name: int = 0  # what names and tags are padded to, where there is room to align them
    tag: int = 0
    whole: int = 0

    def label(self, place: Place) -> tuple[str, str]:
        """Its name and its tag, with the spaces around them."""
        name = shortened(place.name, self.longest_name)
        if place.column == "tracks":
            return f" {name} ", ""
        return padded(name, self.name), f" {padded(place.tag, self.tag)} "

    def before_stroke(self, place: Place) -> int:
        """A station track has one cell of rail, or its signal, before its name."""
        return cells("".join(self.label(place))) + (place.column == "tracks")

    def stroke(self, place: Place) -> int:
        return max(self.whole - self.before_stroke(place), 0)


def widths_of(station: Station, width: int) -> dict[Column, Widths]:
    """Labels are aligned and strokes equal, unless a mark needs the room."""
    columns = {
        column: places
        for column in COLUMNS
        if (places := [place for place in station.places if place.column == column])
    }
    room = width - (len(columns) - 1)
    widths = {column: _least(places, width, aligned=False) for column, places in columns.items()}
    for column, places in columns.items():
        aligned = widths | {column: _least(places, width, aligned=True)}
        if sum(each.whole for each in aligned.values()) <= room:
            widths = aligned
    labels = {col: max(map(widths[col].before_stroke, places)) for col, places in columns.items()}
    strokes = {column: widths[column].whole - labels[column] for column in columns}
    spare = room - sum(each.whole for each in widths.values())
    for _cell in range(spare):
        strokes[min(strokes, key=strokes.__getitem__)] += 1
    for _cell in range(-spare):
        widest = max(strokes, key=strokes.__getitem__)
        strokes[widest] = max(strokes[widest] - 1, 1)
    return {col: replace(widths[col], whole=labels[col] + strokes[col]) for col in columns}


def _least(places: list[Place], width: int, *, aligned: bool) -> Widths:
    """The narrowest column in which every mark is on its stroke."""
    widths = Widths(max(width // (8 if places[0].column == "tracks" else 5), 8))
    if aligned:
        name = min(widths.longest_name, max(cells(place.name) for place in places))
        widths = replace(widths, name=name, tag=max(cells(place.tag) for place in places))
    needs = (
        widths.before_stroke(place) + max(_needed(place, place.marks), _LEAST_STROKE)
        for place in places
    )
    return replace(widths, whole=min(max(needs), width))


def share_marks(place: Place, stroke: int) -> tuple[list[Mark], list[Mark]]:
    """Those on its stroke, with a count of the others, and those others. Urgent ones stay."""
    on_it = list(place.marks)
    others: list[Mark] = []
    count: list[Mark] = []
    while on_it and _needed(place, (*on_it, *count)) > stroke:
        calm = [index for index, mark in enumerate(on_it) if not mark.is_urgent]
        others.insert(0, on_it.pop(calm[-1] if calm else -1))
        is_urgent = any(mark.is_urgent for mark in others)
        count = [Mark(f"+{len(others)}{'!' * is_urgent}", "bold", count=0)]
    return [*on_it, *count], others


def _needed(place: Place, marks: tuple[Mark, ...]) -> int:
    signals = bool(place.left_signal and place.column != "tracks") + bool(place.right_signal)
    return signals + sum(cells(mark.text) + 1 for mark in marks) + 1
