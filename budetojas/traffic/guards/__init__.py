"""Checks an event against the state before it is entered.

An objection refuses an authority outright, and a fact unless it comes with a reason. A reminder
is only to be confirmed. Every one cites its clause and says what to do next.
"""

from budetojas.traffic.events import (
    Authority,
    Event,
    Movement,
    NeighbourReport,
    Notice,
    PostPassed,
    Renumbering,
    Route,
    Telephonogram,
    TrackChange,
    WorkingChange,
)
from budetojas.traffic.guards import (
    authorities,
    movements,
    notices,
    occupancy,
    reminders,
    reports,
    runs,
    telephonograms,
    working,
)
from budetojas.traffic.guards.finding import Findings, Reminder, Review, Scene

__all__ = ["Reminder", "Review", "Scene", "review"]


def review(scene: Scene, event: Event) -> Review:
    return Review.of(_findings(scene, event))


def _findings(scene: Scene, event: Event) -> Findings:
    yield from reminders.clock(scene)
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
            yield from occupancy.new_alarms(scene, event)
        case Route(kind="route"):
            yield from movements.check_route(scene, event)
        case Telephonogram():
            yield from telephonograms.check(scene, event)
        case Notice():
            yield from notices.check_received(scene, event)
        case WorkingChange():
            yield from working.check(scene, event)
