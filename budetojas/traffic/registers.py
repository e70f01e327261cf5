"""The registers and their columns. `REGISTERS`, at the end, is the one list of them.

The E-2's rows are built in `e2.py`, and its headings are in `data/wording/e2.toml`.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

from budetojas.basics.clock import hhmm
from budetojas.basics.language import N_, _
from budetojas.basics.values import Phrase, Value
from budetojas.station.book import Gauge
from budetojas.traffic import e2, station_registers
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
from budetojas.traffic.warning_words import place_name
from budetojas.traffic.words import MESSAGES, entry_words, event_words, remarks_words, sentence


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
        return _(REGISTERS[self.name].title) + (f", {self.gauge} mm" if self.gauge else "")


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
    lines = REGISTERS[name].lines
    for entry in entries:
        listed = [line for line in lines(entry) if line[0] in (gauge, _BOTH)]
        if not (listed and belongs(entry)):
            continue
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
        for _gauge, number, place, text in listed:
            cells = (hhmm(entry.at), number, place, "; ".join([text, *remarks]))
            rows.append(RegisterRow(cells, (entry,), bool(strikes)))
    if not REGISTERS[name].for_each_gauge:
        return Register(name, None, (_("Time"), _("Entry"), _("Place"), _("Contents")), tuple(rows))
    return Register(name, gauge, (_("Time"), _("No."), _("Section"), _("Contents")), tuple(rows))


def _followups(entries: list[Entry], kind: str) -> list[Followup]:
    return [e.event for e in entries if isinstance(e.event, Followup) and e.event.kind == kind]


_Listed = Iterator[tuple[int, str, str, str]]
_BOTH = 0  # in place of a gauge


def _telephonograms(entry: Entry) -> _Listed:
    if isinstance(gram := entry.event, Telephonogram):
        gist = sentence(_(MESSAGES[gram.message], train=gram.train))
        way = (
            _("sent: {name}", name=gram.way) if gram.sent else _("received: {name}", name=gram.way)
        )
        yield gram.way.gauge, str(gram.number), way, f"{gist}. {gram.text}"


def _orders(entry: Entry) -> _Listed:
    """An order is registered wherever its number was entered."""
    event = entry.event
    if isinstance(event, DispatcherOrder):
        yield event.gauge, event.order, "", event.text
    elif isinstance(event, WorkingChange) and event.order:
        way = event.ways[0]
        yield way.gauge, event.order, way.neighbour, event_words(event)
    elif isinstance(event, Authority) and not event.issued_with:
        for ground in event.grounds:
            if ground.numbered:
                text = f"{event.train}: {ground.text}"
                yield event.way.gauge, ground.reference, event.way.neighbour, text


def _radio_orders(entry: Entry) -> _Listed:
    event = entry.event
    if isinstance(event, Authority) and event.blank and event.form == "radio-order":
        words = (line.unstruck for line in event.blank.sheet if line.style in ("text", "sign"))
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
        gauge = warning.way.gauge if warning.way else warning.gauge
        for each in (gauge,) if gauge else get_args(Gauge):
            yield each, str(entry.number), place_name(warning), text


def _inside(name: RegisterName) -> Callable[[Entry], _Listed]:
    def lines(entry: Entry) -> _Listed:
        registers, place = station_registers.listing(entry.event)
        if name in registers:
            yield _BOTH, str(entry.id), place, event_words(entry.event)

    return lines


@dataclass(frozen=True)
class RegisterKind:
    title: str
    lines: Callable[[Entry], _Listed]  # for an entry: each line's gauge, number, section and text
    for_each_gauge: bool = True  # 320/E 1.5


REGISTERS: dict[RegisterName, RegisterKind] = {
    "e2": RegisterKind(  # both gauges share it (320/E 1.6), and `e2.page` makes its rows
        N_("Train movement journal E-2"), lambda entry: iter(()), for_each_gauge=False
    ),
    "telephonograms": RegisterKind(N_("Telephonogram journal"), _telephonograms),
    "orders": RegisterKind(N_("Dispatcher's orders"), _orders),
    "radio-orders": RegisterKind(N_("Officer's radio orders"), _radio_orders),
    "warnings": RegisterKind(N_("Warnings register"), _warnings),
    "inspection": RegisterKind(N_("Inspection journal"), _inside("inspection"), False),
    "works": RegisterKind(N_("Works"), _inside("works"), False),
    "securing": RegisterKind(N_("Brake shoes"), _inside("securing"), False),
    "shunting": RegisterKind(N_("Shunting and wagons"), _inside("shunting"), False),
    "trains": RegisterKind(N_("Checks of trains"), _inside("trains"), False),
}
"""The desk, the `register` command and the export all go by this table."""

TITLES = {name: kind.title for name, kind in REGISTERS.items()}
