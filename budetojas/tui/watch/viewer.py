"""The pages of the line's view and its keys. `line watch` and the desk both show it."""

from collections import Counter
from dataclasses import dataclass
from datetime import timedelta
from textwrap import wrap
from typing import Literal

from textual.content import Content

from budetojas.basics.clock import Clock
from budetojas.basics.language import N_, _
from budetojas.line.view.board import Board, LineView
from budetojas.line.view.notices import Kind, Notice, age_words, notices, scope_words
from budetojas.line.view.strokes import HISTORY
from budetojas.tui.watch.diagram import CAUTION, STALE, Diagram
from budetojas.tui.watch.graph import Graph
from budetojas.tui.watch.rows import Row, rows_of
from budetojas.tui.widgets.pane import ALARM, KEY, QUIET, fitted, hanging, styled

WIDE = 130
"""From this many columns on, the graph stands beside the diagram."""

Page = Literal["line", "graph", "notices"]

_PAGES: dict[Page, str] = {"line": N_("Line"), "graph": N_("Graph"), "notices": N_("Notices")}
_PERIODS = tuple(timedelta(minutes=each) for each in (15, 30, 60, 120, 240, 480, 720))
_SIGNS: dict[Kind, tuple[str, str]] = {
    "alarm": ("!", ALARM),
    "silence": ("?", CAUTION),
    "difference": ("≠", CAUTION),
    "working": ("x", ""),
    "works": ("~", ""),
    "remark": ("·", QUIET),
}
_DIAGRAM, _NAMES = 75, 14  # columns beside the graph


def legend() -> str:
    return _(
        "▼2342  ▲2341  the way that it runs, and since when    ↕2341  will come back\n"
        "(▼2342)  consent    [▼2342]  authority    [x▼2342]  cancelled\n"
        "■  station    ○  it only listens    2: 2341  stands on track 2\n"
        "│  no train by either end's word    ┃  taken    ││  two main tracks\n"
        "x  closed    t  by telephone    ≠  the two ends tell different things\n"
        "┊ and ?  not known: an end is silent or has no post. It may not be free.\n"
        "In the graph, a dotted line is reckoned from the running time.\n"
        "This view gives no authority, and is no ground for one."
    )


