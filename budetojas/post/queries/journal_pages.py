"""Reads the journal by day and by train."""

from collections.abc import Callable
from datetime import date, timedelta

from budetojas.basics.clock import day_bounds, day_of
from budetojas.blanks.wording import load_wording
from budetojas.post.post import Post
from budetojas.post.queries.search_terms import run_numbers
from budetojas.traffic import e2
from budetojas.traffic.events import Entry
from budetojas.traffic.names import RegisterName
from budetojas.traffic.registers import REGISTERS, E2Wording, Register, e2_register, register

SEARCH_PAGE = 40
"""A search gives this many entries at a time, from the latest back."""

OVER_MIDNIGHT = timedelta(hours=3)
"""How far into the next and the previous day a page looks for a neighbour's times."""


def _on(day: date) -> Callable[[Entry], bool]:
    return lambda entry: day_of(entry.at) == day


def entries_around(post: Post, day: date) -> list[Entry]:
    start, end = day_bounds(day)
    return post.journal.between(start - OVER_MIDNIGHT, end + OVER_MIDNIGHT, but=e2.NEVER_SHOWN)


def day_entries(post: Post, day: date) -> list[Entry]:
    return list(filter(_on(day), post.journal.between(*day_bounds(day))))


def e2_page(post: Post, day: date) -> list[e2.Row]:
    return e2.page(entries_around(post, day), _on(day))


def names_of_run(post: Post, train: str) -> tuple[str, ...]:
    """All that the journal calls it: with or without letters, and as a half of `8001/8002`."""
    numbers = run_numbers(train)
    known = {name for number in numbers for name in post.journal.trains_with(number)}
    return tuple(sorted(name for name in known if numbers & run_numbers(name)))


def train_entries(post: Post, train: str, page: int = 0) -> list[Entry]:
    return post.journal.of_trains(names_of_run(post, train), SEARCH_PAGE, page * SEARCH_PAGE)


def train_register(post: Post, train: str, page: int = 0) -> Register:
    """A train's rows of any day, each with its date in place of a serial number."""
    numbers, entries = run_numbers(train), train_entries(post, train, page)
    rows = e2.page(entries, lambda entry: bool(numbers & run_numbers(entry.train)))
    for row in rows:
        row.serial = str(day_of(row.at))
    return _e2_register(post, rows)


def day_register(post: Post, name: RegisterName, day: date, gauge: int | None = None) -> Register:
    if name == "e2":
        return _e2_register(post, e2_page(post, day))
    entries = post.journal.between(*day_bounds(day))
    return register(name, gauge or post.book.gauges[0], entries, _on(day))


def day_registers(
    post: Post, day: date, entries: list[Entry], page: list[e2.Row]
) -> list[Register]:
    """Every register kept, from one reading of the day's entries and of its E-2 page."""
    return [
        _e2_register(post, page)
        if name == "e2"
        else register(name, gauge or post.book.gauges[0], entries, _on(day))
        for name, gauge in registers_kept(post)
    ]


def _e2_register(post: Post, rows: list[e2.Row]) -> Register:
    return e2_register(rows, load_wording("e2", E2Wording, post.home.wording))


def registers_kept(post: Post) -> list[tuple[RegisterName, int | None]]:
    """Every register, the E-2 first, with its gauge if the two gauges have it apart."""
    shared = [name for name, kind in REGISTERS.items() if not kind.for_each_gauge]
    apart = [name for name in REGISTERS if name not in shared]
    return [
        (shared[0], None),
        *((name, gauge) for gauge in post.book.gauges for name in apart),
        *((name, None) for name in shared[1:]),
    ]
