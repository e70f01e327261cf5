"""What the officer is asked to confirm on sending or receiving a train."""

from collections.abc import Iterator
from datetime import timedelta

from budetojas.basics.clock import CLOCK_SLACK, day_and_time
from budetojas.basics.language import _
from budetojas.basics.user_input import without_letters
from budetojas.station.book import Section
from budetojas.station.crossings import crossings_to_work
from budetojas.traffic import light_vehicles
from budetojas.traffic.events import CrossingWork, MainTrack, Movement
from budetojas.traffic.guards.finding import Reminder, Snapshot
from budetojas.traffic.journey import Journey
from budetojas.traffic.level_crossings import steps_done, yet_to_pass
from budetojas.traffic.main_track_state import Claim, MainTrackState
from budetojas.traffic.names import TrainKind, same_train
from budetojas.traffic.station_tracks import namesakes
from budetojas.traffic.warning_words import light_vehicle_words
from budetojas.traffic.warnings import slip_wanted

_LONG_SILENCE = timedelta(hours=24)
_LONG_AGO = timedelta(hours=12)


def on_sending(
    scene: Snapshot,
    train: str,
    way: MainTrack,
    train_kind: TrainKind | None = None,
    *,
    has_slip: bool = False,
    passes: bool = False,
    journey: Journey | None = None,
) -> Iterator[Reminder]:
    section, road = scene.at(way)
    yield from parity(section, train, outward=True)
    ahead = [
        c
        for c in road.claims
        if c.outward and c.stage == "moving" and not same_train(c.train, train)
    ]
    if ahead and road.worked_by(section) == "automatic":
        before = ahead[-1].train_kind or scene.book.kind_of(ahead[-1].train)
        if (before, train_kind or scene.book.kind_of(train)) == ("passenger", "freight"):
            yield Reminder(
                "TNN 18.3.6",
                _(
                    "Passenger train {ahead} is ahead: two block sections must be free, "
                    "and the driver must be told.",
                    ahead=ahead[-1].train,
                ),
            )
    if not has_slip:
        for reason in slip_wanted(scene.state, section, way, train, scene.now, journey):
            yield Reminder("323/EV 14", reason)
    slip = scene.state.slip_of(train)
    for light in light_vehicles.in_section(scene.state, way, scene.now):
        if not (has_slip or (slip and light.entry in slip.others)):
            said = _("{vehicle}. The driver must be warned.", vehicle=light_vehicle_words(light))
            yield Reminder("323/EV 14.5", said)
    checks = _("Dispatcher agrees, line free, shunting stopped, route set and locked.")
    if road.is_cut_off:  # TNN 18.3.3 then does without the dispatcher
        checks = _("Shunting has stopped, and the route is set and locked.")
    if not passes:  # TNN 18.3.6
        checks += " " + _("The train's inspection is finished, and its tail is marked.")
    yield Reminder("TNN 18.3.2", checks, routine=True)


def on_receiving(scene: Snapshot, train: str, track: str) -> Iterator[Reminder]:
    if standing := [
        other for other in scene.state.standing_on(track) if not same_train(other, train)
    ]:
        yield Reminder(
            "TNN 18.2.1",
            _("Track {track} holds {trains}.", track=track, trains=", ".join(standing)),
        )
    yield Reminder(
        "TNN 18.2.4",
        _("Shunting has stopped, the route is set and locked, and the track is free."),
        routine=True,
    )


def parity(section: Section, train: str, *, outward: bool) -> Iterator[Reminder]:
    """A number such as `42/41` changes on the way, so either half will do."""
    odd = (section.leaving == "odd") == outward
    if all(int(number) % 2 != odd for number in without_letters(train).split("/")):
        wording = (
            _("Trains that run this way have odd numbers, but {train} is even.", train=train)
            if odd
            else _("Trains that run this way have even numbers, but {train} is odd.", train=train)
        )
        yield Reminder("TNN 15.4", wording)


def clock(scene: Snapshot) -> Iterator[Reminder]:
    """A clock that is behind the last entry, or further past it than a manned post ever is."""
    last = scene.state.last_entered
    if last and not last - CLOCK_SLACK <= scene.now <= last + _LONG_SILENCE:
        yield Reminder(
            "TNN 15.6",
            _(
                "The clock shows {now}, but the last entry was made at {last}. Is it right?",
                now=day_and_time(scene.now),
                last=day_and_time(last),
            ),
        )
    if scene.now - scene.moment > _LONG_AGO:
        message = _("That is {time}, over 12 hours ago.", time=day_and_time(scene.moment))
        yield Reminder("TNN 15.6", message)


