"""Reads the visible sheets of a workbook as text. Importing it loads openpyxl, which is slow."""

import io
import re
import unicodedata
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from itertools import repeat
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.read_only import EMPTY_CELL
from openpyxl.styles.numbers import is_datetime
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.escape import unescape

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.exchange.tables.sheet import (
    COLUMN_LIMIT,
    ROW_LIMIT,
    Fraction,
    Sheet,
    Unreadable,
    filled_rows,
)
from budetojas.exchange.tables.zip_check import unpacked

TAG_LIMIT = 2_000_000  # bounds the parsing; a table at the row limit has under half as many

_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+)([0-9]+):([A-Z]+)([0-9]+)""")


def read_xlsx(data: bytes, name: str) -> list[Sheet]:
    try:
        _check_contents(data, name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that we do not read
            return list(_sheets(data, name))
    except BadInput:
        raise
    except Exception:  # zipfile and openpyxl raise a dozen unrelated types on a damaged file
        raise BadInput(
            _(
                "{name} is damaged, or is not an XLSX workbook. "
                "Open it in a spreadsheet and save it as XLSX or CSV.",
                name=name,
            )
        ) from None


def _check_contents(data: bytes, name: str) -> None:
    tags = 0
    for chunk in unpacked(data, name):
        if b"<!ENTITY" in chunk:
            raise ValueError("XML entities could swell past the limit")
        tags += chunk.count(b"<")
    if tags > TAG_LIMIT:
        raise BadInput(
            _(
                "{name} holds more cells than a table of {limit} rows, the limit. "
                "Copy the rows that you need to a new file.",
                name=name,
                limit=ROW_LIMIT,
            )
        )


def _sheets(data: bytes, name: str) -> Iterator[Sheet]:
    """openpyxl gives either values or formulas, so a sheet with formulas is read twice."""
    with_values: Any = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    with_formulas: Any = None
    for page in with_values.worksheets:
        if page.sheet_state != "visible":
            continue
        with page._get_source() as source:  # a streamed sheet does not tell its merged cells
            xml = source.read()
        typed: Iterator[Any] = repeat(())
        if _FORMULA.search(xml):
            with_formulas = with_formulas or load_workbook(io.BytesIO(data), read_only=True)
            typed = _cells(with_formulas[page.title])
        rows = filled_rows(map(_row, _cells(page), typed), name)
        _spread_merged(rows, xml)
        yield Sheet(rows, page.title)


def _cells(page: Any) -> Iterator[Any]:
    page.reset_dimensions()  # some programs state too few rows
    yield from page.iter_rows()


def _row(cells: Any, typed: Any) -> list[str]:
    texts = [_text(cell) for cell in cells[:COLUMN_LIMIT]]
    if len(cells) > COLUMN_LIMIT:  # one cell stands for the rest, to be held against the limit
        texts.append(
            "".join(_text(cell) for cell in cells[COLUMN_LIMIT:] if cell is not EMPTY_CELL)
        )
    for index, cell in enumerate(typed[:COLUMN_LIMIT]):
        stored = cells[index].value is not None or cells[index].data_type == "str"
        if cell.data_type == "f" and not stored:
            texts[index] = Unreadable(getattr(cell.value, "text", cell.value))
    return texts


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(value)
    if (duration := _duration(value)) is not None:
        minutes, seconds = divmod(round(duration.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime):
        moment = (value + timedelta(seconds=0.5)).replace(microsecond=0)
        day_alone = moment.time() == time() and is_datetime(cell.number_format.lower()) == "date"
        return str(moment.date() if day_alone else moment)
    if isinstance(value, float):
        return Fraction(f"{value:.12g}")  # without the noise of binary arithmetic
    return unicodedata.normalize("NFC", re.sub("\r\n?", "\n", unescape(str(value))))


def _duration(value: object) -> timedelta | None:
    """A time without a date. Past 24:00, a cell formatted as `h:mm` is read as 1 January 1900."""
    if isinstance(value, time):
        return datetime.combine(date.min, value) - datetime.combine(date.min, time())
    if isinstance(value, datetime) and value.date() == date(1900, 1, 1):
        return value - datetime.combine(date(1899, 12, 31), time())
    return value if isinstance(value, timedelta) else None


def _spread_merged(rows: dict[int, list[str]], xml: bytes) -> None:
    """A merged cell holds for every row and column that it covers."""
    numbers = list(rows)
    spread = 0
    for area in _MERGED.finditer(xml):
        left, right = (column_index_from_string(area[n].decode()) for n in (1, 3))
        top, bottom, right = int(area[2]), int(area[4]), min(right, COLUMN_LIMIT)
        corner = rows.get(top, [])[left - 1 : left]
        for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
            if (spread := spread + 1) > ROW_LIMIT * COLUMN_LIMIT:
                raise ValueError("merged cells overlap")
            if corner:
                rows[number] += [""] * (right - len(rows[number]))
                rows[number][left - 1 : right] = corner * (right - left + 1)
