"""Issues an authority: answers -> advice -> guards -> blanks -> journal."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from budetojas.basics.errors import BadInput, Objection, Refused
from budetojas.basics.language import _
from budetojas.basics.typed import fold, read_train, read_words, shown
from budetojas.blanks.blank import Blank
from budetojas.blanks.form import find_form
from budetojas.paper.blank_pdf import check_fits
from budetojas.post.filling import Filling, read_fields, series
from budetojas.post.post import Post, Remarks
from budetojas.post.situation import Situation
from budetojas.rules.advice import Advice, Authorities, Facts, advise, read_facts
from budetojas.rules.rulebook import Ground, rulebook
from budetojas.station.book import Section, Track
from budetojas.traffic.events import Authority, Delivery, Entry, Established
from budetojas.traffic.guards import Reminder, Review
from budetojas.traffic.guards.authorities import check_competence, ground_from_journal
from budetojas.traffic.words import DELIVERIES, parts_words

REFERENCE_LIMIT = 200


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
    handed_by: str = ""
    note: str = ""


@dataclass(frozen=True)
class Draft:
    """What a request would issue now, and what still stands in its way."""

    advice: Advice
    authorities: tuple[Authority, ...]
    objections: tuple[Objection, ...]
    reminders: tuple[Reminder, ...]
    missing: tuple[Ground, ...]

    @property
    def blanks(self) -> list[Blank]:
        return [authority.blank for authority in self.authorities if authority.blank]

    @property
    def open_gaps(self) -> list[str]:
        return list(dict.fromkeys(gap for blank in self.blanks for gap in blank.open_gaps))


@dataclass(frozen=True)
class Issued:
    entries: tuple[Entry, ...]
    reminders: tuple[Reminder, ...]


def issue(post: Post, request: Request) -> Issued:
    """Checks and enters the whole set of papers in one transaction. Nothing overrides a refusal."""
    with post.writing():
        ready = draft(post, request)
        if ready.objections or ready.missing:
            to_confirm = (ground for ground in ready.missing if not ground.from_journal)
            raise Refused(
                [*ready.objections, *map(_unconfirmed, to_confirm)],
                (ground.id for ground in ready.missing),
            )
        if gaps := ready.open_gaps:
            raise BadInput(_("The blank still needs a value. Add --field {name}=…", name=gaps[0]))
        entries: list[Entry] = []
        for authority in ready.authorities:
            numbering = {}
            if blank := authority.blank:
                check_fits(blank)
                numbering = {"series": series(blank.form, request.section), "number": blank.number}
            linked = authority.model_copy(
                update={"issued_with": entries[0].id if entries else None}
            )
            entries.append(post.enter(linked, Remarks(note=request.note), **numbering))
    return Issued(tuple(entries), ready.reminders)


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
    train = read_train(request.train)
    fields = read_fields(request.fields, request.section)
    references = _read_grounds(request.grounds)
    scene = post.scene()
    situation = Situation(scene, request.section, request.track, read_facts(request.facts))
    advice = advice_for(situation)
    parts, delivery = _choose(advice, request)

    established, missing, unmet = [], [], []
    for ground in advice.grounds_for(parts):
        reference = references.get(ground.id, "")
        if ground.from_journal:
            reference, next_step = ground_from_journal(scene, ground.id, train, situation.way)
            if not reference:
                unmet.append(Objection(ground.clause, f"{_not_yet(ground)} {next_step}"))
        if reference:
            established.append(
                Established(
                    id=ground.id, text=ground.text.lt, reference=reference, numbered=ground.numbered
                )
            )
        else:
            missing.append(ground)

    assert advice.means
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
        handed_by=_handed_by(post, request.handed_by) if delivery == "paper" else "",
    )
    papers = advice.papers(parts)
    blanks = Filling(post, situation, advice, train, fields, scene.now).blanks(papers)
    authorities = tuple(
        common.model_copy(update={"blank": blank, "holder": paper.holder})
        for paper, blank in zip(papers, blanks, strict=True)
    )
    found = post.review(common)
    return Draft(
        advice, authorities or (common,), (*found.objections, *unmet), found.reminders, (*missing,)
    )


def deliveries(advice: Advice, parts: Authorities) -> list[Delivery]:
    """The ways in which one alternative can reach the driver (323/EV 2-4)."""
    forms = [paper.form for paper in advice.papers(parts)]
    if not forms:
        return ["signal"]
    if "radio-order" in forms:
        return ["radio-order"]
    dictated = advice.facts["radio"] == "yes" and all(find_form(form).dictated for form in forms)
    return ["paper", "dictation", "electronic"] if dictated else ["paper", "electronic"]


def _choose(advice: Advice, request: Request) -> tuple[Authorities, Delivery]:
    """The alternative that was asked for. Left to us, it is paper where there is any."""
    offers = [
        (parts, delivery)
        for parts in advice.authorities
        for delivery in deliveries(advice, parts)
        if request.choice in (None, parts) and request.by in (None, delivery)
    ]
    if offers:
        return min(offers, key=lambda offer: offer[1] != "paper")
    allowed = (
        f"{parts_words(parts)} ({', '.join(_(DELIVERIES[d]) for d in deliveries(advice, parts))})"
        for parts in advice.authorities
    )
    message = _("That is not allowed here. Choose from: {allowed}.", allowed="; ".join(allowed))
    raise Refused(
        [Objection("323/EV 2" if request.by == "dictation" else advice.clauses[0], message)]
    )


def _read_grounds(grounds: Mapping[str, str]) -> dict[str, str]:
    for name in grounds.keys() - rulebook().grounds.keys():
        raise BadInput(_("There is no ground “{name}”. `advise` lists them.", name=shown(name)))
    return {
        name: read_words(text, REFERENCE_LIMIT) for name, text in grounds.items() if text.strip()
    }


def _handed_by(post: Post, text: str) -> str:
    allowed = post.book.handed_by
    for who in allowed:
        if fold(text) in ("", fold(who)):
            return who
    message = _(
        "The station book lets only these hand over a permit: {all}.", all=", ".join(allowed)
    )
    raise Refused([Objection("323/EV 7", message)])


def _not_yet(ground: Ground) -> str:
    return _("Not established: “{ground}”.", ground=ground.text)


def _unconfirmed(ground: Ground) -> Objection:
    step = _("Confirm it with --ground {id}=REFERENCE.", id=ground.id)
    return Objection(ground.clause, f"{_not_yet(ground)} {step}")
