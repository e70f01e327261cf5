"""Breaks the lines of a blank into rows and draws them: words, ruled gaps, captions, strikes.

Platypus has no gap with a caption under it, and would read an officer's text as markup.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from reportlab.lib.colors import Color, black
from reportlab.pdfgen.canvas import Canvas

from budetojas.blanks.blank import Line, Run
from budetojas.paper import fonts

INK = Color(0.04, 0.13, 0.45)
"""Pen blue, dark enough for a monochrome printer."""

# In ems of the row's own size.
_CHARACTER, _PADDING, _CAPTION = 0.5, 0.3, 0.62
_SIZES = {"code": 0.85, "hint": 0.75, "title": 1.05}
_ROOM_ABOVE = {"text": 0.35, "sign": 1.3, "centre": 0.15}


@dataclass(frozen=True)
class Box:
    """A word, a space or one row's share of a gap."""

    text: str
    font: str
    width: float
    struck: bool = False
    ruled: bool = False
    caption: str = ""

    @property
    def is_space(self) -> bool:
        return self.text == " " and not self.ruled


@dataclass(frozen=True)
class Row:
    boxes: tuple[Box, ...]
    size: float
    indent: float
    above: float

    @property
    def ascent(self) -> float:
        return self.above + self.size * 1.08

    @property
    def height(self) -> float:
        captioned = any(box.caption for box in self.boxes)
        return self.ascent + self.size * (1.0 if captioned else 0.36)

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        baseline = top - self.ascent
        placed = list(self._placed(left))
        for x, box in placed:
            self._draw_box(canvas, box, x, baseline)
        canvas.setStrokeColor(INK)
        canvas.setLineWidth(self.size * 0.085)
        for start, end in _strikes(placed):
            canvas.line(start, baseline + self.size * 0.28, end, baseline + self.size * 0.28)

    def _placed(self, left: float) -> Iterator[tuple[float, Box]]:
        x = left + self.indent
        for box in self.boxes:
            yield x, box
            x += box.width

    def _draw_box(self, canvas: Canvas, box: Box, x: float, baseline: float) -> None:
        middle = x + box.width / 2
        if box.text:
            canvas.setFillColor(INK if box.font == fonts.FILLED else black)
            canvas.setFont(box.font, self.size)
            canvas.drawCentredString(middle, baseline, box.text)
        if box.ruled:
            canvas.setStrokeColor(black)
            canvas.setLineWidth(0.4)
            rule = baseline - self.size * 0.28
            canvas.line(x, rule, x + box.width, rule)
        if box.caption:
            canvas.setFillColor(black)
            canvas.setFont(fonts.FIXED, self.size * _CAPTION)
            canvas.drawCentredString(middle, baseline - self.size * 0.88, box.caption)


def _strikes(placed: list[tuple[float, Box]]) -> Iterator[tuple[float, float]]:
    """One line through each stretch of struck words, over the spaces between them."""
    inked = [(x, box) for x, box in placed if not box.is_space]
    for struck, group in groupby(inked, lambda item: item[1].struck):
        stretch = list(group)
        if struck:
            yield stretch[0][0], stretch[-1][0] + stretch[-1][1].width


def rows(line: Line, size: float, measure: float, font: str | None = None) -> list[Row]:
    """`line` set in type of about `size` points, in rows no wider than `measure`."""
    size *= _SIZES.get(line.style, 1)
    font = font or (fonts.BOLD if line.style == "title" else fonts.FIXED)
    boxes = [box for run in line.runs for box in _boxes(run, font, size, measure)]
    made = []
    for index, row in enumerate(_broken(boxes, measure)):
        spare = measure - sum(box.width for box in row)
        indent = {"code": spare, "text": 0, "sign": 0}.get(line.style, spare / 2)
        above = _ROOM_ABOVE.get(line.style, 0) * size if index == 0 else 0
        made.append(Row(tuple(row), size, indent, above))
    return made


def _boxes(run: Run, font: str, size: float, measure: float) -> Iterator[Box]:
    if not run.width:
        for word in re.findall(r" |[^ ]+", run.text):
            for part in _chopped(word, font, size, measure):
                yield Box(part, font, fonts.width(part, font, size), run.struck)
        return
    padding = 2 * _PADDING * size
    caption = fonts.width(run.caption, fonts.FIXED, size * _CAPTION)
    least = min(measure, max(run.width * _CHARACTER * size, caption + padding))
    parts = list(_wrapped(run.text, size, measure - padding)) or [""]
    for index, part in enumerate(parts, 1):
        written = fonts.width(part, fonts.FILLED, size) + padding
        wide = max(least, written) if len(parts) == 1 else measure
        last = index == len(parts)
        yield Box(part, fonts.FILLED, wide, run.struck, True, run.caption if last else "")


def _wrapped(text: str, size: float, measure: float) -> Iterator[str]:
    """A filled value in as many rows as it needs."""
    row = ""
    for word in (p for whole in text.split() for p in _chopped(whole, fonts.FILLED, size, measure)):
        if row and fonts.width(f"{row} {word}", fonts.FILLED, size) > measure:
            yield row
            row = ""
        row = f"{row} {word}".lstrip()
    if row:
        yield row


def _chopped(word: str, font: str, size: float, measure: float) -> Iterator[str]:
    """The word itself or, if it is longer than a row, its pieces."""
    start, taken = 0, 0.0
    if fonts.width(word, font, size) > measure:
        for index, char in enumerate(word):
            wide = fonts.width(char, font, size)
            if taken + wide > measure and index > start:
                yield word[start:index]
                start, taken = index, 0.0
            taken += wide
    yield word[start:]


def _broken(boxes: list[Box], measure: float) -> Iterator[list[Box]]:
    """Fills rows greedily. They break at spaces, and elsewhere only when they must."""
    row: list[Box] = []
    for is_space, group in groupby(boxes, lambda box: box.is_space):
        cluster = list(group)
        if is_space:
            row += cluster[:1] if row else []
            continue
        whole = sum(box.width for box in cluster) <= measure
        for unit in [cluster] if whole else [[box] for box in cluster]:
            if row and sum(box.width for box in row + unit) > measure + 0.01:
                yield _trimmed(row)
                row = []
            row += unit
    if row:
        yield _trimmed(row)


def _trimmed(row: list[Box]) -> list[Box]:
    return row[:-1] if row[-1].is_space else row
