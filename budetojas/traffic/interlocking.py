"""Which holds may share a place: the table of `data/rules/sharing.toml`. All others conflict."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache
from itertools import combinations
from typing import Annotated, Literal, NamedTuple

from pydantic import BeforeValidator

from budetojas.basics.files import load_shipped
from budetojas.basics.values import Value
from budetojas.rules.rulebook import Clauses
from budetojas.traffic.hold import BY_NUMBER, Hold, HoldKind, PlaceKind
from budetojas.traffic.names import TrackException, WorkedBy, same_train

Relation = Literal[
    "stops-short",
    "same-way",
    "one-is-ahead",
    "one-is-earlier",
    "interval-passed",
    "one-assists",
    "same-gauge",
    "same-section",
]
_ONE_OR_MANY = BeforeValidator(lambda value: value if isinstance(value, list) else [value])
_Flag = Annotated[frozenset[bool], _ONE_OR_MANY]


class Pattern(Value):
    """The values that a hold's keys may have. An empty set allows any."""

    kind: Annotated[frozenset[HoldKind], _ONE_OR_MANY] = frozenset()
    means: Annotated[frozenset[WorkedBy], _ONE_OR_MANY] = frozenset()
    exception: Annotated[frozenset[TrackException], _ONE_OR_MANY] = frozenset()
    outward: _Flag = frozenset()
    comes_back: _Flag = frozenset()
    pushing_back: _Flag = frozenset()
    past_post: _Flag = frozenset()
    errand: _Flag = frozenset()
    may_assist: _Flag = frozenset()
    to_far_end: _Flag = frozenset()
    in_its_turn: _Flag = frozenset()
    shunts_out: _Flag = frozenset()

    def allows(self, kind: HoldKind) -> bool:
        return not self.kind or kind in self.kind

    def fits(self, hold: Hold) -> bool:
        return all(getattr(hold, key) in getattr(self, key) for key in self.model_fields_set)


class Row(Value):
    name: str
    clauses: Clauses
    place: PlaceKind
    one: Pattern
    other: Pattern
    when: tuple[Relation, ...] = ()

    def fits(self, one: Hold, other: Hold) -> bool:
        return (
            self.one.fits(one)
            and self.other.fits(other)
            and all(_RELATIONS[name](one, other) for name in self.when)
        )


class _Table(Value):
    row: tuple[Row, ...]


class Conflict(NamedTuple):
    one: Hold
    other: Hold


def identity(hold: Hold) -> tuple[object, ...]:
    """It stays the same until the hold takes something more."""
    who = hold.train if hold.run == BY_NUMBER and not hold.paper else hold.run
    return hold.place, who, hold.way, hold.kind, hold.paper, hold.pushing_back, hold.past_post


@cache
def table() -> tuple[Row, ...]:
    return load_shipped("data/rules/sharing.toml", _Table).row


def may_share(one: Hold, other: Hold) -> bool:
    if _is_one_run(one, other):
        return True
    return any(
        row.fits(first, second)
        for first, second in ((one, other), (other, one))
        for row in _rows(one.place[0], first.kind, second.kind)
    )


@cache
def _rows(place: PlaceKind, one: HoldKind, other: HoldKind) -> list[Row]:
    """Those that two such holds could fit."""
    rows = (row for row in table() if row.place == place)
    return [row for row in rows if row.one.allows(one) and row.other.allows(other)]


def conflicts(holds: Iterable[Hold]) -> list[Conflict]:
    places: dict[object, list[Hold]] = defaultdict(list)
    for hold in holds:
        places[hold.place].append(hold)
    pairs = (pair for together in places.values() for pair in combinations(together, 2))
    return [Conflict(*pair) for pair in pairs if not may_share(*pair)]


def is_ahead(one: Hold, other: Hold) -> bool:
    """A train at our entry signal is ahead of all, and one that has not left is behind all."""
    rank = {"reception": 0, "train": 1}
    return (rank.get(one.kind, 2), one.order) < (rank.get(other.kind, 2), other.order)


def _is_one_run(one: Hold, other: Hold) -> bool:
    if one.run == other.run == BY_NUMBER:
        return same_train(one.train, other.train) and _same_gauge(one, other)
    return one.run == other.run


def _same_gauge(one: Hold, other: Hold) -> bool:
    return (one.way and one.way.gauge) == (other.way and other.way.gauge)


def _same_section(one: Hold, other: Hold) -> bool:
    return bool(one.way and other.way and one.way.shares_section(other.way))


def _stops_short(one: Hold, other: Hold) -> bool:
    """The second does not go beyond the first. Until one has left, either may be the first."""
    if one.kind != "train" or one.reach is None or other.reach is None:
        return True
    return other.reach <= one.reach


def _interval_passed(one: Hold, other: Hold) -> bool:
    return one.clear_at is not None and one.clear_at <= other.order[0]


_RELATIONS: dict[Relation, Callable[[Hold, Hold], bool]] = {
    "same-way": lambda one, other: one.heading is not None and one.heading == other.heading,
    "one-is-ahead": is_ahead,
    "stops-short": _stops_short,
    "one-is-earlier": lambda one, other: one.order < other.order,
    "interval-passed": _interval_passed,
    "one-assists": lambda one, other: other.run in one.assists,
    "same-gauge": _same_gauge,
    "same-section": _same_section,
}
