"""A page of cells as a spreadsheet shows it, whichever format it was saved in."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Self

from budetojas.basics.language import _
from budetojas.exchange.sheets.limits import ENTRY, SLOT, Allowance, PastLimit

ROW_LIMIT = 10_000
COLUMN_LIMIT = 100
LAST_ROW = 1_048_576  # of a spreadsheet


class Unreadable(str):
    """A cell without a usable value. Its text is what the user finds there."""

    __slots__ = ()


class Fraction(str):
    """A cell that was stored as a number, and so has lost any trailing zeros."""

    __slots__ = ("decimals",)
    decimals: int  # how many its format shows: 14.1 with two was typed as 14.10

    def __new__(cls, text: object = "", decimals: int = 0) -> Self:
        number = super().__new__(cls, text)
        number.decimals = decimals
        return number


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
    allowance = Allowance(name)
    for number, cells in enumerate(rows, 1):
        holds_text = bool("".join(cells).strip())
        if number > LAST_ROW or len(filled) + holds_text > ROW_LIMIT:
            raise too_many_rows(name)
        if not holds_text:
            continue
        if "".join(cells[COLUMN_LIMIT:]).strip():
            raise too_many_columns(name, number)
        filled[number] = [allowance.keep(cell) for cell in cells[:COLUMN_LIMIT]]
        allowance.spend(ENTRY + SLOT * len(filled[number]))
    return filled


def too_many_rows(name: str, limit: int = ROW_LIMIT) -> PastLimit:
    return PastLimit(
        _(
            "{name} has more than {limit} rows. "
            "Copy the rows of this station that still hold to a new file.",
            name=name,
            limit=limit,
        )
    )


def too_many_columns(name: str, row: int) -> PastLimit:
    return PastLimit(
        _(
            "{name}, row {row} has more than {limit} columns. Remove the spare ones.",
            name=name,
            row=row,
            limit=COLUMN_LIMIT,
        )
    )
