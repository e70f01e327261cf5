"""Writes the pages that come from the data and, with `--pictures`, the screenshots.

.venv/bin/python docs/generate.py [--pictures]
"""

import asyncio
import re
import sys
from collections import defaultdict
from datetime import UTC, datetime
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from textual.app import App

from budetojas.basics.clock import system_clock
from budetojas.basics.language import Language, _, speak, speaking
from budetojas.blanks.form import find_form, form_names
from budetojas.line.demo.running import running_line, viewer_file
from budetojas.line.invitation import read_invitation
from budetojas.line.view.feed import following
from budetojas.post.home import Home
from budetojas.rules.causes import warning_causes
from budetojas.rules.rulebook import Rule, rulebook
from budetojas.tui.app import DeskApp
from budetojas.tui.keymap import ACTIONS
from budetojas.tui.opening import new_desk
from budetojas.tui.tasks.menu import key_name
from budetojas.tui.watch.app import WatchApp
from budetojas.tui.watch.viewer import Viewer
from budetojas.tui.widgets.help import card

DOCS = Path(__file__).parent
GENERATED = "<!-- Written by docs/generate.py. -->\n"

SHOTS = {
    "desk": "tab 1",
    "authority": "tab 1 f2 1 1 1 t 4 5 enter t y",
    "alarm": "tab 1 f2 1 1 1 t 4 5 enter t y i f4 1 3 5 0 enter t y",
    "telephone": "f3 1 5 1 3 0 0 1 enter 1",
    "warnings": "f8 2 1 1 1 0 5 enter 1 0 6 enter",
    "correction": "up up up up enter 1 1",
    "graph": "ctrl+g",
    "reference": "f10 1 . 7",
    "practice": "f11 1",
    "panel": "",
}
SIZES = {"panel": (140, 42)}


def clause_page() -> str:
    book = rulebook()
    uses: dict[str, list[str]] = defaultdict(list)
    for provision in (*book.rules, *book.additions):
        if isinstance(provision, Rule):
            parts = " or ".join(" + ".join(parts) for parts in provision.authorities)
            gives = parts or provision.verdict
        else:
            gives = "adds " + ", ".join(
                (*provision.adds, *provision.grounds, *provision.notes) or ["nothing more"]
            )
            gives = (
                gives.replace("nothing more", "the words to strike") if provision.words else gives
            )
        for clause in provision.clauses:
            uses[clause].append(f"{provision.name} | {gives}")
    for name in form_names():
        uses[find_form(name).source].append(f"the wording of the form | {name}")
    for number, cause in warning_causes().items():
        uses[f"323/EV {number}"].append(f"warning: {cause.en.lower()} | E-20")

    def order(clause: str) -> tuple[int, list[int]]:
        source, _space, number = clause.partition(" ")
        return list(book.sources).index(source), [int(part) for part in re.findall(r"\d+", number)]

    rows = (f"| {clause} | {use} |" for clause in sorted(uses, key=order) for use in uses[clause])
    return "\n".join(
        [
            GENERATED + "# Clauses",
            "",
            "Each clause that `data/rules` or `forms` cites, with its rule and what it gives. The",
            "clauses of the guards are in [guards](guards.md).",
            "",
            "| Clause | Rule | Gives |",
            "|---|---|---|",
            *rows,
            "",
        ]
    )


def key_card(language: Language) -> str:
    with speaking(language):
        parts = [f"## {heading}\n\n```\n{text}\n```\n" for heading, text in card(ACTIONS)]
        labels = [_(action.label).rstrip("…") for action in ACTIONS if not action.key]
        menu = "; ".join(label[0].lower() + label[1:] for label in labels)
        return "\n".join([f"{GENERATED}# {_('Keys')}\n", *parts, f"{key_name('f9')}: {menu}.\n"])


def pages() -> dict[Path, str]:
    cards = {DOCS / "guide" / language / "keys.md": key_card(language) for language in ("lt", "en")}
    return {DOCS / "clauses.md": clause_page(), **cards}


async def screenshot(language: Language, keys: str, home: Home, size: tuple[int, int]) -> str:
    now = datetime(2026, 12, 20, 1, 14, tzinfo=UTC)
    app = DeskApp(lambda: new_desk(home, "demo", language=language, clock=lambda: now))
    with app.held:
        async with app.run_test(size=size) as pilot:
            for key in keys.split():
                await pilot.press(key)
                if app.desk and app.desk.practice and key == "f11":
                    app.desk.practice.chance = Random(3)
            await pilot.pause()
            return picture_of(app)


def picture_of(app: App[None]) -> str:
    picture = app.export_screenshot(simplify=True)
    picture = re.sub(r"@font-face \{.*?\}", "", picture, flags=re.DOTALL)  # it would fetch a font
    picture = picture.replace("<svg ", '<svg xml:space="preserve" ', 1)
    return re.sub(r"terminal-\d+", "t", picture).replace(
        "Fira Code,", "DejaVu Sans Mono, Menlo, Consolas,"
    )


async def line_pictures(home: Home) -> dict[str, str]:
    """Of the running demo, so they bear the time at which they were taken."""
    pictures = {}
    desk = DeskApp(lambda: new_desk(home, "line-demo", language="en"))
    with desk.held, following(read_invitation(viewer_file(home))) as board:
        async with desk.run_test(size=(100, 28)) as pilot:
            await pilot.pause(5)
            pictures["line-demo-en"] = picture_of(desk)
            await pilot.press(*"2204 to vin", "enter")
            await pilot.pause(2)
            for language in ("lt", "en"):
                speak(language)
                watch = WatchApp(Viewer(board, system_clock))
                async with watch.run_test(size=(150, 38)) as watching:
                    await watching.pause(0.5)
                    pictures[f"line-view-{language}"] = picture_of(watch)
    return pictures


def blank_picture(folder: Path) -> None:
    import pypdfium2

    from budetojas.paper.pdf.blank import blank_pdf
    from budetojas.post.authorities.issuing import Request, draft
    from budetojas.post.demo import demo_post

    with demo_post(Home(folder), lambda: datetime(2026, 12, 20, 1, 14, tzinfo=UTC)) as post:
        request = Request("2341", *post.book.route("Ąžuolynė", "2"), {"exit_signal": "failed"})
        page = pypdfium2.PdfDocument(blank_pdf(draft(post, request).blanks))[0]
    page.render(scale=1.5).to_pil().quantize(32).save(DOCS / "images" / "e15.png")


def main() -> None:
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
    if "--pictures" in sys.argv:
        with running_line(lambda done: None) as joined:
            for name, picture in asyncio.run(line_pictures(joined)).items():
                (DOCS / "images" / f"{name}.svg").write_text(picture, encoding="utf-8")
        with TemporaryDirectory() as folder:
            blank_picture(Path(folder) / "blank")
            for language in ("lt", "en"):
                for name, keys in SHOTS.items():
                    home, size = Home(Path(folder) / "none"), SIZES.get(name, (80, 24))
                    picture = asyncio.run(screenshot(language, keys, home, size))
                    (DOCS / "images" / f"{name}-{language}.svg").write_text(
                        picture, encoding="utf-8"
                    )


if __name__ == "__main__":
    main()
