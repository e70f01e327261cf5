"""The main screens, character by character. `docs/architecture.md` says how to renew them."""

import asyncio
from datetime import UTC, datetime

import pytest

from budetojas.post.home import Home
from budetojas.tui.app import DeskApp
from budetojas.tui.opening import new_desk
from tests.keyboard import keys_of

NOW = datetime(2026, 12, 20, 1, 14, tzinfo=UTC)
QUESTION = "2341 to az 2<f2>«Through the section»"
LAST_LOOK = QUESTION + "«block section is free»«on paper»<yes>45⏎<taip><yes>"
ALARM = LAST_LOOK + "<issue><f4>«Ąžuolynė»«Closed»50⏎<yes><yes>"

SCREENS = {
    "desk": ("", "en", (80, 24)),
    "desk-lt": ("", "lt", (80, 24)),
    "desk-wide": ("", "en", (160, 50)),
    "desk-narrow": ("", "lt", (70, 24)),
    "last-look-wide": (LAST_LOOK, "en", (160, 50)),
    "whole-panel": ("<ctrl+o>", "en", (80, 24)),
    "question": (QUESTION, "en", (80, 24)),
    "last-look": (LAST_LOOK, "en", (80, 24)),
    "reminder": ("814 to lie 3⏎", "en", (80, 24)),
    "alarm": (ALARM, "en", (80, 24)),
    "refusal": ("2341 to pus 2<f2>«Through the section»", "en", (80, 24)),
    "menu": ("<f9>", "en", (80, 24)),
    "graph": ("<ctrl+g>", "en", (80, 24)),
}


async def text_of(app, keys, size):
    async with app.run_test(size=size) as pilot:
        await pilot.pause()
        app.redraw()
        for key in keys_of(keys, app.desk):
            app.take(key)
        await pilot.pause()
        return "\n".join(strip.text.rstrip() for strip in app.screen._compositor.render_strips())


@pytest.mark.parametrize("screen", SCREENS)
def test_the_screen_reads_as_it_did(screen, snapshot, tmp_path):
    keys, language, size = SCREENS[screen]
    home = Home(tmp_path / "none")
    app = DeskApp(lambda: new_desk(home, "demo", language=language, clock=lambda: NOW))
    with app.held:
        assert asyncio.run(text_of(app, keys, size)) == snapshot
