"""Turns what the officer saw or heard of a train into events for `Post.record`."""

from typing import Literal

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.typed import read_train
from budetojas.post.post import Post
from budetojas.station.book import Section, Track
from budetojas.traffic.events import Movement, NeighbourReport, Route, Way
from budetojas.traffic.names import TrainKind


def way_of(post: Post, train: str, section: Section, *, outward: bool, wrong_track: bool) -> Way:
    if wrong_track and section.line == "single":
        raise BadInput(_("{name} is a single line, with no wrong track.", name=section.to))
    return post.state.way_of(train, section, outward=outward, wrong_track=wrong_track)


def movement(
    post: Post,
    train: str,
    track: Track,
    *,
    came: Section | None = None,
    went: Section | None = None,
    wrong_track: bool = False,
    train_kind: TrainKind | None = None,
    wagons: int | None = None,
    mass: int | None = None,
) -> Movement:
    """An arrival from `came`, a departure to `went`, or with both a pass."""
    train = read_train(train)
    for section in filter(None, (came, went)):
        if section.gauge != track.gauge:
            post.book.route(section.to, track.name, section.gauge)  # says what is wrong
    if came and came == went:
        raise BadInput(_("A train cannot pass back to where it came from. Record it in two steps."))
    way_in, banker = _way_in(post, train, came, wrong_track and not went) if came else (None, False)
    return Movement(
        kind="pass" if came and went else "arrival" if came else "departure",
        train=train,
        track=track.name,
        came=way_in,
        went=way_of(post, train, went, outward=True, wrong_track=wrong_track) if went else None,
        banker=banker,
        train_kind=train_kind,
        wagons=wagons,
        mass=mass,
    )


def _way_in(post: Post, train: str, section: Section, wrong_track: bool) -> tuple[Way, bool]:
    """The main track that it came by, and whether it is the train's banker that is back."""
    for road in post.state.roads_of(section):
        if out := [c for c in road.claims_of(train, outward=True) if c.stage == "moving"]:
            train_is_due = any(claim.returns and not claim.is_banker for claim in out)
            return road.way, not train_is_due and any(claim.is_banker for claim in out)
    return way_of(post, train, section, outward=False, wrong_track=wrong_track), False


def neighbour_report(
    post: Post,
    kind: Literal["left", "reached", "heard"],
    train: str,
    section: Section | None,
    *,
    wrong_track: bool = False,
) -> NeighbourReport:
    """That a train has left or reached a neighbour. The journal knows where our own went."""
    train = read_train(train)
    if section is None:
        for road, claim in post.state.claims():
            if (claim.train, claim.outward, claim.stage) == (train, kind == "reached", "moving"):
                return NeighbourReport(kind=kind, train=train, way=road.way)
        raise BadInput(
            _("The journal shows no {train} in a section. Name the station.", train=train)
        )
    if kind == "heard" and not section.listening:
        raise BadInput(
            _("This post takes part in {name}. Register the telephonogram.", name=section.label)
        )
    way = way_of(post, train, section, outward=kind == "reached", wrong_track=wrong_track)
    return NeighbourReport(kind=kind, train=train, way=way)


def route(train: str, section: Section, track: Track, *, released: bool = False) -> Route:
    return Route(
        kind="route-released" if released else "route",
        train=read_train(train),
        way=Way.of(section, section.roads[0]),
        track=track.name,
    )
