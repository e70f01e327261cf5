"""Checks an event against the state before it is entered.

An objection refuses an authority outright, and a fact unless it comes with a reason. A reminder
is only to be confirmed. Every one cites its clause and says what to do next.
"""

from collections.abc import Iterable
from itertools import chain

from budetojas.traffic.events import (
    Authority,
    BookInForce,
    CrossingWork,
    DispatcherOrder,
    Entry,
    Event,
    Followup,
    LineAnswer,
    LineWarning,
    Movement,
    NeighbourReport,
    Notice,
    NumbersSpent,
    OffLine,
    PostPassed,
    Renumbering,
    Reported,
    Restoration,
    Route,
    Settlement,
    Shift,
    SpokenWarning,
    Strike,
    Telephonogram,
    TrackChange,
    WorkingChange,
)
from budetojas.traffic.guards import (
    authorities,
    equipment,
    line,
    movements,
    notices,
    occupancy,
    reminders,
    repeats,
    reports,
    runs,
    station,
    telephonograms,
    trains,
    working,
)
from budetojas.traffic.guards.finding import Findings, Reminder, Review, Snapshot
from budetojas.traffic.station_events import StationEvent

__all__ = ["Reminder", "Review", "Snapshot", "review"]


def review(scene: Snapshot, event: Event, that_minute: Iterable[Entry] = ()) -> Review:
    """`that_minute` are the entries that stand for the event's time, if it was given one."""
    return Review.of(chain(_findings(scene, event), repeats.check(event, that_minute)))


def _findings(scene: Snapshot, event: Event) -> Findings:
    yield from reminders.clock(scene)
    yield from line.check(scene, event, _findings)
    if isinstance(event, StationEvent):
        yield from station.check(scene, event)
        return
    match event:
        case Authority():
            yield from authorities.check(scene, event)
        case Movement():
            yield from movements.check(scene, event)
        case NeighbourReport():
            yield from reports.check_report(scene, event)
        case PostPassed():
            yield from reports.check_post_passed(scene, event)
        case Renumbering():
            yield from runs.check_renumbering(scene, event)
        case TrackChange():
            yield from station.check_track_change(scene, event)
            yield from occupancy.new_alarms(scene, event)
        case Route(kind="route"):
            yield from movements.check_route(scene, event)
        case CrossingWork(step="reopened"):
            yield from reminders.reopening_a_crossing(scene, event)
        case Telephonogram():
            yield from telephonograms.check(scene, event)
            yield from trains.check_report(scene, event)
        case Reported():
            yield from trains.check_report(scene, event)
        case Notice():
            yield from notices.check_received(scene, event)
        case WorkingChange():
            yield from working.check(scene, event)
            yield from station.check_reopening(scene, event)
            yield from equipment.check_working(scene, event)
        case Shift() | Followup() | Strike() | LineWarning() | Settlement() | OffLine():
            pass  # each is checked by its own action in `post`
        case Route() | CrossingWork() | DispatcherOrder() | SpokenWarning() | LineAnswer():
            pass  # nothing in the journal can speak against these
        case BookInForce() | Restoration() | NumbersSpent():
            pass  # the program itself enters these
