"""A page of cells as a spreadsheet shows it, whichever format it was saved in."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _

ROW_LIMIT = 10_000
COLUMN_LIMIT = 100
LAST_ROW = 1_048_576  # of a spreadsheet


class Unreadable(str):
    """A cell without a usable value. Its text is what the user finds there."""


class Fraction(str):
    """A cell that was stored as a number, and so has lost any trailing zeros."""

    decimals = 0  # how many its format shows: 14.1 with two was typed as 14.10


Address = tuple[int, int]  # a row's number, and a cell's index in that row


@dataclass(frozen=True)
class Sheet:
    rows: dict[int, list[str]]  # those that hold anything, by their number
    title: str = ""
    comma_separated: bool = False
    hidden: bool = False
    hidden_rows: Set[int] = frozenset()  # of those that hold anything
    struck: Mapping[int, Set[int]] = field(default_factory=dict)  # filled cells, by their row
    partly_struck: Set[Address] = frozenset()
    comments: Mapping[Address, str] = field(default_factory=dict)
    text_boxes: Sequence[str] = ()


def filled_rows(rows: Iterable[Sequence[str]], name: str) -> dict[int, list[str]]:
    """Numbers the rows, drops the empty ones, and stops at the first one past a limit."""
    filled: dict[int, list[str]] = {}
    for number, cells in enumerate(rows, 1):
        holds_text = bool("".join(cells).strip())
        if number > LAST_ROW or len(filled) + holds_text > ROW_LIMIT:
            raise BadInput(
                _("{name} has more than {limit} rows. Split the file.", name=name, limit=ROW_LIMIT)
            )
        if not holds_text:
            continue
        if "".join(cells[COLUMN_LIMIT:]).strip():
            raise BadInput(
                _(
                    "{name}, row {row} has more than {limit} columns. Remove the spare ones.",
                    name=name,
                    row=number,
                    limit=COLUMN_LIMIT,
                )
            )
        filled[number] = list(cells[:COLUMN_LIMIT])
    return filled
