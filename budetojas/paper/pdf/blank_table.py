"""The ruled table of a blank, in strips between which a page may break."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby

from reportlab.lib.colors import black
from reportlab.pdfgen.canvas import Canvas

from budetojas.blanks.blank import Column
from budetojas.paper.pdf import fonts
from budetojas.paper.pdf.bands import INK
from budetojas.paper.pdf.wrapping import wrapped

WRITING_ROW = 21.0
"""The height of a row that is filled by hand."""

_PADDING, _LEADING, _ROOM_ABOVE = 2.0, 1.17, 5.0
_HEADING_SIZE = 7.5


@dataclass(frozen=True)
class Cell:
    """Its place is measured from the strip's top left corner."""

    texts: Sequence[str]
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class Strip:
    cells: Sequence[Cell]
    font: str
    size: float
    height: float

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        canvas.setStrokeColor(black)
        canvas.setLineWidth(0.5)
        canvas.setFillColor(INK if self.font == fonts.FILLED else black)
        canvas.setFont(self.font, self.size)
        leading = self.size * _LEADING
        for cell in self.cells:
            x, bottom = left + cell.x, top - cell.y - cell.height
            canvas.rect(x, bottom, cell.width, cell.height)
            baseline = bottom + (cell.height + leading * len(cell.texts)) / 2 - self.size * 0.92
            for text in cell.texts:
                canvas.drawCentredString(x + cell.width / 2, baseline, text)
                baseline -= leading


@dataclass(frozen=True)
class Table:
    columns: tuple[Column, ...]
    size: float
    measure: float

    def head(self) -> list[Strip]:
        """The headings, and the columns' numbers under them."""
        numbers = [str(number) for number in range(1, len(self.columns) + 1)]
        return [self._headings(), self._strip(numbers, fonts.FIXED, _HEADING_SIZE)]

    def row(self, texts: Sequence[str]) -> Strip:
        return self._strip(texts, fonts.FILLED, self.size)

    def writing_row(self) -> Strip:
        return self._strip([""] * len(self.columns), fonts.FILLED, self.size, WRITING_ROW)

    @cached_property
    def _edges(self) -> list[float]:
        shares = [0, *accumulate(column.width for column in self.columns)]
        return [self.measure * share / shares[-1] for share in shares]

    def _span(self, first: int, last: int) -> tuple[float, float]:
        return self._edges[first], self._edges[last + 1] - self._edges[first]

    def _strip(self, texts: Sequence[str], font: str, size: float, least: float = 0) -> Strip:
        spans = [self._span(index, index) for index in range(len(self.columns))]
        filled = [
            wrapped(text, font, size, width - 2 * _PADDING)
            for text, (_x, width) in zip(texts, spans, strict=True)
        ]
        high = max(least, *(_height(rows, size) for rows in filled))
        cells = [Cell(rows, x, 0, w, high) for rows, (x, w) in zip(filled, spans, strict=True)]
        return Strip(cells, font, size, high)

    def _headings(self) -> Strip:
        """Tiers are of one height, and a column's last heading reaches down to the bottom."""
        headings = list(self._tiers())
        depth = max(tier for _rows, tier, _span, _last in headings) + 1
        step = max(
            _height(rows, _HEADING_SIZE) / (depth - tier if last else 1)
            for rows, tier, _span, last in headings
        )
        cells = [
            Cell(rows, x, _ROOM_ABOVE + tier * step, width, step * (depth - tier if last else 1))
            for rows, tier, (x, width), last in headings
        ]
        return Strip(cells, fonts.FIXED, _HEADING_SIZE, _ROOM_ABOVE + depth * step)

    def _tiers(self) -> Iterator[tuple[list[str], int, tuple[float, float], bool]]:
        """Each heading's rows, tier and span, and whether it is the last of its column."""
        paths = [column.tiers or (column.heading,) for column in self.columns]
        for tier in range(max(map(len, paths))):
            above = [path[: tier + 1] for path in paths]
            for path, group in groupby(range(len(paths)), above.__getitem__):
                if len(path) <= tier:
                    continue
                shared = list(group)
                x, width = self._span(shared[0], shared[-1])
                last = path == paths[shared[0]]
                rows = [
                    row
                    for text in (path[-1], self.columns[shared[0]].foreign if last else "")
                    for row in wrapped(text, fonts.FIXED, _HEADING_SIZE, width - 2 * _PADDING)
                ]
                yield rows, tier, (x, width), last


def _height(rows: Sequence[str], size: float) -> float:
    return max(1, len(rows)) * size * _LEADING + 2 * _PADDING
