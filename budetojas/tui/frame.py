"""Decides what each pane shows, for a desk and a size."""

from dataclasses import dataclass

from textual.content import Content

from budetojas.post.queries.overview import next_trains
from budetojas.traffic.duties import Duty, duties
from budetojas.tui.conversation import Shown
from budetojas.tui.desk import Desk
from budetojas.tui.prompts import Slider
from budetojas.tui.tasks.entries import details
from budetojas.tui.widgets.bars import alarm_bar, key_bar, top_bar
from budetojas.tui.widgets.diagram import diagram, next_line
from budetojas.tui.widgets.entry_line import entry_line, message
from budetojas.tui.widgets.help import help_for
from budetojas.tui.widgets.page import page, to_do
from budetojas.tui.widgets.question import panel, question

WIDE = 140
"""From this many columns on, the blank or the chosen entry stands at the side."""

TALL = 36

Drawn = dict[str, list[Content]]


@dataclass(frozen=True)
class Frame:
    desk: Desk
    width: int
    height: int

    @property
    def is_wide(self) -> bool:
        """The graph is the one thing that wants the whole width."""
        conversation = self.desk.conversation
        return self.width >= WIDE and not (conversation and isinstance(conversation.prompt, Slider))

    @property
    def left(self) -> int:
        """The width of the main column, as `desk.tcss` lays it out."""
        return max(self.width - (min(self.width * 45 // 100, 84) if self.is_wide else 0) - 2, 1)

    def whole(self) -> Drawn:
        """The panes on show, by name."""
        desk = self.desk
        drawn = {"top": [top_bar(desk, self.width - 2)], "keys": [key_bar(desk, self.width - 2)]}
        drawn["alarms"] = alarm_bar(desk.alarms(), self.width - 2, max(2, self.height // 6))
        drawn |= self.message() | self.typing()
        if desk.conversation and desk.opened and self.height >= TALL:
            drawn["diagram"] = [*diagram(desk.post.scene(), self.left, self.height // 4), Content()]
        elif "line" in drawn:
            drawn |= self._desk(len(drawn["line"]) + len(drawn["alarms"]))
        drawn["side-panel" if self.is_wide else "panel"] = panel(
            self._on_show(), self.left - 1, roomy=self.is_wide
        )
        return drawn

    def typing(self) -> Drawn:
        """The one pane that a typed character changes."""
        desk = self.desk
        if conversation := desk.conversation:
            roomy = self.is_wide and self.height >= TALL
            return {"question": question(conversation, self.left, roomy=roomy)}
        if desk.opened and (self.is_wide or not desk.shows_help):
            return {"line": entry_line(desk, self.left)}
        return {}

    def message(self) -> Drawn:
        return {"message": [message(self.desk)]} if self.desk.message.text else {}

    def _desk(self, other_rows: int) -> Drawn:
        post, view, width = self.desk.post, self.desk.view, self.left
        scene = post.scene()
        urgent = [Duty(news.text, urgent=True) for news in self.desk.news() if news.urgent]
        urgent += map(Duty, self.desk.practice.briefing() if self.desk.practice else ())
        drawn = {
            "diagram": diagram(scene, width, max(3, self.height // 4))
            + next_line(next_trains(post, 4), width),
            "to-do": to_do(
                urgent + duties(scene), width, max(2, self.height // 8, min(len(urgent), 4))
            ),
        }
        said = self.desk.message.text
        taken = 2 + other_rows + (min(6, len(Content(said).wrap(width))) if said else 0)
        room = self.height - taken - sum(map(len, drawn.values()))
        return drawn | {
            "page": page(view.register(post), view.title(post), view.cursor, width, room)
        }

    def _on_show(self) -> list[Shown]:
        desk = self.desk
        if desk.shows_help:
            return help_for(desk)
        if desk.conversation:
            talk = desk.conversation.talk
            return talk.live() if talk.live else talk.panel
        if desk.opened and self.is_wide and (row := desk.view.chosen(desk.post)):
            return [line for entry in row.entries for line in details(desk.post, entry)]
        return help_for(desk) if self.is_wide else []
