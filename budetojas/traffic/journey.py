"""A train's way from this station, and what it will meet there besides the registered warnings."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Literal, Self

from budetojas.rules.figures import SLIP_VALIDITY
from budetojas.station.book import Book, Section
from budetojas.traffic import light_vehicles
from budetojas.traffic.events import Authority, MainTrack
from budetojas.traffic.main_track_state import Claim
from budetojas.traffic.names import same_train
from budetojas.traffic.state import State

Meeting = Literal["light-vehicle", "trolley", "ahead", "in-section", "alongside"]


@dataclass(frozen=True)
class Journey:
    train: str
    section: Section
    way: MainTrack
    track: str = ""  # the one that it leaves from, if that is known
    returns: bool = False  # it may come back, and onto any track
    works: bool = False  # it is a works train, a track machine or help (323/EV 14.7)
    trolley: bool = False
    km: str = ""  # where it is to stop
    back_by: datetime | None = None
    assists: str = ""  # the stalled train that its E-22 names
    place_unknown: bool = False  # of that train's tail (323/EV 14.9)

    @classmethod
    def of(
        cls, book: Book | None, state: State, section: Section, way: MainTrack, train: str
    ) -> Self:
        """As far as the journal tells."""
        track = state.track_of(train) or ""
        works = bool(book and book.errand_of(train)) or state.road(way).working == "closed"
        journey = cls(train, section, way, track, works=works)
        stages = ("authorised", "consented") if track else ("authorised", "consented", "moving")
        if claim := state.road(way).claim(train, *stages, outward=True):
            held = state.authorities.get(claim.authority or 0)
            journey = replace(journey.on(claim), track=held.track if held else track)
        if (slip := state.slip_of(train)) and slip.way == way and slip.is_for(claim):
            journey = journey.stopping(slip.km if not journey.km else "", slip.back_by)
        return journey

    def on(self, claim: Claim) -> Self:
        return replace(
            self,
            returns=claim.is_due_here,
            works=self.works or claim.errand or claim.special,
            trolley=claim.trolley,
            km=claim.km if claim.banker != "returning" else "",
            back_by=claim.back_by,
            assists=claim.assists,
            place_unknown=claim.place_unknown,
        )

    def under(self, authority: Authority) -> Self:
        """On an authority that is not in the journal yet."""
        errand = authority.means == "closed"
        return replace(
            self,
            track=authority.track,
            returns=errand or authority.run == "returning",
            works=self.works or errand or authority.move == "special-vehicle",
            trolley=authority.move == "trolley-as-train",
            km=authority.fields.get("km", "") if authority.banker != "returning" else "",
            back_by=authority.back_by or self.back_by,
            assists=authority.fields.get("stalled", ""),
        )

    def stopping(self, km: str, back_by: datetime | None) -> Self:
        """With what the officer has added of its stop and its return."""
        return replace(self, km=km or self.km, back_by=back_by or self.back_by)

    def out_until(self, leaves: datetime) -> datetime:
        """One that stops or comes back, with no time set, may be out as long as a slip lasts."""
        running = timedelta(minutes=self.section.running_time)
        if self.back_by:
            return max(self.back_by, leaves) + running
        return leaves + (SLIP_VALIDITY if self.returns or self.km else running)


@dataclass(frozen=True)
class Other:
    """Another vehicle in the section, of which the driver must know."""

    meeting: Meeting
    entry: int  # its certificate, or its run
    train: str
    road: str
    km: str = ""
    until: datetime | None = None


def others(state: State, journey: Journey, now: datetime) -> list[Other]:
    """323/EV 14.4, 14.5, 14.7.3, 14.8 and 14.11."""
    found = [
        Other("light-vehicle", vehicle.entry, vehicle.train, vehicle.way.road, until=vehicle.until)
        for vehicle in light_vehicles.in_section(state, journey.way, now)
        if not same_train(vehicle.train, journey.train)
    ]
    for road in state.roads_of(journey.section):
        for claim in road.claims:
            if claim.stage == "consented" or same_train(claim.train, journey.train):
                continue
            if meeting := _meeting(journey, claim, road.way == journey.way, road.is_cut_off):
                km = (
                    claim.km
                    if claim.sent_to_return or (claim.errand and not claim.pushes_on)
                    else ""
                )
                found.append(
                    Other(meeting, claim.run, claim.train, road.way.road, km, claim.back_by)
                )
    return list({other.entry: other for other in found}.values())  # a banker shares its train's


def _meeting(journey: Journey, claim: Claim, same_track: bool, cut_off: bool) -> Meeting | None:
    """The block parts ordinary trains, so their drivers need not be told of each other."""
    if claim.trolley:
        return "trolley"
    if not same_track:
        return "alongside" if claim.errand or claim.working == "closed" else None
    if not (journey.works or claim.errand or cut_off):
        return None
    return "ahead" if claim.outward and claim.stage == "moving" else "in-section"
