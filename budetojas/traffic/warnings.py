"""Which warnings a train must be told of."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from budetojas.basics.language import _
from budetojas.rules.figures import UNSTATED_SPEED
from budetojas.station.book import Section
from budetojas.traffic.events import LineWarning, MainTrack
from budetojas.traffic.state import Registered, State

CONDITIONS_LIMIT = 500


def in_force(state: State, now: datetime) -> list[Registered]:
    """Those that have not ended, future ones included."""
    return [r for r in state.warnings.values() if not r.warning.ends or r.warning.ends > now]


def on_way(state: State, way: MainTrack, now: datetime, within: timedelta) -> list[Registered]:
    return [
        registered
        for registered in in_force(state, now)
        if registered.warning.way in (way, way.model_copy(update={"road": ""}))
        and registered.warning.starts <= now + within
    ]


def as_met(warnings: list[Registered], section: Section) -> list[Registered]:
    """In the order in which a driver leaving this station meets them."""
    if section.kilometres_rise is False:
        return sorted(warnings, key=lambda r: (-r.warning.to_km, -r.warning.from_km))
    return sorted(warnings, key=lambda r: (r.warning.from_km, r.warning.to_km))


def speeds(warning: LineWarning) -> tuple[int, int]:
    """Freight and passenger. One that is not stated is never above the other."""
    stated = (warning.speed_freight, warning.speed_passenger)
    unstated = min([UNSTATED_SPEED, *filter(None, stated)])
    return stated[0] or unstated, stated[1] or unstated


def slip_wanted(
    state: State, section: Section, way: MainTrack, train: str, now: datetime
) -> Iterator[str]:
    """Why the train should not leave on this track with the slip that it has, or has not."""
    needed = {r.entry for r in on_way(state, way, now, timedelta(minutes=section.running_time))}
    slip = state.slips.get(train)
    if needed and not (slip and slip.way == way and slip.until > now):
        yield _("{train} needs an E-20 slip towards {neighbour}.", train=train, neighbour=way)
    elif slip and needed - set(slip.warnings):
        yield _("A newer warning outdates the E-20 slip of {train}. Issue a new one.", train=train)
