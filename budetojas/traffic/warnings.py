"""Which warnings a train must be told of."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta

from budetojas.basics.language import _
from budetojas.basics.user_input import unaccented
from budetojas.rules.causes import concerns_both_tracks, limits_speed
from budetojas.rules.figures import SLIP_VALIDITY, UNSTATED_SPEED
from budetojas.station.book import Section
from budetojas.traffic.events import LineWarning, MainTrack
from budetojas.traffic.journey import Journey, others
from budetojas.traffic.names import same_train
from budetojas.traffic.state import Registered, Slip, State

CONDITIONS_LIMIT = 500

_MACHINES = (
    r"sniegval|sniego val|droztuv|klotuv|\bkran(as|ai|u|ais|o)\b|skaldval|skaldos val"
    r"|masin(?!ist)|drezin|\b(vpr|vpo|dgk|mpt)\b|lengv\w+ riedmen"
    r"|gretim\w+ kel\w+ traukin|snow ?plo|track machine"
)
_OF_SPEED = r"greit|greic|km ?/|let(ai|in)|speed|slow"


def in_force(state: State, now: datetime) -> list[Registered]:
    """Those that have not ended, future ones included."""
    return [r for r in state.warnings.values() if not r.warning.ends or r.warning.ends > now]


def on_way(state: State, way: MainTrack, now: datetime, within: timedelta) -> list[Registered]:
    """Those of one main track that hold for every train."""
    return [
        registered
        for registered in in_force(state, now)
        if not (registered.warning.train or registered.warning.beyond)
        and _is_on(registered.warning, way)
        and registered.warning.starts <= now + within
    ]


def on_journey(state: State, journey: Journey, now: datetime, until: datetime) -> list[Registered]:
    """All that the train may meet between these times, in the order in which it meets them."""
    found = [
        registered
        for registered in in_force(state, now)
        if registered.warning.starts <= until
        and registered.is_for(journey.train)
        and _lies_on(registered.warning, journey)
    ]
    return as_met(found, journey.section)


def _lies_on(warning: LineWarning, journey: Journey) -> bool:
    """The book does not say which points a route takes, so every train is told of points."""
    if warning.way:
        return _is_on(warning, journey.way)
    if warning.gauge not in (None, journey.section.gauge):
        return False
    on_one_track = warning.track and not warning.points
    return not (on_one_track and journey.track) or journey.returns or warning.track == journey.track


def _is_on(warning: LineWarning, way: MainTrack) -> bool:
    if not (warning.way and warning.way.shares_section(way)):
        return False
    return warning.way.road in ("", way.road) or is_for_both_tracks(warning)


def is_for_both_tracks(warning: LineWarning) -> bool:
    """A vehicle of 323/EV 14.4, 14.5 or 14.8, given by its clause or in words."""
    is_named = re.search(_MACHINES, unaccented(warning.conditions))
    return concerns_both_tracks(warning.cause) or bool(is_named)


def as_met(warnings: list[Registered], section: Section) -> list[Registered]:
    """In the order in which a driver leaving this station meets them."""
    stations = (section.to, *section.beyond)

    def place(warning: LineWarning) -> int:
        if not warning.way:
            return -1 if warning.station else -2
        if set(warning.beyond) & set(section.through):
            return 0
        known = [stations.index(name) for name in warning.beyond if name in stations]
        return 2 * min(known, default=len(stations)) + len(warning.beyond) if warning.beyond else 0

    def order(registered: Registered) -> tuple[int, float, float]:
        warning = registered.warning
        if warning.from_km is None or warning.to_km is None:
            return place(warning), -float("inf"), 0
        if section.kilometres_rise is False:
            return place(warning), -warning.to_km, -warning.from_km
        return place(warning), warning.from_km, warning.to_km

    return sorted(warnings, key=order)


def speeds(warning: LineWarning) -> tuple[int | None, int | None]:
    """Freight and passenger; None where it sets no limit.

    Where speed must be reduced, one that is not stated is 25 km/h (TNN 18.5.1), and never above
    the other or one in its words. A warning for one train has one speed, whichever kind it is.
    """
    stated = (warning.speed_freight, warning.speed_passenger)
    if warning.train and not (warning.red_sign and not any(stated)):
        return stated[0] or stated[1], stated[1] or stated[0]
    if not warning.red_sign and (
        warning.watchful or not (any(stated) or limits_speed(warning.cause))
    ):
        return stated
    unstated = min([UNSTATED_SPEED, *filter(None, stated), *speeds_in(warning.conditions)])
    return stated[0] or unstated, stated[1] or unstated


def speeds_in(words: str) -> list[int]:
    found = re.findall(r"(?i)(?<![\d.,])(\d{1,3}) ?km ?/ ?(?:h|val)", words)
    return [int(speed) for speed in found if int(speed)]


def with_watchfulness(warning: LineWarning) -> LineWarning:
    """Words that ask for watchfulness, and say nothing of a fault or of speed, set no speed."""
    words = unaccented(warning.conditions)
    is_stated = (
        warning.speed_freight or warning.speed_passenger or warning.cause not in ("", "14.6")
    )
    if re.search("budr|watchful|vigilan", words) and not (is_stated or re.search(_OF_SPEED, words)):
        return warning.model_copy(update={"watchful": True})
    return warning


def lacks_kilometres(warning: LineWarning) -> bool:
    """In a section, a limit or a stop for every train must say where it is."""
    in_section = warning.way and len(warning.beyond) != 1 and not warning.train
    return bool(in_section and warning.from_km is None and any(speeds(warning)))


def for_slip(state: State, journey: Journey, now: datetime) -> list[Registered]:
    return on_journey(state, journey, now, max(now + SLIP_VALIDITY, journey.out_until(now)))


def slip_wanted(
    state: State,
    section: Section,
    way: MainTrack,
    train: str,
    now: datetime,
    journey: Journey | None = None,
) -> Iterator[str]:
    """Why the train should not leave on this track with the slip that it has, or has not."""
    journey = journey or Journey.of(None, state, section, way, train)
    needed = _needed(state, journey, now)
    slip = state.slip_of(train)
    has_time_set = journey.works and journey.back_by and not journey.trolley  # 323/EV 14.7.2
    if not (slip and slip.way == way and slip.until > now):
        if needed or has_time_set:
            yield _("{train} needs an E-20 slip towards {neighbour}.", train=train, neighbour=way)
    elif needed - {*slip.warnings, *slip.others} or _misstates_its_work(slip, journey):
        yield _("A newer warning outdates the E-20 slip of {train}. Issue a new one.", train=train)


def _misstates_its_work(slip: Slip, journey: Journey) -> bool:
    is_other_stop = slip.km and slip.km != journey.km
    is_other_time = (
        slip.back_by or (journey.works and not journey.trolley)
    ) and slip.back_by != journey.back_by
    return bool(is_other_stop or is_other_time)


def _needed(state: State, journey: Journey, now: datetime) -> set[int]:
    """The book has no running times beyond the neighbour. An E-17 tells of the train ahead,
    and an E-22 of the one to be helped."""
    until = journey.out_until(now)
    needed = {
        registered.entry
        for registered in on_journey(state, journey, now, max(until, now + SLIP_VALIDITY))
        if registered.warning.starts <= until or _is_far(registered.warning, journey)
    }
    on_e17 = state.road(journey.way).is_cut_off and not journey.works
    for other in others(state, journey, now):
        if not (same_train(other.train, journey.assists) or (on_e17 and other.meeting == "ahead")):
            needed.add(other.entry)
    return needed


def _is_far(warning: LineWarning, journey: Journey) -> bool:
    """Past the neighbour, or wherever the train may be."""
    if warning.beyond:
        return warning.beyond != (journey.section.to,)
    return not (warning.way or warning.station)
