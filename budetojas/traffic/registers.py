"""The registers as tables: E-2, telephonograms, the dispatcher's orders and radio orders."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from budetojas.basics.clock import hhmm
from budetojas.basics.language import N_, _
from budetojas.basics.values import Phrase, Value
from budetojas.traffic import e2
from budetojas.traffic.events import (
    Authority,
    DispatcherOrder,
    Entry,
    Followup,
    LineWarning,
    Telephonogram,
    WorkingChange,
)
from budetojas.traffic.names import RegisterName
from budetojas.traffic.words import MESSAGES, entry_words, event_words, remarks_words, sentence

TITLES: dict[RegisterName, str] = {
    "e2": N_("Train movement journal E-2"),
    "telephonograms": N_("Telephonogram journal"),
    "orders": N_("Dispatcher's orders"),
    "radio-orders": N_("Officer's radio orders"),
    "warnings": N_("Warnings register"),
}


class E2Wording(Value):
    columns: tuple[Phrase, Phrase, Phrase, Phrase, Phrase, Phrase, Phrase, Phrase, Phrase, Phrase]


@dataclass(frozen=True)
class RegisterRow:
    cells: tuple[str, ...]
    entries: tuple[Entry, ...]
    struck: bool = False


@dataclass(frozen=True)
class Register:
    """A table whose last column is free text."""

    name: RegisterName
    gauge: int | None
    columns: tuple[str, ...]
    rows: tuple[RegisterRow, ...]

    @property
    def title(self) -> str:
        return _(TITLES[self.name]) + (f", {self.gauge} mm" if self.gauge else "")


def e2_register(rows: Sequence[e2.Row], wording: E2Wording) -> Register:
    made = (RegisterRow(tuple(row.cells()), tuple(row.entries), row.struck) for row in rows)
    return Register("e2", None, tuple(map(str, wording.columns)), tuple(made))


def register(
    name: RegisterName, gauge: int, entries: Sequence[Entry], belongs: Callable[[Entry], bool]
) -> Register:
    """One gauge's register: 320/E 1.5 keeps the two apart."""
    later: dict[int | None, list[Entry]] = {}
    for entry in entries:
        later.setdefault(entry.corrects or entry.refers, []).append(entry)
    rows = []
    for entry in filter(belongs, entries):
        about = later.get(entry.id, [])
        strikes = [
            other
            for other in about
            if other.corrects or other.event.kind in ("cancellation", "warning-lifted")
        ]
        remarks = [
            *remarks_words(entry),
            *(_("read back: {by}", by=f.by) for f in _followups(about, "read-back")),
            *(entry_words(other) for other in about if other.event.kind == "receipt"),
            *(_("VOID: {reason}", reason=strike.reason) for strike in strikes),
        ]
        for own_gauge, number, place, text in _LISTERS[name](entry):
            if own_gauge == gauge:
                cells = (hhmm(entry.at), number, place, "; ".join([text, *remarks]))
                rows.append(RegisterRow(cells, (entry,), bool(strikes)))
    return Register(name, gauge, (_("Time"), _("No."), _("Section"), _("Contents")), tuple(rows))


def _followups(entries: list[Entry], kind: str) -> list[Followup]:
    return [e.event for e in entries if isinstance(e.event, Followup) and e.event.kind == kind]


_Listed = Iterator[tuple[int, str, str, str]]


def _telephonograms(entry: Entry) -> _Listed:
    if isinstance(gram := entry.event, Telephonogram):
        gist = sentence(_(MESSAGES[gram.message], train=gram.train))
        way = (
            _("sent: {name}", name=gram.way) if gram.sent else _("received: {name}", name=gram.way)
        )
        yield gram.way.gauge, str(gram.number), way, f"{gist}. {gram.text}"


def _orders(entry: Entry) -> _Listed:
    """An order is registered wherever its number was entered."""
    match event := entry.event:
        case DispatcherOrder():
            yield event.gauge, event.order, "", event.text
        case WorkingChange() if event.order:
            way = event.ways[0]
            yield way.gauge, event.order, way.neighbour, event_words(event)
        case Authority(issued_with=None):
            for ground in event.grounds:
                if ground.numbered:
                    text = f"{event.train}: {ground.text}"
                    yield event.way.gauge, ground.reference, event.way.neighbour, text


def _radio_orders(entry: Entry) -> _Listed:
    event = entry.event
    if isinstance(event, Authority) and event.blank and event.blank.form == "radio-order":
        words = (line.standing for line in event.blank.sheet if line.style in ("text", "sign"))
        yield (
            event.way.gauge,
            str(event.blank.number),
            str(event.way),
            " ".join(words).strip(),
        )


def _warnings(entry: Entry) -> _Listed:
    if isinstance(warning := entry.event, LineWarning):
        cause = f"323/EV {warning.cause}" if warning.cause else ""
        text = "; ".join(filter(None, (event_words(warning), cause, warning.requester)))
        yield warning.way.gauge, str(entry.number), warning.way.neighbour, text


_LISTERS: dict[RegisterName, Callable[[Entry], _Listed]] = {
    "telephonograms": _telephonograms,
    "orders": _orders,
    "radio-orders": _radio_orders,
    "warnings": _warnings,
}
