"""The line at the bottom of the desk, and what Enter would do with it."""

from textwrap import wrap

from textual.content import Content

from budetojas.basics.clock import day_and_time, day_of, hhmm
from budetojas.basics.errors import Problem
from budetojas.basics.language import _
from budetojas.post.queries.search_terms import read_search
from budetojas.post.recording.movement_line import picked_train, read_line
from budetojas.traffic.words import event_words
from budetojas.tui.desk import Desk
from budetojas.tui.widgets.pane import ALARM, KEY, QUIET, fitted, styled, typed_line


def entry_line(desk: Desk, width: int) -> list[Content]:
    """Always four rows, so that typing never moves the page."""
    book = desk.post.book
    first, last = (section.to[:3].lower() for section in (book.sections[0], book.sections[:2][-1]))
    example = _(
        "2341 · 2341 from {came} {track} · 2341 to {went} · 2341 reached · /2341 finds",
        came=last,
        went=first,
        track=next(
            track.name for track in book.tracks if track.gauge == book.sections[:2][-1].gauge
        ),
    )
    return [typed_line(desk.line, width, example), *_reading(desk, width), *[Content()] * 2][:4]


def message(desk: Desk) -> Content:
    return styled(desk.message.text, ALARM if desk.message.is_error else "$success")


def _reading(desk: Desk, width: int) -> list[Content]:
    line, post = desk.line.text.strip(), desk.post
    chosen = desk.view.cursor is not None
    if chosen or not line:
        keys = _("A number and Enter: its next step · ↑↓ an entry · PgUp PgDn a day")
        if chosen:
            keys = _("Enter opens the entry · Esc lets go")
        elif desk.view.search:
            keys = desk.view.search.reach(post) + _(" · Esc returns to today")
        elif desk.view.train:
            keys = _("↑↓ choose an entry · PgUp older, PgDn newer") + _(" · Esc returns to today")
        elif not desk.view.is_home:
            keys = _("↑↓ choose an entry · PgUp PgDn turn the day") + _(" · Esc returns to today")
        quiet = " · ".join(news.text for news in desk.news() if not news.urgent)
        return [fitted(keys, width, QUIET), fitted(quiet, width, QUIET)]
    if line.startswith("/"):
        return _unless_said(desk, _search_words(desk, line[1:]), width)
    if picked_train(line):
        said = _("Enter offers its next step. Or go on with “from”, “to” or “reached”.")
        return [fitted(said, width, QUIET)]
    try:
        event, remarks = read_line(post, line)
        review = post.review(event, remarks.at)
    except Problem as problem:
        return _unless_said(desk, str(problem), width)
    now = post.clock()
    at = remarks.at or now
    time = hhmm(at) if day_of(at) == day_of(now) else day_and_time(at)
    reading = Content.assemble(("Enter ", KEY), fitted(f"{time}  {event_words(event)}", width - 6))
    if unusual := [*review.objections, *(r for r in review.reminders if not r.routine)]:
        return [reading, *_rows(f"! {unusual[0]}", width, "$warning")]
    return [reading, *(row for r in review.reminders for row in _rows(f"✓ {r.message}", width))]


def _unless_said(desk: Desk, text: str, width: int) -> list[Content]:
    """Once Enter has failed, the same words stand above the line as its error."""
    rows = [] if text == desk.message.text else wrap(text, max(width, 8))
    return [fitted(row, width, QUIET) for row in rows]


def _search_words(desk: Desk, text: str) -> str:
    if not text:
        return _("Type a train, a neighbour, a form such as E-15, or any words")
    try:
        return _("Enter finds, on any day: {what}", what=read_search(desk.post.book, text))
    except Problem as problem:
        return str(problem)


def _rows(text: str, width: int, style: str = QUIET) -> list[Content]:
    """Two at the most."""
    first, *rest = wrap(text, max(width, 8))
    return [fitted(row, width, style) for row in (first, "  " + " ".join(rest)) if row.strip()]
