"""The warnings register, and the slips made from it."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from budetojas.basics.clock import read_clock_time, read_coming
from budetojas.basics.language import _
from budetojas.basics.user_input import read_km, read_reason, read_words
from budetojas.exchange.imports.warnings_file import read_warnings, warning_way
from budetojas.exchange.tables.cells import read_end, read_speed, read_start
from budetojas.post.authorities.slips_and_notices import SlipOrNotice
from budetojas.post.post import Post
from budetojas.post.recording import warnings as register
from budetojas.rules.causes import warning_causes
from budetojas.rules.figures import UNSTATED_SPEED
from budetojas.rules.rulebook import rulebook
from budetojas.traffic.events import LineWarning, MainTrack
from budetojas.traffic.guards.finding import is_wrong_track
from budetojas.traffic.warnings import in_force
from budetojas.traffic.words import event_words
from budetojas.tui.conversation import Done, Heading, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.asking import ask_road, ask_section, ask_train, entered, record
from budetojas.tui.tasks.guide import ask_variant
from budetojas.tui.tasks.notices import send_dispatch
from budetojas.tui.tasks.situation import ask_fact


def warnings(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Warnings")
    current = in_force(desk.post.state, desk.post.clock())
    lines = [
        f"Nr. {registered.number}  {event_words(registered.warning)}" for registered in current
    ]
    talk.show(Heading(_("In force or yet to start: {count}", count=len(lines))), *lines)
    options: dict[Callable[[Desk, Talk], Done], str] = {
        slip: _("Issue an E-20 slip…"),
        add_warning: _("Register a warning…"),
        _spoken: _("Log an urgent warning given by voice…"),
        _import: _("Import a CSV or XLSX file…"),
    }
    if current:
        options[_change] = _("Extend or cancel one…")
    task = talk.choose(_("What do you want to do?"), options)
    talk.show()
    return task(desk, talk)


def slip(desk: Desk, talk: Talk, train: str = "", way: MainTrack | None = None) -> Done:
    talk.title = "E-20"
    post = desk.post
    talk.note(train)
    train = train or ask_train(talk)
    if way:
        section = post.book.section(way.neighbour, way.gauge)
        wrong_track = is_wrong_track(section, way, outward=True)
    else:
        section = ask_section(talk, _("Towards which neighbour?"), post.book.sections)
        fact = rulebook().facts["wrong_track"]
        wrong_track = section.line == "double" and ask_fact(talk, fact, ["no", "yes"], {}) == "yes"
    variant = ask_variant(talk, _("Will the train cross a border? (323/EV 15)"))
    return send_dispatch(desk, talk, SlipOrNotice(section, train, wrong_track, variant=variant))


def add_warning(desk: Desk, talk: Talk, speed: int | None = None, conditions: str = "") -> Done:
    """`speed` and `conditions` are offered as the answers."""
    talk.title = _("Warnings")
    post = desk.post
    section = ask_section(talk, _("Which section?"), post.book.sections)
    road = ask_road(talk, section)
    cause = talk.choose(
        _("Why is it given?"), {key: str(says) for key, says in warning_causes().items()}
    )
    ask_number = partial(talk.ask, numeric=True)

    def read_place(text: str) -> float:
        return section.check_km(read_km(text))

    unstated = _(
        "Just Enter if none is stated: the limit is then {speed} km/h", speed=UNSTATED_SPEED
    )
    ask_speed = partial(
        ask_number,
        read=read_speed,
        label="{} km/h",
        hint="" if speed else unstated,
        default=str(speed or ""),
    )
    warning = LineWarning(
        way=warning_way(section, road),
        cause=cause,
        from_km=ask_number(
            _("From which kilometre?"), read_place, label="{} km", hint="105,4 · 105+400"
        ),
        to_km=ask_number(_("To which kilometre?"), read_place, label="{} km"),
        speed_freight=ask_speed(_("The speed of freight trains")),
        speed_passenger=ask_speed(_("The speed of passenger trains")),
        red_sign=talk.choose(
            _("Must trains stop at a red sign?"),
            {
                False: _("No stop"),
                True: _("Stop at the red sign; that speed holds where there is none"),
            },
        ),
        starts=ask_number(
            _("When does it start?"),
            partial(_read_start, post),
            hint=_("2026-12-20 08:00, or just Enter for now"),
        ),
        ends=_ask_end(talk, post),
        conditions=talk.ask(
            _("Other conditions"),
            register.read_conditions,
            default=conditions,
            hint=_("Just Enter if there are none"),
        ),
        requester=talk.ask(_("Who asked for it?"), read_words),
    )
    talk.show(event_words(warning))
    talk.confirm(_("Register this warning?"))
    return entered(register.add(post, warning))


def _read_start(post: Post, text: str) -> datetime:
    return read_start(text) if text.strip() else post.clock().replace(second=0)


def _ask_end(talk: Talk, post: Post) -> datetime | None:
    def read(text: str) -> datetime | None:
        return read_coming(text, post.clock()) if read_clock_time(text) else read_end(text)

    hint = _("17:00 or 2026-12-20 17:00, or just Enter for “until cancelled”")
    return talk.ask(_("When does it end?"), read, numeric=True, hint=hint)


def _change(desk: Desk, talk: Talk) -> Done:
    post = desk.post
    current = in_force(post.state, post.clock())
    entry = talk.choose(
        _("Which warning?"),
        {r.entry: f"Nr. {r.number}  {event_words(r.warning)}" for r in current},
    )
    if talk.choose(_("What is to become of it?"), {True: _("Extend it"), False: _("Cancel it")}):
        ends = _ask_end(talk, post)
        talk.confirm(_("Extend it?"))
        return entered(register.extend(post, entry, ends))
    reason = talk.ask(_("Why is it cancelled?"), read_reason)
    talk.confirm(_("Cancel it?"))
    return entered(register.lift(post, entry, reason))


def _spoken(desk: Desk, talk: Talk) -> Done:
    event = register.spoken(ask_train(talk), talk.ask(_("What was the driver told?"), read_reason))
    return record(talk, desk.post, event, _("The driver has read it back correctly"))


def _import(desk: Desk, talk: Talk) -> Done:
    post = desk.post
    found = talk.ask(
        _("The file's path"), lambda text: read_warnings(Path(text.strip()).expanduser(), post.book)
    )
    talk.show(*map(event_words, found))
    talk.confirm(_("Add these warnings? In the file: {count}", count=len(found)))
    added = len(register.add_new(post, found))
    return Done(_("Added: {added}. Registered before: {old}.", added=added, old=len(found) - added))
