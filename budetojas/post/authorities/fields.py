"""The values of a blank that only the officer can give."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from budetojas.basics.clock import read_clock_time
from budetojas.basics.errors import BadInput
from budetojas.basics.language import N_, _
from budetojas.basics.user_input import km_text, read_km, read_train, read_words, shown
from budetojas.station.book import Section

TRACK_EXCEPTIONS = {
    "divided-track": (
        "TNN 18.2.1",
        N_("Two multiple units of one direction, and a route signal divides the track"),
    ),
    "locomotive": (
        "TNN 18.2.3",
        N_("A light locomotive, banker or rail motor car, and this station is listed for it"),
    ),
    "works": (
        "TNN 18.2.3",
        N_("A service train from the closed section must come into the free part of the track"),
    ),
}
"""When a train may be let in onto an occupied track, each with its clause."""


@dataclass(frozen=True)
class Field:
    question: str
    read: Callable[[str], str]
    numeric: bool = True
    label: str = "{}"
    hint: str = ""
    optional: bool = False


def read_place(text: str, section: Section) -> str:
    return km_text(section.check_km(read_km(text)))


def _read_time(text: str) -> str:
    if time := read_clock_time(text):
        return f"{time:%H:%M}"
    raise BadInput(_("“{text}” is not a time. Write it like 14:05.", text=shown(text)))


def _read_notice(text: str) -> str:
    letter = text.strip().upper()
    if letter not in ("A", "B"):
        raise BadInput(_("A train carries notice A or B. Notice C goes alone: see `notice`."))
    return letter


def _read_exception(text: str) -> str:
    if text.strip().lower() not in TRACK_EXCEPTIONS:
        raise BadInput(
            _(
                "There is no exception “{name}”. Exceptions: {all}.",
                name=shown(text),
                all=", ".join(TRACK_EXCEPTIONS),
            )
        )
    return text.strip().lower()


def _read_trains(text: str) -> str:
    """`2341 14:05, 2342 14:40`, in the order given."""
    pairs = [item.split() for item in text.replace(";", ",").split(",") if item.strip()]
    if len(pairs) > 20 or any(len(pair) != 2 for pair in pairs):
        raise BadInput(_("List up to 20 trains with their times, like 2341 14:05, 2342 14:40."))
    return ", ".join(f"{read_train(train)} {_read_time(time)}" for train, time in pairs)


FIELDS = {
    "km": Field(N_("To which kilometre?"), str, label="{} km"),
    "locomotive": Field(N_("The locomotive's number"), lambda text: read_words(text, 20)),
    "purpose": Field(N_("For what purpose?"), lambda text: read_words(text, 200), numeric=False),
    "stalled": Field(N_("The number of the train that is to be helped"), read_train),
    "exception": Field(N_("Why may it be let in onto an occupied track?"), _read_exception),
    "notice": Field(N_("Which notice goes with it?"), _read_notice),
    "next_train": Field(N_("The number of the train that you will send next"), read_train),
    "next_time": Field(N_("When will that one leave?"), _read_time, hint=N_("HH:MM")),
    "until": Field(
        N_("Until when will it be out?"),
        lambda text: text.strip() and _read_time(text),
        hint=N_("HH:MM, or just Enter to write it in by hand"),
        optional=True,
    ),
    "trains": Field(
        N_("Which other trains are due in that time?"),
        _read_trains,
        hint=N_("Like 2341 14:05, 2342 14:40. Just Enter if none is."),
        optional=True,
    ),
}


def read_field(name: str, text: str, section: Section) -> str:
    if name not in FIELDS:
        raise BadInput(
            _("There is no field “{name}”. Fields: {all}.", name=shown(name), all=", ".join(FIELDS))
        )
    return read_place(text, section) if name == "km" else FIELDS[name].read(text)


def read_fields(fields: Mapping[str, str], section: Section) -> dict[str, str]:
    return {name: read_field(name, text, section) for name, text in fields.items()}
