"""Puts entries on paper, always after they are committed."""

from datetime import date
from pathlib import Path

from budetojas.basics.clock import day_and_time, day_of
from budetojas.basics.errors import BadInput
from budetojas.basics.files import write_whole
from budetojas.basics.language import _, speaking
from budetojas.paper.blank_pdf import CANCELLED, COPY, blank_pdf
from budetojas.paper.register_pdf import handover_pdf, register_pdf
from budetojas.post.amendments import authority_at, is_cancelled
from budetojas.post.delivery import send
from budetojas.post.post import Post
from budetojas.post.reading import day_register
from budetojas.traffic.events import Authority, Entry, Followup, Shift
from budetojas.traffic.registers import RegisterName


def print_issued(post: Post, entry: Entry) -> Path | None:
    """The original of a blank that has just been issued. None if the authority has no words."""
    if not (isinstance(entry.event, Authority) and entry.event.blank):
        return None
    blank = entry.event.blank
    pdf = blank_pdf([blank], post.settings.paper, [COPY] if entry.event.by_hand else [])
    if entry.event.delivery == "electronic" and not entry.event.by_hand:
        return send(post, entry, pdf)
    path = _path(post, entry, f"{blank.form}-{blank.number}")
    write_whole(path, pdf)
    return path


def reprint(post: Post, entry: int, to: Path | None = None) -> Path:
    """A blank again, marked as a copy and logged; or a handover."""
    found = post.entry(entry)
    if isinstance(found.event, Shift):
        return _print_handover(post, found, found.event, to)
    found, authority = authority_at(post, entry)
    if authority.blank is None:
        raise BadInput(_("Entry {entry} has no blank to print.", entry=entry))
    marks = [COPY, CANCELLED] if is_cancelled(post, entry) else [COPY]
    copy = post.enter(
        Followup(kind="reprint", entry=entry, train=found.train, subject=authority.name)
    )
    path = to or _path(post, copy, f"{authority.blank.form}-{authority.blank.number}-kopija")
    write_whole(path, blank_pdf([authority.blank], post.settings.paper, marks))
    return path


def print_register(
    post: Post, name: RegisterName, day: date, gauge: int | None = None, to: Path | None = None
) -> Path:
    with speaking("lt"):
        register = day_register(post, name, day, gauge)
        pdf = register_pdf(post.book.name, day, [register])
    suffix = f"-{register.gauge}" if register.gauge else ""
    path = to or post.home.printed / str(day) / f"{name}{suffix}.pdf"
    write_whole(path, pdf)
    return path


def _print_handover(post: Post, entry: Entry, shift: Shift, to: Path | None) -> Path:
    path = to or _path(post, entry, "perdavimas")
    with speaking("lt"):
        pdf = handover_pdf(post.book.name, day_and_time(entry.at), shift, entry.officer)
    write_whole(path, pdf)
    return path


def _path(post: Post, entry: Entry, name: str) -> Path:
    return post.home.printed / str(day_of(entry.entered)) / f"{entry.id}-{name}.pdf"
