"""`line watch` as a Textual application. It only draws what the board holds."""

from typing import ClassVar

from textual import events
from textual.app import App, ComposeResult
from textual.binding import BindingType
from textual.content import Content

from budetojas.basics.clock import local, system_clock
from budetojas.basics.language import Language, _, language, speak, system_language
from budetojas.line.invitation import Invitation
from budetojas.line.view.feed import following
from budetojas.post.home import Home
from budetojas.tui.themes import THEMES
from budetojas.tui.watch.viewer import Viewer, legend
from budetojas.tui.widgets.pane import KEY, Pane, fitted, styled

_CLOSING = ("q", "Q", "ctrl+q", "ctrl+c")


class WatchApp(App[None], inherit_bindings=False):
    CSS = """
    Screen { background: $background; color: $foreground; overflow: hidden hidden; }
    #top, #keys { height: 1; background: $panel; padding: 0 1; }
    #page { height: 1fr; padding: 0 1; }
    """
    TITLE = "Budėtojas"
    ENABLE_COMMAND_PALETTE = False
    AUTO_FOCUS = None
    BINDINGS: ClassVar[list[BindingType]] = []

    def __init__(self, viewer: Viewer, theme: str = "night") -> None:
        super().__init__()
        self.viewer = viewer
        self.shows_help = False
        self.panes = {name: Pane(name) for name in ("top", "page", "keys")}
        for each in THEMES:
            self.register_theme(each)
        self.theme = theme

    def compose(self) -> ComposeResult:
        yield from self.panes.values()

    def on_mount(self) -> None:
        self.set_interval(1, self.redraw)

    def on_resize(self) -> None:
        self.call_later(self.redraw)

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            self.take(event.key)
        else:
            await super().on_event(event)

    def take(self, key: str) -> None:
        if key in _CLOSING:
            self.exit()
        elif key == "f12":
            speak("en" if language() == "lt" else "lt")
        elif key == "ctrl+t":
            self.theme = "day" if self.theme == "night" else "night"
        elif key == "f1" or self.shows_help:
            self.shows_help = not self.shows_help
        else:
            self.viewer.press(key)
        self.redraw()

    def redraw(self) -> None:
        width, height = max(self.size.width - 2, 1), self.size.height - 2
        clock = f" {local(self.viewer.clock()):%Y-%m-%d  %H:%M:%S}"
        title = fitted(_("THE LINE · read only"), width - len(clock), "bold")
        self.panes["top"].show(title + styled(clock, "bold"))
        page = _help() if self.shows_help else self.viewer.lines(width, height)
        self.panes["page"].show(*page)
        self.panes["keys"].show(self._key_bar(width))

    def _key_bar(self, width: int) -> Content:
        """The last keys give way first, but never the one that closes."""
        own = [("Esc", _("Back"))] if self.shows_help else [*self.viewer.keys(), ("F1", _("Help"))]
        keys = [*own, ("F12", "LT/EN"), ("^T", _("Colours")), ("Q", _("Close"))]
        while keys[1:] and sum(len(key) + len(label) + 3 for key, label in keys) - 2 > width:
            del keys[-2]
        return Content("  ").join(Content.assemble((key, KEY), f" {label}") for key, label in keys)


def run_watch(invitation: Invitation, home: Home | None, choice: Language | None) -> int:
    """At a post it starts in that post's language and colours, and changes neither there."""
    settings = home.settings() if home else None
    speak(choice or (settings.language if settings else system_language()))
    with following(invitation) as board:
        app = WatchApp(Viewer(board, system_clock), settings.theme if settings else "night")
        app.run(mouse=False)
    return app.return_code or 0


def _help() -> list[Content]:
    keys = _(
        "Tab  the next page    ↑ ↓ PgUp PgDn End  scroll    Home  the top, and now\n"
        "← →  earlier, later    + -  a shorter or longer time in the graph\n"
        "F12  English or Lithuanian    Ctrl+T  day or night colours    Q  close"
    )
    return [
        styled(_("Help"), KEY),
        Content(legend()),
        Content(),
        styled(_("Keys"), KEY),
        Content(keys),
    ]
