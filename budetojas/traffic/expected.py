"""The timetable against the journal: which trains are next, and how late."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from budetojas.basics.user_input import without_letters
from budetojas.rules.figures import SAME_RUN
from budetojas.station.timetable import Planned
from budetojas.traffic.guards import Snapshot
from budetojas.traffic.state import Moved, State

GIVEN_UP = timedelta(hours=1)
"""A train of which nothing has been heard for this long after its time leaves the list."""


@dataclass(frozen=True)
class Expected:
    planned: Planned
    train: str  # as the journal has it: 42 for a planned 42/41
    step: Literal["arrival", "departure", "pass"]
    due: datetime
    delay: int  # whole minutes
    track: str | None


def numbers(train: str) -> list[str]:
    plain = without_letters(train)
    return list(dict.fromkeys((plain, *plain.split("/"))))


def expected(scene: Snapshot, calls: Iterable[Planned], most: int) -> list[Expected]:
    """The next movements to record. `calls` are in time order."""
    state, now = scene.state, scene.now
    found: list[Expected] = []
    coming = {
        without_letters(claim.train): claim.since + timedelta(minutes=section.running_time)
        for section, road in scene.roads()
        for claim in road.claims
        if claim.stage == "moving" and not claim.outward
    }
    for call in calls:
        if call.at > now and sum(each.due <= call.at for each in found) >= most:
            break
        if (call.departs or call.at) > now - SAME_RUN and (
            step := _pending(state, call, coming, now)
        ):
            found.append(step)
    return sorted(found, key=lambda each: each.due)[:most]


def _pending(
    state: State, call: Planned, coming: dict[str, datetime], now: datetime
) -> Expected | None:
    names = numbers(call.train)
    moves = [(state.moved[name], name) for name in names if name in state.moved]
    last, name = max(moves, key=lambda pair: pair[0].at, default=(None, call.train))
    this_run = last is not None and abs(last.at - call.at) < SAME_RUN
    if last and this_run and _is_done(last, call):
        return None
    name = next((each for each in names if each in coming), name if this_run else call.train)
    track = call.track or (last.track if last else None)
    if call.departs and (call.arrives is None or (this_run and name not in coming)):
        step: Literal["arrival", "departure", "pass"] = "departure"
        due, likely, track = call.departs, now, state.track_of(name) or track
    else:
        step, due, likely = (
            "pass" if call.passes else "arrival",
            call.at,
            max(now, coming.get(name, now)),
        )
    if now - due > GIVEN_UP and name not in coming and not state.track_of(name):
        return None
    return Expected(call, name, step, due, max(0, (likely - due) // timedelta(minutes=1)), track)


def _is_done(last: Moved, call: Planned) -> bool:
    """A number such as 42/41 may call twice, so an early movement settles only the earlier call."""
    if "/" in call.train and last.at < call.at - GIVEN_UP:
        return False
    return last.kind != "arrival" or call.departs is None
