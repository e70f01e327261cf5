"""The warnings that a driver who is on the way has yet to be given by voice (323/EV 15.5)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.language import speaking
from budetojas.basics.user_input import fold
from budetojas.station.book import Book, Section
from budetojas.traffic import light_vehicles
from budetojas.traffic.events import LineWarning, SpokenWarning
from budetojas.traffic.journey import Journey
from budetojas.traffic.main_track_state import Claim, MainTrackState
from budetojas.traffic.names import same_train
from budetojas.traffic.state import LightVehicle, State
from budetojas.traffic.warning_words import light_vehicle_words, warning_words
from budetojas.traffic.warnings import on_journey

_NUMBER = re.compile(r"(?<![\d:.,+])(?<!nr\. )(\d+(?:[.,+]\d+)?)(?![\d:])\s*([^\W\d]*/?)")
_AFTER_A_PLACE = ("", "km", "ir", "iki", "to", "and")  # and not `val`, `kelyje` or `km/`


@dataclass(frozen=True)
class Due:
    train: str
    entry: int
    subject: LineWarning | LightVehicle

    def __str__(self) -> str:
        if isinstance(self.subject, LightVehicle):
            return light_vehicle_words(self.subject)
        return warning_words(self.subject)

    @property
    def spoken(self) -> SpokenWarning:
        with speaking("lt"):
            return SpokenWarning(train=self.train, text=str(self), about=(self.entry,))


def due_by_voice(book: Book, state: State, now: datetime) -> Iterator[Due]:
    if not (state.warnings or state.light_vehicles):
        return
    for section in book.sections:
        for road in state.roads_of(section):
            moving = (claim for claim in road.claims if claim.stage == "moving")
            found = (due for claim in moving for due in _due(state, section, road, claim, now))
            yield from {(due.train, due.entry): due for due in found}.values()  # once with a banker


def _due(
    state: State, section: Section, road: MainTrackState, claim: Claim, now: datetime
) -> Iterator[Due]:
    """The neighbour's train is taken to know of all that was registered before it left."""
    warned = claim.warned if claim.outward else max(claim.warned, claim.entry)
    if claim.is_banker:  # it was told with its train, up to the start of their run
        warned = max(warned, claim.entry)
    held = state.authorities.get(claim.authority or 0)
    left_from = held.track if held else getattr(state.last_move(claim.train), "track", "")
    journey = Journey(claim.train, section, road.way, left_from, returns=claim.is_due_here)
    running = timedelta(minutes=section.running_time)
    through = not (claim.returns or claim.errand or claim.km)
    until = max(now, claim.since + running) if through else now + running
    until = max(until, claim.back_by + running) if claim.back_by else until
    for registered in on_journey(state, journey, now, until):
        warning, entry = registered.warning, registered.entry
        was_in_force = warning.starts <= claim.since + running or not claim.outward
        came_after = entry > claim.entry or _is_after(registered.at, claim)
        is_behind = warning.station and not claim.is_due_here and came_after
        was_known = entry < warned and (warned > claim.entry or not came_after)
        is_not_reached = warning.beyond and (claim.returns or not claim.outward)
        known = entry in claim.told or (was_known and was_in_force)
        if not (known or is_behind or is_not_reached):
            yield Due(claim.train, entry, warning)
    for vehicle in light_vehicles.in_section(state, road.way, now):
        is_behind = not claim.is_due_here and vehicle.entry > claim.entry
        if not (vehicle.entry in claim.told or vehicle.entry < warned or is_behind):
            yield Due(claim.train, vehicle.entry, vehicle)


def _is_after(registered: datetime | None, claim: Claim) -> bool:
    """A departure may be entered late, with its true time."""
    return registered is not None and registered >= claim.since + CLOCK_SLACK


def with_its_subject(book: Book, state: State, now: datetime, told: SpokenWarning) -> SpokenWarning:
    """Free words tick off a warning only where they can mean no other."""
    if told.about is not None:
        return told
    due = [each for each in due_by_voice(book, state, now) if same_train(each.train, told.train)]
    numbers = _NUMBER.findall(told.text.lower())
    places = [
        float(re.sub("[,+]", ".", n))
        for n, word in numbers
        if word in _AFTER_A_PLACE or word.startswith("kilomet")
    ]
    named = [[each for each in due if _lies_at(each, km)] for km in places]
    named.append([each for each in due if _is_quoted(each, told.text)])
    if not numbers:
        named.append(due)
    about = dict.fromkeys(fitting[0].entry for fitting in named if len(fitting) == 1)
    return told.model_copy(update={"about": tuple(about)})


def _lies_at(due: Due, km: float) -> bool:
    warning = due.subject
    if isinstance(warning, LightVehicle):
        return False
    if warning.from_km is None or warning.to_km is None:
        return False
    return int(warning.from_km) <= km <= warning.to_km


def _is_quoted(due: Due, text: str) -> bool:
    conditions = fold(due.subject.conditions) if isinstance(due.subject, LineWarning) else ""
    return text in (str(due), due.spoken.text) or bool(conditions and conditions in fold(text))
