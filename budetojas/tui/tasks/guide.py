"""The guide: from the officer's answers to an issued authority."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _, language
from budetojas.basics.user_input import read_count
from budetojas.blanks.wording import say
from budetojas.post.authorities.delivery import offers
from budetojas.post.authorities.drafts import Draft
from budetojas.post.authorities.fields import FIELDS, read_field
from budetojas.post.authorities.filling import Variant, purposes
from budetojas.post.authorities.issuing import (
    Handwritten,
    Request,
    advice_for,
    draft,
    exceptions_to_ask,
    issue,
)
from budetojas.post.authorities.situation import Situation
from budetojas.post.post import Post
from budetojas.post.recording.movement_line import read_line
from budetojas.post.recording.telephonograms import PhoneCall
from budetojas.post.recording.working import read_order_number
from budetojas.rules.advice import Advice, Authorities
from budetojas.rules.rulebook import rulebook
from budetojas.station.book import Section
from budetojas.traffic.events import Movement
from budetojas.traffic.names import Delivery, Move
from budetojas.traffic.words import DELIVERIES, notice_words, parts_words, sentence
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import (
    ask_handed_by,
    ask_reason,
    confirm_reminders,
    refuse,
    stopping_at_refusal,
)
from budetojas.tui.tasks.handing_over import hand_over
from budetojas.tui.tasks.situation import ask_situation, known_answers

CONFIRMED = "patvirtinta"
"""The journal's reference for a ground that the officer confirmed by key."""


def guide(desk: Desk, talk: Talk, train: str = "") -> Done:
    talk.title = _("Authority")
    post = desk.post
    typed = None if train or talk.has_answer(_("Train number")) else _typed_movement(desk)
    train, situation = ask_situation(talk, post, train, typed)
    with stopping_at_refusal(talk):
        advice = advice_for(situation)
        request = Request(train, situation.section, situation.track, situation.answers)
        request = _ask_exceptions(
            talk, _to_its_kilometre(talk, request, situation), situation, advice
        )
        desk.request = _request_for(post, request)
        request = _ask_delivery(talk, post, request, advice)
        request = _ask_grounds(talk, post, _ask_fields(talk, post, request, advice), advice)
        ready = _preview(talk, post, request, advice)
        confirm_reminders(talk, ready.reminders)
    talk.issue(
        _("All correct? Press I to issue: {what}", what=parts_words(request.choice or ())),
        partial(explain, advice),
        lambda: hand_over(desk, issue(post, request, seen=ready)),
    )


def guide_for(desk: Desk, train: str, move: Move | None, section: Section | None = None) -> Done:
    """Leads to the guide, with all that is known answered."""
    return Done(then=desk.carry_on(known_answers(desk.post.book, train, move, section)))


def _typed_movement(desk: Desk) -> Movement | None:
    """A movement that stands on the line need not be told again."""
    with suppress(BadInput):
        event = read_line(desk.post, desk.line.text)[0]
        if isinstance(event, Movement):
            return event
    return None


def _to_its_kilometre(talk: Talk, request: Request, situation: Situation) -> Request:
    """A train that is to come back goes as far as its consent says."""
    consent = situation.scene.state.road(situation.way).claim(
        request.train, "consented", outward=True
    )
    if not (consent and consent.returns and consent.km and not consent.leftover):
        return request
    talk.note(f"{consent.km} km")
    return replace(request, fields={"km": consent.km})


def _request_for(post: Post, request: Request) -> PhoneCall | None:
    """The telephonogram that would get the consent, if that is what the permit lacks."""
    ready = draft(post, request)
    if all(ground.id != "consent" for ground in ready.missing):
        return None
    authority = ready.authorities[0]
    return PhoneCall(
        "ask-returning" if authority.run == "returning" else "ask",
        authority.train,
        request.section,
        wrong_track=authority.facts.get("wrong_track") == "yes",
        banker=authority.banker,
    )


def handwritten(desk: Desk, talk: Talk) -> Done:
    """Enters a blank that was written while the desk was down, so that the guards know of it."""
    talk.title = _("Handwritten blank")
    post = desk.post
    at = talk.ask(
        _("When was it written?"),
        post.read_time,
        numeric=True,
        hint=_("HH:MM"),
    )
    hand = Handwritten(at, talk.ask(_("Its number"), read_count, numeric=True, label="Nr. {}") or 1)
    train, situation = ask_situation(talk, post)
    with stopping_at_refusal(talk):
        advice = advice_for(situation)
        request = Request(
            train, situation.section, situation.track, situation.answers, handwritten=hand
        )
        request = _ask_exceptions(talk, request, situation, advice)
        request = _ask_fields(talk, post, _ask_delivery(talk, post, request, advice), advice)
        if objections := draft(post, request).objections:
            request = replace(
                request, handwritten=replace(hand, reason=ask_reason(talk, objections))
            )
        talk.confirm(_("The blank on show says what the paper says"))
        return hand_over(desk, issue(post, request))


