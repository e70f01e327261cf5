"""A pane paints only what has changed, so it is held against Textual's own, which paints all."""

import asyncio
import random

from textual.app import App
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import Static

from budetojas.tui.widgets.pane import Pane, styled

TEXTS = ("", "2341", "2342", "[b]kelias[/b]", "a\tb", "one\n\ntwo", "ilgas žodis " * 3, "x" * 45)


class Beside(App):
    CSS = """
    Screen { layout: horizontal; }
    Vertical { width: 1fr; }
    Static { height: auto; padding: 0 1; }
    """

    def __init__(self):
        super().__init__()
        self.ours, self.theirs = Pane("ours"), Static(markup=False)

    def compose(self):
        yield from (Vertical(each, Static("the end")) for each in (self.ours, self.theirs))

    def halves(self):
        half, strips = self.size.width // 2, self.screen._compositor.render_strips()
        return [[looks(strip.crop(x, x + half)) for strip in strips] for x in (0, half)]


def looks(strip):
    return [(c, c != " " and bool(s.style.bold)) for s in strip for c in s.text]


def test_a_pane_looks_as_if_it_were_painted_whole_each_time():
    chance = random.Random(1)

    async def play():
        app, lines = Beside(), [Content()] * 3
        async with app.run_test(size=(60, 16)) as pilot:
            for _step in range(80):
                line = styled(chance.choice(TEXTS), chance.choice(("", "bold")))
                lines[chance.randrange(3)] = line
                app.ours.show(*lines)
                app.theirs.update(Content("\n").join(lines))
                if chance.random() < 0.3:
                    await pilot.resize_terminal(chance.choice((60, 120)), 16)
                await pilot.pause()
                ours, theirs = app.halves()
                assert ours == theirs, lines

    asyncio.run(play())
