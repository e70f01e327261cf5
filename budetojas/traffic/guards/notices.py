"""Guards on working by written notices, with all communications lost (Rinkinys 4.2/1)."""

from datetime import datetime, timedelta

from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.station.book import Section
from budetojas.traffic.events import Notice, Way
from budetojas.traffic.guards.finding import Findings, Scene
from budetojas.traffic.guards.occupancy import held
from budetojas.traffic.state import Road

CLAUSE = "Rinkinys 4.2/1"
MARGIN = timedelta(minutes=3)  # TNN 18.4.5


def may_follow_at(section: Section, road: Road) -> datetime | None:
    """When the next train may leave, if the last one is not known to have arrived."""
    ahead = [claim.since for claim in road.claims if claim.outward and claim.stage == "moving"]
    return max(ahead) + timedelta(minutes=section.running_time) + MARGIN if ahead else None


def has_turn(section: Section, road: Road) -> bool:
    return road.turn == "ours" or (road.turn == "first" and section.leaving == "odd")


def check_sending_c(scene: Scene, way: Way) -> Findings:
    section, road = scene.at(way)
    yield from _worked_by_notices(section, road)
    if not has_turn(section, road):
        yield Objection(
            CLAUSE, _("Only the station that may send the next train sends notice C. Wait for one.")
        )
    yield from held(road, (claim for claim in road.claims if claim.outward), CLAUSE)


def check_received(scene: Scene, notice: Notice) -> Findings:
    section, road = scene.at(notice.way)
    yield from _worked_by_notices(section, road)
    if has_turn(section, road):
        yield Objection(
            CLAUSE, _("It was this station's turn to send, not the neighbour's. Check the notice.")
        )
    if notice.letter != "C" and road.last_arrival != notice.train:
        yield Objection(
            CLAUSE,
            _("This notice comes with {train}. Record its arrival first.", train=notice.train),
        )


def _worked_by_notices(section: Section, road: Road) -> Findings:
    if (road.working, section.line, section.gauge) != ("no-communications", "single", 1520):
        yield Objection(
            "323/EV 10",
            _("Notices serve a 1520 mm single line with no communications. Record that first."),
        )
