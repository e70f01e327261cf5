"""The least that the same job could cost, and the desk under instruments.

`python -m tests.benchmarks.floors NAME` runs one.
"""

import gc
import os
import sys
from functools import cache, partial


def app(*, typing=False, database=False):
    """A minimal Textual app, set up as `__main__.py` and `tui/launch.py` set up the desk."""
    _as_the_desk()
    from textual.app import App
    from textual.widgets import Static

    if database:
        import sqlmodel  # noqa: F401
    if typing:
        from textual.widgets import Input

    class Minimal(App):
        def compose(self):
            yield Static("READY")
            if typing:
                yield Input()

        def on_ready(self):
            _collect_again()

    Minimal().run(mouse=False)


def screen():
    """Each key replaces a screenful of plain text."""
    _as_the_desk()
    from textual.app import App
    from textual.widgets import Static

    class Pages(App):
        CSS = "Static { height: 100%; text-wrap: nowrap; }"
        page = 0

        def compose(self):
            yield Static("READY", markup=False)

        def on_ready(self):
            _collect_again()

        def on_key(self):
            self.page += 1
            width, height = self.size
            rows = ((f"page {self.page} row {row} " * width)[:width] for row in range(height))
            self.query_one(Static).update("\n".join(rows))

    Pages().run(mouse=False)


def _as_the_desk():
    os.environ.setdefault("TEXTUAL_FPS", "500")
    gc.set_threshold(100_000)
    gc.disable()


def _collect_again():
    gc.freeze()
    gc.set_threshold(2000)
    gc.enable()


@cache
def _bare_model():
    from sqlmodel import Field, SQLModel

    class Bare(SQLModel, table=True):
        id: int | None = Field(default=None, primary_key=True)
        text: str

    return Bare


def commit(folder, text):
    """A function that makes one durable SQLModel commit of `text`."""
    from sqlalchemy import event
    from sqlmodel import Session, create_engine

    model = _bare_model()
    engine = create_engine(f"sqlite:///{folder}/bare.sqlite")
    pragmas = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL"
    event.listen(engine, "connect", lambda connection, _record: connection.executescript(pragmas))
    model.__table__.create(engine, checkfirst=True)

    def once():
        with Session(engine) as session:
            session.add(model(text=text))
            session.commit()

    return once


def commit_and_page(folder, text):
    """The same, and one A5 page of `text` in our font."""
    import fontpkg_pt_serif
    from reportlab.lib.pagesizes import A5
    from reportlab.lib.styles import ParagraphStyle
    from reportlab.pdfbase import pdfmetrics, ttfonts
    from reportlab.platypus import Paragraph, SimpleDocTemplate

    serif = fontpkg_pt_serif.ROOT / "files" / "PT_Serif-Web-Regular.ttf"
    pdfmetrics.registerFont(ttfonts.TTFont("bare", serif))
    style, commit_once = ParagraphStyle("bare", fontName="bare"), commit(folder, text)

    def once():
        commit_once()
        page = SimpleDocTemplate(f"{folder}/bare.pdf", pagesize=A5)
        page.build([Paragraph(line, style) for line in text.splitlines()])

    return once


def stages():
    """Prints the CPU seconds that each stage of the desk's start takes, with nothing painted."""
    from importlib import import_module
    from time import process_time

    def timed(stage, work):
        began, result = process_time(), work()
        print(f"{stage}\t{process_time() - began}")
        return result

    gc.disable()
    timed("Importing Textual", lambda: import_module("budetojas.tui.app"))
    timed("Importing SQLModel", lambda: import_module("sqlmodel"))
    names = ("post.home", "tui.opening", "tui.frame")
    home, opening, frame = timed(
        "Importing our modules", lambda: [import_module(f"budetojas.{name}") for name in names]
    )
    desk = timed("Opening the journal and its state", lambda: opening.new_desk(home.Home.find()))
    with desk.resources:
        timed("Reading the day and its timetable", frame.Frame(desk, 80, 24).whole)


def desk_on_a_fast_clock():
    """The real desk, with a clock that each Enter moves on, so that a month passes in minutes."""
    from datetime import timedelta

    from budetojas.__main__ import main
    from budetojas.basics.clock import system_clock
    from budetojas.tui import opening

    now, new_desk = [system_clock()], opening.new_desk

    def fast_desk(home, mode, language):
        desk = new_desk(home, mode, language="en", clock=lambda: now[0])
        press = desk.press

        def press_and_tick(key):
            now[0] += timedelta(minutes=11 * (key.name == "enter"))
            press(key)

        desk.press = press_and_tick
        for service in desk.services[:1]:  # the clock's watch would rightly complain
            desk.services.remove(service)
        return desk

    opening.new_desk, sys.argv[1:] = fast_desk, []
    main()


if __name__ == "__main__":
    {
        "start": partial(app, database=True),
        "input": partial(app, typing=True),
        "screen": screen,
        "stages": stages,
        "month": desk_on_a_fast_clock,
    }[sys.argv[1]]()
