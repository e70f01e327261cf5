"""The train graph as data: each section's runs, and its spells of abnormal working."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import zip_longest

from budetojas.basics.language import _
from budetojas.rules.figures import SAME_RUN
from budetojas.station.book import Book, Section
from budetojas.station.timetable import Planned
from budetojas.traffic.e2 import Row
from budetojas.traffic.events import Authority, Entry, MainTrack, WorkingChange
from budetojas.traffic.expected import numbers
from budetojas.traffic.names import same_train
from budetojas.traffic.restrictions import change_working
from budetojas.traffic.state import State
from budetojas.traffic.words import part_words

LATE = timedelta(minutes=5)
"""The day's summary counts a train as late from this delay on."""


@dataclass(frozen=True)
class Stroke:
    """One run. An end that nobody reported is reckoned from the running time."""

    train: str
    here: datetime
    there: datetime
    planned: bool = False
    depth: float = 1  # the part of the section that it covers, which is less if it turns back


@dataclass(frozen=True)
class Spell:
    working: str
    start: datetime
    end: datetime


@dataclass(frozen=True)
class Band:
    section: Section
    strokes: tuple[Stroke, ...]
    spells: tuple[Spell, ...]


@dataclass(frozen=True)
class Graph:
    station: str
    start: datetime
    end: datetime
    bands: tuple[Band, ...]

    def pairs(self) -> list[tuple[Band | None, Band | None]]:
        """Neighbours of one gauge in twos, on either side of the station, the busiest first."""
        busy = sorted(
            (b for b in self.bands if b.strokes or b.spells), key=lambda b: -len(b.strokes)
        )
        pairs: list[tuple[Band | None, Band | None]] = []
        for gauge in dict.fromkeys(band.section.gauge for band in busy):
            alike = [band for band in busy if band.section.gauge == gauge]
            even, odd = ([b for b in alike if b.section.leaving == way] for way in ("even", "odd"))
            pairs += zip_longest(even, odd)
        return pairs or [(self.bands[0], None)]


def graph(
    book: Book,
    rows: Sequence[Row],
    calls: Sequence[Planned],
    before: State,
    entries: Sequence[Entry],
    period: tuple[datetime, datetime],
    now: datetime,
) -> Graph:
    """`before` is the state that `entries` follow; a spell still going on ends at `now`."""
    start, end = period
    bands = []
    for section in book.sections:
        strokes = (*_planned(book, section, calls), *_actual(section, rows))
        spells = _spells(section, before, entries, start, min(end, now))
        bands.append(
            Band(
                section,
                tuple(
                    s
                    for s in strokes
                    if min(s.here, s.there) < end and max(s.here, s.there) > start
                ),
                tuple(spell for spell in spells if spell.start < spell.end),
            )
        )
    return Graph(book.name, start, end, tuple(bands))


def _leads_to(way: MainTrack | None, section: Section) -> bool:
    return way is not None and (way.neighbour, way.gauge) == (section.to, section.gauge)


def _actual(section: Section, rows: Iterable[Row]) -> list[Stroke]:
    running = timedelta(minutes=section.running_time)
    strokes: list[Stroke] = []
    unreported: list[Stroke] = []  # ours that have not been heard of since they left
    for row in (row for row in rows if not row.struck):
        if row.arrived and _leads_to(row.came, section):
            came = Stroke(row.train, row.arrived, row.left_neighbour or row.arrived - running)
            out = None if row.left_neighbour else _way_out(came, unreported, running)
            if out:
                half = (came.here - out.here) / 2
                came = replace(came, there=out.here + half, depth=half / running)
            if out and not getattr(row.entries[0].event, "banker", False):
                strokes[strokes.index(out)] = replace(came, here=out.here)
                unreported.remove(out)
            strokes.append(came)
        if row.departed and _leads_to(row.went, section):
            went = Stroke(row.train, row.departed, row.reached_neighbour or row.departed + running)
            strokes.append(went)
            unreported += [] if row.reached_neighbour else [went]
    return strokes


def _way_out(came: Stroke, sent: list[Stroke], running: timedelta) -> Stroke | None:
    """The departure of a train that is back too soon to have been at the neighbour."""
    own = (each for each in reversed(sent) if same_train(each.train, came.train))
    return next((each for each in own if each.here <= came.here < each.here + 2 * running), None)


def _planned(book: Book, section: Section, calls: Iterable[Planned]) -> Iterator[Stroke]:
    running = timedelta(minutes=section.running_time)
    for call in calls:
        if call.arrives and book.section_for(call.came, call.track) is section:
            yield Stroke(call.train, call.arrives, call.arrives - running, planned=True)
        if call.departs and book.section_for(call.went, call.track) is section:
            yield Stroke(call.train, call.departs, call.departs + running, planned=True)


def _spells(
    section: Section, before: State, entries: Sequence[Entry], start: datetime, end: datetime
) -> Iterator[Spell]:
    for road in before.roads_of(section):
        working, since = road.working, start
        state = State(roads={road.way.key: replace(road, claims=[])})
        for entry in entries:
            if isinstance(entry.event, WorkingChange) and road.way in entry.event.ways:
                if working != "normal":
                    yield Spell(working, since, min(entry.at, end))
                change_working(state, entry, entry.event)
                working, since = state.road(road.way).working, max(entry.at, start)
        if working != "normal":
            yield Spell(working, since, end)


def summary(rows: Sequence[Row], calls: Sequence[Planned]) -> list[str]:
    """The day in four lines."""
    trains = [row for row in rows if row.track and not row.struck]
    by_number: dict[str, list[Planned]] = {}
    for call in calls:
        for number in numbers(call.train):
            by_number.setdefault(number, []).append(call)
    delays = [(_delay(row, by_number.get(numbers(row.train)[0], [])), row.train) for row in trains]
    late = sorted(((delay, train) for delay, train in delays if delay >= LATE), reverse=True)
    papers = [e.event for row in rows for e in row.entries if isinstance(e.event, Authority)]
    forms = Counter(part_words(paper.blank.form) for paper in papers if paper.blank)
    irregular = [row for row in rows if row.irregular]

    def listed(items: Iterable[str]) -> str:
        every = list(items)
        more = "…" if len(every) > 8 else ""
        return f" ({', '.join(every[:8])}{more})" if every else ""

    return [
        _("Trains: {count}", count=len(trains)),
        _("Late by 5 minutes or more: {count}", count=len(late))
        + listed(f"{train} +{delay // timedelta(minutes=1)}" for delay, train in late),
        _("Blanks and radio orders: {count}", count=forms.total())
        + listed(f"{form}: {count}" for form, count in sorted(forms.items())),
        _("Irregular entries: {count}", count=len(irregular))
        + listed(f"Nr. {row.serial}" for row in irregular),
    ]


def _delay(row: Row, calls: list[Planned]) -> timedelta:
    call = min(calls, key=lambda each: abs(each.at - row.at), default=None)
    if call is None or abs(call.at - row.at) > SAME_RUN:
        return timedelta()
    times = ((row.arrived, call.arrives), (row.departed, call.departs))
    return max((actual - plan for actual, plan in times if actual and plan), default=timedelta())
