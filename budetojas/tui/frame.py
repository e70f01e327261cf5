"""Decides what each pane shows, for a desk and a size."""

from dataclasses import dataclass
from functools import cached_property
from textwrap import wrap

from textual.content import Content

from budetojas.post.queries.overview import next_trains
from budetojas.traffic.duties import Duty, duties
from budetojas.traffic.guards import Snapshot
from budetojas.tui.conversation import Shown
from budetojas.tui.desk import Desk
from budetojas.tui.prompts import Looking, Pages, Slider
from budetojas.tui.widgets.bars import alarm_bar, key_bar, offer_bar, top_bar
from budetojas.tui.widgets.diagram import diagram, next_line
from budetojas.tui.widgets.entry_line import entry_line, message
from budetojas.tui.widgets.help import help_for
from budetojas.tui.widgets.page import page, to_do
from budetojas.tui.widgets.panel.whole import is_on_show, whole_panel
from budetojas.tui.widgets.question import panel, question
from budetojas.tui.widgets.side import waiting

WIDE = 140
"""From this many columns on, the blank, the chosen entry or the things to do stand at the side."""

TALL = 36

_PAGE_ROWS = 8  # six entries and their headings
_UNDER_THE_PANEL = 18  # the page, the typed line, the bars, and a little of all else
_UNDER_A_TASK = 32

Drawn = dict[str, list[Content]]


@dataclass(frozen=True)
class Frame:
    desk: Desk
    width: int
    height: int

    @property
    def is_wide(self) -> bool:
        """The graph and the whole panel want the whole width."""
        conversation = self.desk.conversation
        is_graph = conversation and isinstance(conversation.prompt, Slider | Looking)
        return self.width >= WIDE and not (is_graph or is_on_show(self.desk))

    @property
    def is_whole_panel(self) -> bool:
        return is_on_show(self.desk) and not self.desk.shows_help

    @property
    def pages(self) -> Pages | None:
        """What fills the desk in place of the station, if anything does."""
        prompt = self.desk.conversation and self.desk.conversation.prompt
        return prompt.pages if isinstance(prompt, Looking) and not self.desk.shows_help else None

    @property
    def left(self) -> int:
        """The width of the main column, as `desk.tcss` lays it out."""
        return max(self.width - self._side - 2, 1)

    @property
    def _side(self) -> int:
        return min(self.width * 45 // 100, 84) if self.is_wide else 0

    @cached_property
    def _scene(self) -> Snapshot:
        return self.desk.post.scene()

    def whole(self) -> Drawn:
        """The panes on show, by name."""
        desk = self.desk
        drawn = {"top": [top_bar(desk, self.width - 2)], "keys": [key_bar(desk, self.width - 2)]}
        drawn["alarms"] = alarm_bar(desk.alarms(), self.width - 2, max(2, self.height // 6))
        drawn |= self.offers()
        drawn |= self.message() | self.typing()
        if self.pages:
            return drawn | {"page": self.pages.lines(self.left, self._room(drawn))}
        if self.is_whole_panel:
            return drawn | {"panel": whole_panel(self._scene, self.left - 1)}
        width = self._side - 4 if self.is_wide else self.left - 1
        shown = panel(self._on_show(), width, roomy=self.is_wide)
        drawn["side-panel" if self.is_wide else "panel"] = shown
        if desk.conversation and desk.opened and self.height >= TALL:
            drawn |= self._station(drawn)
        elif "line" in drawn:
            drawn |= self._station(drawn)
            drawn |= self._to_do(drawn)
            drawn |= self._page(drawn)
        return drawn

    def typing(self) -> Drawn:
        """The one pane that a typed character changes."""
        desk = self.desk
        if self.pages:
            return {}
        if conversation := desk.conversation:
            roomy = self.is_wide and self.height >= TALL
            return {"question": question(conversation, self.left, roomy=roomy)}
        if desk.opened and (self.is_wide or not desk.shows_help):
            return {"line": entry_line(desk, self.left)}
        return {}

    def offers(self) -> Drawn:
        """A joined post keeps the row, so that nothing moves under the officer's eyes."""
        offers = self.desk.offers()
        return {} if offers is None else {"offers": [offer_bar(offers, self.width)]}

    def message(self) -> Drawn:
        return {"message": [message(self.desk)]} if self.desk.message.text else {}

    def _station(self, drawn: Drawn) -> Drawn:
        """It spans a wide desk, unless what stands at the side needs the whole height."""
        if self.is_wide:
            lines = self._station_lines(self.width - 2)
            beside = [row for line in drawn["side-panel"] for row in line.plain.split("\n")]
            needed = sum(len(wrap(row, self._side - 4)) or 1 for row in beside)
            if not beside or needed <= self._side_rows(drawn) - len(lines):
                return {"wide-diagram": lines}
        return {"diagram": self._station_lines(self.left)}

    def _station_lines(self, width: int) -> list[Content]:
        """Its room goes by the screen alone, so that a message does not move the tracks."""
        post, in_task = self.desk.post, self.desk.conversation is not None
        spare = self.height - (_UNDER_A_TASK if in_task else _UNDER_THE_PANEL)
        rows = max(3, self.height // 4, min(spare, self.height // 3))
        lines = diagram(self._scene, width, rows)
        gap = [Content()] if self.height >= TALL else []
        coming = [] if in_task else next_line(next_trains(post, 6 if self.is_wide else 4), width)
        return [*lines, *gap, *coming]

    def _side_rows(self, drawn: Drawn) -> int:
        above = sum(len(drawn.get(name, ())) for name in ("alarms", "offers", "wide-diagram"))
        return self.height - 3 - above

    def _to_do(self, drawn: Drawn) -> Drawn:
        desk, scene = self.desk, self._scene
        urgent = [Duty(news.text, urgent=True) for news in desk.news() if news.urgent]
        urgent += map(Duty, desk.practice.briefing() if desk.practice else ())
        found = urgent + duties(scene)
        if self.is_wide and not drawn["side-panel"]:
            rows = self._side_rows(drawn)
            return {"side-panel": waiting(found, scene.state, self._side - 4, rows)}
        spare = min(self._room(drawn) - _PAGE_ROWS, self.height // 8)
        return {"to-do": to_do(found, self.left, max(2, spare, min(len(urgent), 4)))}

    def _page(self, drawn: Drawn) -> Drawn:
        post, view, room = self.desk.post, self.desk.view, self._room(drawn)
        return {"page": page(view.register(post), view.title(post), view.cursor, self.left, room)}

    def _room(self, drawn: Drawn) -> int:
        """The rows of the main column that are still free."""
        said = self.desk.message.text
        taken = min(6, len(Content(said).wrap(self.left))) if said else 0
        taken += sum(len(drawn[name]) for name in drawn.keys() - {"message", "side-panel"})
        return self.height - taken

    def _on_show(self) -> list[Shown]:
        desk = self.desk
        if desk.shows_help:
            return help_for(desk)
        if desk.conversation:
            talk = desk.conversation.talk
            return talk.live() if talk.live else talk.panel
        if desk.opened and self.is_wide and (row := desk.view.chosen(desk.post)):
            from budetojas.tui.tasks.entries import details  # see `loading.py`

            return [line for entry in row.entries for line in details(desk.post, entry)]
        return help_for(desk) if self.is_wide and not desk.opened else []
