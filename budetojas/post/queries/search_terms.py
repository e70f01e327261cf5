"""What a search of the journal asks for: how it is typed and worded, and which entries fit it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _, speaking
from budetojas.basics.user_input import digits, fold, read_train, read_words, shown, unaccented
from budetojas.blanks.form import form_names
from budetojas.station.book import Book
from budetojas.traffic.events import Authority, Entry, Event, Followup, MainTrack, Notice, Reported
from budetojas.traffic.words import entry_words, part_words, remarks_words

WORDS_LIMIT = 200

_NUMBER = "[1-9][0-9]{0,4}[A-Za-z]{0,4}"
_TRAIN = re.compile(f"0*({_NUMBER}(?:/{_NUMBER})?)")
_QUOTES = '"„“”'


@dataclass(frozen=True)
class Search:
    """An entry must fit every part that is given."""

    train: str = ""
    neighbour: str = ""
    gauge: int | None = None
    form: str = ""
    words: str = ""
    day: date | None = None

    @property
    def is_train_alone(self) -> bool:
        return bool(self.train) and self == Search(train=self.train)

    def __str__(self) -> str:
        gauge = f" {self.gauge} mm" if self.gauge else ""
        parts = (
            self.train and _("train {train}", train=self.train),
            self.neighbour and _("neighbour {name}", name=self.neighbour + gauge),
            self.form and _("form {form}", form=part_words(self.form)),
            self.words and _("words “{words}”", words=self.words),
            str(self.day or ""),
        )
        return ", ".join(filter(None, parts))

    def fits(self, entry: Entry) -> bool:
        """All but the train and the day, which the journal's indexes settle."""
        if self.neighbour and not self._is_with_neighbour(entry.event):
            return False
        if self.form and self.form not in _forms_of(entry.event):
            return False
        text = _readable(entry) if self.words else ""
        return all(pattern.search(text) for pattern in self._patterns)

    def _is_with_neighbour(self, event: Event) -> bool:
        if isinstance(event, Reported):
            return self.neighbour in event.to and self.gauge is None
        return any(
            way.neighbour == self.neighbour and self.gauge in (None, way.gauge)
            for way in _ways_of(event)
        )

    @cached_property
    def _patterns(self) -> list[re.Pattern[str]]:
        """A number is matched whole, or “points 5” would find every train with a 5 in it."""
        return [
            re.compile(
                r"(?<!\d)" * word[0].isdigit() + re.escape(word) + r"(?!\d)" * word[-1].isdigit()
            )
            for word in _plain(self.words).split()
        ]


def _plain(text: str) -> str:
    return unaccented(text).replace("ł", "l")


def _readable(entry: Entry) -> str:
    texts = [entry.note, entry.reason, entry.officer]
    for language in ("lt", "en"):
        with speaking(language):
            texts += [entry_words(entry), *(remarks_words(entry) if entry.irregular else ())]
    return _plain(" ".join(texts))


def _ways_of(event: Event) -> Iterator[MainTrack]:
    """Whatever its fields are called, so that a new kind of entry is found too."""
    for value in vars(event).values():
        held = tuple(value.values()) if isinstance(value, dict) else value
        for each in held if isinstance(held, tuple | list) else (held,):
            if isinstance(each, MainTrack):
                yield each


def _forms_of(event: Event) -> tuple[str, ...]:
    """A bilingual blank also goes by the name of its Lithuanian form."""
    name = ""
    if isinstance(event, Authority) and event.blank:
        name = event.blank.form
    elif isinstance(event, Followup):
        name = event.subject.partition(" Nr. ")[0]
    elif isinstance(event, Notice):
        name = "E-16"
    return name, name.rstrip("RL")


def run_numbers(train: str) -> set[str]:
    """The digits of each half, by which `3270SV` and `8001/8002` are known."""
    return set(re.findall("[0-9]+", train))


def read_sought_train(text: str) -> str:
    match = _TRAIN.fullmatch(text.strip())
    return match[1].upper() if match else read_train(text)


def read_form(text: str) -> str:
    forms, wanted = (*form_names(), "radio-order"), (fold(text), fold(digits(text)))
    for form in forms:
        if any(fold(form) in (each, f"e{each}") for each in wanted):
            return form
    raise BadInput(
        _("There is no form “{name}”. Forms: {all}.", name=shown(text), all=", ".join(forms))
    )


def read_neighbour(book: Book, text: str, *, by_prefix: bool = True) -> str:
    """Two sections of one name lead to one neighbour."""
    wanted = fold(text)
    names = {s.to for s in book.sections if wanted in (fold(s.to), fold(s.genitive))}
    if by_prefix and wanted and not names:
        names = {s.to for s in book.sections if fold(s.to).startswith(wanted)}
    if len(names) != 1:
        raise BadInput(
            _(
                "“{name}” names no one neighbour. Give one of {all}, or search for it as words.",
                name=shown(text),
                all=", ".join(dict.fromkeys(section.to for section in book.sections)),
            )
        )
    return names.pop()


def read_sought_words(text: str) -> str:
    words = read_words(text, WORDS_LIMIT) if text.strip() else ""
    if not _plain(words).strip():
        raise BadInput(_("There is nothing to search for. Type a word or a number."))
    return words


def read_search(book: Book, text: str) -> Search:
    """What follows `/` at the desk: a train, a form, a neighbour, or else words."""
    text = text.strip()
    number = digits(text)
    # On the Lithuanian top row “šaka” would be train 6AKA, and “šį” is still train 65.
    if _TRAIN.fullmatch(text) or re.fullmatch(r"[0-9]+(/[0-9]+)?|[0-9]{3}.*", number):
        with suppress(BadInput):
            return Search(train=read_sought_train(number))
    if text.startswith(tuple(_QUOTES)):
        return Search(words=read_sought_words(text.strip(_QUOTES)))
    if not number[:1].isdigit():
        with suppress(BadInput):
            return Search(form=read_form(text))
    with suppress(BadInput):
        return Search(neighbour=read_neighbour(book, text, by_prefix=False))
    return Search(words=read_sought_words(text))
