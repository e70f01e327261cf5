"""Tells which column of a table holds what, from the names that people give them."""

import re
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import lru_cache

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, shown, unaccented
from budetojas.exchange.sheets.sheet import Sheet
from budetojas.exchange.tables.relevance import DAYS, is_serial, is_set_aside

HEADER_WITHIN = 50  # rows that hold anything

_LONGEST_NAME = 100
_SPEED_UNIT = re.compile(r"km\s*/?\s*(h|val)\b", re.I)
_BRACKETS = re.compile(r"\([^)]*\)|\[[^\]]*\]")
_OTHER_MEANING = re.compile(rf"\b(utc|gmt|mph|m/s)\b|[(\[]m[)\]]|{DAYS}")  # not to be dropped


@dataclass(frozen=True)
class Column:
    key: str
    names: tuple[str, ...]  # the usual Lithuanian one first
    loose_names: tuple[str, ...] = ()  # these count only if no column has a proper name
    required: bool = True
    instead: tuple[str, ...] = ()  # the columns that may stand for a required one
    shape: str = ""  # a cell that starts like this makes its row a row of the table
    after: tuple[str, ...] = ()  # its loose names count only straight after one of these columns
    pattern: str = ""  # it is free text, in any number of columns whose names have these words

    def __str__(self) -> str:
        return f"{self.key} ({self.names[0]})"


@dataclass(frozen=True)
class Header:
    number: int
    cells: list[str]
    places: dict[str, int]  # the index of each column, by its key
    texts: Mapping[int, str] = field(default_factory=dict)  # the key of each free-text column
    twins: Sequence[int] = ()  # columns that only repeat one of `places`, as merged ones do
    beside: bool = False  # other tables stand beside this one
    shared: Set[int] = frozenset()  # the columns that serve those too


