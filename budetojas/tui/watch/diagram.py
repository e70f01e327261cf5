"""The line from top to bottom, a column for each gauge. Characters tell all, without colour."""

from collections.abc import Iterator

from textual.content import Content

from budetojas.basics.clock import hhmm
from budetojas.basics.language import N_, _
from budetojas.line.view.board import LineView
from budetojas.line.view.notices import age_words
from budetojas.line.view.sections import Span, Track, Train
from budetojas.line.view.stations import Station
from budetojas.station.parts import Gauge
from budetojas.tui.watch.rows import Row
from budetojas.tui.widgets.pane import ALARM, KEY, QUIET, fitted, styled

CAUTION = "bold $warning"
STALE = "italic $text-muted"
COLOURS = {1520: "$success", 1435: "$primary"}

_NAMES = 27
_STAGES = {"consented": "({})", "authorised": "[{}]", "cancelled": "[x{}]", "moving": "{}"}
_WORKINGS = {
    "closed": ("x", N_("CLOSED"), ALARM),
    "no-communications": ("?", N_("NO COMMS"), ALARM),
    "telephone": ("t", N_("by telephone"), CAUTION),
}


class Diagram:
    def __init__(self, view: LineView, width: int) -> None:
        self._view = view
        self._names = min(_NAMES, width * 2 // 5)
        self._column = (width - self._names) // len(view.gauges)

    def heading(self) -> Content:
        gauges = (fitted(f"{gauge} mm", self._column, KEY) for gauge in self._view.gauges)
        return Content.assemble(fitted(_("Station"), self._names, KEY), *gauges)

    def row(self, row: Row) -> Content:
        view = self._view
        if not row.station:
            return Content(" " * (self._names + self._column * len(view.gauges)))
        station = view.stations[row.station]
        if not row.following:
            cells = (self._in_station(station, gauge) for gauge in view.gauges)
            return Content.assemble(self._name(station), *cells)
        officer = station.picture.officer if station.picture and row.of > 1 else ""
        under = fitted(f"  {officer}" if row.index == 0 else "", self._names - 1, QUIET)
        return Content.assemble(under, " ", *(self._on_line(row, gauge) for gauge in view.gauges))

    def _name(self, station: Station) -> Content:
        if station.heard is None:
            state, style = _("no word"), QUIET
        elif not station.is_live:
            state, style = _("silent {age}", age=age_words(self._view.now - station.heard)), CAUTION
        elif station.picture is None:
            state, style = _("unreadable"), CAUTION
        elif station.picture.alarms:
            state, style = _("ALARM"), ALARM
        elif not station.picture.officer:
            state, style = _("no officer"), CAUTION
        else:
            state, style = "", ""
        room = max(self._names - len(state) - 2, self._names // 3)
        name = fitted(station.name, room, "bold" if station.is_known else STALE)
        return name + fitted(f" {state}", self._names - room, style)

    def _in_station(self, station: Station, gauge: Gauge) -> Content:
        spans = (span for span in self._view.spans if span.gauge == gauge)
        own = [span.stations for span in spans if station.name in span.stations]
        if not own:
            return fitted("", self._column)
        is_listening = all(station.name in stations[1:-1] for stations in own)
        sign = ("○" if is_listening else "■") if station.is_known else "?"
        style = f"bold {COLOURS[gauge]}" if station.is_known else STALE
        standing = station.picture.standing if station.picture else ()
        marks = [
            Content.assemble((f"{each.track}: ", QUIET), (each.holds, style))
            for each in standing
            if each.gauge == gauge
        ]
        return self._cell(styled(sign, "" if station.is_known else CAUTION), marks)

    def _on_line(self, row: Row, gauge: Gauge) -> Content:
        span = self._view.span(row.station, row.following, gauge)
        if span is None:
            return fitted("", self._column)
        rails = Content.assemble(*(_rail(span, track) for track in span.tracks))
        marks = list(_marks(span, row))
        each = -(-len(marks) // row.of) or 1
        first = (row.of - -(-len(marks) // each)) // 2  # they stand in the middle of the stretch
        start = (row.index - first) * each
        return self._cell(rails, marks[start : start + each] if start >= 0 else [])

    def _cell(self, sign: Content, marks: list[Content]) -> Content:
        """Marks that have no room are counted."""
        room, shown = self._column - 4, list(marks)
        text = Content("  ").join(shown)
        while text.cell_length > room and len(shown) > 1:
            shown.pop()
            text = Content(" ").join([*shown, styled(f"+{len(marks) - len(shown)}", CAUTION)])
        line = sign.truncate(3, pad=True) + text
        return line.truncate(max(self._column - 1, 0), ellipsis=True, pad=True) + " "


def _rail(span: Span, track: Track) -> Content:
    if track.working in _WORKINGS:
        sign, _words, style = _WORKINGS[track.working]
        if track.working != "telephone" or not span.unheard:
            return styled(sign, style)
    if span.unheard:
        return styled("┊", CAUTION)
    return styled("┃", COLOURS[span.gauge]) if track.trains else styled("│", QUIET)


def _marks(span: Span, row: Row) -> Iterator[Content]:
    step = {row.station, row.following}
    here = [t for track in span.tracks for t in track.trains if set(t.between) == step]
    has_time = len(here) <= row.of and not (span.unheard or span.differences)
    is_differing = bool(span.differences)
    for train in here:
        yield _train(train, span.gauge, row, has_time=has_time) + styled(
            " ≠" * is_differing, CAUTION
        )
    for track in span.tracks:
        if track.working != "normal":
            _sign, words, style = _WORKINGS[track.working]
            yield styled(f"{track.name} " * (len(span.tracks) > 1) + _(words), style)
    if span.unheard:
        yield styled(_("not known"), CAUTION)
    elif is_differing and not here:
        yield styled(_("≠ ends differ"), CAUTION)


def _train(train: Train, gauge: Gauge, row: Row, *, has_time: bool) -> Content:
    arrow = "↕" if train.returns else "▼" if train.between[0] == row.station else "▲"
    text = _STAGES[train.stage].format(arrow + train.number)
    mark = styled(text, STALE if train.is_stale else f"bold {COLOURS[gauge]}")
    return mark + styled(f" {hhmm(train.since)}" if has_time else "", QUIET)
