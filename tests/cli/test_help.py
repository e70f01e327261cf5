"""Every `--help` page is in the chosen language."""

import re

import pytest
import typer

from budetojas.basics.language import _, speaking
from budetojas.cli import run, runner

ROOT = typer.main.get_command(runner.application())
ENGLISH = re.compile(
    r"\b(the|an|of|and|or|is|usage|options|arguments|commands|required|default|str|int|path)\b",
    re.I,
)


def commands(command=ROOT, path=()):
    yield path, command
    for name, each in getattr(command, "commands", {}).items():
        yield from commands(each, (*path, name))


@pytest.fixture
def page(capsys):
    def read(*words):
        assert run(words) == 0, words
        return " ".join(capsys.readouterr().out.split())

    return read


def test_every_page_is_wholly_in_lithuanian(page, monkeypatch):
    monkeypatch.setattr(runner, "application", lambda words: ROOT.main)
    for path, command in commands():
        shown = page(*path, "--help", "--lang", "lt")
        assert shown.startswith(" ".join(["Naudojimas: budetojas", *path, "[PARINKTYS]"]))
        assert not ENGLISH.findall(re.sub(r"--[\w-]+", "", shown)), path
        texts = [command.help, *(each.help for each in command.params if not each.hidden)]
        for text in set(texts) - {None, "km/h"}:
            with speaking("lt"):
                assert _(text) != text, (path, text)
                assert _(text).replace(" ", "") in shown.replace(" ", ""), (path, text)


@pytest.mark.parametrize("path", [[], ["issue"], ["printer"], ["line", "invite"]])
def test_the_language_may_be_chosen_anywhere(page, monkeypatch, path):
    english, lithuanian = page(*path, "--help"), page("--lang", "lt", *path, "--help")
    assert english.startswith("Usage: ") and lithuanian.startswith("Naudojimas: ")
    assert page(*path, "-h", "--lang=lt") == lithuanian
    monkeypatch.setenv("BUDETOJAS_LANG", "lt")
    assert page(*path, "--help") == lithuanian
    assert page(*path, "--help", "--lang", "en") == english


def test_a_page_gives_choices_limits_and_defaults_but_no_hidden_option(page):
    assert "--paper A5|A4" in page("blank", "--help")
    assert "[from 0 to 1000000; default: 0]" in page("journal", "--help")
    assert "SIZE [A5 | A4; required]" in page("printer", "paper", "--help")
    assert "--from" in page("arrive", "--help") and "--from" not in page("depart", "--help")
