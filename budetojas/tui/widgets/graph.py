"""The train graph in braille dots: time runs across, and distance up and down from the station."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from textual.content import Content

from budetojas.basics.clock import day_and_time, hhmm
from budetojas.traffic.graph import Band, Graph, Stroke
from budetojas.tui.widgets.pane import KEY, QUIET, fitted, styled

_NAMES, _ROWS = 11, 4
DOTS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))  # by row and column of a cell
_SHADES = {
    "closed": ("x", "$error"),
    "telephone": ("t", "$warning"),
    "no-communications": ("?", "$primary"),
}


def graph_lines(graph: Graph, width: int) -> Iterator[Content]:
    scale = _Scale(graph, max(width - _NAMES, 12))
    yield styled(day_and_time(graph.start)[:10].ljust(_NAMES), QUIET) + scale.axis()
    for above, below in graph.pairs():
        if above:
            yield scale.level(_name(above), above)
            yield from reversed(scale.band(above, upwards=True))
        yield scale.level(graph.station, None)
        if below:
            yield from scale.band(below, upwards=False)
            yield scale.level(_name(below), below)
        yield Content()


def _name(band: Band) -> str:
    """The name gives way before the gauge does."""
    name, gauge = band.section.to, band.section.label.removeprefix(band.section.to)
    return fitted(name, _NAMES - len(gauge) - 1).plain.rstrip() + gauge if gauge else name


class _Scale:
    def __init__(self, graph: Graph, columns: int) -> None:
        self._graph, self._columns = graph, columns

    def column(self, moment: datetime) -> float:
        graph = self._graph
        return self._columns * ((moment - graph.start) / (graph.end - graph.start))

    def _ticks(self) -> Iterator[tuple[int, datetime]]:
        moment = self._graph.start
        while moment < self._graph.end:
            yield int(self.column(moment)), moment
            moment += timedelta(minutes=30)

    def axis(self) -> Content:
        text = ""
        for column, moment in self._ticks():
            text = text.ljust(column) + hhmm(moment) if len(text) <= column else text
        return styled(text[: self._columns], KEY)

    def _shades(self, band: Band | None) -> dict[int, tuple[str, str]]:
        return {
            column: _SHADES[spell.working]
            for spell in (band.spells if band else ())
            for column in range(
                int(self.column(spell.start)), min(self._columns, int(self.column(spell.end)) + 1)
            )
        }

    def level(self, name: str, band: Band | None) -> Content:
        """A neighbour's line carries the letters of its spells, to read without colour."""
        ticks, shades = {column for column, _moment in self._ticks()}, self._shades(band)
        plain = "─┼" if band else "═╪"
        cells = (
            shades.get(column, (plain[column in ticks], QUIET)) for column in range(self._columns)
        )
        return fitted(name, _NAMES, "" if band else "bold") + Content.assemble(*cells)

    def band(self, band: Band, *, upwards: bool) -> list[Content]:
        """Its rows, from the station outwards."""
        dots: dict[tuple[int, int], int] = {}
        solid: set[tuple[int, int]] = set()
        for stroke in band.strokes:
            for x, y in self._points(stroke):
                cell = (y // 4, x // 2)
                dots[cell] = dots.get(cell, 0) | DOTS[3 - y % 4 if upwards else y % 4][x % 2]
                if not stroke.planned:
                    solid.add(cell)
        cells = {
            cell: (chr(0x2800 + bits), "bold $success" if cell in solid else QUIET)
            for cell, bits in dots.items()
        }
        for stroke in sorted(band.strokes, key=lambda each: each.planned):
            if not (
                stroke.planned
                and any(s.train == stroke.train and not s.planned for s in band.strokes)
            ):
                self._label(cells, stroke)
        shades = self._shades(band)

        def drawn(row: int, column: int) -> tuple[str, str]:
            char, style = cells.get((row, column), (" ", ""))
            return char, f"{style} on {shades[column][1]} 20%" if column in shades else style

        return [
            Content.assemble(" " * _NAMES, *(drawn(row, column) for column in range(self._columns)))
            for row in range(_ROWS)
        ]

    def _points(self, stroke: Stroke) -> Iterator[tuple[int, int]]:
        here, there = 2 * self.column(stroke.here), 2 * self.column(stroke.there)
        steps = max(4 * _ROWS - 1, int(abs(there - here)))
        for step in range(0, steps + 1, 3 if stroke.planned else 1):
            x = int((here + (there - here) * step / steps) // 1)
            yield x, int((4 * _ROWS - 1) * stroke.depth * step // steps)

    def _label(self, cells: dict[tuple[int, int], tuple[str, str]], stroke: Stroke) -> None:
        """Beside the stroke, in the first row that has room. With none, it goes without."""
        for row in (1, 2, 0, 3):
            along = stroke.here + (stroke.there - stroke.here) * (row + 0.5) / _ROWS
            for first in range(int(self.column(along)) + 1, int(self.column(along)) + 4):
                places = [(row, first + index) for index in range(len(stroke.train))]
                if (
                    first >= 0
                    and places[-1][1] < self._columns
                    and not any(p in cells for p in places)
                ):
                    style = QUIET if stroke.planned else "bold"
                    cells.update(zip(places, ((char, style) for char in stroke.train), strict=True))
                    cells.setdefault((row, places[-1][1] + 1), (" ", ""))
                    return
