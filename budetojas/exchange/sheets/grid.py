"""One sheet while it is being read. Rows count from 1, and a cell's index from 0."""

import re
import unicodedata
from array import array
from bisect import bisect_left, bisect_right
from sys import getsizeof

from budetojas.basics.language import _
from budetojas.basics.user_input import shown
from budetojas.exchange.sheets.limits import CELL_LIMIT, ENTRY, SLOT, Allowance, PastLimit
from budetojas.exchange.sheets.rich_text import PLAIN, STRUCK
from budetojas.exchange.sheets.sheet import (
    COLUMN_LIMIT,
    LAST_ROW,
    Address,
    Sheet,
    too_many_columns,
    too_many_rows,
)

_PARTLY = PLAIN | STRUCK


class Grid(Allowance):
    """What it spends is also spent by its workbook."""

    def __init__(self, book: Allowance, title: str, hidden: bool, row_limit: int):
        super().__init__(f"{book.name} ({shown(title)})")
        self.hidden = hidden
        self._book = book
        self._title = title
        self._row_limit = row_limit
        self._stopped = not row_limit
        self._rows: dict[int, list[str]] = {}
        self._hidden_rows: set[int] = set()
        self._struck: dict[int, int] = {}  # a bit for each cell of a row
        self._partly_struck: set[Address] = set()
        self._comments: dict[Address, str] = {}
        self._text_boxes: list[str] = []
        self._merged = array("I")  # four numbers for each area

    def spend(self, size: int) -> None:
        if not self._stopped:
            self.spent += size
            self._book.spend(size)
        if self._stopped:  # perhaps just now, to make room
            raise too_many_rows(self.name)

    def put(self, row: int, index: int, text: str, look: int = PLAIN) -> None:
        if len(text) > CELL_LIMIT:
            raise PastLimit(
                _(
                    "{name}, row {row}: a cell has more than {limit} characters. Shorten it.",
                    name=self.name,
                    row=row,
                    limit=CELL_LIMIT,
                )
            )
        if not text.strip() or (index >= COLUMN_LIMIT and self.hidden):
            return
        if index >= COLUMN_LIMIT:
            raise too_many_columns(self.name, row)
        if row not in self._rows:
            if len(self._rows) >= self._row_limit or row > LAST_ROW:
                raise too_many_rows(self.name)
            self.spend(ENTRY)
            self._rows[row] = []
        self._set(row, index, tidied(text), look)

    def hide(self, row: int) -> None:
        """To be called after the row's cells are put."""
        if row in self._rows:
            self.spend(ENTRY // 2)
            self._hidden_rows.add(row)

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        if top <= min(bottom, LAST_ROW) and left <= min(right, COLUMN_LIMIT - 1):
            self.spend(2 * SLOT)
            self._merged.extend((top, left, min(bottom, LAST_ROW), min(right, COLUMN_LIMIT - 1)))

    def comment(self, row: int, index: int, text: str) -> None:
        if text := tidied(text).strip():
            self.spend(ENTRY)
            self._comments[row, index] = self.keep(text)

    def text_box(self, text: str) -> None:
        if text := tidied(text).strip():
            self.spend(SLOT)
            self._text_boxes.append(self.keep(text))

    def finish(self) -> None:
        self._spread_merged()
        self.spend(self._size_of_struck())
        self._release()

    def shorten(self, count: int) -> None:
        self._row_limit = count
        if not count or len(self._rows) > count:
            self.cut(count)

    def cut(self, count: int) -> None:
        """Keeps only the first rows, takes no more, and gives the room back."""
        self._stopped = True
        self._rows = rows = {row: self._rows[row] for row in sorted(self._rows)[:count]}
        self._hidden_rows = self._hidden_rows & rows.keys()
        self._struck = {row: bits for row, bits in self._struck.items() if row in rows}
        self._partly_struck = {place for place in self._partly_struck if place[0] in rows}
        self._comments, self._text_boxes = {}, []
        self._release()
        kept = sum(ENTRY + sum(SLOT + getsizeof(cell) for cell in row) for row in rows.values())
        kept += self._size_of_struck() + ENTRY * len(self._partly_struck)
        self._book.spent += kept - self.spent
        self.spent = kept

    def sheet(self) -> Sheet:
        for cells in self._rows.values():
            while cells and not cells[-1]:
                cells.pop()
        rows = {row: self._rows[row] for row in sorted(self._rows) if self._rows[row]}
        indexes = {bits: _indexes(bits) for bits in set(self._struck.values())}
        return Sheet(
            rows,
            self._title,
            hidden=self.hidden,
            hidden_rows=self._hidden_rows & rows.keys(),
            struck={row: indexes[bits] for row, bits in sorted(self._struck.items()) if bits},
            partly_struck=self._partly_struck,
            comments=self._comments,
            text_boxes=tuple(self._text_boxes),
        )

    def _release(self) -> None:
        """Lets go of what only the reading needed."""
        self._known.clear()
        del self._merged[:]

    def _size_of_struck(self) -> int:
        return sum(getsizeof(_indexes(bits)) for bits in set(self._struck.values()))

    def _set(self, row: int, index: int, text: str, look: int) -> None:
        cells = self._rows[row]
        self.spend(SLOT * max(1, index + 1 - len(cells)))
        cells += [""] * (index + 1 - len(cells))
        cells[index] = self.keep(text)
        if look == STRUCK:
            self.spend(0 if row in self._struck else ENTRY)
            self._struck[row] = self._struck.get(row, 0) | 1 << index
        elif row in self._struck:
            self._struck[row] &= ~(1 << index)
        if look == _PARTLY:
            self.spend(ENTRY)
            self._partly_struck.add((row, index))
        elif self._partly_struck:
            self._partly_struck.discard((row, index))

    def _spread_merged(self) -> None:
        """A merged cell holds for every column that it covers, in the rows that hold anything."""
        rows = sorted(self._rows)
        for start in range(0, len(self._merged), 4):
            top, left, bottom, right = self._merged[start : start + 4]
            text = next(iter(self._rows.get(top, [])[left:]), "")
            look = STRUCK if self._struck.get(top, 0) >> left & 1 else PLAIN
            look = _PARTLY if (top, left) in self._partly_struck else look
            for row in rows[bisect_left(rows, top) : bisect_right(rows, bottom)]:
                for index in range(left + (row == top), right + 1):
                    self._set(row, index, text, look)


def _indexes(bits: int) -> frozenset[int]:
    return frozenset(index for index in range(bits.bit_length()) if bits >> index & 1)


def tidied(text: str) -> str:
    if type(text) is not str:  # a number or an error
        return text
    return unicodedata.normalize("NFC", re.sub("\r\n?", "\n", text) if "\r" in text else text)
