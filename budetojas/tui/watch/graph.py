"""The train graph of the whole line in braille dots: time runs across, and the stations down."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from textual.content import Content

from budetojas.basics.clock import hhmm
from budetojas.line.view.board import LineView
from budetojas.line.view.strokes import Stroke
from budetojas.tui.watch.diagram import COLOURS
from budetojas.tui.watch.rows import Row
from budetojas.tui.widgets.graph import DOTS
from budetojas.tui.widgets.pane import KEY, QUIET, styled

_TICKS = tuple(timedelta(minutes=each) for each in (5, 10, 15, 30, 60, 120, 240))
_LABEL_ROOM = 9  # columns for a time on the axis
_LABELS_APART = 30

_Cell = tuple[int, int]  # its row and column
_Point = tuple[int, int]  # a dot's, down and across


@dataclass(frozen=True)
class _Line:
    stroke: Stroke
    points: list[_Point]


class Graph:
    def __init__(
        self, view: LineView, rows: list[Row], start: datetime, end: datetime, width: int
    ) -> None:
        self._view, self._rows, self._width = view, rows, max(width, 1)
        self._start, self._end = start, end
        self._levels: dict[str, dict[int, int]] = {}  # a station's row on each of its routes
        for index, row in enumerate(rows):
            if row.station and not row.following:
                self._levels.setdefault(row.station, {})[row.route] = index
        self._ticks = dict(self._find_ticks())

    def axis(self) -> Content:
        text = ""
        for column, moment in self._ticks.items():
            if len(text) <= column <= self._width - 5:
                text = text.ljust(column) + hhmm(moment) + " "
        return styled(text[: self._width], KEY)

    def lines(self, strokes: list[Stroke], shown: range) -> list[Content]:
        """Those of the rows that are on the screen."""
        lines = [line for stroke in strokes if (line := self._line(stroke, shown))]
        dots: dict[_Cell, int] = {}
        cells: dict[_Cell, tuple[str, str]] = {}
        for line in lines:
            for y, x in line.points:
                cell = y // 4, x // 2
                dots[cell] = dots.get(cell, 0) | DOTS[y % 4][x % 2]
                cells[cell] = chr(0x2800 + dots[cell]), COLOURS[line.stroke.gauge]
        labelled: dict[str, int] = {}  # where each train's number last stands
        for line in sorted(lines, key=lambda each: each.points[0][1]):
            train, column = line.stroke.train, line.points[0][1] // 2
            is_far = column - labelled.get(train, -_LABELS_APART) >= _LABELS_APART
            if is_far and self._label(cells, line, shown):
                labelled[train] = column
        return [self._drawn(cells, row) for row in shown]

    def _column(self, moment: datetime) -> float:
        return self._width * ((moment - self._start) / (self._end - self._start))

    def _find_ticks(self) -> Iterator[tuple[int, datetime]]:
        roomy = (each for each in _TICKS if self._column(self._start + each) >= _LABEL_ROOM)
        step = next(roomy, _TICKS[-1])
        moment = self._start + timedelta(seconds=-self._start.timestamp() % step.total_seconds())
        moment = (moment + timedelta(milliseconds=500)).replace(microsecond=0)
        while moment < self._end:
            yield int(self._column(moment)), moment
            moment += step

    def _line(self, stroke: Stroke, shown: range) -> _Line | None:
        """An end that nobody reported is reckoned from the running time, and drawn dotted."""
        origin, goal = (self._levels.get(name, {}) for name in (stroke.origin, stroke.goal))
        route = min(origin.keys() & goal.keys(), default=None)
        if route is None:
            return None
        top, bottom = sorted((origin[route], goal[route]))
        if bottom < shown.start or top >= shown.stop:
            return None
        left, arrived = self._times(stroke)
        if arrived < self._start or left > self._end:
            return None
        is_reckoned = not (stroke.left and stroke.arrived)
        last = 2 * (self._column(self._view.now) if is_reckoned else self._width)
        x, y = 2 * self._column(left), 4 * origin[route] + 1.5
        across, down = 2 * self._column(arrived) - x, 4 * (goal[route] - origin[route])
        steps = max(int(abs(across)), abs(down), 1)
        every = (
            (int(y + down * step / steps + 0.25), int((x + across * step / steps) // 1))
            for step in range(0, steps + 1, 3 if is_reckoned else 1)
        )
        points = [(y, x) for y, x in every if 0 <= x <= min(last, 2 * self._width - 1)]
        return _Line(stroke, points) if points else None

    def _times(self, stroke: Stroke) -> tuple[datetime, datetime]:
        if stroke.left and stroke.arrived:
            return stroke.left, stroke.arrived
        span = self._view.span(stroke.origin, stroke.goal, stroke.gauge)
        running = timedelta(minutes=span.running_time / (len(span.stations) - 1) if span else 1)
        if stroke.left:
            return stroke.left, stroke.left + running
        assert stroke.arrived
        return stroke.arrived - running, stroke.arrived

    def _label(self, cells: dict[_Cell, tuple[str, str]], line: _Line, shown: range) -> bool:
        """Beside the stroke and between two stations, where there is room."""
        number, style = line.stroke.train, f"bold {COLOURS[line.stroke.gauge]}"
        own = dict.fromkeys((y // 4, x // 2) for y, x in line.points)
        for row, column in own:
            if row not in shown or not self._rows[row].following:
                continue
            for first in (column + 1, column - len(number)):
                places = [(row, first + index) for index in range(len(number))]
                is_inside = first >= 0 and first + len(number) <= self._width
                if is_inside and not any(place in cells for place in places):
                    cells.update(zip(places, ((char, style) for char in number), strict=True))
                    cells.setdefault((row, first - 1), (" ", ""))
                    cells.setdefault((row, first + len(number)), (" ", ""))
                    return True
        return False

    def _drawn(self, cells: dict[_Cell, tuple[str, str]], index: int) -> Content:
        """A station's level is broken from where its post fell silent: no train is known there."""
        row, now = self._rows[index], int(self._column(self._view.now))
        if not row.station:
            return Content()
        station = self._view.stations[row.station]
        heard = int(self._column(station.heard)) if station.heard else -1

        def behind(column: int) -> tuple[str, str]:
            if row.following:
                return "┊" if column == now else " ", QUIET
            if column > now:
                return " ", ""
            if not station.is_live and column >= heard:
                return "?" if column % 2 == 0 else " ", "$warning" if station.heard else QUIET
            return "┼" if column in self._ticks else "─", "$foreground 25%"

        return Content.assemble(*(cells.get((index, c)) or behind(c) for c in range(self._width)))
