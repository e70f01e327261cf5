"""Guards on the sequence of telephonograms: ask, consent, departed, arrived."""

from budetojas.basics.errors import Objection
from budetojas.basics.language import N_, _
from budetojas.station.book import Section
from budetojas.traffic.events import Telephonogram
from budetojas.traffic.guards import reminders
from budetojas.traffic.guards.finding import Findings, Reminder, Scene, needs_consent
from budetojas.traffic.guards.movements import check_approach, check_reached
from budetojas.traffic.guards.occupancy import held
from budetojas.traffic.replay import owed_by_telephonogram
from budetojas.traffic.state import Road
from budetojas.traffic.words import WORKINGS

_NOT_OWED = {
    "departed": N_("No departure of {train} to {neighbour} waits to be reported. Record it first."),
    "arrived": N_("No arrival of {train} from {neighbour} waits to be reported. Record it first."),
    "returned": N_("No return of {train} from {neighbour} waits to be reported. Record it first."),
}


def check(scene: Scene, gram: Telephonogram) -> Findings:
    section, road = scene.at(gram.way)
    if road.working == "no-communications":
        yield Objection(
            "TNN 18.4.5", _("Communications are recorded as lost. Record the new working first.")
        )
    elif gram.step in ("ask", "consent"):
        yield from _agreeing(section, road, gram)
    elif gram.sent:
        if not owed_by_telephonogram(scene.state, gram.train, gram.way, gram.message):
            wording = _(_NOT_OWED[gram.step], train=gram.train, neighbour=section)
            yield Objection("TNN 18.3.13" if gram.step == "departed" else "TNN 18.2.14", wording)
    elif gram.step == "departed":
        yield from _departed(scene, road, gram)
    elif gram.step == "arrived":
        yield from check_reached(scene, gram.train, gram.way)
    elif not any(c.stage == "moving" for c in road.claims_of(gram.train, outward=False)):
        yield Objection(
            "TNN 18.2.14",
            _(
                "The journal shows no {train} out from {neighbour}. Check the number.",
                train=gram.train,
                neighbour=section,
            ),
        )


def _departed(scene: Scene, road: Road, gram: Telephonogram) -> Findings:
    """Word that comes after its train would put the train back in the section."""
    state, train = scene.state, gram.train
    has_come = state.track_of(train) or owed_by_telephonogram(state, train, gram.way, "arrived")
    if has_come and not road.claim(train, "consented", "moving", outward=False):
        yield Objection(
            "TNN 18.3.13",
            _(
                "By the journal, {train} has come in already. "
                "Check the number, and report its arrival.",
                train=train,
            ),
        )
    else:
        yield from check_approach(scene, train, gram.way)


def _agreeing(section: Section, road: Road, gram: Telephonogram) -> Findings:
    means = road.worked_by(section)
    if means != "telephone":
        yield Objection(
            "TNN 18.4.1",
            _(
                "{neighbour}: {working}. Record the order for telephone working first.",
                neighbour=section,
                working=_(WORKINGS[means]),
            ),
        )
        return
    if not needs_consent(section, gram.way, outward=gram.outward):
        yield Objection(
            "TNN 18.3.1",
            _("The right track needs no asking or consent. Report only departure and arrival."),
        )
        return
    yield from held(road, road.claims, "320/E 2.1.4" if section.gauge == 1435 else "TNN 18.3.2")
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
