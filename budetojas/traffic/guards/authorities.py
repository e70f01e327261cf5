"""Guards on giving an authority, and the grounds that the journal itself establishes."""

from collections.abc import Callable

from budetojas.basics.clock import local
from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.station.book import Section
from budetojas.traffic.events import Authority, Way
from budetojas.traffic.guards import bans, notices, reminders
from budetojas.traffic.guards.finding import Findings, Reminder, Scene
from budetojas.traffic.guards.occupancy import held, in_the_way
from budetojas.traffic.state import Claim, Road
from budetojas.traffic.words import claim_words, name_words


def check(scene: Scene, authority: Authority) -> Findings:
    section, road = scene.at(authority.way)
    train, track = authority.train, authority.track
    yield from check_competence(scene, None if authority.move == "warn" else section)
    if authority.move == "notice":
        yield from notices.check_sending_c(scene, authority.way)
    if authority.move in ("warn", "notice"):
        return
    yield from _held_already(scene, authority)
    if authority.move == "receive":
        yield from bans.check(scene, "reception", train, authority.way, track)
        yield from reminders.on_receiving(scene, train, track)
    elif authority.means == "push-back":
        yield from _pushing_back(road, train)
    elif authority.means != "station":
        yield from _into_the_section(section, road, authority)
        yield from bans.check(scene, "departure", train, authority.way, track)
        yield from reminders.on_sending(
            scene, train, authority.way, has_slip="E-20" in authority.parts
        )
    if "E-21" in authority.parts:
        yield Reminder("Rinkinys 4.2/5", _("Tell the neighbour the time of this certificate."))
    if authority.move not in ("receive", "push-back", "light-vehicle"):
        yield from reminders.standing(scene, train, track)


def check_competence(scene: Scene, section: Section | None) -> Findings:
    if not scene.state.officer:
        yield Objection("TNN 18.1.2", _("Nobody is on duty. Take over the shift first."))
    if section and section.listening:
        yield Objection(
            "320/E 2.1.1",
            _(
                "{station} bounds no 1435 mm section, and gives no authority on one. "
                "Only log the train.",
                station=scene.book.name,
            ),
        )


def _held_already(scene: Scene, authority: Authority) -> Findings:
    """A driver holds one authority for a move, whichever section it leads to."""
    in_station = ("receive", "pass-route-signal", "push-back", "light-vehicle")
    gone = scene.state.authorities_used()
    for other in scene.state.authorities.values():
        same_move = other.move == authority.move or not {other.move, authority.move} & {*in_station}
        if other.train != authority.train or not same_move or other.entry in gone:
            continue
        if other.until and other.until <= scene.now:
            continue
        values = {"train": other.train, "name": name_words(other.name), "entry": other.entry}
        if other.cancelled:
            yield Reminder(
                "Rinkinys 2.4", _("Take the cancelled {name} back from {train}.", **values)
            )
        elif authority.move in ("receive", "pass-route-signal"):  # one for each signal on its way
            yield Reminder("Rinkinys 2.4", _("{train} already holds {name}.", **values))
        else:
            yield Objection(
                "Rinkinys 2.4",
                _("{train} already holds {name}. Cancel entry {entry} first.", **values),
            )


def _into_the_section(section: Section, road: Road, authority: Authority) -> Findings:
    train = authority.train
    others = in_the_way(section, road, train, outward=True)
    if authority.means == "closed":  # the dispatcher's order sends it in, often to one of them
        yield from (Reminder("323/EV 18.1", claim_words(claim, road.way) + ".") for claim in others)
    else:
        yield from held(road, others)
    moving = road.claim(train, "moving", outward=True)
    if moving and authority.facts.get("exit_signal") != "stopped-past":
        yield from held(road, [moving])
    if consent := road.claim(train, "consented", outward=True):
        yield from _as_consented(section, consent, authority.run)


def _as_consented(section: Section, consent: Claim, run: str) -> Findings:
    """On a single line the neighbour must ask before it sends, so it is enough to tell it of what
    will come back. Onto its own right track it would send unasked."""
    agreed = (consent.returns, consent.banker == "returning")
    if agreed == (run == "returning", run == "banker-returning"):
        return
    if section.line == "single" and not any(agreed):
        yield Reminder(
            "TNN 18.3.1", _("The consent says nothing of coming back. Tell the neighbour.")
        )
    else:
        yield Objection(
            "TNN 18.3.1", _("The consent differs on what is to come back. Void it, and ask again.")
        )


def _pushing_back(road: Road, train: str) -> Findings:
    own = road.claim(train, "moving", outward=True)
    if own is None:
        yield Reminder(
            "TNN 18.7.5", _("The journal does not show {train} in this section.", train=train)
        )
    behind = road.claims[road.claims.index(own) + 1 :] if own else road.claims
    waiting = [claim for claim in road.claims if claim.stage in ("authorised", "cancelled")]
    others = [claim for claim in behind + waiting if claim.train != train]
    yield from held(road, others, "TNN 18.7.5")


def ground_from_journal(scene: Scene, ground: str, train: str, way: Way) -> tuple[str, str]:
    """The reference by which the journal establishes a ground or, failing that, the next step."""
    section, road = scene.at(way)
    return _GROUNDS[ground](scene, section, road, train)


def _order(scene: Scene, section: Section, road: Road, train: str) -> tuple[str, str]:
    if road.working in ("telephone", "closed") and road.order:
        return road.order, ""
    return "", _("Get the dispatcher's order, and record the change of working with its number.")


def _consent(scene: Scene, section: Section, road: Road, train: str) -> tuple[str, str]:
    claim = road.claim(train, "consented", outward=True)
    if claim and claim.consent_number:
        return f"Nr. {claim.consent_number}", ""
    return "", _(
        "Ask {neighbour} by telephonogram, and register its consent to {train}.",
        neighbour=section,
        train=train,
    )


def _previous_arrived(scene: Scene, section: Section, road: Road, train: str) -> tuple[str, str]:
    if out := [claim.train for claim in road.claims if claim.outward and claim.stage == "moving"]:
        return "", _("Register the neighbour's telephonogram that {train} arrived.", train=out[-1])
    return "E-2", ""


def _interval(scene: Scene, section: Section, road: Road, train: str) -> tuple[str, str]:
    earliest = notices.may_follow_at(section, road)
    if earliest and earliest > scene.now:
        return "", _("Wait until {time}.", time=f"{local(earliest):%H:%M:%S}")
    return "E-2", ""


_GROUNDS: dict[str, Callable[[Scene, Section, Road, str], tuple[str, str]]] = {
    "telephone-order": _order,
    "closure-order": _order,
    "consent": _consent,
    "interval-passed": _interval,
    "previous-arrived": _previous_arrived,
}