def out_of_order(
    road: MainTrackState, claim: Claim | None, clause: str, *, coming_back: bool = False
) -> Iterator[Reminder]:
    """Trains cannot overtake in a section, so the one in front should have come out first."""
    if claim is None or claim.stage != "moving":
        return
    for other in road.claims:
        if other.stage != "moving" or other.outward != claim.outward or other.run == claim.run:
            continue
        if other.fetches and claim.may_be_fetched:  # the two come in coupled
            continue
        if coming_back:
            is_in_front = other.order > claim.order
        else:
            is_in_front = other.order < claim.order and not (claim.errand or other.returns)
        if is_in_front:
            message = _(
                "By the journal, {ahead} is in front of {train}. Check the number.",
                ahead=other.train,
                train=claim.train,
            )
            yield Reminder(clause, message)


def leaving_from(scene: Snapshot, train: str, track: str) -> Iterator[Reminder]:
    """A train that is to leave a track where the journal does not have it: often a typing slip."""
    stands = scene.state.track_of(train)
    others = [other for other in scene.state.tracks.get(track, ()) if other[0].isdigit()]
    if namesakes(scene.state, train, track):
        return
    if stands not in (None, track):
        yield Reminder(
            "Rinkinys 2.4",
            _("By the journal, {train} stands on track {track}.", train=train, track=stands),
        )
    elif stands is None and others:
        said = _(
            "Track {track} holds {trains}, not {train}.",
            track=track,
            trains=", ".join(others),
            train=train,
        )
        yield Reminder("Rinkinys 2.4", said)


def leaving_too(scene: Snapshot, train: str, track: str) -> Iterator[Reminder]:
    gone = scene.state.authorities_used()
    for held in scene.state.authorities.values():
        is_to_leave = held.run and held.entry not in gone and held.move != "push-back"
        if is_to_leave and held.track == track and not same_train(held.train, train):
            said = _(
                "{train} also has an authority from track {track}.", train=held.train, track=track
            )
            yield Reminder("Rinkinys 2.4", said)


def sequence(scene: Snapshot, move: Movement) -> Iterator[Reminder]:
    """A movement that is entered twice, or with a time before the train's last one."""
    last = scene.state.last_move(move.train)
    if move.came and not move.banker and (stands := scene.state.track_of(move.train)):
        yield Reminder(
            "TNN 18.2.14",
            _("By the journal, {train} stands on track {track}.", train=move.train, track=stands),
        )
    if move.came and light_vehicles.numbered(scene.state, move.train, move.came, scene.moment):
        said = _("{train} is a light vehicle, which this takes off the line.", train=move.train)
        if not scene.state.road(move.came).claims_of(move.train, outward=False):
            yield Reminder("323/EV 14.5", said)
    if last and scene.happened and scene.happened < last.at - CLOCK_SLACK:
        said = _(
            "That is before the last movement of {train}, at {time}.",
            train=move.train,
            time=day_and_time(last.at),
        )
        yield Reminder("TNN 18.2.14", said)


def reopening_a_crossing(scene: Snapshot, work: CrossingWork) -> Iterator[Reminder]:
    for train in yet_to_pass(scene.book, scene.state, work.crossing, work.train):
        said = _(
            "Level crossing {crossing} has yet to be passed by {train}. Close it again.",
            crossing=work.crossing,
            train=train,
        )
        yield Reminder("320/E 2.2.3", said)


def crossings(scene: Snapshot, train: str, way: MainTrack) -> Iterator[Reminder]:
    done = steps_done(scene.book, scene.state)
    worked = {crossing for crossing, other in done if same_train(other, train)}
    if way.gauge != 1435:
        return
    for crossing in crossings_to_work(scene.book, way.neighbour):
        if crossing.km not in worked:
            said = _(
                "Level crossing {crossing} is not closed for {train}.",
                crossing=crossing.km,
                train=train,
            )
            yield Reminder("320/E 2.2.3", said)
