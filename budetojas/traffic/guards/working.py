"""Guards on changing how a section is worked."""

from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.station.book import Section
from budetojas.traffic.events import WorkingChange
from budetojas.traffic.guards.finding import Findings, Reminder, Scene
from budetojas.traffic.guards.occupancy import held
from budetojas.traffic.state import Road
from budetojas.traffic.words import claim_words


def check(scene: Scene, change: WorkingChange) -> Findings:
    for way in change.ways:
        section, road = scene.at(way)
        if needs_order(section, road, change.working) and not change.order:
            yield Objection("TNN 18.1.1", _("This takes the dispatcher's order. Give its number."))
        yield from _trains_out(section, road, change)


def needs_order(section: Section, road: Road, working: str) -> bool:
    """Only losing communications, and finding them again, happens without the dispatcher."""
    if "closed" in (working, road.working):
        return True
    if working == "normal":
        return road.working == "telephone"
    return working == "telephone"


def _trains_out(section: Section, road: Road, change: WorkingChange) -> Findings:
    if change.working == road.working:
        return
    if road.working == "closed":
        out = [c for c in road.claims if c.stage == "moving" or c.working == "closed"]
        yield from held(road, out, "Rinkinys 4.2/3")
    elif change.working == "normal" and section.block != "telephone":
        yield from held(road, (c for c in road.claims if c.working != "normal"), "TNN 18.4.1")
    elif change.working == "telephone":
        unused = (c for c in road.claims if c.stage in ("authorised", "cancelled"))
        yield from held(road, (c for c in unused if c.working != "telephone"), "TNN 18.4.1")
    else:
        yield from (Reminder("TNN 18.4.1", claim_words(c, road.way) + ".") for c in road.claims)