@dataclass
class Viewer:
    board: Board
    clock: Clock
    page: Page = "line"
    top: int = 0  # the first row on show
    period: timedelta = timedelta(hours=2)
    back: timedelta = timedelta()
    _room: int = 1
    _has_graph: bool = False

    def press(self, name: str) -> None:
        rows = {"up": -1, "down": 1, "pageup": -self._room, "pagedown": self._room}
        if name in ("tab", "shift+tab"):
            pages = list(_PAGES)
            self.page = pages[(pages.index(self.page) + (1 if name == "tab" else -1)) % len(pages)]
            self.top = 0
        elif name in rows:
            self.top += rows[name]
        elif name == "home":
            self.top, self.back = 0, timedelta()
        elif name == "end":
            self.top = 1_000_000
        elif name in ("left", "right"):
            self.back += self.period / (4 if name == "left" else -4)
        elif name in ("plus", "equals_sign", "minus"):
            index = _PERIODS.index(self.period) + (1 if name == "minus" else -1)
            self.period = _PERIODS[max(0, min(index, len(_PERIODS) - 1))]
        self.back = max(timedelta(), min(self.back, HISTORY - self.period))

    def keys(self) -> list[tuple[str, str]]:
        in_time = [("←→", _("Time")), ("+ -", _("Scale"))] if self._has_graph else []
        return [("Tab", _("Page")), ("↑↓", _("Scroll")), *in_time]

    def lines(self, width: int, height: int) -> list[Content]:
        view = self.board.view(self.clock())
        found = notices(view)
        above = [self._tabs(view, found, width), *_warnings(view, found, width, height)]
        room = max(height - len(above), 2)
        self._has_graph = self.page == "graph" or (self.page == "line" and width >= WIDE)
        if self.page == "notices":
            body = self._notices(found, width, room)
        elif view.routes:
            body = self._line(view, width, room)
        else:
            body = [Content(), styled(_("No post has been heard yet."), CAUTION)]
        return [line.truncate(max(width, 1)) for line in (*above, *body)][: max(height, 1)]

    def _tabs(self, view: LineView, found: list[Notice], width: int) -> Content:
        """The pages, how many notices of each kind wait on the last, and the link."""
        tabs = Content.assemble(
            *(
                (f" {_(name)} ", f"reverse {KEY}" if page == self.page else QUIET)
                for page, name in _PAGES.items()
            )
        )
        counts = Counter(notice.kind for notice in found if notice.kind != "remark")
        for kind, count in counts.items():
            tabs += styled(f" {_SIGNS[kind][0]}{count}", _SIGNS[kind][1])
        if view.set_aside:
            tabs += styled("  " + _("set aside: {count}", count=view.set_aside), CAUTION)
        posts = [station for station in view.stations.values() if station.heard]
        live = sum(station.is_live for station in posts)
        if view.link.is_up:
            said = _("Hub connected · posts heard: {live}/{all}", live=live, all=len(posts))
            link = styled(said, "$success" if live == len(posts) else CAUTION)
        else:
            link = styled(_("No hub for {age}", age=age_words(view.now - view.link.since)), ALARM)
        return tabs.truncate(max(width - link.cell_length - 1, 0), pad=True) + " " + link

    def _shown(self, count: int, room: int) -> tuple[range, list[Content]]:
        """The rows that the scrolling has reached and, if there are others, a line saying so."""
        self._room = max(room - (count > room), 1)
        self.top = max(0, min(self.top, count - self._room))
        shown = range(self.top, min(self.top + self._room, count))
        more = _("Rows above: {above}, below: {below}", above=self.top, below=count - shown.stop)
        return shown, [styled(f"↑↓ {more}", KEY)] if count > room else []

    def _notices(self, found: list[Notice], width: int, room: int) -> list[Content]:
        lines = [line for notice in found for line in _notice(notice, width)]
        lines = lines or [styled(_("There is nothing to tell."), QUIET)]
        shown, more = self._shown(len(lines), room)
        return [*lines[shown.start : shown.stop], *more]

    def _line(self, view: LineView, width: int, room: int) -> list[Content]:
        rows = rows_of(view, room - 1, fits_trains=self.page == "line")
        shown, more = self._shown(len(rows), room - 1)
        if self.page == "graph":
            beside = _NAMES
            lines = [Content(), *(_name(view, rows[index]) for index in shown)]
        else:
            beside = _DIAGRAM if self._has_graph else width
            diagram = Diagram(view, beside)
            lines = [diagram.heading(), *(diagram.row(rows[index]) for index in shown)]
        if self._has_graph:
            end = view.now + self.period / 16 - self.back
            graph = Graph(view, rows, end - self.period, end, width - beside)
            drawn = [graph.axis(), *graph.lines(self.board.strokes(view.now), shown)]
            pairs = zip(lines, drawn, strict=True)
            lines = [left.truncate(beside, pad=True) + right for left, right in pairs]
        return [*lines, *more]


def _name(view: LineView, row: Row) -> Content:
    if row.following or not row.station:
        return Content()
    return fitted(row.station, _NAMES - 1, "bold" if view.stations[row.station].is_known else STALE)


def _notice(notice: Notice, width: int) -> list[Content]:
    sign, style = _SIGNS[notice.kind]
    return hanging(sign, str(notice), width, style)


def _warnings(view: LineView, found: list[Notice], width: int, height: int) -> list[Content]:
    """What stands over every page. The last page has each alarm whole."""
    lines = []
    if view.link.fault:
        said = f"{_('Nothing here is current.')} {view.link.fault}"
        lines += [styled(row, ALARM) for row in wrap(said, max(width, 8), max_lines=3)]
    if view.own:
        lines.append(fitted(scope_words(view), width, QUIET))
    alarms = [notice for notice in found if notice.kind == "alarm"]
    for alarm in alarms[: max(height // 10, 1)]:
        lines.append(fitted(_("ALARM: {alarm}", alarm=alarm), width, "bold #ffffff on #b3001b"))
    return lines
