"""The Textual application: passes keys to the desk, and draws what the desk then holds.

It shows its first frame before the post and its libraries are imported.
"""

import gc
from collections.abc import Callable
from contextlib import ExitStack
from typing import TYPE_CHECKING, ClassVar

from textual import events
from textual.app import App, ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content

from budetojas.tui.key import Key
from budetojas.tui.themes import THEMES
from budetojas.tui.widgets.pane import Pane

if TYPE_CHECKING:
    from budetojas.tui.desk import Desk
    from budetojas.tui.frame import Drawn, Frame

_AFTER_THE_WORD = 0.02  # seconds
_PAUSE = 0.04  # between keys, after which the desk takes a step of getting ready
_LEFT = ("diagram", "page", "to-do", "question")
_ABOVE = ("top", "alarms", "offers", "wide-diagram")
_PANES = (*_ABOVE, *_LEFT, "panel", "message", "line", "side-panel", "keys")


class DeskApp(App[None], inherit_bindings=False):
    CSS_PATH = "desk.tcss"
    TITLE = "Budėtojas"
    ENABLE_COMMAND_PALETTE = False  # F9 is ours, and takes its keys in order
    AUTO_FOCUS = None
    BINDINGS: ClassVar[list[BindingType]] = []

    def __init__(self, open_desk: Callable[[], "Desk"]) -> None:
        super().__init__()
        self._open_desk = open_desk
        self.desk: Desk | None = None
        self.held = ExitStack()
        self._is_woken = False
        self.panes = {name: Pane(name) for name in _PANES}
        self.below = VerticalScroll(self.panes["panel"], id="below", can_focus=False)
        self.side = VerticalScroll(self.panes["side-panel"], id="side", can_focus=False)
        for each in THEMES:
            self.register_theme(each)
        self.theme = "night"

    def compose(self) -> ComposeResult:
        panes = self.panes
        yield from (panes[name] for name in _ABOVE)
        with Horizontal(id="body"):
            with Vertical(id="left"):
                yield from (panes[name] for name in _LEFT)
                yield from (self.below, panes["message"], panes["line"])
            yield self.side
        yield panes["keys"]

    def on_mount(self) -> None:
        self._show({"top": [Content(self.TITLE or "")], "keys": [Content("…")]})
        self.call_after_refresh(self.redraw)
        self.set_interval(1, self._each_second)
        self.set_timer(_PAUSE, self._prepare)

    def on_resize(self) -> None:
        if self.desk:
            self.call_later(self.redraw)

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            text = event.character or "" if event.is_printable else ""
            self.take(Key(event.key, text, at=event.time))
        elif isinstance(event, events.Paste):
            self.take(Key("paste", event.text))
        else:
            await super().on_event(event)

    def take(self, key: Key) -> None:
        frame = self._frame()
        desk, scroller = frame.desk, self.side if frame.is_wide else self.below
        has_panel = (desk.conversation or desk.shows_help) and not frame.pages
        if key.name in ("pageup", "pagedown") and has_panel:
            rows = max(scroller.size.height - 2, 1) * (1 if key.name == "pagedown" else -1)
            scroller.scroll_relative(y=rows, animate=False, immediate=True)
            return
        if key.name in ("up", "down") and frame.is_whole_panel:
            rows = 1 if key.name == "down" else -1
            scroller.scroll_relative(y=rows, animate=False, immediate=True)
            return
        before = desk.setting
        desk.press(key)
        if desk.is_closing:
            self.exit()
        elif key.text and before == desk.setting and not frame.pages:
            desk.attempt(lambda: self._retype(frame.typing()))
        else:
            if scroller.scroll_y:
                scroller.scroll_home(animate=False)
            self.redraw()

    def _each_second(self) -> None:
        self.redraw()
        if not gc.isenabled():  # see `launch`
            collect_as_usual()

    def _prepare(self) -> None:
        if self.desk:
            self.desk.attempt(self.desk.idle)
        if self.desk and self.desk.loading.is_done:
            gc.freeze()  # what has been loaded lives for ever
        else:
            self.set_timer(_PAUSE, self._prepare)

    def wake(self) -> None:
        """Asks for a redraw from any thread, and does not wait for it."""
        if not self._is_woken:
            self._is_woken = True
            self.call_later(self._redraw_woken)

    def _redraw_woken(self) -> None:
        """The neighbour's word is painted first, and all that follows from it a moment later."""
        self._is_woken = False
        frame = self._frame()
        frame.desk.attempt(lambda: self._retype(frame.offers()))
        self.set_timer(_AFTER_THE_WORD, self.redraw)

    def redraw(self) -> None:
        frame = self._frame()
        frame.desk.attempt(frame.desk.tick)
        if not any(frame.desk.attempt(self._show_whole) for _try in range(2)):
            self._show(frame.message())
        self.side.display = frame.is_wide
        self.theme = frame.desk.theme
        self.screen.set_class(bool(frame.desk.practice), "practice")

    def _frame(self) -> "Frame":
        from budetojas.tui.frame import Frame

        if self.desk is None:
            self.desk = self._open_desk()
            self.desk.wake = self.wake
            self.held.enter_context(self.desk.resources)
        return Frame(self.desk, *self.size)

    def _show_whole(self) -> None:
        self._show(self._frame().whole())

    def _show(self, drawn: "Drawn") -> None:
        for name, pane in self.panes.items():
            pane.display = bool(drawn.get(name))
            pane.show(*drawn.get(name, ()))
        self.below.display = "page" not in drawn
        self.below.visible = bool(drawn.get("panel"))

    def _retype(self, drawn: "Drawn") -> None:
        for name, lines in drawn.items():
            self.panes[name].show(*lines)


def collect_as_usual() -> None:
    """Little and often: under the start's high threshold, a key could wait 100 ms for it."""
    gc.freeze()  # what has lived so far lives for ever
    gc.set_threshold(2000)
    gc.enable()


def run_desk(open_desk: Callable[[], "Desk"]) -> int:
    app = DeskApp(open_desk)
    with app.held:
        app.run(mouse=False)  # so that the terminal can still select and copy
    return app.return_code or 0
