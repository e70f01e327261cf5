"""Issues an authority: answers -> advice -> guards -> blanks -> journal."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from budetojas.basics.errors import BadInput, Objection, Refused
from budetojas.basics.language import _
from budetojas.basics.typed import fold, read_train, read_words, shown
from budetojas.post.delivery import choose_delivery
from budetojas.post.drafts import Draft, Issued, commit, not_established, papers_of
from budetojas.post.fields import read_fields
from budetojas.post.filling import Filling, Variant
from budetojas.post.post import Post, Remarks
from budetojas.post.situation import Situation
from budetojas.rules.advice import Advice, Authorities, Facts, advise, read_facts
from budetojas.rules.rulebook import Ground, rulebook
from budetojas.station.book import Section, Track
from budetojas.traffic.events import Authority, Established
from budetojas.traffic.guards import Review
from budetojas.traffic.guards.authorities import check_competence, ground_from_journal
from budetojas.traffic.names import Delivery

REFERENCE_LIMIT = 200
_DENIALS = ("", "no", "ne", "false")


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


def draft(post: Post, request: Request) -> Draft:
    train, hand = read_train(request.train), request.handwritten
    fields = read_fields(request.fields, request.section)
    references = _read_grounds(request.grounds)
    situation = Situation(post.scene(), request.section, request.track, read_facts(request.facts))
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

    filling = Filling(
        post,
        request.section,
        situation.way,
        train,
        hand.at if hand else situation.scene.now,
        request.track.name,
        fields,
        advice.head_notes,
        request.variant,
    )
    common = Authority(
        train=train,
        way=situation.way,
        track=request.track.name,
        means=advice.means,
        parts=parts,
        facts=situation.facts(),
        grounds=tuple(established),
        clauses=advice.clauses,
        fields=fields,
        delivery=delivery,
        handed_by=handed_by(post, request.handed_by) if delivery == "paper" else "",
        by_hand=bool(hand),
    )
    authorities = papers_of(common, filling, advice.papers(parts), hand.number if hand else None)
    found = post.review(authorities[0])
    return Draft(
        authorities,
        objections=(*found.objections, *unmet),
        reminders=(*filling.reminders, *found.reminders),
        missing=tuple(missing),
        wanted=tuple(filling.wanted),
    )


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
        if reference:
            established.append(
                Established(
                    id=ground.id, text=ground.text.lt, reference=reference, numbered=ground.numbered
                )
            )
        else:
            missing.append(ground)
    return established, missing, unmet


def _read_grounds(grounds: Mapping[str, str]) -> dict[str, str]:
    for name in grounds.keys() - rulebook().grounds.keys():
        raise BadInput(_("There is no ground “{name}”. `advise` lists them.", name=shown(name)))
    return {
        name: read_words(text, REFERENCE_LIMIT)
        for name, text in grounds.items()
        if fold(text) not in _DENIALS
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
