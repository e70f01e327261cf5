"""Breaks plain text to a width."""

import re
from collections.abc import Iterator

from budetojas.paper.pdf import fonts


def wrapped(text: str, font: str, size: float, measure: float) -> list[str]:
    """`text` in as many rows as it needs."""
    rows: list[str] = []
    for word in text.split():
        if rows and fonts.width(f"{rows[-1]} {word}", font, size) <= measure:
            rows[-1] += f" {word}"
        else:
            rows += chopped(word, font, size, measure)
    return rows


def chopped(word: str, font: str, size: float, measure: float) -> Iterator[str]:
    """The word itself or, if it is longer than a row, its pieces.

    They end at a dash or a slash where they can, so that 156+536–157+100 keeps its numbers whole.
    """
    piece = ""
    if fonts.width(word, font, size) <= measure:
        yield word
        return
    for part in re.split(r"(?<=[-–/])", word):
        for unit in [part] if fonts.width(part, font, size) <= measure else list(part):
            if piece and fonts.width(piece + unit, font, size) > measure:
                yield piece
                piece = ""
            piece += unit
    yield piece
