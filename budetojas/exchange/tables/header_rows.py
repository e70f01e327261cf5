"""Finds the rows that make up a header, which offices write on one, two or three."""

from collections.abc import Sequence
from dataclasses import dataclass

from budetojas.exchange.sheets.sheet import Sheet
from budetojas.exchange.tables.header import HEADER_WITHIN, Headings

DEEPEST = 3


@dataclass(frozen=True)
class HeaderRows:
    numbers: Sequence[int]
    names: list[str]  # of each column, with its rows joined
    above: list[str]  # the words over each column that are no part of its name
    keys: list[str]

    @property
    def fit(self) -> int:
        return len(set(self.keys) - {""})


def first_header(sheet: Sheet, headings: Headings) -> HeaderRows | None:
    """The first that lacks nothing or, failing that, the one that lacks least."""
    numbers = list(sheet.rows)[: HEADER_WITHIN + DEEPEST]
    best: HeaderRows | None = None
    for start in range(min(len(numbers), HEADER_WITHIN)):
        found = header_at(sheet, numbers[start : start + DEEPEST], headings)
        if found and headings.is_complete(found.keys):
            return found
        if found and (best is None or found.fit > best.fit):
            best = found
    return best


def header_at(sheet: Sheet, numbers: Sequence[int], headings: Headings) -> HeaderRows | None:
    """The header that starts with the first of these rows, unless that is only its title."""
    found = _deepest(sheet, numbers, headings)
    if found.fit < headings.least_fit:
        return None
    lower = _deepest(sheet, numbers[1:], headings) if found.numbers[1:] else None
    if lower and lower.fit >= found.fit:
        is_side_by_side = any(found.keys.count(key) > 1 for key in headings.repeated)
        if not (is_side_by_side and len(set(found.above) - {""}) > 1):
            return None
    return found


def _deepest(sheet: Sheet, numbers: Sequence[int], headings: Headings) -> HeaderRows:
    """A further row belongs to it only if it names more columns."""
    adjoining = [n for step, n in enumerate(numbers) if n == numbers[0] + step]
    depths = range(1, len(adjoining) + 1)
    deep = (d for d in depths if d == 1 or _has_several_names(sheet.rows[adjoining[d - 1]]))
    stacks = (_stacked(sheet, adjoining[:depth], headings) for depth in deep)
    return max(stacks, key=lambda each: (headings.is_complete(each.keys), each.fit))


def _has_several_names(cells: list[str]) -> bool:
    return len({cell.strip() for cell in cells} - {""}) > 1


def _stacked(sheet: Sheet, numbers: Sequence[int], headings: Headings) -> HeaderRows:
    width = max(len(sheet.rows[number]) for number in numbers)
    rows = [[cell.strip() for cell in sheet.rows[number]] for number in numbers]
    rows = [row + [""] * (width - len(row)) for row in rows]
    rows[-1] = headings.rename(rows[-1])
    own = [list(row) for row in rows]
    _spread(rows)
    names, above = [], []
    for place in range(width):
        parts = list(dict.fromkeys(row[place] for row in rows if row[place]))
        known = (n for n in range(len(parts)) if headings.knows(" ".join(parts[n:])))
        unknown_from = 0 if any(row[place] for row in own[:-1]) else max(len(parts) - 1, 0)
        start = next(known, unknown_from)
        names.append(" ".join(parts[start:]))
        above.append(" ".join(parts[:start]))
    return HeaderRows(numbers, names, above, headings.keys(names))


def _spread(rows: list[list[str]]) -> None:
    """A CSV file keeps a merged name in its first cell alone."""
    for depth, row in enumerate(rows[:-1]):
        for place in range(1, len(row)):
            has_lower = all(any(r[p] for r in rows[depth + 1 :]) for p in (place - 1, place))
            same_group = all(upper[place] == upper[place - 1] for upper in rows[:depth])
            if has_lower and same_group and not row[place]:
                row[place] = row[place - 1]
