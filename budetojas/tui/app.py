"""The Textual application: passes keys to the desk, and draws what the desk then holds."""

from typing import ClassVar

from textual import events
from textual.app import App, ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content

from budetojas.basics.language import Language, speak, system_language
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.traffic.duties import duties
from budetojas.tui.conversation import Shown
from budetojas.tui.desk import Desk
from budetojas.tui.keymap import ACTIONS
from budetojas.tui.prompts import Key
from budetojas.tui.tasks.entries import details, on_enter
from budetojas.tui.tasks.setup import begin, open_demo, welcome
from budetojas.tui.themes import THEMES
from budetojas.tui.widgets.bars import key_bar, top_bar
from budetojas.tui.widgets.diagram import diagram
from budetojas.tui.widgets.entry_line import entry_line, message
from budetojas.tui.widgets.help import help_for
from budetojas.tui.widgets.page import page, to_do
from budetojas.tui.widgets.pane import Pane
from budetojas.tui.widgets.question import panel, question

WIDE = 140
"""From this many columns on, the blank or the chosen entry stands at the side."""

_PANES = (
    "top",
    "diagram",
    "page",
    "to-do",
    "question",
    "panel",
    "message",
    "line",
    "side-panel",
    "keys",
)


class DeskApp(App[None], inherit_bindings=False):
    CSS_PATH = "desk.tcss"
    TITLE = "Budėtojas"
    ENABLE_COMMAND_PALETTE = False  # F9 is ours, and takes its keys in order
    AUTO_FOCUS = None
    BINDINGS: ClassVar[list[BindingType]] = []

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.panes = {name: Pane(name) for name in _PANES}
        self.below = VerticalScroll(self.panes["panel"], id="below", can_focus=False)
        self.side = VerticalScroll(self.panes["side-panel"], id="side", can_focus=False)
        for theme in THEMES:
            self.register_theme(theme)
        self.theme = desk.theme

    def compose(self) -> ComposeResult:
        panes = self.panes
        yield panes["top"]
        with Horizontal(id="body"):
            with Vertical(id="left"):
                yield from (panes[name] for name in ("diagram", "page", "to-do", "question"))
                yield from (self.below, panes["message"], panes["line"])
            yield self.side
        yield panes["keys"]

    def on_mount(self) -> None:
        self.redraw()
        self.set_interval(1, self.redraw)

    def on_resize(self) -> None:
        self.call_later(self.redraw)

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            self.take(Key(event.key, event.character or "" if event.is_printable else ""))
        elif isinstance(event, events.Paste):
            self.take(Key("paste", event.text))
        else:
            await super().on_event(event)

    def take(self, key: Key) -> None:
        scroller = self.side if self.size.width >= WIDE else self.below
        if key.name in ("pageup", "pagedown") and (self.desk.conversation or self.desk.shows_help):
            rows = max(scroller.size.height - 2, 1) * (1 if key.name == "pagedown" else -1)
            scroller.scroll_relative(y=rows, animate=False)
            return
        self.desk.press(key)
        if scroller.scroll_y:
            scroller.scroll_home(animate=False)
        if self.desk.is_closing:
            self.exit()
        self.redraw()

    def redraw(self) -> None:
        if not self.desk.attempt(self._draw):
            self.panes["message"].display = True
            self.panes["message"].show(message(self.desk))

    def _draw(self) -> None:
        desk, (width, height) = self.desk, self.size
        wide = width >= WIDE
        left = max(width - (min(width * 45 // 100, 84) if wide else 0) - 2, 1)
        shown = self._on_show(wide)
        drawn = {"top": [top_bar(desk, width - 2)], "keys": [key_bar(desk, width - 2)]}
        if desk.message.text:
            drawn["message"] = [message(desk)]
        if conversation := desk.conversation:
            drawn["question"] = question(conversation, left, roomy=wide and height >= 36)
            if desk.opened and height >= 36:
                drawn["diagram"] = [*diagram(desk.post.scene(), left, height // 4), Content()]
        elif desk.opened and (wide or not desk.shows_help):
            drawn |= self._desk(left, height - 2 - self._message_rows(left))
        drawn["side-panel" if wide else "panel"] = panel(shown, roomy=wide)
        for name, pane in self.panes.items():
            pane.display = bool(drawn.get(name))
            pane.show(*drawn.get(name, ()))
        self.side.display = wide
        self.below.display = "page" not in drawn
        self.below.visible = bool(drawn.get("panel"))
        self.theme = desk.theme

    def _desk(self, width: int, height: int) -> dict[str, list[Content]]:
        post, view = self.desk.post, self.desk.view
        scene = post.scene()
        drawn = {
            "diagram": diagram(scene, width, max(3, self.size.height // 4)),
            "to-do": to_do(duties(scene), width, max(2, self.size.height // 8)),
            "line": entry_line(self.desk, width),
        }
        room = height - sum(map(len, drawn.values()))
        return drawn | {
            "page": page(view.register(post), view.title(post), view.cursor, width, room)
        }

    def _message_rows(self, width: int) -> int:
        text = self.desk.message.text
        return min(6, len(Content(text).wrap(width))) if text else 0

    def _on_show(self, wide: bool) -> list[Shown]:
        desk = self.desk
        if desk.conversation and not desk.shows_help:
            return desk.conversation.talk.panel
        if desk.opened and wide and not desk.shows_help and (row := desk.view.chosen(desk.post)):
            return [line for entry in row.entries for line in details(desk.post, entry)]
        return help_for(desk) if wide or desk.shows_help else []


def new_desk(home: Home, *, demo: bool = False, language: Language | None = None) -> Desk:
    """The demo follows the system's language; a real post keeps its own, at first Lithuanian."""
    desk = Desk(home, ACTIONS, on_enter)
    speak(language or (system_language() if demo else home.settings().language))
    if demo:
        desk.start(open_demo)
    elif home.is_set_up:
        desk.sit_at(Post(home))
        desk.start(begin)
    else:
        desk.start(welcome)
    return desk


def open_desk(home: Home, *, demo: bool = False, language: Language | None = None) -> None:
    desk = new_desk(home, demo=demo, language=language)
    with desk.resources:
        DeskApp(desk).run(mouse=False)  # so that the terminal can still select and copy
