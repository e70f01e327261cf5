"""A blank as runs of fixed, filled and struck text. The screen and the PDF both read it, and the
journal stores it whole, so a default here is part of the stored format."""

import re
from collections.abc import Iterator
from typing import Literal

from budetojas.basics.values import Value

Style = Literal["code", "centre", "title", "text", "hint", "sign", "table"]

GAUGE_STAMP = "1435 mm pločio vėžė"  # 320/E 1.5


SHEET_GAPS = ("sheet", "sheets")
"""“Sheet n of m”, which is known only once the blank is laid out."""


class Run(Value):
    """Fixed text or, if it has a width, a ruled gap and what is written in it."""

    text: str = ""
    gap: str = ""
    width: int = 0
    caption: str = ""
    struck: bool = False
    foreign: bool = False


class Line(Value):
    style: Style = "text"
    runs: tuple[Run, ...]

    @property
    def unstruck(self) -> str:
        """The Lithuanian that is not struck."""
        words = (run.text for run in self.runs if not (run.struck or run.foreign))
        return closed_up("".join(words)).strip()


class Column(Value):
    heading: str
    foreign: str = ""
    tiers: tuple[str, ...] = ()  # the heading as printed, top down, if columns share a part of it
    width: int  # its share of the table's width


class Blank(Value):
    form: str
    number: int | None = None
    edition: str
    stamp: str = ""
    training: bool = False
    head_notes: tuple[str, ...] = ()
    stub: tuple[Line, ...] = ()
    sheet: tuple[Line, ...]
    columns: tuple[Column, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()  # they stand where the sheet has a `table` line
    copies: int = 1

    @property
    def text(self) -> str:
        """The Lithuanian left unstruck on the driver's part."""
        return "\n".join(filter(None, (self.stamp, *self.head_notes, *self._unstruck_lines())))

    @property
    def open_gaps(self) -> list[str]:
        """The unstruck gaps that still wait for a value."""
        names = (run.gap for run in self.runs() if run.gap and not (run.text or run.struck))
        return [name for name in dict.fromkeys(names) if name not in SHEET_GAPS]

    def row_text(self, row: tuple[str, ...]) -> str:
        cells = zip(self.columns, row, strict=True)
        return "; ".join(f"{column.heading}: {cell}" for column, cell in cells if cell)

    def _unstruck_lines(self) -> Iterator[str]:
        for line in self.sheet:
            if line.style == "table":
                yield from map(self.row_text, self.rows)
            elif line.style != "hint" and not any(run.gap in SHEET_GAPS for run in line.runs):
                yield line.unstruck

    def runs(self) -> Iterator[Run]:
        return (run for line in self.stub + self.sheet for run in line.runs)


def closed_up(text: str) -> str:
    """Closes the holes that struck words leave."""
    return re.sub(r" +(?=[,.?](?: |$))| +(?= )", "", text)
