"""Issues an authority: answers -> advice -> guards -> blanks -> journal."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime

from budetojas.basics.clock import read_coming
from budetojas.basics.errors import BadInput, Objection, Refused
from budetojas.basics.language import _, speaking
from budetojas.basics.user_input import fold, read_train, read_words, shown
from budetojas.post.authorities.delivery import choose_delivery
from budetojas.post.authorities.drafts import Draft, Issued, commit, not_established, papers_of
from budetojas.post.authorities.fields import TRACK_EXCEPTIONS, read_fields
from budetojas.post.authorities.filling import Filling, Variant
from budetojas.post.authorities.situation import Situation
from budetojas.post.post import Post, Remarks
from budetojas.post.recording.working import read_order_number
from budetojas.rules.advice import Advice, Authorities, Facts, advise, read_facts
from budetojas.rules.rulebook import Ground, rulebook
from budetojas.station.book import Section, Track
from budetojas.traffic.events import Authority, Established
from budetojas.traffic.guards import Review, Snapshot
from budetojas.traffic.guards.authorities import check_competence, ground_from_journal
from budetojas.traffic.guards.receptions import occupants
from budetojas.traffic.names import INWARD_MOVES, Delivery, move_of
from budetojas.traffic.words import claim_words

REFERENCE_LIMIT = 200
_DENIALS = ("", "0", "n", "no", "ne", "nera", "none", "false")


@dataclass(frozen=True)
class Handwritten:
    """A blank that was written during an outage. It is a fact, so a reason overrides a guard."""

    at: datetime
    number: int
    reason: str = ""


@dataclass(frozen=True)
class Request:
    train: str
    section: Section
    track: Track
    facts: Facts = field(default_factory=dict)
    grounds: Mapping[str, str] = field(default_factory=dict)
    fields: Mapping[str, str] = field(default_factory=dict)
    by: Delivery | None = None
    choice: Authorities | None = None
    variant: Variant | None = None
    handed_by: str = ""
    note: str = ""
    handwritten: Handwritten | None = None


def issue(post: Post, request: Request, seen: Draft | None = None) -> Issued:
    """Checks and enters the whole set of papers in one transaction. `seen` is the draft that the
    officer approved."""
    hand = request.handwritten
    remarks = Remarks(hand.at, request.note, hand.reason) if hand else Remarks(note=request.note)
    with post.writing():
        return commit(post, draft(post, request), request.section, remarks, seen)


def advice_for(situation: Situation) -> Advice:
    """The advice, if it allows the movement."""
    if objections := Review.of(check_competence(situation.scene, situation.section)).objections:
        raise Refused(objections)
    situation.check_answers()
    advice = advise(situation.facts())
    if advice.verdict != "proceed":
        raise Refused([Objection(advice.clauses[0], str(advice.says))])
    return advice


@dataclass(frozen=True)
class Ruling:
    """What the rules and the journal make of a request, before any paper is filled."""

    advice: Advice
    authority: Authority
    missing: tuple[Ground, ...]
    unmet: tuple[Objection, ...]


def rule_on(scene: Snapshot, request: Request) -> Ruling:
    train, hand = read_train(request.train), request.handwritten
    fields = read_fields(request.fields, request.section)
    references = _read_grounds(request.grounds)
    scene = replace(scene, happened=hand.at) if hand else scene
    answers = _as_consented(scene, request.section, train, read_facts(request.facts))
    situation = Situation(scene, request.section, request.track, answers, train)
    advice = advice_for(situation)
    assert advice.means
    parts, delivery = choose_delivery(advice, request.choice, request.by)
    established, missing, unmet = _establish(
        advice.grounds_for(parts), references, situation, train
    )
    if advice.means == "closed" and "errand" not in situation.answers and "purpose" not in fields:
        message = _(
            "The section is closed to ordinary trains. For a works, breakdown, fire or assisting "
            "train, give its errand or purpose."
        )
        unmet.append(Objection("323/EV 18.1", message))
    authority = Authority(
        train=train,
        way=situation.way,
        track=request.track.name,
        means=advice.means,
        parts=parts,
        facts=situation.facts(),
        grounds=(*established, *_exception(advice, fields)),
        clauses=advice.clauses,
        fields=fields,
        delivery=delivery,
        by_hand=bool(hand),
        back_by=read_coming(fields["until"], scene.moment) if fields.get("until") else None,
        awaits_word=move_of(situation.facts()) == "light-vehicle",
    )
    return Ruling(advice, authority, tuple(missing), tuple(unmet))


def draft(post: Post, request: Request) -> Draft:
    scene, hand = post.scene(), request.handwritten
    ruling = rule_on(scene, request)
    advice, common = ruling.advice, ruling.authority
    if common.delivery == "paper":
        common = common.model_copy(update={"handed_by": handed_by(post, request.handed_by)})
    occupied = [rulebook().notes["occupied-track"]] if "exception" in common.fields else []
    filling = Filling(
        post,
        request.section,
        common.way,
        common.train,
        hand.at if hand else scene.now,
        request.track.name,
        common.fields,
        (*advice.head_notes, *occupied),
        request.variant,
        journey=scene.journey(common.train, common.way).under(common),
    )
    papers = advice.papers(common.parts)
    authorities = papers_of(common, filling, papers, hand.number if hand else None)
    found = post.review(authorities[0], hand.at if hand else None)
    return Draft(
        authorities,
        objections=(*found.objections, *ruling.unmet),
        reminders=(*filling.reminders, *found.reminders),
        missing=ruling.missing,
        wanted=tuple(filling.wanted),
    )


def exceptions_to_ask(situation: Situation, advice: Advice) -> dict[str, dict[str, str]]:
    """The fields that could make a lawful exception here, each with its possible values."""
    scene, train = situation.scene, situation.train
    if move_of(advice.facts) == "receive" and occupants(scene, train, situation.track.name):
        is_own = advice.facts["stop_signal"] == "route" and scene.state.track_of(train)
        labels = {name: f"{_(text)} ({by})" for name, (by, text) in TRACK_EXCEPTIONS.items()}
        return {} if is_own else {"exception": labels}
    road = scene.state.road(situation.way)
    coming = [c for c in road.claims if c.stage == "moving" and c.working != "closed"]
    if advice.means == "closed" and any(not c.outward or c.returns for c in coming):
        return {"stalled": {c.train: claim_words(c, road.way) for c in coming if not c.is_banker}}
    return {}


def _as_consented(scene: Snapshot, section: Section, train: str, answers: Facts) -> Facts:
    """Unless the officer says otherwise, a train takes the main track of its consent."""
    wrong = scene.state.roads_of(section)[-1]
    move = move_of(answers)
    is_sent = move not in INWARD_MOVES and move != "pass-route-signal"
    if section.line == "double" and is_sent and wrong.claim(train, "consented", outward=True):
        return {"wrong_track": "yes", **answers}
    return answers


def _exception(advice: Advice, fields: Mapping[str, str]) -> list[Established]:
    """It is recorded among the grounds."""
    if "exception" not in fields:
        return []
    if move_of(advice.facts) != "receive":
        raise BadInput(_("The field exception is only for a reception. Leave it out."))
    clause, text = TRACK_EXCEPTIONS[fields["exception"]]
    with speaking("lt"):
        return [Established(id=fields["exception"], text=_(text), reference=clause)]


def _establish(
    grounds: list[Ground], references: Mapping[str, str], situation: Situation, train: str
) -> tuple[list[Established], list[Ground], list[Objection]]:
    """The grounds that hold, those that do not, and why the journal denies those that it knows."""
    established, missing, unmet = [], [], []
    for ground in grounds:
        reference = references.get(ground.id, "")
        if ground.from_journal:
            reference, step = ground_from_journal(situation.scene, ground.id, train, situation.way)
            if not reference:
                unmet.append(not_established(ground, step))
        if reference and ground.numbered:
            _check_order_number(ground, reference)
        if reference:
            established.append(
                Established(
                    id=ground.id, text=ground.text.lt, reference=reference, numbered=ground.numbered
                )
            )
        else:
            missing.append(ground)
    return established, missing, unmet


def _check_order_number(ground: Ground, reference: str) -> None:
    try:
        read_order_number(reference[-20:])
    except BadInput as error:
        raise BadInput(f"{ground.id}: {error}") from None


def _read_grounds(grounds: Mapping[str, str]) -> dict[str, str]:
    if unknown := [name for name in grounds if name not in rulebook().grounds]:
        message = _("There is no ground “{name}”. `advise` lists them.", name=shown(unknown[0]))
        raise BadInput(message)
    return {
        name: read_words(text, REFERENCE_LIMIT)
        for name, text in grounds.items()
        if fold(text) not in _DENIALS and not text.lower().startswith("not ")
    }


def handed_by(post: Post, text: str) -> str:
    allowed = post.book.handed_by
    for who in allowed:
        if fold(text) in ("", fold(who)):
            return who
    message = _(
        "The station book lets only these hand over a permit: {all}.", all=", ".join(allowed)
    )
    raise Refused([Objection("323/EV 7", message)])
