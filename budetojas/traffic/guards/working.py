"""Guards on changing how a section is worked."""

from budetojas.basics.clock import CLOCK_SLACK, day_and_time, day_of
from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.station.book import Section
from budetojas.traffic import restrictions
from budetojas.traffic.events import WorkingChange
from budetojas.traffic.guards.finding import Findings, Reminder, Snapshot
from budetojas.traffic.guards.occupancy import held, new_alarms, unsettled
from budetojas.traffic.main_track_state import MainTrackState
from budetojas.traffic.words import WORKINGS, claim_words, order_words, road_words


def check(scene: Snapshot, change: WorkingChange) -> Findings:
    change = restrictions.named(scene.state, change)
    places = [scene.at(way) for way in change.ways]
    yield from _repeated(change, [road for _section, road in places])
    for section, road in places:
        if takes_an_order(road, change) and not change.order:
            yield Objection("TNN 18.1.1", _("This takes the dispatcher's order. Give its number."))
        if change.working == "normal":
            yield from unsettled(scene, road.way)
        yield from _lifted_too_early(scene, road, change)
        yield from _spent_order(scene, road, change)
        yield from _trains_out(section, road, change)
        yield from _announced(road, change)
        yield from _still_in_force(section, road, change)
    yield from new_alarms(scene, change)


def needs_order(section: Section, road: MainTrackState, working: str) -> bool:
    """Only losing communications, and finding them again, happens without the dispatcher."""
    if working == "normal":
        return bool(road.restrictions) and not road.is_cut_off
    return working != "no-communications"


def takes_an_order(road: MainTrackState, change: WorkingChange) -> bool:
    lifted = {each.working for each in road.restrictions} - restrictions.after(road, change)
    return not {change.working, *lifted}.isdisjoint(("closed", "telephone"))


def _repeated(change: WorkingChange, roads: list[MainTrackState]) -> Findings:
    """Entered twice, an order to go back to normal would lift the next restriction too."""
    if change.order and all(road.last_change == (change.working, change.order) for road in roads):
        yield Objection("TNN 18.1.1", _entered_already(change))
    elif change.working == "normal" and not any(
        road.restriction(name) for road in roads for name in change.lifts or ()
    ):
        yield Reminder("TNN 18.1.1", _("By the journal there is nothing of the kind to lift."))


def _spent_order(scene: Snapshot, road: MainTrackState, change: WorkingChange) -> Findings:
    """An order that ended one restriction today does not end another that was imposed since."""
    ending = [each for each in road.restrictions if each.working in (change.lifts or ())]
    for past in road.lifted:
        is_the_same = past.order == change.order and day_of(past.at) == day_of(scene.moment)
        is_newer = any(each.order != past.imposed_by and each.since >= past.at for each in ending)
        if change.order and is_the_same and is_newer:
            yield Objection("TNN 18.1.1", _entered_already(change))


def _entered_already(change: WorkingChange) -> str:
    return _("Order {order} is entered already. Check its number.", order=change.order)


def _lifted_too_early(scene: Snapshot, road: MainTrackState, change: WorkingChange) -> Findings:
    if not scene.happened:
        return
    for each in road.restrictions:
        if each.working in (change.lifts or ()) and scene.moment + CLOCK_SLACK <= each.renewed:
            message = _(
                "That is before it began: {working} since {time}. Check both times.",
                working=_(WORKINGS[each.working]),
                time=day_and_time(each.renewed),
            )
            yield Objection("TNN 18.1.1", message)


def _trains_out(section: Section, road: MainTrackState, change: WorkingChange) -> Findings:
    working = restrictions.deciding(restrictions.after(road, change))
    claims = [claim for claim in road.claims if not claim.leftover]
    if working == road.working:
        return
    if road.working == "closed":
        out = [c for c in claims if c.stage == "moving" or c.working == "closed"]
        yield from held(road, out, "Rinkinys 4.2/3")
    elif working == "normal" and section.block != "telephone":
        yield from held(road, (c for c in claims if c.working != "normal"), "TNN 18.4.1")
    elif change.working == "telephone":
        unused = (c for c in claims if c.stage in ("authorised", "cancelled"))
        yield from held(road, (c for c in unused if c.working != "telephone"), "TNN 18.4.1")
    else:
        running = (c for c in claims if c.stage in ("consented", "moving"))
        yield from (Reminder("TNN 18.4.1", claim_words(c, road.way) + ".") for c in running)


def _announced(road: MainTrackState, change: WorkingChange) -> Findings:
    """The notices end with the loss of communications, but a train may have been sent on them."""
    if not road.is_cut_off or "no-communications" in restrictions.after(road, change):
        return
    if road.announced and not road.claims_of(road.announced, outward=False):
        message = _(
            "Notice B announced {train}. Ask {neighbour}, and record it if it has left.",
            train=road.announced,
            neighbour=road.way,
        )
        yield Objection("Rinkinys 4.2/1", message)
    elif road.turn == "theirs":
        message = _(
            "It was the turn of {neighbour}. Ask whether a train has left, and record it.",
            neighbour=road.way,
        )
        yield Reminder("Rinkinys 4.2/1", message)


def _still_in_force(section: Section, road: MainTrackState, change: WorkingChange) -> Findings:
    earlier = None if change.working == "normal" else road.restriction(change.working)
    if earlier and change.order and earlier.order not in ("", change.order):
        message = _(
            "This takes the place of order {order}, and one order will lift both.",
            order=earlier.order,
        )
        yield Reminder("TNN 18.1.1", message)
    if change.working not in ("normal", "telephone"):
        return
    for each in road.restrictions:
        if each.working != change.working and each.working not in (change.lifts or ()):
            message = _(
                "This still holds: {road}, {working}{order}.",
                road=road_words(road.way, section.line),
                working=_(WORKINGS[each.working]),
                order=order_words(each.order),
            )
            yield Reminder("TNN 18.4.1", message)
