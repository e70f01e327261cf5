"""The strips that a blank's page is stacked from, other than its text and its table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from reportlab.lib.colors import Color, black, gray
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from budetojas.paper.pdf import fonts

INK = Color(0.04, 0.13, 0.45)
"""Pen blue, dark enough for a monochrome printer."""


class Band(Protocol):
    @property
    def height(self) -> float: ...

    def draw(self, canvas: Canvas, left: float, top: float) -> None: ...


def height(bands: Iterable[Band]) -> float:
    return sum(band.height for band in bands)


def stack(canvas: Canvas, bands: Iterable[Band], left: float, top: float) -> None:
    for band in bands:
        band.draw(canvas, left, top)
        top -= band.height


@dataclass(frozen=True)
class Beside:
    """Two stacks side by side, the second `offset` to the right of the first."""

    first: Sequence[Band]
    second: Sequence[Band]
    offset: float

    @property
    def height(self) -> float:
        return max(height(self.first), height(self.second))

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        stack(canvas, self.first, left, top)
        stack(canvas, self.second, left + self.offset, top)


@dataclass(frozen=True)
class CutLine:
    page_width: float
    height: float = 7 * mm

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        canvas.saveState()
        canvas.setStrokeColor(black)
        canvas.setLineWidth(0.5)
        canvas.setDash(4, 3)
        canvas.line(0, top - self.height / 2, self.page_width, top - self.height / 2)
        canvas.restoreState()


@dataclass(frozen=True)
class StampRoom:
    """Where the station's stamp goes."""

    width: float = 21 * mm
    height: float = 12 * mm

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        bottom, high = top - self.height, self.height - 1.5 * mm
        canvas.saveState()
        canvas.setStrokeColor(gray)
        canvas.setFillColor(gray)
        canvas.setLineWidth(0.4)
        canvas.setDash(1, 2)
        canvas.rect(left, bottom, self.width, high)
        canvas.setFont(fonts.FIXED, 6.5)
        canvas.drawCentredString(left + self.width / 2, bottom + high / 2 - 2, "(spaudo vieta)")
        canvas.restoreState()


@dataclass(frozen=True)
class GaugeStamp:
    text: str
    size: float = 10
    height: float = 6.5 * mm

    @property
    def width(self) -> float:
        return fonts.width(self.text, fonts.FILLED, self.size) + 5 * mm

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        bottom, high = top - self.height + 0.5 * mm, self.height - 1 * mm
        canvas.setStrokeColor(INK)
        canvas.setFillColor(INK)
        canvas.setLineWidth(1.2)
        canvas.rect(left, bottom, self.width, high)
        canvas.setFont(fonts.FILLED, self.size)
        baseline = bottom + high / 2 - self.size * 0.32
        canvas.drawCentredString(left + self.width / 2, baseline, self.text)
