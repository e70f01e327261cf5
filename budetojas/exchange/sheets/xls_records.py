"""Finds the workbook in an old Office file, and walks its records as [MS-XLS] lays them out."""

import io
from collections.abc import Iterator
from struct import calcsize, unpack, unpack_from
from typing import Any

from xlrd.biffh import XL_CONTINUE
from xlrd.compdoc import CompDoc

from budetojas.exchange.sheets.limits import Allowance
from budetojas.exchange.sheets.refusals import has_password, text_document, too_old

_SECTOR = 512
_LONGEST_TABLE = 2000  # sectors of the directory, or of the table of short streams


class _Container(CompDoc):
    def _get_stream(self, *arguments: Any, **named: Any) -> Any:
        """xlrd would follow a damaged chain of sectors round and round."""
        _data, _base, following, sector_size, sector, *size = arguments
        for _step in range(size[0] // sector_size + 2 if size else _LONGEST_TABLE):
            if sector < 0:
                return super()._get_stream(*arguments, **named)  # type: ignore[misc]
            sector = following[sector]
        raise ValueError("a chain of sectors is too long")


def workbook_stream(data: bytes, allowance: Allowance) -> memoryview:
    _check_tables(data)
    container = _Container(data, logfile=io.StringIO())
    entries = container.dirlist
    names = {entries[child].name.lower() for child in entries[0].children}
    for name, refusal in (("encryptedpackage", has_password), ("worddocument", text_document)):
        if name in names:
            raise refusal(allowance.name)
    if "book" in names and "workbook" not in names:
        raise too_old(allowance.name)
    holder, start, size = container.locate_named_stream("Workbook")
    if holder is None:
        raise ValueError("another kind of document")
    if holder is not data:  # it lay in pieces
        allowance.spend(size)
    return memoryview(holder)[start : start + size]


def _check_tables(data: bytes) -> None:
    """xlrd loads the tables of sectors whole. Our largest file lists them in one extra sector."""
    (shift,) = unpack_from("<H", data, 30)
    short_table, extra, extras = unpack_from("<3i", data, 64)
    has_extra = extra > 0 or (extra == 0 and extras > 0)
    more = has_extra and unpack_from("<i", data, _SECTOR * (extra + 2) - 4)[0] >= 0
    if 1 << shift != _SECTOR or short_table > _LONGEST_TABLE or more:
        raise ValueError("the tables of sectors are too long")


class Records:
    """Iterating gives each record's code. Its body is then read on, into any that continue it."""

    def __init__(self, stream: memoryview):
        self._stream = stream
        self._at = self._end = 0
        self._unread = len(stream)

    def __iter__(self) -> Iterator[int]:
        while True:
            yield self._next()

    def seek(self, position: int) -> None:
        self._at = self._end = position

    @property
    def left(self) -> int:
        return self._end - self._at

    def has_more(self) -> bool:
        return bool(self.left) or unpack_from("<H", self._stream, self._end)[0] == XL_CONTINUE

    def go_on(self) -> None:
        if self._next() != XL_CONTINUE:
            raise ValueError("a record broke off")

    def take(self, size: int) -> bytes:
        taken = bytearray()
        while len(taken) < size:
            if not self.left:
                self.go_on()
            start, self._at = self._at, min(self._end, self._at + size - len(taken))
            taken += self._stream[start : self._at]
        return bytes(taken)

    def read(self, layout: str) -> tuple[Any, ...]:
        if (size := calcsize(layout)) > self.left:
            return unpack(layout, self.take(size))
        self._at += size
        return unpack_from(layout, self._stream, self._at - size)

    def letters(self, count: int, flags: int) -> bytes:
        """In UTF-16. Each record says anew whether it stores a letter in one byte or two."""
        letters = bytearray()
        while missing := count - len(letters) // 2:
            if not self.left:
                (flags,) = self.read("<B")
            if flags & 1:
                letters += self.take(min(2 * missing, self.left + self.left % 2))
            else:
                letters += self.take(min(missing, self.left)).decode("latin-1").encode("utf-16-le")
        return bytes(letters)

    def text(self, layout: str = "<HB") -> str:
        """A length and flags, and then the letters."""
        return decoded(self.letters(*self.read(layout)))

    def _next(self) -> int:
        code, size = unpack_from("<HH", self._stream, self._end)
        self._at = self._end + 4
        self._end = self._at + size
        self._unread -= 4 + size
        if self._end > len(self._stream) or self._unread < 0:
            raise ValueError("a record runs past the end, or sheets overlap")
        return int(code)


def decoded(letters: bytes) -> str:
    return letters.decode("utf-16-le", "replace")
