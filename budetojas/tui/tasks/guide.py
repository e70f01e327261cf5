"""The guide: from the officer's answers to an issued authority. The rules choose the questions."""

from dataclasses import replace
from functools import partial

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.typed import digits, read_train
from budetojas.post.filling import FIELDS
from budetojas.post.issuing import Draft, Request, advice_for, deliveries, draft, issue
from budetojas.post.post import Post
from budetojas.post.situation import Situation
from budetojas.post.working import read_order
from budetojas.rules.advice import Advice, Possible, clauses_within_reach, exactly
from budetojas.rules.rulebook import Fact, rulebook
from budetojas.station.book import Section, Track
from budetojas.traffic.events import Way
from budetojas.traffic.words import DELIVERIES, parts_words, sentence
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import (
    ask_section,
    ask_track,
    confirm_reminders,
    refuse,
    stopping_at_refusal,
)
from budetojas.tui.tasks.handing_over import hand_over

CONFIRMED = "patvirtinta"
"""The journal's reference for a ground that the officer confirmed by key."""


def guide(desk: Desk, talk: Talk, train: str = "") -> Done:
    talk.title = _("Authority")
    post = desk.post
    train, situation = ask_situation(talk, post, train)
    with stopping_at_refusal(talk):
        advice = advice_for(situation)
        request = Request(train, situation.section, situation.track, situation.answers)
        request = complete(talk, post, request, advice)
        ready = preview(talk, post, request)
        confirm_reminders(talk, ready.reminders)
        if request.by == "paper" and len(post.book.handed_by) > 1:
            who = talk.choose(_("Who hands it to the driver?"), {w: w for w in post.book.handed_by})
            request = replace(request, handed_by=who)
        names = parts_words(request.choice or ())
        talk.confirm_issue(
            _("All correct? Press I to issue: {what}", what=names),
            partial(explain, advice),
            about=str([(a.grounds, a.facts, a.parts) for a in ready.authorities]),
        )
        return hand_over(desk, issue(post, request))


def ask_situation(talk: Talk, post: Post, train: str = "") -> tuple[str, Situation]:
    """Asks only what the station book and the journal do not already know."""
    scene, typed_track = post.scene(), None
    if train:
        talk.note(train)
    else:
        train, typed_track = talk.ask(
            _("Train number"),
            partial(_read_train_and_track, post),
            numeric=True,
            hint=_("If it no longer stands where the journal says, add the track: 2341 3"),
        )
    moves = rulebook().facts["move"]
    answers = {"move": ask_fact(talk, moves, list(moves.answers), {})}
    inward = answers["move"] in ("receive", "push-back")
    if way := _known_way(post, train, outward=answers["move"] != "receive"):
        section = post.book.section(way.neighbour, way.gauge)
        talk.note(section.label)
    else:
        question = _("From which neighbour?") if inward else _("Towards which neighbour?")
        section = ask_section(talk, question, post.book.sections)
    track = _track(talk, post, train, section, typed_track, inward=inward)
    while fact := (situation := Situation(scene, section, track, answers)).question():
        value = ask_fact(talk, fact, situation.choices(fact), situation.possible())
        answers = {**answers, fact.name: value}
    return train, situation


def _read_train_and_track(post: Post, text: str) -> tuple[str, Track | None]:
    number, _space, track = text.strip().partition(" ")
    return read_train(number), post.book.track(digits(track)) if track else None


def _known_way(post: Post, train: str, *, outward: bool) -> Way | None:
    """Where a consent has been given for the train, or where it is on its way in."""
    stages = ("consented",) if outward else ("consented", "moving")
    for road, claim in post.state.claims():
        if (claim.train, claim.outward) == (train, outward) and claim.stage in stages:
            return road.way
    return None


def _track(
    talk: Talk, post: Post, train: str, section: Section, typed: Track | None, *, inward: bool
) -> Track:
    if typed:
        return post.book.route(section.to, typed.name, section.gauge)[1]
    stands = None if inward else post.state.track_of(train)
    for track in post.book.tracks:
        if (track.name, track.gauge) == (stands, section.gauge):
            talk.note(_("track {track}", track=track.name))
            return track
    question = _("Onto which track?") if inward else _("From which track?")
    return ask_track(talk, question, post.book, section.gauge)


def ask_fact(talk: Talk, fact: Fact, values: list[str], possible: Possible) -> str:
    """One question, or two where answers share a group."""

    def explain_fact() -> str:
        lines = [_("Clauses: {clauses}", clauses=", ".join(fact.clauses)), ""]
        for value in values:
            clauses = clauses_within_reach({**possible, **exactly({fact.name: value})})
            leads = ", ".join(clauses[:3]) + ("…" if clauses[3:] else "") or _("no rule")
            lines.append(f"{fact.answers[value]}: {leads}")
        return "\n".join(lines)

    groups = {value: fact.answers[value].group for value in values}
    options = {
        group or value: str(fact.groups[group] if group else fact.answers[value])
        for value, group in groups.items()
    }
    chosen = talk.choose(str(fact.question), options, explain_fact)
    if chosen in values:
        return chosen
    members = {value: str(fact.answers[value]) for value in values if groups[value] == chosen}
    return talk.choose(options[chosen], members, explain_fact)


def complete(talk: Talk, post: Post, request: Request, advice: Advice) -> Request:
    """Asks for the way of delivery, the open gaps and the grounds, with the blank on show."""
    help = partial(explain, advice)
    preview(talk, post, request)
    offers = {
        (parts, by): sentence(parts_words(parts))
        + ("" if by in ("radio-order", "signal") else f" – {_(DELIVERIES[by])}")
        for parts in advice.authorities
        for by in deliveries(advice, parts)
    }
    if len(offers) == 1:
        (parts, by), label = offers.popitem()
        talk.note(label)
    else:
        parts, by = talk.choose(_("Which authority, and how?"), offers, help)
    request = replace(request, choice=parts, by=by)

    for gap in preview(talk, post, request).open_gaps:
        if gap not in FIELDS:
            raise BadInput(
                _("The wording has the unknown gap “{gap}”. Put its file right.", gap=gap)
            )
        field = FIELDS[gap]
        read = partial(field.read, section=request.section)
        value = talk.ask(
            _(field.question), read, numeric=field.numeric, label=field.label, help=help
        )
        request = replace(request, fields={**request.fields, gap: value})
        preview(talk, post, request)

    ready = preview(talk, post, request)
    for known in ready.authorities[0].grounds:
        talk.note(f"✓ {rulebook().grounds[known.id].text} ({known.reference})")
    references = {}
    for ground in ready.missing:
        if ground.numbered:
            references[ground.id] = talk.ask(
                f"{ground.text}. {_('Order number')}:",
                read_order,
                numeric=True,
                label=f"✓ {ground.text} (Nr. {{}})",
                help=help,
            )
        else:
            talk.confirm(str(ground.text), help)
            references[ground.id] = CONFIRMED
    return replace(request, grounds=references)


def preview(talk: Talk, post: Post, request: Request) -> Draft:
    ready = draft(post, request)
    refuse(talk, ready.objections)
    talk.show(*filter(None, [str(ready.advice.says or "")]), *ready.blanks)
    return ready


def explain(advice: Advice) -> str:
    lines = [
        _("Clauses: {clauses}", clauses=", ".join(advice.clauses)),
        "",
        _("Any one of") + ":",
        *(f"  {sentence(parts_words(parts))}" for parts in advice.authorities),
        _("Grounds") + ":",
        *(f"  {ground.text} ({ground.clause})" for ground in advice.grounds),
    ]
    return "\n".join(lines)