def ask_variant(talk: Talk, question: str) -> Variant:
    options: dict[Variant, str] = {
        "lithuanian": _("Lithuanian only"),
        "russian": _("Lithuanian and Russian (R)"),
        "polish": _("Lithuanian and Polish (L)"),
    }
    return talk.choose(question, options)


def _ask_exceptions(talk: Talk, request: Request, situation: Situation, advice: Advice) -> Request:
    """Where the place is taken, only a lawful exception lets the train in."""
    questions = {
        "exception": _(
            "Track {track} is not free. Does an exception apply?", track=request.track.name
        ),
        "stalled": _("A train is coming this way. Is this help for one that has stalled?"),
    }
    for name, options in exceptions_to_ask(situation, advice).items():
        if value := talk.choose(questions[name], {"": _("No"), **options}):
            request = replace(request, fields={**request.fields, name: value})
    return request


def _ask_delivery(talk: Talk, post: Post, request: Request, advice: Advice) -> Request:
    has_form = any(
        blank.form.startswith("E-") for blank in _preview(talk, post, request, advice).blanks
    )
    ways: dict[tuple[Authorities, Delivery] | str, str] = {
        (parts, by): sentence(parts_words(parts))
        + ("" if by in ("radio-order", "signal") else f" – {_(DELIVERIES[by])}")
        for parts, by in offers(advice)
    }
    on_paper = next((offer for offer in offers(advice) if offer[1] == "paper"), None)
    if on_paper and post.book.handed_by[1:]:
        ways["someone else"] = _("On paper, handed over by someone else…")
    ask = partial(talk.choose, help=partial(explain, advice))
    if len(ways) == 1:
        offer, label = ways.popitem()
        talk.note(label)
    else:
        with_languages = ways | {"languages": _("The blank in other languages…")}
        offer = ask(_("Which authority, and how?"), with_languages if has_form else ways)
    if offer == "languages":
        request = replace(request, variant=ask_variant(talk, _("In which languages?")))
        _preview(talk, post, request, advice)
        offer = ask(_("How is it delivered?"), ways)
    if isinstance(offer, str):
        assert on_paper
        offer, request = on_paper, replace(request, handed_by=ask_handed_by(talk, post, "paper"))
    elif offer[1] == "paper":
        talk.note(_("to be handed over by: {who}", who=post.book.handed_by[0]))
    return replace(request, choice=offer[0], by=offer[1])


def _ask_fields(talk: Talk, post: Post, request: Request, advice: Advice) -> Request:
    while wanted := _preview(talk, post, request, advice).wanted:
        name, field = wanted[0], FIELDS[wanted[0]]
        options = _standard_values(post, name, advice)
        value = talk.choose(_(field.question), options) if options else ""
        value = value or talk.ask(
            _("The purpose, in Lithuanian") if options else _(field.question),
            partial(read_field, name, section=request.section),
            numeric=field.numeric,
            label=field.label,
            hint=field.hint and _(field.hint),
        )
        request = replace(request, fields={**request.fields, name: value})
    return request


def _standard_values(post: Post, field: str, advice: Advice) -> dict[str, str]:
    if field == "notice":
        return {letter: sentence(notice_words(letter)) for letter in "AB"}
    if field != "purpose":
        return {}
    gaps = dict.fromkeys(("own", "neighbour", "stalled"), "X")
    return {
        name: sentence(say(purpose.lt, **gaps) if language() == "lt" else purpose.en)
        for name, purpose in purposes(post).purposes.items()
        if advice.facts["errand"] in purpose.errands
    } | {"": _("Another purpose…")}


def _ask_grounds(talk: Talk, post: Post, request: Request, advice: Advice) -> Request:
    ready, help = _preview(talk, post, request, advice), partial(explain, advice)
    for known in ready.authorities[0].grounds:
        if known.id in rulebook().grounds:  # an exception is on show as an answer
            talk.note(f"✓ {rulebook().grounds[known.id].text} ({known.reference})")
    references = {}
    for ground in ready.missing:
        if ground.numbered:
            references[ground.id] = talk.ask(
                f"{ground.text}. {_('Order number')}:",
                read_order_number,
                numeric=True,
                label=f"✓ {ground.text} (Nr. {{}})",
                fleeting=True,
                help=help,
            )
        else:
            talk.confirm(str(ground.text), help)
            references[ground.id] = CONFIRMED
    return replace(request, grounds=references)


def _preview(talk: Talk, post: Post, request: Request, advice: Advice) -> Draft:
    ready = draft(post, request)
    if not request.handwritten:
        refuse(talk, ready.objections)
    talk.show(*filter(None, [str(advice.says or "")]), *ready.blanks)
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
