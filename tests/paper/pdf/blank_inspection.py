"""Reads a blank's PDF back, and finds what is wrong with it as printed."""

from dataclasses import dataclass
from io import BytesIO

import pdfplumber
from pdfminer.layout import LTChar, LTLine, LTRect

MARGIN = 20  # pt: 7 mm, which office printers reach
TOUCH = 0.15  # pt: boxes that share less than this only touch

# A letter's extent in ems, from the ogonek of ą to the caron of Ž.
BELOW, ABOVE = 0.22, 0.9


@dataclass(slots=True)
class Letter:
    text: str
    font: str
    size: float
    baseline: float
    left: float
    right: float
    bottom: float
    top: float
    crossed: bool = False

    @property
    def filled(self):
        return "OpenSans" in self.font


class Page:
    def __init__(self, page):
        self.width, self.height = float(page.width), float(page.height)
        self.letters, self.rules, self.strikes = [], [], []
        for item in page.layout:
            if isinstance(item, LTChar) and item.get_text() != " ":
                size, baseline = round(item.size, 3), item.matrix[5]
                box = item.x0, item.x1, baseline - BELOW * size, baseline + ABOVE * size
                self.letters.append(Letter(item.get_text(), item.fontname, size, baseline, *box))
            elif isinstance(item, LTRect):
                x0, y0, x1, y1 = item.bbox
                self.rules += [(x0, y, x1, y) for y in (y0, y1)]
                self.rules += [(x, y0, x, y1) for x in (x0, x1)]
            elif isinstance(item, LTLine):
                red, _green, blue = item.stroking_color
                (self.strikes if blue > red else self.rules).append(item.bbox)
        for x0, y, x1, _y in self.strikes:
            for letter in self._near(x0, y, x1, y):
                letter.crossed = True
                if not (x0 - TOUCH < letter.left and letter.right < x1 + TOUCH):
                    letter.crossed = "in part"
                elif not 0.15 < (y - letter.baseline) / letter.size < 0.45:
                    letter.crossed = "off its middle"

    @property
    def text(self):
        """In the order of drawing, without spaces."""
        return "".join(letter.text for letter in self.letters)

    @property
    def written(self):
        return "".join(letter.text for letter in self.letters if letter.filled)

    def faults(self):
        for letter in self.letters:
            if letter.text == "\0" or letter.text.startswith("(cid:"):
                yield "no glyph"
            if not self._holds(letter.left, letter.bottom, letter.right, letter.top):
                yield f"{letter.text} leaves the page"
        for rule in self.rules:
            is_cut_line = rule[0] == 0
            if not is_cut_line and not self._holds(*rule):
                yield "a rule leaves the page"
            for letter in self._near(*rule):
                yield f"a rule runs through {letter.text}"
        yield from self._overlaps()

    def _holds(self, x0, y0, x1, y1):
        return min(x0, y0, self.width - x1, self.height - y1) >= MARGIN

    def _near(self, x0, y0, x1, y1):
        return [
            each
            for each in self.letters
            if each.bottom < y1 and y0 < each.top
            if each.left + TOUCH < x1 and x0 < each.right - TOUCH
        ]

    def _overlaps(self):
        """Sweeps from left to right, so that only letters in one column are compared."""
        column = []
        for letter in sorted(self.letters, key=lambda each: each.left):
            column = [other for other in column if other[0] > letter.left + TOUCH]
            bottom, top = letter.bottom, letter.top
            for _right, low, high, text in column:
                if low + TOUCH < top and bottom + TOUCH < high:
                    yield f"{text} overlaps {letter.text}"
            column.append((letter.right, bottom, top, letter.text))


def read(pdf):
    with pdfplumber.open(BytesIO(pdf)) as document:
        return [Page(page) for page in document.pages]


def faults(pages, blank):
    """Everything that is wrong with one copy of the blank."""
    found = [fault for page in pages for fault in page.faults()]
    printed = [(each.text, each.crossed) for page in pages for each in page.letters]
    # A signature's label stands above its translation, with no slash between them.
    due = [(char, run.struck) for run in blank.runs() for char in run.text if char not in " /"]
    crossed = "".join(char for char, struck in printed if struck)
    if crossed != "".join(run.text for run in blank.runs() if run.struck).replace(" ", ""):
        found.append(f"the strikes cross “{crossed}”")
    remaining = iter(printed)
    if missed := next((letter for letter in due if letter not in remaining), None):
        found.append(f"{missed[0]} is lost or wrongly struck")
    whole = "".join(char for char, _crossed in printed)
    captions = [run.caption for run in blank.runs()]
    cells = [cell for row in blank.rows for cell in row]
    headings = [text for c in blank.columns for text in (*(c.tiers or [c.heading]), c.foreign)]
    others = (*captions, *cells, *headings, *blank.head_notes, blank.stamp)
    return found + [f"“{text}” is lost" for text in others if text.replace(" ", "") not in whole]
