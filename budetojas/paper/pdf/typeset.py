"""Breaks the lines of a blank into rows and draws them: words, ruled gaps, captions, strikes.

Platypus has no gap with a caption under it, and would read an officer's text as markup.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby

from reportlab.lib.colors import black
from reportlab.pdfgen.canvas import Canvas

from budetojas.blanks.blank import Line, Run
from budetojas.paper.pdf import fonts
from budetojas.paper.pdf.bands import INK
from budetojas.paper.pdf.wrapping import chopped, wrapped

# In ems of the row's own size.
_CHARACTER, _PADDING, _RULE, _SECOND_LANGUAGE = 0.5, 0.3, 0.28, 1.2
_SIZES = {"code": 0.85, "hint": 0.75, "title": 1.05, "sign": 0.9}
_ROOM_ABOVE = {"text": 0.35, "sign": 1.1, "centre": 0.15, "title": 0.1, "hint": 0.25}

# In points.
_SMALLEST = {"code": 7.5, "hint": 6.5, "sign": 7.5}
_SMALLEST_CAPTION, _NARROWEST_GAP = 5.5, 15

_WHOLE_ROW = 70
"""A gap of this many characters is ruled from margin to margin."""

_NUMBER = 7
"""A gap of at most this many characters holds a number."""


@dataclass(frozen=True)
class Box:
    """A word, a space or one row's share of a gap."""

    text: str
    font: str
    width: float
    struck: bool = False
    ruled: bool = False
    centred: bool = False
    number: bool = False
    caption: str = ""
    under: str = ""  # the same words in the second language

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
        return self.above + self.size * (1.08 if any(box.ruled for box in self.boxes) else 0.95)

    @property
    def height(self) -> float:
        descent = self.size * (_RULE + 0.04)
        if any(box.under for box in self.boxes):
            descent += self.size * _SECOND_LANGUAGE
        elif any(box.caption for box in self.boxes):
            descent += _caption_size(self.size) * 1.2
        return self.ascent + descent

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        baseline = top - self.ascent
        placed = list(self._placed(left))
        for x, box in placed:
            self._draw_box(canvas, box, x, baseline)
        for start, end in _strikes(placed):
            canvas.setStrokeColor(INK)
            canvas.setLineWidth(self.size * 0.085)
            canvas.line(start, baseline + self.size * 0.28, end, baseline + self.size * 0.28)

    def _placed(self, left: float) -> Iterator[tuple[float, Box]]:
        """Where each box starts. Neighbouring words that look alike come as one."""
        x = left + self.indent
        for (apart, *_look), alike in groupby(
            self.boxes, lambda b: (b.ruled or b.under, b.font, b.struck)
        ):
            for box in alike if apart else _joined(list(alike)):
                yield x, box
                x += box.width

    def _draw_box(self, canvas: Canvas, box: Box, x: float, baseline: float) -> None:
        middle = x + box.width / 2
        if box.text:
            canvas.setFillColor(INK if box.font == fonts.FILLED else black)
            canvas.setFont(box.font, self.size)
            if box.centred:
                canvas.drawCentredString(middle, baseline, box.text)
            else:
                canvas.drawString(x + box.ruled * _PADDING * self.size, baseline, box.text)
        if box.under:
            canvas.drawString(x, baseline - self.size * _SECOND_LANGUAGE, box.under)
        rule = baseline - self.size * _RULE
        if box.ruled:
            canvas.setStrokeColor(black)
            canvas.setLineWidth(0.4)
            canvas.line(x, rule, x + box.width, rule)
        if box.caption:
            small = _caption_size(self.size)
            canvas.setFillColor(black)
            canvas.setFont(fonts.FIXED, small)
            canvas.drawCentredString(middle, rule - small * 0.95, box.caption)


def _joined(words: list[Box]) -> Iterator[Box]:
    """The words as one box. A space at either end stays apart, so that no strike covers it."""
    first = int(words[0].is_space)
    last = max(first, len(words) - words[-1].is_space)
    for part in (words[:first], words[first:last], words[last:]):
        if part:
            text, width = "".join(box.text for box in part), sum(box.width for box in part)
            yield replace(part[0], text=text, width=width)