class Headings:
    """The columns that a kind of table may have."""

    def __init__(
        self,
        *columns: Column,
        fillers: str = "",  # words that a name may have besides
        least_fit: int = 0,  # of a header row; by default, half of the required columns
        suspect: str = "",  # what a value is like that must not stand in an unknown column
        lasting: Sequence[Sequence[str]] = (),  # the keys, in sets, that a title gives to all rows
        narrowing: Sequence[str] = (),  # those that a heading must not give to a row by mistake
        repeated: Sequence[str] = (),  # the keys by which tables stand side by side
        rename: Callable[[list[str]], list[str]] = list,  # for names that only their row explains
    ):
        self.columns = columns
        self.required = [column for column in columns if column.required]
        self.least_fit = least_fit or (len(self.required) + 1) // 2
        self.suspect, self.lasting, self.repeated, self.rename = suspect, lasting, repeated, rename
        self.narrowing = frozenset(narrowing)
        self.shapes = {c.key: re.compile(c.shape) for c in columns if c.shape}
        self._fillers = frozenset(unaccented(fillers).split())
        self._proper = {fold(name): c.key for c in columns for name in (c.key, *c.names)}
        loose = [(name, c.key) for c in columns for name in c.loose_names]
        self._known = {fold(name): key for name, key in reversed(loose)} | self._proper
        every = [*(name for c in columns for name in c.names), *(name for name, _key in loose)]
        self._by_words = {self._words(name): fold(name) for name in every}
        self._by_words.pop(frozenset(), None)
        self._name = lru_cache(maxsize=1024)(self._known_name)

    def fit(self, cells: Sequence[str]) -> int:
        """How many of the columns a row names."""
        return len(set(filter(None, self.keys(cells))))

    def knows(self, name: str) -> bool:
        return bool(self._name(name))

    def find(self, sheet: Sheet) -> tuple[int, int]:
        """The best fit among the first rows, and the number of the first row that has it."""
        first_rows = list(sheet.rows.items())[:HEADER_WITHIN]
        fits = [(self.fit(cells), number) for number, cells in first_rows]
        return max(fits, key=lambda pair: pair[0], default=(0, 0))

    def keys(self, cells: Sequence[str], serials: Sequence[int] = ()) -> list[str]:
        """The key of each cell of a header, or "". No loose name counts for the `serials`."""
        names = [self._name(cell) if cell else "" for cell in self.rename(list(cells))]
        keys = [self._proper.get(name, "") for name in names]
        proper = set(keys)
        for place, name in enumerate(names):
            if name and not keys[place] and place not in serials:
                fitting = [c for c in self.columns if name in map(fold, c.loose_names)]
                keys[place] = _loose_key(fitting, keys, place, proper)
        return keys

    def is_complete(self, keys: Sequence[str]) -> bool:
        return not self._missing(keys)

    def read(self, sheet: Sheet, number: int) -> Header:
        """A header of one row, with one table below it."""
        below = [cells for n, cells in sheet.rows.items() if n > number]
        return self.read_names(number, sheet.rows[number], below)[0]

    def read_names(self, number: int, names: list[str], below: list[list[str]]) -> list[Header]:
        """A header for each of the tables that stand side by side. `below` are their rows."""

        def values(place: int) -> list[str]:
            return ["".join(cells[place : place + 1]).strip() for cells in below]

        def counts(place: int) -> bool:
            filled = list(filter(None, values(place)))
            return bool(filled) and is_serial(filled)

        keys = self.keys(names)
        loose = [
            i for i, key in enumerate(keys) if key and self._name(names[i]) not in self._proper
        ]
        serials = [i for i in loose if keys[i] in self.repeated and counts(i)]
        keys = self.keys(names, serials if below[1:] or loose[1:] else ())
        again = [place for place, key in enumerate(keys) if key and key in keys[:place]]
        twins = [place for place in again if values(place) == values(keys.index(keys[place]))]
        if twins != again:  # tables side by side may both have an empty column
            twins = [place for place in twins if keys[place] == keys[place - 1]]
        keys = ["" if place in twins else key for place, key in enumerate(keys)]
        texts = self._free_texts(names, keys, twins)
        unknown = [
            name.strip()
            for place, name in enumerate(names)
            if name.strip() and not (self._name(name) or place in texts or is_set_aside(name))
        ]
        self._refuse_gaps([*keys, *texts.values()], unknown)
        single = ["" if place in texts else key for place, key in enumerate(keys)]
        blocks = self._blocks(names, single)
        if not blocks[1:]:
            return [Header(number, names, blocks[0], texts, twins)]
        shared = set.intersection(*(set(own.values()) for own in blocks))
        return [Header(number, names, own, texts, twins, True, shared) for own in blocks]

    def _free_texts(self, names: list[str], keys: list[str], twins: list[int]) -> dict[int, str]:
        texts: dict[int, str] = {}
        for place, (name, key) in enumerate(zip(names, keys, strict=True)):
            if place in twins or is_set_aside(name):
                continue
            for column in (column for column in self.columns if column.pattern):
                if key == column.key or (not key and re.search(column.pattern, unaccented(name))):
                    texts.setdefault(place, column.key)
        return texts

    def _blocks(self, names: list[str], keys: list[str]) -> list[dict[str, int]]:
        """A new table starts where a name comes again. A name that comes once serves them all."""
        again = {key for key in keys if key and keys.count(key) > 1}
        shared = {key: place for place, key in enumerate(keys) if key and key not in again}
        blocks: list[dict[str, int]] = [{}]
        for place, key in enumerate(keys):
            if key in again:
                blocks += [{}] if key in blocks[-1] else []
                blocks[-1][key] = place
        are_alike = all(set(block) == again for block in blocks)
        if again and not (are_alike and len(again & set(self.repeated)) > 1):
            column = next(column for column in self.columns if column.key in again)
            rivals = (name for name, key in zip(names, keys, strict=True) if key == column.key)
            raise BadInput(
                _(
                    "{names} are the same column, {column}. Rename the one that is something else.",
                    names=", ".join(f"“{shown(name.strip())}”" for name in rivals),
                    column=column,
                )
            )
        if again >= set(self.repeated) and again:
            _refuse_sole_columns(names, shared, min(blocks[0].values()))
        return [shared | block for block in blocks]

    def _words(self, name: str) -> frozenset[str]:
        return frozenset(re.findall(r"[^\W_]+", unaccented(name))) - self._fillers

    def _known_name(self, cell: str) -> str:
        """The known name in a cell. Brackets may be part of it, as in `Pradžia (km)`."""
        if len(cell) > _LONGEST_NAME or is_set_aside(cell):
            return ""
        spellings = [_SPEED_UNIT.sub("", cell)]
        if not _OTHER_MEANING.search(unaccented(" ".join(_BRACKETS.findall(cell)))):
            spellings.append(_SPEED_UNIT.sub("", _BRACKETS.sub("", cell)))
        for spelling in spellings:
            if fold(spelling) in self._known:
                return fold(spelling)
            if name := self._by_words.get(self._words(spelling)):
                return name
        return ""

    def _missing(self, keys: Sequence[str]) -> list[Column]:
        return [c for c in self.required if {c.key, *c.instead}.isdisjoint(keys)]

    def _refuse_gaps(self, keys: list[str], unknown: list[str]) -> None:
        if missing := self._missing(keys):
            message = _(
                "The header lacks {columns}. Add each, even if it stays empty.",
                columns=", ".join(map(str, missing)),
            )
            if unknown:
                names = ", ".join(f"“{shown(cell)}”" for cell in unknown)
                message += " " + _("Names that are not known: {names}.", names=names)
            raise BadInput(message)
        for column in (column for column in self.columns if column.key not in keys):
            spellings = [fold(name) for name in (column.key, *column.names)]
            for cell in unknown:
                if get_close_matches(fold(cell[:_LONGEST_NAME]), spellings, cutoff=0.85):
                    raise BadInput(
                        _(
                            "“{name}” looks like a misspelt {column}. "
                            "Rename it or, if it changes nothing, put # before its name.",
                            name=shown(cell),
                            column=column,
                        )
                    )


def _refuse_sole_columns(names: list[str], shared: dict[str, int], start: int) -> None:
    """Among whole tables side by side, only one before them all, or the station, serves each."""
    for key, place in shared.items():
        if place > start and key != "station":
            message = _(
                "“{name}” may be for one of the tables that stand side by side, or for all. "
                "Give each of them such a column.",
                name=shown(names[place].strip()),
            )
            raise BadInput(message)


def _loose_key(fitting: list[Column], keys: list[str], place: int, proper: set[str]) -> str:
    """The first column that is still without a place, or else one that this name repeats."""
    before = keys[place - 1] if place else ""
    free = [c for c in fitting if c.key not in proper and (not c.after or before in c.after)]
    free.sort(key=lambda c: (not c.after, c.key in keys, bool(proper & set(c.instead[:1]))))
    return free[0].key if free else ""
