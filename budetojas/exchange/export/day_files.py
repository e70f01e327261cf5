"""One of a day's tables, and its CSV file. An officer's text stays text."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from io import StringIO

_FORMULA = re.compile(r"\s*(?:[=@]|[+-](?!\d*(?:[.,]\d+)?\s*$))")
"""What a spreadsheet would try to compute. A lone sign or a plain number is left alone."""


@dataclass(frozen=True)
class Sheet:
    name: str  # of its CSV file
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    struck: frozenset[int] = frozenset()


def csv_bytes(sheet: Sheet) -> bytes:
    """As Lithuanian Excel expects: a byte-order mark, semicolons and CRLF."""
    text = StringIO()
    rows = ([f"'{cell}" if _FORMULA.match(cell) else cell for cell in row] for row in sheet.rows)
    csv.writer(text, delimiter=";").writerows([sheet.columns, *rows])
    return text.getvalue().encode("utf-8-sig")
