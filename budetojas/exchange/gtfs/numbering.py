"""Decides the train number of each trip, so that a line's number or a serial is not taken."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import combinations, product

from budetojas.exchange.gtfs import limits, report
from budetojas.exchange.gtfs.callings import Calling
from budetojas.exchange.gtfs.days import common
from budetojas.exchange.gtfs.feed import Feed
from budetojas.exchange.gtfs.joining import wait_between
from budetojas.exchange.gtfs.numbers import is_short, number_in_id, number_in_name
from budetojas.exchange.gtfs.trips import Trip
from budetojas.exchange.gtfs.values import DAY
from budetojas.station.timetable import Calendar

_MOST_RETIMED = timedelta(hours=2)  # between one train's times on different days
_MOST_LEGS = 2  # trips that one train with a short number is cut into


@dataclass
class Numbering:
    """By the id of the trip."""

    trains: dict[str, str] = field(default_factory=dict)
    causes: dict[str, str] = field(default_factory=dict)  # why it has none, or what was assumed


@dataclass
class _Evidence:
    """What all the trips of this station's routes show, whether they call here or not."""

    lines: set[str] = field(default_factory=set)  # routes with trains of other numbers
    unnumbered: Counter[tuple[str, str]] = field(default_factory=Counter)  # by route and service
    ids_are_serials: bool = False


def number_trips(feed: Feed, callings: list[Calling], calendars: dict[str, Calendar]) -> Numbering:
    firsts: dict[str, Calling] = {}
    for calling in callings:
        firsts.setdefault(calling.trip.id, calling)
    evidence = _survey(feed, [calling.trip for calling in firsts.values()])
    pairs = limits.Tally(limits.PAIRS)
    numbering = Numbering()

    def take(numbers: dict[str, list[Calling]], cause: str | None) -> None:
        for number, group in numbers.items():
            trips = [calling.trip for calling in group]
            doubted = is_short(number) or ("/" not in number and any(map(_may_be_a_lines, trips)))
            shared = doubted and _are_several(number, group, calendars, pairs)
            for trip in trips:
                if shared and _may_be_a_lines(trip):
                    numbering.causes.setdefault(trip.id, report.LINE_NUMBER)
                    continue
                numbering.trains[trip.id] = number
                if remark := cause or (report.SHARED if shared else None):
                    numbering.causes[trip.id] = remark

    named: dict[str, list[Calling]] = defaultdict(list)
    for id_, calling in firsts.items():
        if not calling.trip.train:
            numbering.causes[id_] = report.NO_NUMBER
        elif _has_a_lines_number(calling.trip, evidence):
            numbering.causes[id_] = report.LINE_NUMBER
        else:
            named[calling.trip.train].append(calling)
    take(named, None)
    if not evidence.ids_are_serials:
        rest = [calling for id_, calling in firsts.items() if id_ not in numbering.trains]
        take(_by_ids(rest), report.FROM_ID)
    return numbering


def _may_be_a_lines(trip: Trip) -> bool:
    """Only a trip's own number is beyond doubt: a plain one, or a long one among words."""
    own = number_in_name(trip.short_name)
    if not own or trip.short_name == trip.route_name:
        return True
    return is_short(own) and not trip.short_name.isdigit()


def _has_a_lines_number(trip: Trip, evidence: _Evidence) -> bool:
    if not trip.train or number_in_name(trip.short_name):
        return False
    legs = evidence.unnumbered[trip.route, trip.service]
    is_pair = "/" in trip.train  # 42/41 is no line's number
    return (trip.route in evidence.lines and not is_pair) or (
        is_short(trip.train) and legs > _MOST_LEGS
    )


def _survey(feed: Feed, trips: list[Trip]) -> _Evidence:
    evidence = _Evidence()
    if not any(map(_may_be_a_lines, trips)):
        return evidence
    routes = {trip.route: number_in_name(trip.route_name) for trip in trips}
    services = {(trip.route, trip.service) for trip in trips}
    feed.will_reread("trips.txt")
    columns = ("trip_id", "route_id", "service_id")
    with feed.rows("trips.txt", columns, ("trip_short_name",)) as rows:
        for id_, route, service, name in rows:
            if route not in routes:
                continue
            own, in_id = number_in_name(name), number_in_id(id_)
            if own == routes[route] or not own:
                if (route, service) in services:
                    evidence.unnumbered[route, service] += 1
            else:
                evidence.lines.add(route)
            disagrees = own and in_id and not is_short(own) and in_id not in own.split("/")
            if in_id == "1" or disagrees:
                evidence.ids_are_serials = True
    return evidence


def _by_ids(callings: list[Calling]) -> dict[str, list[Calling]]:
    """Train numbers are odd one way and even the other, and serials are not."""
    numbers: dict[str, list[Calling]] = defaultdict(list)
    parities: dict[tuple[tuple[str, ...], ...], int] = {}
    for calling in callings:
        number = number_in_id(calling.trip.id)
        if number and not is_short(number):
            numbers[number].append(calling)
            parity = int(number) % 2
            if parities.setdefault((calling.before[:1], calling.after[:1]), parity) != parity:
                return {}
    return numbers


def _are_several(
    number: str, group: list[Calling], calendars: dict[str, Calendar], pairs: limits.Tally
) -> bool:
    """Whether the trips with this number must be more than one train."""
    days: dict[Calling, set[str]] = defaultdict(set)
    for calling in group:
        days[calling].add(calling.trip.service)
    for one, other in combinations(days, 2):
        pairs.add()
        opposite = _are_opposite(one, other)
        if _are_halves(one, other) and not (opposite and is_short(number)):  # a shuttle's are not
            continue
        if opposite or (is_short(number) and _apart(one, other) > _MOST_RETIMED):
            return True
        if not _keep_one_time(one, other):
            for own, others in product(days[one], days[other]):
                pairs.add()
                if common(calendars[own], calendars[others]):
                    return True
    return False


def _are_halves(one: Calling, other: Calling) -> bool:
    return wait_between(one, other) is not None or wait_between(other, one) is not None


def _keep_one_time(one: Calling, other: Calling) -> bool:
    """As the portions of one train do."""
    times = (one.arrives, other.arrives), (one.departs, other.departs)
    return any(own is not None and own == others for own, others in times)


def _are_opposite(one: Calling, other: Calling) -> bool:
    """Each goes to where the other comes from."""
    ways = [(calling.before[:1], calling.after[:1]) for calling in (one, other)]
    return ways[0] != ways[1] and ways[0] == ways[1][::-1]


def _apart(one: Calling, other: Calling) -> timedelta:
    return min((one.at - other.at) % DAY, (other.at - one.at) % DAY)
