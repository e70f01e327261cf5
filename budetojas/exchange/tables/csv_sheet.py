"""Reads text with commas, semicolons or tabs between its cells."""

import csv
import io
import re
from codecs import BOM_UTF8
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from budetojas.basics.errors import BadInput
from budetojas.basics.files import NotText, decode
from budetojas.basics.language import _
from budetojas.exchange.tables.sheet import Sheet, filled_rows

_SEP_LINE = re.compile(r'"?sep=([,;\t|])"?[,;\t ]*\n', re.I)
_LINE_START = re.compile(r"^[,;\t ]*+.{1,2000}", re.M)
_DOCUMENTS = (b"%pdf", b"{\\rtf", b"<?xml", b"<!doctype", b"<html", b"<table")
_SAMPLED_LINES = 100

Fit = Callable[[Sequence[str]], int]


def read_csv(data: bytes, name: str, fit: Fit) -> Sheet:
    """`fit` scores a row as the header, which tells the separator from commas in the text."""
    text = _text(data, name)
    if declared := _SEP_LINE.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        lines = [line[0][-2000:] for line in islice(_LINE_START.finditer(text), _SAMPLED_LINES)]
        separator = max(
            ";\t,", key=lambda mark: max((fit(line.split(mark)) for line in lines), default=0)
        )
    rows = filled_rows(_records(text, separator, name), name)
    return Sheet(rows, comma_separated=separator == ",")


def _text(data: bytes, name: str) -> str:
    if not data[:100].removeprefix(BOM_UTF8).lstrip().lower().startswith(_DOCUMENTS):
        with suppress(NotText):
            return decode(data, name)
    raise BadInput(
        _(
            "{name} is neither CSV nor XLSX. Open it in a spreadsheet and save it as one of them.",
            name=name,
        )
    )


def _records(text: str, separator: str, name: str) -> Iterator[list[str]]:
    """Strict, since an open quote would otherwise swallow the rows below it."""
    unpadded = re.sub(rf'(?<!")"[ \xa0]++(?=[{separator}]|$)', '"', text, flags=re.M)
    reader = csv.reader(
        io.StringIO(unpadded), delimiter=separator, skipinitialspace=True, strict=True
    )
    done = 0
    try:
        for cells in reader:
            yield cells
            done += 1
    except csv.Error:
        raise BadInput(
            _(
                '{name}, row {row}: a cell is far too long, or opens with " and does not end '
                "with it. Mend the cell.",
                name=name,
                row=done + 1,
            )
        ) from None
