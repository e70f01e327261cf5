"""Turns what the officer saw or heard of a train into events for `Post.record`."""

from datetime import datetime
from typing import Literal

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, read_train, read_words, without_letters
from budetojas.post.post import NO_REMARKS, Post, Recorded, Remarks
from budetojas.station.book import Book, Section, Track
from budetojas.station.crossings import crossings_of, station_on_the_way
from budetojas.traffic import light_vehicles
from budetojas.traffic.duties import duties
from budetojas.traffic.events import (
    CrossingWork,
    Entry,
    MainTrack,
    Movement,
    NeighbourReport,
    OffLine,
    PostPassed,
    Renumbering,
    Reported,
    Route,
    TrackChange,
)
from budetojas.traffic.level_crossings import closed_for
from budetojas.traffic.names import CrossingStep, TrainKind, same_train
from budetojas.traffic.state import State

Word = Literal["left", "reached", "heard"]


def way_of(
    post: Post, train: str, section: Section, *, outward: bool, wrong_track: bool
) -> MainTrack:
    return _way(post.state, train, section, outward=outward, wrong_track=wrong_track)


def _way(
    state: State, train: str, section: Section, *, outward: bool, wrong_track: bool
) -> MainTrack:
    if wrong_track and section.line == "single":
        raise BadInput(_("{name} is a single line, with no wrong track.", name=section.to))
    return state.way_of(train, section, outward=outward, wrong_track=wrong_track)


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
    corrects: int | None = None,
    length: int | None = None,
) -> Movement:
    """An arrival from `came`, a departure to `went`, or with both a pass."""
    train, state = read_train(train), post.state_for(corrects)
    for section in filter(None, (came, went)):
        if section.gauge != track.gauge:
            post.book.route(section.to, track.name, section.gauge)  # says what is wrong
    if came and came == went:
        raise BadInput(_("A train cannot pass back to where it came from. Record it in two steps."))
    way_in, banker = (
        _way_in(state, train, came, wrong_track and not went) if came else (None, False)
    )
    between = (station_on_the_way(post.book, each) for each in (came, went) if each)
    return Movement(
        kind=_kind(came, went),
        train=train,
        track=track.name,
        came=way_in,
        went=_way(state, train, went, outward=True, wrong_track=wrong_track) if went else None,
        banker=banker,
        train_kind=train_kind,
        wagons=wagons,
        mass=mass,
        length=length,
        on_the_way=tuple(filter(None, between)),
    )


def _kind(came: Section | None, went: Section | None) -> Literal["arrival", "departure", "pass"]:
    if came and went:
        return "pass"
    return "arrival" if came else "departure"


def _way_in(
    state: State, train: str, section: Section, wrong_track: bool
) -> tuple[MainTrack, bool]:
    """The main track that it came by, and whether it is the train's banker that is back."""
    roads = state.roads_of(section)
    for road in roads:
        if (ours := road.last_sent(train)) and ours.returns:
            return road.way, False
    for road in roads:
        if road.banker_of(train, outward=True):
            return road.way, True
    if not any(road.claim(train, "moving", "consented", outward=False) for road in roads):
        for road in roads:
            if road.last_sent(train):
                return road.way, False
    return _way(state, train, section, outward=False, wrong_track=wrong_track), False


def neighbour_report(
    post: Post,
    kind: Word,
    train: str,
    section: Section | None,
    *,
    wrong_track: bool = False,
    errand: bool = False,
    corrects: int | None = None,
) -> NeighbourReport:
    """That a train has left or reached a neighbour. The journal knows where our own went."""
    train, state = read_train(train), post.state_for(corrects)
    if errand and kind != "left":
        raise BadInput(_("Only a train that has left the neighbour can have an errand."))
    if section is None:
        return NeighbourReport(kind=kind, train=train, way=_only_way(state, kind, train))
    if kind == "heard" and not section.listening:
        raise BadInput(
            _("This post takes part in {name}. Register the telephonogram.", name=section.label)
        )
    way = _way(state, train, section, outward=kind == "reached", wrong_track=wrong_track)
    if kind == "reached" and not state.road(way).claims_of(train, outward=True):
        roads = state.roads_of(section)  # it may be the neighbour's own train, gone home
        way = next((r.way for r in roads if r.claim(train, "moving", outward=False)), way)
    return NeighbourReport(kind=kind, train=train, way=way, errand=errand)


def _only_way(state: State, kind: Word, train: str) -> MainTrack:
    outward = kind == "reached"
    ways = [r.way for r in state.roads.values() if r.claim(train, "moving", outward=outward)]
    if outward and not ways:  # it may be the neighbour's own train, gone home
        ways = [r.way for r in state.roads.values() if r.claim(train, "moving", outward=False)]
    if outward and not ways:
        ways = list({v.way: v for v in state.light_vehicles if same_train(v.train, train)})
    if not ways:
        raise BadInput(
            _("The journal shows no {train} in a section. Name the station.", train=train)
        )
    if ways[1:]:
        raise BadInput(
            _("The journal shows {train} in two sections. Name the station.", train=train)
        )
    return ways[0]


