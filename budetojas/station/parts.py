"""The tracks and sections of a station book."""

from collections import Counter
from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, km_text, read_words
from budetojas.basics.values import Value

Gauge = Literal[1520, 1435]
Block = Literal["automatic", "semi-automatic", "telephone"]
Line = Literal["single", "double"]
Direction = Literal["odd", "even"]
Border = Literal["russian", "polish"]
Boundary = Literal["limit-sign", "entry-signal"]
Pickets = Literal["ordinal", "from-post"]
Load = Literal["explosive", "out-of-gauge"]
TrainClass = Literal["passenger", "explosive", "out-of-gauge"]
SectionExample = Literal[
    "to",
    "genitive",
    "line",
    "main_tracks",
    "block",
    "leaving",
    "running_time",
    "key_token",
    "centralised",
    "km",
    "border",
]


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
    examples: tuple[Literal["name", "gauge", "exit_signal", "siding"], ...] = ()
    length: int | None = Field(default=None, ge=1, le=9999)  # its useful length, in metres
    siding: bool = False  # it is neither a main track nor one for reception and departure
    kept_for: tuple[TrainClass, ...] = ()  # TNN 18.1.5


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
    examples: tuple[SectionExample, ...] = ()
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
    def end(self) -> Direction:
        """The end of the station that it joins, which is named after the trains that come in."""
        return "even" if self.leaving == "odd" else "odd"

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
        refuse_twins("beyond", (self.to, *self.beyond))
        if self.border and not getattr(self, self.border):
            raise ValueError(_("a border section needs the key {key}. Add it.", key=self.border))
        return self


def refuse_twins(key: str, names: Iterable[str]) -> None:
    names = list(names)
    count = Counter(map(fold, names))
    for name in names:
        if count[fold(name)] > 1:
            raise ValueError(_("{key} has {name} twice. Remove one.", key=key, name=name))
