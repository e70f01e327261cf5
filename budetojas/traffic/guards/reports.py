"""Guards on the neighbour's word of a train. Only word that fits the run frees its place."""

from budetojas.basics.clock import CLOCK_SLACK, day_and_time
from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.station.book import Section
from budetojas.traffic import light_vehicles
from budetojas.traffic.events import MainTrack, NeighbourReport, PostPassed, Telephonogram
from budetojas.traffic.guards import reminders, runs
from budetojas.traffic.guards.finding import Findings, Reminder, Snapshot, needs_consent
from budetojas.traffic.guards.occupancy import held, new_alarms, new_conflicts, objections
from budetojas.traffic.holds import claim_hold
from budetojas.traffic.main_track_state import Claim, MainTrackState, means_of
from budetojas.traffic.names import same_train
from budetojas.traffic.reports import before_post, going_back, has_come_since
from budetojas.traffic.words import claim_words


def check_report(scene: Snapshot, report: NeighbourReport) -> Findings:
    section, road = scene.at(report.way)
    by_telephone = road.worked_by(section) == scene.means_then(report.way) == "telephone"
    if report.kind == "heard":
        yield from new_alarms(scene, report)
    elif _is_of_a_light_vehicle(scene, report):
        pass  # it holds no section, so word of it frees none
    elif by_telephone and not (section.listening or report.unspoken):
        yield Objection(
            "TNN 18.4.1", _("This section is worked by telephone. Register the telephonogram.")
        )
    elif report.kind == "left":
        yield from check_approach(scene, report.train, report.way, report)
    elif report.returns or report.banker:
        pass  # it is offered only for a train or banker of the neighbour's that is out
    elif not road.last_sent(report.train) and (
        theirs := road.claim(report.train, "moving", outward=False)
    ):
        has_errand = claim_hold(section, road, theirs, scene.book).errand
        yield from _going_home(scene, report.way, theirs, may=has_errand or theirs.may_be_pushed)
    else:
        yield from check_reached(scene, report.train, report.way)


def _is_of_a_light_vehicle(scene: Snapshot, report: NeighbourReport) -> bool:
    claims = scene.state.road(report.way).claims
    return (
        report.kind == "reached"
        and bool(light_vehicles.numbered(scene.state, report.train, report.way, scene.moment))
        and not any(same_train(claim.train, report.train) for claim in claims)
    )


def check_approach(
    scene: Snapshot, train: str, way: MainTrack, word: NeighbourReport | Telephonogram | None = None
) -> Findings:
    """The neighbour says that it has sent a train."""
    section, road = scene.at(way)
    word = word or NeighbourReport(kind="left", train=train, way=way)
    yield from objections(scene, new_conflicts(scene, word))
    if has_come_since(scene.state, train, way, scene.moment):
        return
    yield from unconsented(scene, train, way)
    if own := road.claim(train, "moving", outward=False):
        is_its_telephonogram = own.unspoken and isinstance(word, Telephonogram)
        adds_a_banker = isinstance(word, NeighbourReport) and word.banker and not own.banker
        yield from held(road, [] if is_its_telephonogram or adds_a_banker else [own], "TNN 18.3.13")
    elif not road.claim(train, "consented", outward=False):
        yield from runs.has_come_already(scene, train, way, "TNN 18.3.13")
        yield from runs.has_passed_already(scene, train, way, "TNN 18.3.13")
    if scene.means_then(way) == "closed" and not getattr(word, "errand", False):
        message = _(
            "Main track {road} is closed, so {train} is taken to have an errand there.",
            road=way.road,
            train=train,
        )
        yield Reminder("323/EV 18.1", message)
    yield from reminders.parity(section, train, outward=False)


def unconsented(scene: Snapshot, train: str, way: MainTrack) -> Findings:
    section, road = scene.at(way)
    if (
        road.worked_by(section) == scene.means_then(way) == "telephone"
        and needs_consent(section, way, outward=False)
        and not section.listening
        and not road.claim(train, "consented", "moving", outward=False)
    ):
        yield Objection(
            "TNN 18.3.1",
            _(
                "No consent was given for {train}. Check the number, or register the consent.",
                train=train,
            ),
        )


def check_reached(scene: Snapshot, train: str, way: MainTrack) -> Findings:
    """The neighbour says that our train has arrived."""
    section, road = scene.at(way)
    claim = road.claim(train, "moving", outward=True)
    if claim is None:
        yield Objection(
            "TNN 18.2.14",
            _(
                "The journal shows no {train} on its way to {neighbour}. "
                "Check the number, or record its departure.",
                train=train,
                neighbour=section,
            ),
        )
        return
    if claim.pushing_back or claim.must_return or (claim.returns and not claim.errand):
        yield from held(road, [claim], "TNN 18.2.14")
    if claim.halted and not claim.restart:
        message = _("{train} stands past the exit signal. Check the number.", train=train)
        yield Objection("TNN 18.2.14", message)
    yield from after_it_left(scene, claim)
    yield from in_its_order(section, road, claim)


def check_returned(scene: Snapshot, gram: Telephonogram) -> Findings:
    """The neighbour says that its own train or banker is back."""
    section, road = scene.at(gram.way)
    claim = going_back(road, gram)
    if claim is None:
        yield Objection(
            "TNN 18.2.14",
            _(
                "The journal shows no {train} out from {neighbour}. Check the number.",
                train=gram.train,
                neighbour=section,
            ),
        )
        return
    # On its right track the neighbour need not ask, so nothing said that it would go back.
    unasked = not (needs_consent(section, gram.way, outward=False) or claim.banker)
    may = unasked or road.restriction("closed") is not None
    yield from _going_home(scene, gram.way, claim, may=may)


def _going_home(scene: Snapshot, way: MainTrack, claim: Claim, *, may: bool) -> Findings:
    if not (claim.returns or may):
        said = claim_words(claim, way)
        message = _("{said}, and was not to go back. Check whether it was pushed back.", said=said)
        yield Objection("TNN 18.2.14", message)
    yield from after_it_left(scene, claim)


def check_post_passed(scene: Snapshot, word: PostPassed) -> Findings:
    if claim := before_post(scene.state.road(word.way), word.train):
        yield from after_it_left(scene, claim)
        yield from objections(scene, new_conflicts(scene, word))
    else:
        message = _(
            "The journal shows no {train} on its way to block post {post}. Check the number.",
            train=word.train,
            post=word.post,
        )
        yield Objection("TNN 16.1", message)


def in_its_order(section: Section, road: MainTrackState, claim: Claim) -> Findings:
    """Only automatic block can do without word of the train in front."""
    for query in reminders.out_of_order(road, claim, "TNN 18.2.14"):
        if means_of(claim.working, section) == "semi-automatic" and section.block_post:
            yield Objection(query.clause, query.message)
        else:
            yield query


def after_it_left(scene: Snapshot, claim: Claim) -> Findings:
    """Word that is older than the run is about an earlier one."""
    if scene.happened and scene.happened + CLOCK_SLACK <= claim.last_started:
        message = _(
            "That is before {train} left, at {time}. Check both times.",
            train=claim.train,
            time=day_and_time(claim.last_started),
        )
        yield Objection("TNN 18.2.14", message)
