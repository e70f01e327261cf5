"""Reads text with commas, semicolons or tabs between its cells."""

import csv
import re
from codecs import BOM_UTF8
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.text_lines import NotText, TextLines
from budetojas.exchange.sheets.refusals import other_format
from budetojas.exchange.sheets.sheet import LAST_ROW, Sheet, filled_rows

_SEP_LINE = re.compile(r'"?sep=([,;\t|])"?[,;\t ]*\n', re.I)
_LINE_START = re.compile(r"[,;\t ]*+.{1,2000}")
_DOCUMENTS = (b"%pdf", b"{\\rtf", b"<?xml", b"<!doctype", b"<html", b"<table")
_SAMPLED_LINES = 100
_LONGEST_ROW = 200_000  # characters

Fit = Callable[[Sequence[str]], int]


def read_csv(data: bytes, name: str, fit: Fit) -> Sheet:
    """`fit` scores a row as the header, which tells the separator from commas in the text."""
    text = _text(data, name)
    declared = _SEP_LINE.match(next(iter(text), ""))
    separator = declared[1] if declared else _separator(iter(text), fit)
    lines = islice(text, 1 if declared else 0, None)
    rows = filled_rows(_records(lines, separator, name), name)
    return Sheet(rows, comma_separated=separator == ",")


def _text(data: bytes, name: str) -> TextLines:
    if not data[:100].removeprefix(BOM_UTF8).lstrip().lower().startswith(_DOCUMENTS):
        with suppress(NotText):
            return TextLines(data, name, _LONGEST_ROW + 1)
    raise other_format(name)


def _separator(lines: Iterator[str], fit: Fit) -> str:
    starts = filter(None, map(_LINE_START.match, islice(lines, LAST_ROW)))
    sample = [start[0][-2000:] for start in islice(starts, _SAMPLED_LINES)]
    return max(";\t,", key=lambda mark: max((fit(line.split(mark)) for line in sample), default=0))


def _records(lines: Iterator[str], separator: str, name: str) -> Iterator[list[str]]:
    """Strict, since an open quote would otherwise swallow the rows below it."""
    padded_quote = re.compile(rf'(?<!")"[ \xa0]++(?=[{separator}]|$)')
    done = length = 0

    def unpadded() -> Iterator[str]:
        nonlocal length
        for line in lines:
            length += len(line)
            if length > _LONGEST_ROW:
                raise csv.Error
            yield padded_quote.sub('"', line) if '"' in line else line

    try:
        for cells in csv.reader(
            unpadded(), delimiter=separator, skipinitialspace=True, strict=True
        ):
            yield cells
            done, length = done + 1, 0
    except csv.Error:
        raise BadInput(
            _(
                '{name}, row {row}: a cell is far too long, or opens with " and does not end '
                "with it. Mend the cell.",
                name=name,
                row=done + 1,
            )
        ) from None
