"""The train graph and the day's summary, as the last pages of the nightly PDF."""

from datetime import datetime, timedelta
from math import atan2, degrees

from reportlab.lib.colors import Color, black, gray, white
from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Spacer

from budetojas.basics.clock import local
from budetojas.basics.language import _
from budetojas.paper.pdf import fonts
from budetojas.paper.pdf.bands import INK
from budetojas.paper.pdf.register import TITLE, text
from budetojas.traffic.graph import Band, Graph, Stroke

_NAMES, _BAND, _HOURS = 24 * mm, 24 * mm, 6 * mm
_GRID = Color(0.82, 0.82, 0.82)
_SHADES = {
    "telephone": ("TEL", Color(1, 0.94, 0.72)),
    "closed": ("NUTRAUKTA", Color(0.96, 0.76, 0.76)),
    "no-communications": ("BE RYŠIO", Color(0.82, 0.82, 0.92)),
}


def graph_pages(graph: Graph, summary: list[str]) -> list[Flowable]:
    legend = _("Solid: as it ran. Dashed: as planned. Shaded: not worked normally.")
    return [
        text(f"{_('Train graph')}. {graph.station}, {local(graph.start):%Y-%m-%d}", TITLE),
        *map(text, summary),
        Spacer(0, 2 * mm),
        text(legend),
        *(_Pair(graph, above, below) for above, below in graph.pairs()),
    ]


class _Pair(Flowable):
    """The station as a line, with one neighbour above it and one below."""

    def __init__(self, graph: Graph, above: Band | None, below: Band | None) -> None:
        super().__init__()
        self._graph = graph
        self._bands = [(band, side) for band, side in ((above, 1), (below, -1)) if band]
        self._station = _HOURS + (_BAND if below else 0)

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, len(self._bands) * _BAND + _HOURS + 5 * mm
        return self.width, self.height

    def draw(self) -> None:
        for band, side in self._bands:
            self._shade(band, side)
        self._grid()
        self._level(self._graph.station, self._station)
        for band, side in self._bands:
            self._level(band.section.label, self._station + side * _BAND)
        self.canv.saveState()
        frame = self.canv.beginPath()
        frame.rect(_NAMES, 0, self.width - _NAMES, self.height)
        self.canv.clipPath(frame, stroke=0)
        for band, side in self._bands:
            for index, stroke in enumerate(band.strokes):
                self._stroke(stroke, side, along=0.25 + 0.25 * (index % 3))
        self.canv.restoreState()

    def _x(self, moment: datetime) -> float:
        graph = self._graph
        return _NAMES + (self.width - _NAMES) * ((moment - graph.start) / (graph.end - graph.start))

    def _shade(self, band: Band, side: int) -> None:
        for spell in band.spells:
            name, colour = _SHADES[spell.working]
            left, right = self._x(spell.start), self._x(spell.end)
            self.canv.setFillColor(colour)
            self.canv.rect(left, self._station, right - left, side * _BAND, stroke=0, fill=1)
            self._label(name, left + 1, self._station + side * (_BAND - 5) - 2, 5.5)

    def _grid(self) -> None:
        self.canv.setStrokeColor(_GRID)
        self.canv.setLineWidth(0.3)
        hour = self._graph.start
        while hour <= self._graph.end:
            self.canv.line(self._x(hour), _HOURS, self._x(hour), _HOURS + len(self._bands) * _BAND)
            self._label(f"{local(hour):%H}", self._x(hour) - 4, _HOURS - 9, 7)
            hour += timedelta(hours=1)

    def _level(self, name: str, y: float) -> None:
        self.canv.setStrokeColor(black)
        self.canv.setLineWidth(0.6)
        self.canv.line(_NAMES, y, self.width, y)
        self._label(name, 0, y - 2.5, min(8, 8 * (_NAMES - 3) / fonts.width(name, fonts.FIXED, 8)))

    def _label(self, words: str, x: float, y: float, size: float) -> None:
        self.canv.setFillColor(black)
        self.canv.setFont(fonts.FIXED, size)
        self.canv.drawString(x, y, fonts.printable(words, fonts.FIXED))

    def _stroke(self, stroke: Stroke, side: int, along: float) -> None:
        canvas = self.canv
        here, there = self._x(stroke.here), self._x(stroke.there)
        rise = side * _BAND * stroke.depth
        canvas.saveState()
        canvas.setStrokeColor(gray if stroke.planned else INK)
        canvas.setLineWidth(0.4 if stroke.planned else 0.7)
        if stroke.planned:
            canvas.setDash(1.5, 1.5)
        canvas.line(here, self._station, there, self._station + rise)
        if not stroke.planned:
            canvas.translate(here + (there - here) * along, self._station + rise * along)
            canvas.rotate((degrees(atan2(rise, there - here)) + 90) % 180 - 90)
            wide = fonts.width(stroke.train, fonts.FIXED, 5)
            canvas.setFillColor(white)
            canvas.rect(-wide / 2, 0.8, wide, 4.2, stroke=0, fill=1)
            self._label(stroke.train, -wide / 2, 1.2, 5)
        canvas.restoreState()
