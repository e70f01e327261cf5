"""Guards on the sequence of telephonograms: ask, consent, departed, arrived."""

from budetojas.basics.errors import Objection
from budetojas.basics.language import N_, _
from budetojas.station.book import Section
from budetojas.traffic.events import Telephonogram
from budetojas.traffic.guards import consents, reminders
from budetojas.traffic.guards.finding import Findings, Reminder, Snapshot, needs_consent
from budetojas.traffic.guards.occupancy import held, new_conflicts, objections, unsettled
from budetojas.traffic.guards.reports import check_approach, check_reached, check_returned
from budetojas.traffic.main_track_state import MainTrackState
from budetojas.traffic.renumbering import later_numbers
from budetojas.traffic.reports import has_come_since, owed_by_telephonogram, word_of
from budetojas.traffic.words import WORKINGS, road_words

_NOT_OWED = {
    "departed": N_("No departure of {train} to {neighbour} waits to be reported. Record it first."),
    "arrived": N_("No arrival of {train} from {neighbour} waits to be reported. Record it first."),
    "returned": N_("No return of {train} from {neighbour} waits to be reported. Record it first."),
}


def check(scene: Snapshot, gram: Telephonogram) -> Findings:
    section, road = scene.at(gram.way)
    is_earlier = not gram.sent and road.working_at(scene.moment) != road.working
    if road.is_cut_off and not (is_earlier and scene.happened):
        yield Objection(
            "TNN 18.4.5",
            _("Signalling and communications are recorded as lost. Record the new working first."),
        )
    elif gram.step in ("ask", "consent"):
        yield from _agreeing(scene, section, road, gram)
    elif gram.sent:
        if not owed_by_telephonogram(scene.state, gram.train, gram.way, gram.message):
            wording = _not_owed_words(scene, section, gram)
            yield Objection("TNN 18.3.13" if gram.step == "departed" else "TNN 18.2.14", wording)
        elif scene.book.kind == "block-post" and scene.state.track_of(gram.train):
            yield Reminder("TNN 16.1", _("The section is free only once it has passed the post."))
    elif gram.step == "departed":
        yield from _departed(scene, road, gram)
    else:
        yield from _freeing(scene, road, gram)


def _not_owed_words(scene: Snapshot, section: Section, gram: Telephonogram) -> str:
    """A report goes under the number that its train had when it moved."""
    for owed in scene.state.owed:
        if owed.way == gram.way and gram.train in later_numbers(scene.state, owed.train, scene.now):
            return _("The train was {was} when it moved. Report it as that.", was=owed.train)
    return _(_NOT_OWED[gram.step], train=gram.train, neighbour=section)


def _freeing(scene: Snapshot, road: MainTrackState, gram: Telephonogram) -> Findings:
    if word_of(gram, scene.moment) in road.last_words:
        message = _(
            "Telephonogram Nr. {number} with these words is registered already. Check its number.",
            number=gram.number,
        )
        yield Objection("TNN 18.2.14", message)
    elif gram.step == "arrived":
        yield from check_reached(scene, gram.train, gram.way)
    else:
        yield from check_returned(scene, gram)


def _departed(scene: Snapshot, road: MainTrackState, gram: Telephonogram) -> Findings:
    """Word that comes after its train, with no earlier time, would put it back in the section."""
    state, train = scene.state, gram.train
    has_come = state.track_of(train) or owed_by_telephonogram(state, train, gram.way, "arrived")
    is_known = road.claim(train, "consented", "moving", outward=False)
    if has_come and not (is_known or has_come_since(state, train, gram.way, scene.moment)):
        yield Objection(
            "TNN 18.3.13",
            _(
                "By the journal, {train} has come in already. "
                "Check the number, and report its arrival.",
                train=train,
            ),
        )
    else:
        yield from check_approach(scene, train, gram.way, gram)


def _agreeing(
    scene: Snapshot, section: Section, road: MainTrackState, gram: Telephonogram
) -> Findings:
    means = road.worked_by(section)
    if means != "telephone":
        step = _("Record the order for telephone working first.")
        if any(each.worked_by(section) == "telephone" for each in scene.state.roads_of(section)):
            step = _("If it is for the other track, say that it is the wrong track.")
        elif means == "closed":
            step = _("Wait for the order that reopens it.")
        where = road_words(gram.way, section.line)
        yield Objection("TNN 18.4.1", f"{where}: {_(WORKINGS[means])}. {step}")
        return
    if not needs_consent(section, gram.way, outward=gram.outward):
        yield Objection(
            "TNN 18.3.1",
            _("The right track needs no asking or consent. Report only departure and arrival."),
        )
        return
    yield from _track_is_free(scene, road, gram)
    if gram.step == "ask":
        yield from reminders.parity(section, gram.train, outward=gram.outward)
        return
    ask = road.ask(gram.train, outward=gram.outward)
    if ask is None:
        yield Objection(
            "TNN 18.3.1",
            _("Nobody has asked to send {train}. Register the request first.", train=gram.train),
        )
    elif gram.message == "consent-returning" and not ask.returns:
        yield Objection(
            "TNN 18.3.1", _("The request is for a through train. Use the plain consent.")
        )
    elif gram.sent and not ask.returns:
        yield Reminder("TNN 18.1.6", _("A track will be free for it."), routine=True)


def _track_is_free(scene: Snapshot, road: MainTrackState, gram: Telephonogram) -> Findings:
    """A request is made only where its consent could be given. It takes no crossing yet."""
    clause = "320/E 2.1.4" if gram.way.gauge == 1435 else "TNN 18.3.2"
    yield from unsettled(scene, gram.way)
    own = road.claim(gram.train, "consented", outward=gram.outward)
    if own and not consents.may_be_renewed(scene, road, own):
        yield from held(road, [own], clause)
    found = new_conflicts(scene, gram.model_copy(update={"message": "consent"}))
    if gram.step == "ask":
        found = [conflict for conflict in found if conflict.one.place[0] == "main-track"]
    yield from objections(scene, found, clause)
