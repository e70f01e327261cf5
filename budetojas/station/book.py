"""The contents of a station book. `docs/station-book.md` describes every key."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, km_text, shown, without_letters
from budetojas.basics.values import Value
from budetojas.station.bans import Ban, Place, Simultaneous
from budetojas.station.numerals import in_arabic
from budetojas.station.parts import (
    Block,
    BlockPost,
    Border,
    Boundary,
    Direction,
    Gauge,
    Km,
    Line,
    Load,
    Name,
    Pickets,
    Section,
    Track,
    refuse_twins,
)

__all__ = [
    "Ban",
    "Block",
    "BlockPost",
    "Book",
    "Border",
    "Boundary",
    "Direction",
    "Gauge",
    "Km",
    "Line",
    "Name",
    "Pickets",
    "Place",
    "Section",
    "Track",
]

STATION_LENGTH = 5  # km: no part of a station is taken to lie further from its own kilometre


class Letters(Value):
    """What the letters after a train's number stand for at this station."""

    letters: Annotated[str, Field(pattern="^[A-Z]{1,4}$")]
    means: Name
    carries: Load | None = None


class Book(Value):
    format: Literal[1] = 1
    name: Name
    genitive: Name
    kind: Literal["station", "block-post"] = "station"
    training: bool = False
    russian: Name | None = None
    polish: Name | None = None
    handed_by: tuple[Name, ...] = ("stoties budėtojas",)
    passenger_trains: tuple[tuple[int, int], ...] = ((1, 999), (6001, 7999))
    works_trains: tuple[tuple[int, int], ...] = ((8001, 8999),)
    assisting_trains: tuple[tuple[int, int], ...] = ((4001, 4999),)
    crossings: Literal["320/E"] | None = None
    tracks: tuple[Track, ...]
    sections: tuple[Section, ...]
    bans: tuple[Ban, ...] = ()
    pickets: Pickets | None = None
    simultaneous: tuple[Simultaneous, ...] = ()
    letters: tuple[Letters, ...] = ()
    shoes: tuple[Name, ...] = ()  # the numbers of all its brake shoes
    examples: tuple[Literal["name", "genitive"], ...] = ()

    def find_track(self, name: str) -> Track | None:
        """By its own name or, failing that, in the other numerals: `1` for `I`."""
        if name.strip().startswith("-"):
            return None
        same = [track for track in self.tracks if fold(track.name) == fold(name)]
        found = same or [track for track in self.tracks if in_arabic(track.name) == in_arabic(name)]
        return found[0] if len(found) == 1 else None

    def track(self, name: str) -> Track:
        if track := self.find_track(name):
            return track
        raise BadInput(
            _(
                "{station} has no track “{name}”. Its tracks: {tracks}.",
                station=self.name,
                name=shown(name),
                tracks=", ".join(track.name for track in self.tracks),
            )
        )

    def section(self, name: str, gauge: int | None = None, *, by_prefix: bool = False) -> Section:
        """The section to a neighbour, named without regard to case or diacritics."""
        wanted = fold(name)
        among = [section for section in self.sections if gauge in (None, section.gauge)]
        found = [s for s in among if wanted in (fold(s.to), fold(s.genitive), fold(s.label))]
        if by_prefix and wanted and not found:
            found = [section for section in among if fold(section.to).startswith(wanted)]
        if len(found) == 1:
            return found[0]
        if gauge and not found:
            other = self.section(name, by_prefix=by_prefix)
            tracks = ", ".join(track.name for track in self.tracks if track.gauge == other.gauge)
            raise BadInput(
                _(
                    "The section to {name} is {own} mm, not {gauge} mm. Its tracks: {tracks}.",
                    name=other.to,
                    own=other.gauge,
                    gauge=gauge,
                    tracks=tracks,
                )
            )
        choices = ", ".join(f"{s.to} ({s.gauge} mm)" for s in found)
        if len({each.to for each in found}) == 1:
            said = _("{name} has both gauges. Give the gauge: 1520 or 1435.", name=found[0].to)
            raise BadInput(said)
        if found:
            raise BadInput(
                _(
                    "“{name}” fits {choices}. Give the whole name or the gauge.",
                    name=shown(name),
                    choices=choices,
                )
            )
        raise BadInput(
            _(
                "{station} has no section to “{name}”. Its sections: {choices}.",
                station=self.name,
                name=shown(name),
                choices=", ".join(section.label for section in self.sections),
            )
        )

    def section_for(self, neighbour: str | None, track: str | None) -> Section | None:
        """The section that a timetable means. Of two with one name, the track's gauge tells."""
        named = [section for section in self.sections if section.to == neighbour]
        gauge = next((each.gauge for each in self.tracks if each.name == track), 1520)
        return next((s for s in named if s.gauge == gauge), next(iter(named), None))

    def route(self, name: str, track: str, gauge: int | None = None) -> tuple[Section, Track]:
        """A section and a station track of one gauge. The track settles a shared name."""
        found = self.track_of_gauge(track, gauge)
        return self.section(name, found.gauge), found

    def track_of_gauge(self, name: str, gauge: int | None) -> Track:
        found = self.track(name)
        if gauge not in (None, found.gauge):
            raise BadInput(
                _(
                    "Track {track} is {own} mm, not {gauge} mm. Choose another track.",
                    track=found.name,
                    own=found.gauge,
                    gauge=gauge,
                )
            )
        return found

    def check_station_km(self, km: float) -> float:
        """The book gives only the station's kilometre on each line, and not its limits."""
        here = [section.km[0] for section in self.sections if section.km]
        if len(here) == len(self.sections) and all(abs(km - own) > STATION_LENGTH for own in here):
            raise BadInput(
                _(
                    "Kilometre {km} is far from {station}. Check it, or name its section.",
                    km=km_text(km),
                    station=self.name,
                )
            )
        return km

    def names(self) -> list[str]:
        """Every name that may be written on a blank."""
        places = (self, *self.sections, *filter(None, (s.block_post for s in self.sections)))
        keys = ("name", "to", "genitive", "russian", "polish")
        names = [name for place in places for key in keys if (name := getattr(place, key, None))]
        roads = [road for section in self.sections for road in section.roads]
        names += [name for section in self.sections for name in (*section.beyond, *section.through)]
        return names + roads + [track.name for track in self.tracks]

    def kind_of(self, train: str) -> Literal["passenger", "freight"]:
        number = int(without_letters(train).partition("/")[0])
        passenger = any(first <= number <= last for first, last in self.passenger_trains)
        return "passenger" if passenger else "freight"

    def errand_of(self, train: str) -> Literal["works", "assisting"] | None:
        """The errand, if any, that its number is kept for."""
        number = int(without_letters(train).partition("/")[0])
        if any(first <= number <= last for first, last in self.assisting_trains):
            return "assisting"
        return (
            "works" if any(first <= number <= last for first, last in self.works_trains) else None
        )

    def gauge(self, gauge: int | None) -> Gauge:
        """One of the station's gauges; the broad one by default."""
        for own in self.gauges:
            if gauge in (None, own):
                return own
        raise BadInput(_("{station} has no {gauge} mm line.", station=self.name, gauge=gauge))

    @property
    def has_examples(self) -> bool:
        parts: tuple[Book | Track | Section, ...] = (self, *self.tracks, *self.sections)
        return any(part.examples for part in parts)

    @property
    def gauges(self) -> list[Gauge]:
        return sorted({section.gauge for section in self.sections}, reverse=True)

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        for key in ("tracks", "sections", "handed_by"):
            if not getattr(self, key):
                raise ValueError(_("{key} is empty. Add at least one.", key=key))
        refuse_twins("tracks", (track.name for track in self.tracks))
        refuse_twins("sections", (section.label for section in self.sections))
        for section in self.sections:
            if not any(track.gauge == section.gauge for track in self.tracks):
                raise ValueError(
                    _("no track has the gauge of section {name}. Add one.", name=section.label)
                )
            if section.border and not getattr(self, section.border):
                raise ValueError(
                    _("border blanks need the station's name as {key}. Add it.", key=section.border)
                )
        for ban in self.bans:
            self._check_ban(ban)
        for pair in self.simultaneous:
            known = {s.to for s in self.sections if s.gauge == pair.gauge}
            _refuse_unknown(pair.clause, {pair.receiving_from, pair.other} - known)
        refuse_twins("shoes", self.shoes)
        return self

    def _check_ban(self, ban: Ban) -> None:
        for place in (ban.of, ban.at):
            known = {s.to for s in self.sections if s.gauge == place.gauge}
            unknown = set(place.sections) - known
            if place.track and place.track not in (track.name for track in self.tracks):
                unknown.add(place.track)
            _refuse_unknown(ban.clause, unknown)


def _refuse_unknown(clause: str, unknown: set[str]) -> None:
    if unknown:
        message = _(
            "the ban {clause} names {name}, which is not in the book.",
            clause=clause,
            name=", ".join(sorted(unknown)),
        )
        raise ValueError(message)
