"""Guards on a run's identity: where the journal has its number, and a change of that number."""

from collections.abc import Iterator

from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.rules.figures import SAME_RUN
from budetojas.traffic.events import MainTrack, Renumbering
from budetojas.traffic.guards.finding import Findings, Reminder, Snapshot
from budetojas.traffic.main_track_state import Claim, MainTrackState
from budetojas.traffic.names import same_train
from budetojas.traffic.words import claim_words, name_words


def running(
    scene: Snapshot, train: str, *, outward: bool
) -> Iterator[tuple[MainTrackState, Claim]]:
    """Where the train itself has lately been in a section."""
    for road, claim in scene.state.claims():
        is_it = claim.outward == outward and not claim.is_banker and same_train(claim.train, train)
        if is_it and claim.stage == "moving" and scene.moment - claim.since < SAME_RUN:
            yield road, claim


def elsewhere(road: MainTrackState, claim: Claim, clause: str) -> Objection:
    said = claim_words(claim, road.way)
    return Objection(clause, _("{said}, by the journal. Check the number.", said=said))


def has_left_already(
    scene: Snapshot, train: str, clause: str, way: MainTrack | None = None
) -> Iterator[Objection]:
    """A number that stands here again is a new run. A departure onto `way` may yet be due."""
    if not scene.state.track_of(train):
        for road, claim in running(scene, train, outward=True):
            if not (road.way == way and (claim.halted or claim.unseen)):
                yield elsewhere(road, claim, clause)


def has_come_already(
    scene: Snapshot, train: str, way: MainTrack, clause: str
) -> Iterator[Objection]:
    """For a train of which the section knows nothing: it may be the same word again."""
    state = scene.state
    last = state.last_move(train)
    is_recent = last is not None and abs(scene.moment - last.at) < SAME_RUN
    track = state.track_of(train) if is_recent else None
    if track := track or state.track_of(f"{train}*"):
        message = _(
            "By the journal, {train} has come in already, and stands on track {track}. "
            "Check the number.",
            train=train,
            track=track,
        )
        yield Objection(clause, message)
    for road, claim in running(scene, train, outward=False):
        if road.way != way:
            yield elsewhere(road, claim, clause)
    for road, claim in running(scene, train, outward=True):
        if road.way != way and claim.returns and scene.moment >= claim.since:
            yield elsewhere(road, claim, clause)


def has_passed_already(
    scene: Snapshot, train: str, way: MainTrack, clause: str
) -> Iterator[Objection]:
    """It came in by that track, and is still in the next section."""
    last = scene.state.last_move(train)
    if last and last.came == way:
        yield from has_left_already(scene, train, clause)


def check_renumbering(scene: Snapshot, event: Renumbering) -> Findings:
    if not _is_known(scene, event.was):
        message = _("The journal shows no {train} here or in a section.", train=event.was)
        yield Objection("TNN 15.4", f"{message} {_('Check the number.')}")
    if not same_train(event.train, event.was) and _is_known(scene, event.train):
        message = _("Another train has the number {train} already.", train=event.train)
        yield Objection("TNN 15.4", f"{message} {_('Check the number.')}")
    gone = scene.state.authorities_used()
    for held in scene.state.authorities.values():
        if same_train(held.train, event.was) and held.entry not in gone:
            message = _(
                "{name} bears the old number, which the driver checks. Replace it.",
                name=name_words(held.name),
            )
            yield Reminder("Rinkinys 2.4", message)
    for road, claim in scene.state.claims():
        if same_train(claim.train, event.was):
            yield Reminder("TNN 18.3.13", _("Tell {neighbour} the new number.", neighbour=road.way))


def _is_known(scene: Snapshot, train: str) -> bool:
    state = scene.state
    names = [claim.train for _road, claim in state.claims() if not claim.is_banker]
    names += [each.train for each in state.authorities.values() if not each.run]
    names += [ask.train for road in state.roads.values() for ask in road.asks]
    return bool(state.track_of(train)) or any(same_train(name, train) for name in names)
