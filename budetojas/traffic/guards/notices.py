"""Guards on working by written notices, with all communications lost (Rinkinys 4.2/1)."""

from datetime import datetime, timedelta

from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.rules.figures import FOLLOWING_MARGIN
from budetojas.station.book import Section
from budetojas.traffic.events import MainTrack, Notice
from budetojas.traffic.guards.finding import Findings, Snapshot
from budetojas.traffic.guards.occupancy import held
from budetojas.traffic.holds import has_turn as has_turn
from budetojas.traffic.main_track_state import MainTrackState
from budetojas.traffic.names import same_train
from budetojas.traffic.restrictions import is_outdated

CLAUSE = "Rinkinys 4.2/1"


def may_follow_at(section: Section, road: MainTrackState) -> datetime | None:
    """When the next train may leave, if the last one is not known to have arrived."""
    ahead = [c.last_started for c in road.claims if c.outward and c.stage == "moving"]
    if not ahead:
        return None
    return max(ahead) + timedelta(minutes=section.running_time) + FOLLOWING_MARGIN


def check_sending_c(scene: Snapshot, way: MainTrack) -> Findings:
    section, road = scene.at(way)
    yield from _worked_by_notices(section, road)
    if road.working == "closed":
        yield Objection("323/EV 18.1", _("The section is closed. Invite no train into it."))
    if not has_turn(section, road):
        yield Objection(
            CLAUSE, _("Only the station that may send the next train sends notice C. Wait for one.")
        )
    yield from held(road, (claim for claim in road.claims if claim.outward), CLAUSE)


def check_received(scene: Snapshot, notice: Notice) -> Findings:
    section, road = scene.at(notice.way)
    yield from _worked_by_notices(section, road)
    if has_turn(section, road):
        yield Objection(
            CLAUSE, _("It was this station's turn to send, not the neighbour's. Check the notice.")
        )
    if is_outdated(scene.state, notice, scene.moment):
        message = _("A later notice has decided the turn, so this one changes nothing. Check it.")
        yield Objection(CLAUSE, message)
    if notice.letter != "C" and not same_train(road.last_arrival, notice.train):
        message = _(
            "This notice comes with {train}. Record its arrival first, and its notice only once.",
            train=notice.train,
        )
        yield Objection(CLAUSE, message)
    if notice.letter == "C" and road.invited:
        message = _("Notice C is entered already, and no train has come since. Check the notice.")
        yield Objection(CLAUSE, message)
    if notice.letter != "B":  # it gives us the turn
        coming = (claim for claim in road.claims if not claim.outward and claim.stage == "moving")
        yield from held(road, coming, CLAUSE)


def _worked_by_notices(section: Section, road: MainTrackState) -> Findings:
    if not road.is_cut_off or (section.line, section.gauge) != ("single", 1520):
        yield Objection(
            "323/EV 10",
            _(
                "Notices serve only a 1520 mm single line whose signalling and "
                "communications are lost. Record that first."
            ),
        )
