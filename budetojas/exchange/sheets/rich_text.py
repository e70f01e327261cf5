"""Text whose pieces may differ in being struck through, and a workbook's table of such texts."""

from array import array
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from tempfile import SpooledTemporaryFile
from typing import IO, NamedTuple

from budetojas.basics.errors import BadInput
from budetojas.basics.files import MEGABYTE
from budetojas.basics.language import _
from budetojas.exchange.sheets.limits import CELL_LIMIT, Allowance

PLAIN, STRUCK, AS_CELL = 1, 2, 4  # how a piece looks; a whole text has the bits of all its pieces

Run = tuple[str, int]


class RichText(NamedTuple):
    text: str
    looks: int = AS_CELL

    def look(self, cell_struck: bool) -> int:
        inherited = (STRUCK if cell_struck else PLAIN) if self.looks & AS_CELL else 0
        return self.looks & ~AS_CELL | inherited


def joined(runs: Iterable[Run]) -> RichText:
    """It stops growing just past the limit of a cell. How a space looks does not count."""
    whole, looks = "", 0
    for text, look in runs:
        if len(whole) <= CELL_LIMIT:
            whole += text
            looks |= look if text.strip() else 0
    return RichText(whole, looks)


class SharedTexts:
    """Texts by their number. Many may be for hidden sheets or none, so they wait in a file."""

    def __init__(self, file: IO[bytes], allowance: Allowance):
        self._file = file
        self._allowance = allowance
        self._starts = array("I", [0])

    def extend(self, texts: Iterable[RichText]) -> None:
        try:
            for text, looks in texts:
                self._allowance.spend(self._starts.itemsize)
                size = self._file.write(bytes([looks]) + text.encode())
                self._starts.append(self._starts[-1] + size)
            self._file.flush()
        except OSError as error:
            raise BadInput(
                _(
                    "Reading {name} needs a temporary file: {cause}. Free some disk space.",
                    name=self._allowance.name,
                    cause=error.strerror,
                )
            ) from None

    def __getitem__(self, number: int) -> RichText:
        start, end = self._starts[number : number + 2]
        self._file.seek(start)
        stored = self._file.read(end - start)
        return RichText(stored[1:].decode(), stored[0])


@contextmanager
def shared_texts(allowance: Allowance) -> Iterator[SharedTexts]:
    with SpooledTemporaryFile(MEGABYTE) as file:
        yield SharedTexts(file, allowance)
