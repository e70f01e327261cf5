import re
import runpy

import pytest
from typer.main import get_command

from budetojas.basics.shipped import shipped
from budetojas.cli.runner import application
from budetojas.post.authorities.fields import FIELDS
from budetojas.post.settings import Settings
from budetojas.station.book import Ban, Book, Section, Track

DOCS = shipped("docs")
PAGES = [shipped("README.md"), shipped("forms/README.md"), *DOCS.rglob("*.md")]


def text(name):
    return (DOCS / name).read_text(encoding="utf-8")


def commands(group, prefix=""):
    for name, command in group.commands.items():
        yield from (
            commands(command, f"{name} ") if hasattr(command, "commands") else [prefix + name]
        )


def test_every_command_is_documented():
    names = list(commands(get_command(application())))
    assert len(names) > 40
    assert [name for name in names if not re.search(f"`{name}[ `]", text("commands.md"))] == []


@pytest.mark.parametrize(
    ("page", "names"),
    [
        (
            "station-book.md",
            [key for model in (Book, Track, Section, Ban) for key in model.model_fields],
        ),
        ("administration.md", Settings.model_fields),
        ("commands.md", FIELDS),
    ],
)
def test_every_key_is_documented(page, names):
    assert [
        name for name in names if not re.search(rf"[`\[]{name}[`\]]|^{name}\b", text(page), re.M)
    ] == []


def test_the_generated_pages_are_current():
    pages = runpy.run_path(str(DOCS / "generate.py"))["pages"]()
    assert [
        path.name for path, page in pages.items() if path.read_text(encoding="utf-8") != page
    ] == []


def test_every_link_leads_somewhere():
    links = (
        (page, link)
        for page in PAGES
        for link in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    )
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


def test_the_guide_has_the_same_pages_in_both_languages():
    lithuanian, english = (
        {page.name for page in (DOCS / "guide" / each).iterdir()} for each in ("lt", "en")
    )
    assert lithuanian == english