def _strikes(placed: list[tuple[float, Box]]) -> Iterator[tuple[float, float]]:
    """One line through each stretch of struck words, over the spaces between them."""
    inked = [(x, box) for x, box in placed if not box.is_space]
    for struck, group in groupby(inked, lambda item: item[1].struck):
        stretch = list(group)
        if struck:
            yield stretch[0][0], stretch[-1][0] + stretch[-1][1].width


def _caption_size(size: float) -> float:
    return max(size * 0.62, _SMALLEST_CAPTION)


@lru_cache(maxsize=256)  # a blank is set once to see that it fits, and again to print it
def rows(line: Line, size: float, measure: float, font: str | None = None) -> tuple[Row, ...]:
    """`line` set in type of about `size` points, in rows no wider than `measure`."""
    size = max(size * _SIZES.get(line.style, 1), min(size, _SMALLEST.get(line.style, 0)))
    font = font or (fonts.BOLD if line.style == "title" else fonts.FIXED)
    made = []
    for index, row in enumerate(_broken(list(_boxes(line, font, size, measure)), measure)):
        spare = measure - sum(box.width for box in row)
        indent = {"code": spare, "text": 0, "sign": 0}.get(line.style, spare / 2)
        above = _ROOM_ABOVE.get(line.style, 0) * size if index == 0 else 0
        made.append(Row(tuple(row), size, indent, above))
    return tuple(made)


def _boxes(line: Line, font: str, size: float, measure: float) -> Iterator[Box]:
    runs = list(line.runs)
    while runs:
        run = runs.pop(0)
        if run.width:
            yield from _gap(run, size, measure)
        elif line.style == "sign" and runs and runs[0].foreign and runs[0].text.startswith(" / "):
            label, under = run.text.strip(), runs.pop(0).text.removeprefix(" / ")
            yield Box(" ", font, fonts.width(" ", font, size))
            wide = max(fonts.width(text, font, size) for text in (label, under))
            yield Box(label, font, wide, run.struck, under=under)
        else:
            for word in re.findall(r" |[^ ]+", run.text):
                for part in chopped(word, font, size, measure):
                    yield Box(part, font, fonts.width(part, font, size), run.struck)


def _gap(run: Run, size: float, measure: float) -> Iterator[Box]:
    padding = 2 * _PADDING * size
    parts = wrapped(run.text, fonts.FILLED, size, measure - padding)
    parts = parts or [""] * max(1, run.width // _WHOLE_ROW)
    whole = run.width >= _WHOLE_ROW or len(parts) > 1
    caption = fonts.width(run.caption, fonts.FIXED, _caption_size(size))
    written = fonts.width(parts[0], fonts.FILLED, size)
    wanted = max(run.width * _CHARACTER * size, max(caption, written) + padding, _NARROWEST_GAP)
    for index, part in enumerate(parts, 1):
        yield Box(
            part,
            fonts.FILLED,
            measure if whole else min(wanted, measure),
            run.struck,
            ruled=True,
            centred=not whole,
            number=run.width <= _NUMBER,
            caption=run.caption if index == len(parts) else "",
        )


def _broken(boxes: list[Box], measure: float) -> Iterator[list[Box]]:
    """Fills rows greedily. They break at spaces, and elsewhere only when they must."""
    row: list[Box] = []
    for breaks, group in groupby(range(len(boxes)), lambda at: _may_break(boxes, at)):
        cluster = [boxes[at] for at in group]
        if breaks:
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


def _may_break(boxes: list[Box], at: int) -> bool:
    """At any space but the one between a number and its unit, as in “56+536 km”."""
    if boxes[at].is_space and 0 < at < len(boxes) - 1:
        before, after = boxes[at - 1], boxes[at + 1]
        return not before.number or after.ruled or after.is_space
    return boxes[at].is_space


def _trimmed(row: list[Box]) -> list[Box]:
    return row[:-1] if row[-1].is_space else row
