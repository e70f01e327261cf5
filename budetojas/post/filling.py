"""Fills the papers of an authority from the situation and the officer's fields."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Protocol

from babel.dates import get_month_names

from budetojas.basics.clock import local
from budetojas.basics.errors import BadInput
from budetojas.basics.language import N_, _
from budetojas.basics.typed import km_text, read_km, shown
from budetojas.blanks.blank import GAUGE_STAMP, Blank
from budetojas.blanks.form import find_form
from budetojas.blanks.wording import say
from budetojas.post.post import Post
from budetojas.post.situation import Situation
from budetojas.rules.advice import Advice, Paper
from budetojas.station.book import Section


class Reader(Protocol):
    def __call__(self, text: str, section: Section) -> str: ...


@dataclass(frozen=True)
class Field:
    """A value of a blank that only the officer can give."""

    question: str
    read: Reader
    numeric: bool = False
    label: str = "{}"


def read_place(text: str, section: Section) -> str:
    return km_text(section.check_km(read_km(text)))


FIELDS = {"km": Field(N_("To which kilometre?"), read_place, numeric=True, label="{} km")}


def read_fields(fields: Mapping[str, str], section: Section) -> dict[str, str]:
    for name in fields.keys() - FIELDS.keys():
        raise BadInput(
            _("There is no field “{name}”. Fields: {all}.", name=shown(name), all=", ".join(FIELDS))
        )
    return {name: FIELDS[name].read(text, section) for name, text in fields.items()}


@dataclass(frozen=True)
class Filling:
    post: Post
    situation: Situation
    advice: Advice
    train: str
    fields: Mapping[str, str]
    at: datetime

    def blanks(self, papers: list[Paper]) -> list[Blank]:
        """The papers, under the numbers that they would take now."""
        blanks: list[Blank] = []
        for paper in papers:
            before = sum(blank.form == paper.form for blank in blanks)
            number = self.post.journal.next_number(series(paper.form, self.situation.section))
            blanks.append(self._blank(paper, number + before))
        return blanks

    def _blank(self, paper: Paper, number: int) -> Blank:
        section = self.situation.section
        form = find_form(paper.form, self.post.home.wording)
        other = next((road for road in section.roads if road != self.situation.way.road), "")
        marks = {
            "stamp": GAUGE_STAMP if section.gauge == 1435 else "",
            "training": self.post.book.training,
            "head_notes": tuple(say(note, other_track=other) for note in self.advice.head_notes),
        }
        values = {**self._values(paper), **self.fields, "number": str(number)}
        return form.fill(paper.words, values).model_copy(update=marks)

    def _values(self, paper: Paper) -> dict[str, str]:
        book, section, track = self.post.book, self.situation.section, self.situation.track
        limit = paper.words.get("limit", "")
        to = {"exit-signal": book, "post-signal": section.block_post}.get(limit) or section
        moment = local(self.at)
        return {
            "station": book.name,
            "own": book.genitive,
            "officer": self.situation.scene.state.officer,
            "year": f"{moment:%y}",
            "month": get_month_names("wide", locale="lt")[moment.month],
            "day": str(moment.day),
            "hour": f"{moment:%H}",
            "minute": f"{moment:%M}",
            "train": f"{self.train} stumtuvo" if paper.holder == "banker" else self.train,
            "track": track.name,
            "main_track": track.name if limit == "exit-signal" else self.situation.way.road,
            "neighbour": section.genitive,
            "to": to.genitive,
        }


def series(form: str, section: Section) -> str:
    """Each form is numbered by itself, and radio orders for each gauge (320/E 1.5)."""
    return f"{form}/{section.gauge}" if form == "radio-order" else form
