"""The questions about a station's names, tracks and sections, and how their answers are read."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import digits, fold, km_text, read_count, read_km, read_words
from budetojas.paper.pdf.fonts import check_printable
from budetojas.rules.rulebook import rulebook
from budetojas.station.book import Section
from budetojas.tui.conversation import Talk

SECTION_KEYS = ("line", "block", "leaving", "running_time", "key_token")


def ask_genitive(talk: Talk, name: str) -> str:
    hint = _("As on a blank: iki Kazlų Rūdos stoties")
    return talk.ask(_("{name}: the name in the genitive", name=name), read_name, hint=hint)


def ask_km(talk: Talk, name: str, old: Sequence[float] = ()) -> list[float]:
    return talk.ask(
        _("{name}: its kilometres", name=name),
        read_range,
        numeric=True,
        default="-".join(map(km_text, old)),
        hint=_("From here to there, such as 112-100. Just Enter if you do not know."),
    )


def ask_main_tracks(talk: Talk, name: str, old: Section, line: str) -> list[str]:
    """Their names, with the one that our trains leave on first."""
    if line == old.line == "double":
        options = {road: _("Main track {road}", road=road) for road in sorted(old.roads)}
        options[""] = _("They have other names…")
        question = _("{name}: on which main track do our trains leave?", name=name)
        if chosen := talk.choose(question, options):
            return sorted(old.roads, key=lambda road: road != chosen)
    if line == "single":
        question = _("{name}: the main track's number", name=name)
        return talk.ask(question, partial(_read_roads, 1), numeric=True, default=old.roads[0])
    question = _("{name}: its two main tracks", name=name)
    hint = _("First the one that our trains leave on, such as II, I")
    return talk.ask(question, partial(_read_roads, 2), numeric=True, hint=hint)


def _read_roads(count: int, text: str) -> list[str]:
    if len(names := read_list(text)) != count:
        raise BadInput(_("Name one track on a single line, and two on a double line."))
    return names


def ask_tracks(talk: Talk, gauge: int, old: Sequence[str] = ()) -> list[dict[str, Any]]:
    names = talk.ask(
        _("The {gauge} mm tracks for trains", gauge=gauge),
        read_list,
        numeric=True,
        default=", ".join(old),
        hint="1, 2, 3",
    )

    def read_some(text: str) -> list[str]:
        some = read_list(text) if text.strip() else []
        for name in set(some) - set(names):
            raise BadInput(_("Track {track} is not among those that you gave.", track=name))
        return some

    without = names
    if gauge == 1520:
        hint = _("Just Enter if all have one")
        without = talk.ask(_("Which have no exit signal?"), read_some, numeric=True, hint=hint)
    return [{"name": name, "gauge": gauge, "exit_signal": name not in without} for name in names]


def ask_section_values(
    talk: Talk, name: str, keys: tuple[str, ...], block: str = ""
) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key in (key for key in SECTION_KEYS if key in keys):
        if key == "running_time":
            question = _("{name}: the running time in minutes", name=name)
            values[key] = talk.ask(question, _read_minutes, numeric=True, label="{} min")
        elif key == "key_token":
            options = {True: _("There is a key token"), False: _("There is no key token")}
            values[key] = values.get("block", block) != "telephone" and talk.choose(
                _("{name}: has the apparatus a key token?", name=name), options
            )
        elif key == "leaving":
            values[key] = ask_fact(talk, name, "direction", _("Which trains leave towards it?"))
        else:
            values[key] = ask_fact(talk, name, key)
    return values | (ask_wrong_track_limits(talk, name) if values.get("line") == "double" else {})


def ask_fact(talk: Talk, name: str, key: str, asked: str = "") -> str:
    fact = rulebook().facts[key]
    asked = asked or str(fact.question)
    answers = {value: str(answer) for value, answer in fact.answers.items()}
    return talk.choose(f"{name}: {asked[0].lower()}{asked[1:]}", answers)


def ask_wrong_track_limits(talk: Talk, name: str) -> dict[str, str]:
    """An end that the officer does not know is left as the book has it."""
    questions = {
        "wrong_track_limit_here": _(
            "{name}: where does the wrong track from it end here?", name=name
        ),
        "wrong_track_limit_there": _(
            "{name}: where does the wrong track to it end there?", name=name
        ),
    }
    options = {
        "limit-sign": _("At the „Stoties riba“ sign"),
        "entry-signal": _("At an entry signal"),
        "": _("I do not know"),
    }
    return {
        key: limit for key, asked in questions.items() if (limit := talk.choose(asked, options))
    }


def read_name(text: str) -> str:
    name = read_words(text, limit=40)
    check_printable([name])
    return name


def read_neighbour(text: str, taken: list[str]) -> str:
    if taken and not text.strip():
        return ""
    if fold(text) in map(fold, taken):
        raise BadInput(_("{name} is in the book already.", name=text.strip()))
    return read_name(text)


def read_list(text: str) -> list[str]:
    parts = text.split(",") if "," in text or not text.replace(" ", "").isdigit() else text.split()
    names = [read_name(part) for part in parts if part.strip()] or [read_name("")]
    return list({fold(name): name for name in names}.values())


def _read_minutes(text: str) -> int:
    if not 1 <= (minutes := read_count(text)) <= 600:
        raise BadInput(_("Give from 1 to 600 minutes."))
    return minutes


def read_range(text: str) -> list[float]:
    ends = [read_km(end) for end in digits(text).replace("–", "-").split("-") if text.strip()]
    if ends and (len(ends) != 2 or ends[0] == ends[1]):
        raise BadInput(_("Give the two ends, such as 100-112."))
    return ends
