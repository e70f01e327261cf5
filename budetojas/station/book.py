"""The contents of a station book. `docs/station-book.md` describes every key."""

from collections import Counter
from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, km_text, read_words, shown
from budetojas.basics.values import Phrase, Value

Gauge = Literal[1520, 1435]
Block = Literal["automatic", "semi-automatic", "telephone"]
Line = Literal["single", "double"]
Direction = Literal["odd", "even"]
Border = Literal["russian", "polish"]
Boundary = Literal["limit-sign", "entry-signal"]
Pickets = Literal["ordinal", "from-post"]

STATION_LENGTH = 5  # km: no part of a station is taken to lie further from its own kilometre


def _name(value: object) -> object:
    if type(value) not in (str, int):
        return value
    try:
        return read_words(str(value), limit=40)
    except BadInput as error:
        raise ValueError(str(error)) from None


Name = Annotated[str, BeforeValidator(_name)]
Km = Annotated[float, Field(ge=0, le=9999)]


class Track(Value):
    name: Name
    gauge: Gauge = 1520
    exit_signal: bool = True
    examples: tuple[Literal["name"], ...] = ()


class BlockPost(Value):
    name: Name
    genitive: Name
    russian: Name | None = None


class Section(Value):
    """The line to one neighbour, on one gauge."""

    to: Name
    genitive: Name
    gauge: Gauge = 1520
    line: Line
    block: Block
    leaving: Direction
    running_time: int = Field(ge=1, le=600)
    key_token: bool
    km: tuple[Km, Km] | None = None
    km_rise: bool | None = None
    main_tracks: tuple[Name, ...] = ()
    wrong_track_limit_here: Boundary | None = None
    wrong_track_limit_there: Boundary | None = None
    shunting_signal: bool = False
    electrified: bool = False
    centralised: bool = False
    block_post: BlockPost | None = None
    listening: bool = False
    border: Border | None = None
    russian: Name | None = None
    polish: Name | None = None
    examples: tuple[Literal["line", "block", "leaving", "running_time", "key_token"], ...] = ()
    beyond: tuple[Name, ...] = ()  # the further stations to which this post's slips run, in order
    through: tuple[Name, ...] = ()  # stations on the way that do not bound it, as on 1435 mm

    @property
    def roads(self) -> tuple[str, ...]:
        """The main tracks, with the one that our trains rightly leave on first."""
        if self.main_tracks:
            return self.main_tracks
        if self.line == "single":
            return ("I",)
        return ("I", "II") if self.leaving == "odd" else ("II", "I")

    def road(self, *, outward: bool, wrong_track: bool = False) -> str:
        return self.roads[0 if outward != wrong_track else -1]

    def wrong_track_limit(self, *, here: bool) -> Boundary | None:
        """What a train that runs in the wrong direction meets at one end, if the book tells."""
        return self.wrong_track_limit_here if here else self.wrong_track_limit_there

    @property
    def kilometres_rise(self) -> bool | None:
        """Whether they grow away from this station, if the book tells."""
        return self.km[0] < self.km[1] if self.km else self.km_rise

    def check_km(self, km: float) -> float:
        if self.km and not min(self.km) <= km <= max(self.km):
            first, last = map(km_text, sorted(self.km))
            raise BadInput(
                _(
                    "Kilometre {km} is not in the section to {name}: it is {first} to {last}.",
                    km=km_text(km),
                    name=self.to,
                    first=first,
                    last=last,
                )
            )
        return km

    @property
    def label(self) -> str:
        return self.to if self.gauge == 1520 else f"{self.to} {self.gauge}"

    def __str__(self) -> str:
        return self.label

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.km and self.km[0] == self.km[1]:
            raise ValueError(_("km must give the two different ends of the section."))
        if len(set(self.roads)) != len(self.roads) or len(self.roads) != 1 + (
            self.line == "double"
        ):
            raise ValueError(_("main_tracks must name one track, or two on a double line."))
        if self.key_token and self.block == "telephone":
            raise ValueError(_("a key token belongs to a block system. Set key_token = false."))
        if self.block_post and self.block != "semi-automatic":
            raise ValueError(_("a block post needs semi-automatic block. Remove block_post."))
        if self.gauge == 1435 and self.block != "telephone":
            raise ValueError(_('1435 mm is worked by telephone (320/E 1.4): block = "telephone".'))
        if self.gauge == 1435 and self.line != "single":
            raise ValueError(_('320/E works 1435 mm as a single line: line = "single".'))
        _refuse_twins("beyond", (self.to, *self.beyond))
        if self.border and not getattr(self, self.border):
            raise ValueError(_("a border section needs the key {key}. Add it.", key=self.border))
        return self


class Place(Value):
    """Some of the traffic at a gauge crossing. A key that is left out matches anything."""

    gauge: Gauge
    sections: tuple[Name, ...] = ()
    track: Name | None = None

    def covers(self, section: str, gauge: int, track: str | None = None) -> bool:
        return (
            gauge == self.gauge
            and (not self.sections or section in self.sections)
            and (not self.track or track in (None, self.track))
        )


class Ban(Value):
    """While one thing is under way at a gauge crossing, another is forbidden."""

    clause: Name
    after: Literal["consent", "departure", "route"]
    of: Place
    forbids: tuple[Literal["departure", "reception"], ...]
    at: Place
    says: Phrase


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

    def track(self, name: str) -> Track:
        for track in self.tracks:
            if fold(track.name) == fold(name) and not name.strip().startswith("-"):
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
        found = self.track(track)
        if gauge not in (None, found.gauge):
            raise BadInput(
                _(
                    "Track {track} is {own} mm, not {gauge} mm. Choose another track.",
                    track=found.name,
                    own=found.gauge,
                    gauge=gauge,
                )
            )
        return self.section(name, found.gauge), found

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
        number = int(train.partition("/")[0])
        passenger = any(first <= number <= last for first, last in self.passenger_trains)
        return "passenger" if passenger else "freight"

    def errand_of(self, train: str) -> Literal["works", "assisting"] | None:
        """The errand, if any, that its number is kept for."""
        number = int(train.partition("/")[0])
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
        return any(item.examples for items in (self.tracks, self.sections) for item in items)

    @property
    def gauges(self) -> list[Gauge]:
        return sorted({section.gauge for section in self.sections}, reverse=True)

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        for key in ("tracks", "sections", "handed_by"):
            if not getattr(self, key):
                raise ValueError(_("{key} is empty. Add at least one.", key=key))
        _refuse_twins("tracks", (track.name for track in self.tracks))
        _refuse_twins("sections", (section.label for section in self.sections))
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
        return self

    def _check_ban(self, ban: Ban) -> None:
        for place in (ban.of, ban.at):
            known = {s.to for s in self.sections if s.gauge == place.gauge}
            unknown = set(place.sections) - known
            if place.track and place.track not in (track.name for track in self.tracks):
                unknown.add(place.track)
            if unknown:
                raise ValueError(
                    _(
                        "the ban {clause} names {name}, which is not in the book.",
                        clause=ban.clause,
                        name=", ".join(sorted(unknown)),
                    )
                )


def _refuse_twins(key: str, names: Iterable[str]) -> None:
    names = list(names)
    count = Counter(map(fold, names))
    for name in names:
        if count[fold(name)] > 1:
            raise ValueError(_("{key} has {name} twice. Remove one.", key=key, name=name))
