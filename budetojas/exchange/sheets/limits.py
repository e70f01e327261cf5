"""How much of one file is kept in memory. A small file can unpack, or repeat itself, hugely."""

from sys import getsizeof

from budetojas.basics.errors import BadInput
from budetojas.basics.files import MEGABYTE
from budetojas.basics.language import _

MEMORY_LIMIT = 28 * MEGABYTE  # a table at the row limit, with 500 letters a row, takes about 20
CELL_LIMIT = 131_072  # characters, as in the csv module; Excel allows a quarter of it

SLOT = 9  # bytes for a place in a list
ENTRY = 200  # bytes for a small object, and its place in a dict or a set

_SHORT = 40
_REMEMBERED = 10_000


class PastLimit(BadInput):
    """There is more than we read."""


class Allowance:
    """Counts the bytes that are kept, and refuses the file once they pass the limit."""

    def __init__(self, name: str):
        self.name = name
        self.spent = 0
        self._known: dict[object, str] = {}

    def spend(self, size: int) -> None:
        self.spent += size
        if self.spent > MEMORY_LIMIT:
            self._overdrawn()

    def keep(self, text: str) -> str:
        """Pays for the text. Short texts that are equal become one, which is paid for once."""
        if len(text) <= _SHORT:
            key = text if type(text) is str else (text, getattr(text, "decimals", None))
            if (known := self._known.get(key)) is not None:
                return known
            if len(self._known) >= _REMEMBERED:
                self._known.clear()
            self._known[key] = text
        self.spend(getsizeof(text) + 16)  # the allocator rounds up
        return text

    def _overdrawn(self) -> None:
        raise PastLimit(
            _(
                "{name} holds more than can be read at once. "
                "Copy the rows of this station that still hold to a new file.",
                name=self.name,
            )
        )
