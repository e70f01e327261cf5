"""How a paper reaches the driver (323/EV 2-4), and the outbox for those sent electronically."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from budetojas.basics.clock import local
from budetojas.basics.errors import Objection, Refused
from budetojas.basics.language import _
from budetojas.basics.writing import remove, write_whole
from budetojas.blanks.blank import Blank
from budetojas.blanks.form import find_form
from budetojas.post.post import Post
from budetojas.rules.advice import Advice, Authorities
from budetojas.traffic.events import Authority, Entry
from budetojas.traffic.names import Delivery
from budetojas.traffic.words import DELIVERIES, parts_words

OUTBOX_FORMAT = 1


def deliveries(forms: Iterable[str], *, radio: bool = True) -> list[Delivery]:
    """The ways that all of these papers allow."""
    found = [find_form(name) for name in forms]
    if not found:
        return ["signal"]
    if found[0].name == "radio-order":
        return ["radio-order"]
    ways: dict[Delivery, bool] = {
        "paper": True,
        "dictation": radio and all(form.dictated for form in found),
        "electronic": all(form.electronic for form in found),
    }
    return [way for way, allowed in ways.items() if allowed]


def offers(advice: Advice) -> list[tuple[Authorities, Delivery]]:
    radio = advice.facts["radio"] == "yes"
    return [
        (parts, by)
        for parts in advice.authorities
        for by in deliveries((paper.form for paper in advice.papers(parts)), radio=radio)
    ]


def choose_delivery(
    advice: Advice, choice: Authorities | None, by: Delivery | None
) -> tuple[Authorities, Delivery]:
    """The alternative that was asked for. Left to us, it is paper where there is any."""
    every = offers(advice)
    if fitting := [o for o in every if choice in (None, o[0]) and by in (None, o[1])]:
        return min(fitting, key=lambda offer: offer[1] != "paper")
    allowed = "; ".join(f"{parts_words(parts)} ({_(DELIVERIES[way])})" for parts, way in every)
    clause = "323/EV 2" if by in ("dictation", "electronic") else advice.clauses[0]
    message = _("That is not allowed here. Choose from: {allowed}.", allowed=allowed)
    raise Refused([Objection(clause, message)])


def send(post: Post, entry: Entry, pdf: bytes) -> Path:
    """Writes the PDF and then its JSON, so that whoever sees the JSON finds the PDF whole."""
    path = outbox_file(post, entry, "pdf")
    write_whole(path, pdf)
    _write_json(post, entry, "issued")
    return path


def withdraw(post: Post, entry: Entry) -> None:
    """Turns a paper in the outbox into notice of its cancellation."""
    _write_json(post, entry, "cancelled")
    remove(outbox_file(post, entry, "pdf"))


def _paper(entry: Entry) -> tuple[Authority, Blank]:
    assert isinstance(entry.event, Authority) and entry.event.blank
    return entry.event, entry.event.blank


def outbox_file(post: Post, entry: Entry, suffix: str) -> Path:
    blank = _paper(entry)[1]
    return post.home.outbox / f"{entry.id}-{blank.form}-{blank.number}.{suffix}"


def _write_json(post: Post, entry: Entry, status: str) -> None:
    authority, blank = _paper(entry)
    data: dict[str, Any] = {
        "format": OUTBOX_FORMAT,
        "status": status,
        "id": entry.id,
        "station": post.book.name,
        "form": blank.form,
        "number": blank.number,
        "train": entry.train or None,
        "holder": authority.holder,
        "neighbour": authority.way.neighbour,
        "gauge": authority.way.gauge,
        "issued_at": local(entry.at).isoformat(),
        "officer": entry.officer,
        "training": blank.training,
        "text": blank.text,
        "pdf": outbox_file(post, entry, "pdf").name if status == "issued" else None,
    }
    text = json.dumps(data, ensure_ascii=False, indent=2)
    write_whole(outbox_file(post, entry, "json"), text.encode())
