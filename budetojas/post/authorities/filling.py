"""Fills the papers of an authority from the book, the journal and the officer's fields."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Literal

from budetojas.basics.clock import hhmm, local, read_coming
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _, speaking
from budetojas.basics.user_input import km_text
from budetojas.blanks.blank import GAUGE_STAMP, Blank
from budetojas.blanks.form import Form, find_form, form_names
from budetojas.blanks.wording import NoticeWording, PurposeWording, Tongues, load_wording, say
from budetojas.post.authorities.fields import FIELDS
from budetojas.post.authorities.table_rows import (
    SlipWording,
    certificate_rows,
    journey_rows,
    slip_rows,
)
from budetojas.post.post import Post
from budetojas.post.queries.overview import calls_between
from budetojas.rules.advice import Paper
from budetojas.rules.figures import SLIP_VALIDITY
from budetojas.rules.rulebook import FormName
from budetojas.station.book import BlockPost, Book, Section
from budetojas.traffic.events import MainTrack
from budetojas.traffic.guards import Reminder
from budetojas.traffic.journey import Journey, Other, others
from budetojas.traffic.state import Registered
from budetojas.traffic.warnings import for_slip

Variant = Literal["lithuanian", "russian", "polish"]

SUFFIXES: dict[Variant, str] = {"lithuanian": "", "russian": "R", "polish": "L"}
_LANGUAGES: dict[Variant, str] = {"lithuanian": "lt", "russian": "ru", "polish": "pl"}
_TO_A_KILOMETRE: frozenset[FormName] = frozenset({"E-13", "E-14"})
_BANKER = {"lt": "{} stumtuvo", "ru": "{} (толкача)", "pl": "{} (popychacza)"}
_SECTION = {"lt": "{}–{} tarpstotis.", "ru": "Перегон {}–{}.", "pl": "Szlak {}–{}."}


@dataclass
class Filling:
    """One set of papers. Filling them also tells what it `wanted` and has to remind of."""

    post: Post
    section: Section
    way: MainTrack
    train: str
    at: datetime
    track: str = ""
    fields: Mapping[str, str] = field(default_factory=dict)
    head_notes: tuple[str, ...] = ()
    variant: Variant | None = None

    wanted: list[str] = field(default_factory=list)
    reminders: list[Reminder] = field(default_factory=list)
    warnings: list[Registered] = field(default_factory=list)
    until: datetime | None = None  # of the paper last filled
    journey: Journey | None = None  # if more is known of it than the journal tells
    others: list[Other] = field(default_factory=list)
    ends: list[datetime | None] = field(default_factory=list)  # the `until` of each paper

    def blanks(self, papers: list[Paper], number: int | None = None) -> list[Blank]:
        """The papers, under the numbers that they would take now, or from a given one."""
        blanks: list[Blank] = []
        for paper in papers:
            form, variant = self._form(paper)
            first = number or self.post.journal.next_number(series(form.name, self.section))
            before = sum(blank.form == form.name for blank in blanks)
            blanks.append(self._blank(form, paper, variant, first + before))
            self.ends.append(self.until)
        suffix = SUFFIXES[self.variant or "lithuanian"]
        if papers and suffix and all(b.form == p.form for b, p in zip(blanks, papers, strict=True)):
            raise BadInput(self.reminders[0].message)
        return blanks

    def _form(self, paper: Paper) -> tuple[Form, Variant]:
        """The bilingual form where there is one that can say it (323/EV 15), else the plain one."""
        variant = self.variant or self.section.border or "lithuanian"
        plain, name = find_form(paper.form, self.post.home.wording), paper.form + SUFFIXES[variant]
        if name == paper.form or not (paper.form.startswith("E-") or self.variant):
            return plain, "lithuanian"
        if name not in form_names():
            message = _(
                "There is no {name}. Use the Lithuanian {form}.", name=name, form=plain.name
            )
        elif find_form(name).cannot_say(self._words(paper)):
            message = _(
                "{name} has no words for this. Use the Lithuanian {form}.",
                name=name,
                form=plain.name,
            )
        else:
            return find_form(name), variant
        self.reminders.append(Reminder(plain.source, message))
        return plain, "lithuanian"

    def _words(self, paper: Paper) -> dict[str, str]:
        road = self.post.state.road(self.way)
        is_out = any(claim.outward and claim.stage == "moving" for claim in road.claims)
        previous = "known" if road.has_delivered and not is_out else "unknown"
        issuer = "post" if self.post.book.kind == "block-post" else "station"
        return {**paper.words, "previous": previous, "issuer": issuer, "line": self.section.line}

    def _blank(self, form: Form, paper: Paper, variant: Variant, number: int) -> Blank:
        rows, notes = self._table(paper, variant)
        self._remind_of_the_limit(form, paper)
        values = {**self.fields, **self._values(paper, "lithuanian"), "number": str(number)}
        if variant != "lithuanian":
            values |= {f"foreign.{key}": text for key, text in self._values(paper, variant).items()}
        other = next((road for road in self.section.roads if road != self.way.road), "")
        blank = form.fill(self._words(paper), values).model_copy(
            update={
                "stamp": GAUGE_STAMP if self.section.gauge == 1435 else "",
                "training": self.post.book.training,
                "head_notes": tuple(say(note, other_track=other) for note in notes),
                "rows": tuple(rows),
            }
        )
        for gap in blank.open_gaps:
            if gap.startswith("until_") and paper.form == "E-21":
                continue  # it is left for the officer's pen
            if gap not in FIELDS:
                raise BadInput(
                    _("The wording has the unknown gap “{gap}”. Put its file right.", gap=gap)
                )
            self._field(gap)
        return blank

    def _remind_of_the_limit(self, form: Form, paper: Paper) -> None:
        """Tells where the station limit on a paper is a guess, or is not the one that is meant."""
        boundary = paper.words.get("boundary")
        to_their_sign = paper.form == "E-13" and paper.words.get("limit") == "limit-sign"
        if (
            self.section.line == "double"
            and (to_their_sign or boundary == "limit-sign")
            and not self.section.wrong_track_limit(here=not to_their_sign)
        ):
            message = _(
                "The station book does not say whether this track ends at an entry signal or at "
                "the „Stoties riba“ sign at {station}. The sign is assumed. Check it.",
                station=self.section.to if to_their_sign else self.post.book.name,
            )
            self.reminders.append(Reminder("TNN 16.2", message))
        if not boundary:
            return
        if paper.form == "E-22":
            unsaid = self._pushing_back(paper) == "push-back"
        else:
            unsaid = "boundary" not in form.choices
        if unsaid and boundary == "limit-sign":
            message = _(
                "This post's own wording does not single out the „Stoties riba“ sign. "
                "Tell the driver that the sign is the station limit on this track."
            )
            self.reminders.append(Reminder("TNN 16.2", message))

    def _field(self, name: str) -> str:
        if name not in self.fields and name not in self.wanted:
            self.wanted.append(name)
        return self.fields.get(name, "")

    def _values(self, paper: Paper, variant: Variant) -> dict[str, str]:
        book, section, tongue = self.post.book, self.section, _LANGUAGES[variant]

        def named(place: Book | Section | BlockPost, *, genitive: bool = False) -> str:
            """Only Lithuanian declines the name: the other two say “the station N”."""
            plain = place.to if isinstance(place, Section) else place.name
            if variant == "lithuanian":
                return place.genitive if genitive else plain
            return getattr(place, variant, None) or plain

        limit = paper.words.get("limit", "")
        to = {"exit-signal": book, "post-signal": section.block_post}.get(limit) or section
        values = {
            "station": named(book),
            "own": named(book, genitive=True),
            "neighbour": named(section, genitive=True),
            "to": named(to, genitive=True),
            "section": f"{named(book)}–{named(section)}",
            "of_section": f"{named(book, genitive=True)}–{named(section, genitive=True)}",
            "officer": self.post.state.officer,
            "train": _BANKER[tongue].format(self.train) if paper.holder == "banker" else self.train,
            "track": self.track,
            "main_track": self.track if limit == "exit-signal" else self.way.road,
            **dated(self.at, tongue),
        }
        if self.until:
            values |= {f"until_{key}": text for key, text in dated(self.until, tongue).items()}
        if paper.form == "E-22":
            values |= self._purpose(paper, values, tongue)
        if paper.form == "E-16":
            values["notice"] = self._notice(tongue)
        return values

    def _pushing_back(self, paper: Paper) -> str:
        """The purpose that names the one limit, unless the post's own wording lacks it."""
        purpose = self.fields.get("purpose", "push-back")
        exact = f"push-back-to-{paper.words.get('boundary')}"
        return (
            exact if purpose == "push-back" and exact in purposes(self.post).purposes else purpose
        )

    def _purpose(self, paper: Paper, values: dict[str, str], tongue: str) -> dict[str, str]:
        """A standard purpose by its name, or the officer's own words."""
        found, pushing_back = {}, paper.words.get("limit") == "back"
        if pushing_back and self.section.km:
            found["km"] = self.fields.get("km") or km_text(self.section.km[0])
        purpose = self._pushing_back(paper) if pushing_back else self._field("purpose")
        if standard := purposes(self.post).purposes.get(purpose):
            wording = standard.in_(tongue)
            stalled = self._field("stalled") if "{stalled}" in wording else ""
            purpose = say(
                wording, own=values["own"], neighbour=values["neighbour"], stalled=stalled
            )
        return found | {"purpose": purpose}

    def _notice(self, tongue: str) -> str:
        letter = self._field("notice")
        if not letter:
            return ""
        wording: Tongues = getattr(
            load_wording("notices", NoticeWording, self.post.home.wording), letter
        )
        following = {
            key: self._field(key) if letter == "B" else "" for key in ("next_train", "next_time")
        }
        return say(wording.in_(tongue), time=hhmm(self.at), train=self.train, **following)

    def _table(
        self, paper: Paper, variant: Variant
    ) -> tuple[list[tuple[str, ...]], tuple[str, ...]]:
        """The rows of a slip or a certificate, and the notes across the top of the paper."""
        self.until = None
        if paper.form == "E-21":
            self.until = self._until()
            due = self._due(self.until or self.at + SLIP_VALIDITY)
            with speaking("lt"):
                return certificate_rows(self.post.state, self.section, due), ()
        if paper.form in _TO_A_KILOMETRE and paper.words.get("limit") == "km":
            return [], (*self.head_notes, self._section_note(paper, variant))
        if paper.form != "E-20":
            return [], self.head_notes
        name = f"{self.post.book.genitive}–{self.section.genitive}"
        return self._slip(paper, variant), (f"{name} tarpstotis, {self.way.road} kelias",)

    def _slip(self, paper: Paper, variant: Variant) -> list[tuple[str, ...]]:
        state, extra = self.post.state, paper.words.get("slip")
        journey = self.journey or self.post.scene().journey(self.train, self.way)
        if extra == "trolley-stops":
            journey = journey.stopping(self._field("km"), self._until())
        self.warnings = for_slip(state, journey, self.at)
        self.others = others(state, journey, self.at)
        self.until = self.at + SLIP_VALIDITY
        if self.warnings[1:] and self.section.kilometres_rise is None:
            message = _(
                "The station book does not say which way the kilometres run. Check the order."
            )
            self.reminders.append(Reminder("323/EV 32", message))
        tongues = tuple(dict.fromkeys(("lt", _LANGUAGES[variant])))
        wording = SlipWording(purposes(self.post).slip, tongues)
        rows = journey_rows(journey, self.others, wording, self.at)
        if journey.place_unknown or extra == "place-unknown":
            rows.insert(0, ("", "", "", "", wording.line("place-unknown")))
        rows += slip_rows(self.warnings, wording)
        return rows or [("", "", "", "", wording.line("none"))]

    def _section_note(self, paper: Paper, variant: Variant) -> str:
        """A permit to a kilometre strikes the station, yet the driver must check the section
        (Rinkinys 2.4)."""
        halves: tuple[Variant, ...] = ("lithuanian", variant)
        names = {_LANGUAGES[half]: self._values(paper, half) for half in halves}
        return " / ".join(
            _SECTION[tongue].format(values["own"], values["neighbour"])
            for tongue, values in names.items()
        )

    def _due(self, until: datetime) -> list[tuple[str, str]]:
        """The timetable's trains, by when they enter the section, and any that the officer adds."""
        book, running = self.post.book, timedelta(minutes=self.section.running_time)
        entering = [
            (moment, call.train)
            for call in calls_between(self.post, self.at - running, until + running)
            for moment, name in (
                (call.departs, call.went),
                (call.arrives and call.arrives - running, call.came),
            )
            if moment
            and self.at - running <= moment <= until
            and (name is None or book.section_for(name, call.track) == self.section)
        ]
        added = (item.split() for item in self._field("trains").split(", ") if item)
        return [(train, hhmm(moment)) for moment, train in sorted(entering)] + [
            (t, time) for t, time in added
        ]

    def _until(self) -> datetime | None:
        """The end of the work, which only the officer can give (323/EV 17)."""
        if text := self._field("until"):
            return read_coming(text, self.at)
        message = _("The end of the work was not given. Write it on the paper by hand.")
        if (reminder := Reminder("323/EV 17", message)) not in self.reminders:
            self.reminders.append(reminder)
        return None


def purposes(post: Post) -> PurposeWording:
    return load_wording("purposes", PurposeWording, post.home.wording)


def dated(moment: datetime, tongue: str) -> dict[str, str]:
    from babel.dates import get_month_names

    moment = local(moment)
    return {
        "date": f"{moment:%Y-%m-%d}",
        "year": f"{moment:%y}",
        "month": get_month_names("wide", locale=tongue)[moment.month],
        "month_number": f"{moment:%m}",
        "day": str(moment.day),
        "hour": f"{moment:%H}",
        "minute": f"{moment:%M}",
    }


def series(form: str, section: Section) -> str:
    """Each form is numbered by itself, and radio orders for each gauge (320/E 1.5)."""
    return f"{form}/{section.gauge}" if form == "radio-order" else form