def block_post_section(book: Book, name: str, *, by_prefix: bool = False) -> Section | None:
    """The section whose block post has that name, unless a neighbour has it too."""

    def fits(*names: str) -> bool:
        folded = map(fold, names)
        return any(each.startswith(wanted) if by_prefix else each == wanted for each in folded)

    wanted = fold(name)
    if not wanted or any(fits(section.to, section.genitive) for section in book.sections):
        return None
    posts = ((section, section.block_post) for section in book.sections)
    return next((s for s, post in posts if post and fits(post.name, post.genitive)), None)


def word_from(
    post: Post,
    kind: Word,
    train: str,
    place: str,
    gauge: int | None = None,
    *,
    by_prefix: bool = False,
    wrong_track: bool = False,
    errand: bool = False,
    corrects: int | None = None,
) -> NeighbourReport | PostPassed:
    """Word from a neighbour or a block post, by its name. With none, the journal may tell."""
    section = block_post_section(post.book, place, by_prefix=by_prefix)
    if section and section.block_post and kind != "heard":
        train, roads = read_train(train), post.state_for(corrects).roads_of(section)
        running = (
            road.way
            for road in roads
            for claim in road.claims
            if claim.stage == "moving" and same_train(claim.train, train)
        )
        way = next(running, roads[0].way if kind == "reached" else None)
        if way:  # otherwise it is the first word of a train that is coming
            return PostPassed(train=train, way=way, post=section.block_post.name)
    elif place:
        gauge = gauge or _gauge_towards(post.state_for(corrects), read_train(train), place)
        section = post.book.section(place, gauge, by_prefix=by_prefix)
    return neighbour_report(
        post, kind, train, section, wrong_track=wrong_track, errand=errand, corrects=corrects
    )


def _gauge_towards(state: State, train: str, place: str) -> int | None:
    """Of a neighbour's two sections, the one that the journal has the train on."""
    ways = (road.way for road, claim in state.claims() if same_train(claim.train, train))
    gauges = {way.gauge for way in ways if fold(way.neighbour).startswith(fold(place))}
    return gauges.pop() if len(gauges) == 1 else None


def off_line(post: Post, vehicle: str, remarks: Remarks = NO_REMARKS) -> list[Entry]:
    """Word that a light vehicle or a trolley is off the line, in whichever section it was."""
    vehicle = read_train(vehicle)
    with post.writing():
        moment = remarks.at or post.clock()
        found = [each for each in on_the_line(post) if same_train(each[0].train, vehicle)]
        if not found:
            raise BadInput(
                _(
                    "No light vehicle or trolley {vehicle} is out. Check the number.",
                    vehicle=vehicle,
                )
            )
        if any(moment + CLOCK_SLACK <= since for _word, since in found):
            raise BadInput(_("That is before {vehicle} went out. Check the time.", vehicle=vehicle))
        return [post.record(word, remarks).entry for word in dict(found)]


def on_the_line(post: Post) -> list[tuple[OffLine, datetime]]:
    """For each light vehicle and trolley: the word that takes it off, and when it went out."""
    lights = light_vehicles.out(post.state, post.clock())
    return [(OffLine(train=light.train, way=light.way), light.since) for light in lights] + [
        (OffLine(train=claim.train, way=road.way), claim.since)
        for road, claim in post.state.claims()
        if claim.trolley and claim.stage == "moving"
    ]


def renumbering(was: str, train: str) -> Renumbering:
    was, train = read_train(was), read_train(train)
    if was == train:
        raise BadInput(_("The two numbers are the same. Give the new one."))
    return Renumbering(train=train, was=was)


def track_change(track: Track, holds: str = "", leave: str = "") -> TrackChange:
    if leave.strip() and not holds.strip():
        raise BadInput(_("A leave is for wagons that stand there. Say what the track holds."))
    holds, leave = (text.strip() and read_words(text) for text in (holds, leave))
    return TrackChange(track=track.name, holds=holds, leave=leave)


def report_made(post: Post, train: str, remarks: Remarks = NO_REMARKS) -> Recorded:
    """The neighbour and the dispatcher were told of the train's earliest unreported movement."""
    train = read_train(train)
    with post.writing():
        for duty in duties(post.scene()):
            if isinstance(duty.step, Reported) and same_train(duty.step.train, train):
                return post.record(duty.step, remarks)
    raise BadInput(_("No report of {train} is owed. `station` lists what is.", train=train))


def work_crossing(
    post: Post, step: CrossingStep, km: str, train: str, remarks: Remarks = NO_REMARKS
) -> Recorded:
    """Another station's officer is named by that station, or by any of its crossings."""
    if step == "officer-told":
        posts = (
            c.post
            for c in crossings_of(post.book)
            if c.post and fold(km) in (fold(c.km), fold(c.post))
        )
        km = next(posts, km)
    work = CrossingWork(crossing=km, train=without_letters(read_train(train)), step=step)
    with post.writing():
        can_reopen = step == "reopened" and work.train in closed_for(post.state, km)
        if not (can_reopen or any(duty.step == work for duty in duties(post.scene()))):
            raise BadInput(_("That step is not due. `station` lists those that are."))
        return post.record(work, remarks)


def route(train: str, section: Section, track: Track, *, released: bool = False) -> Route:
    return Route(
        kind="route-released" if released else "route",
        train=read_train(train),
        way=MainTrack.of(section, section.roads[0]),
        track=track.name,
    )
