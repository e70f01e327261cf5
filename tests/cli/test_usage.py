"""A command line that cannot be parsed is explained by its kind, in the chosen language."""

import json
import os
from functools import cache
from pathlib import Path

import pytest
import typer

from budetojas.cli import runner
from budetojas.cli.usage import usage_error

ROOT = cache(lambda: typer.main.get_command(runner.application()))


@pytest.fixture
def said(capsys, monkeypatch):
    root = ROOT()
    monkeypatch.setattr(runner, "application", lambda words=None: root.main)

    def run(*words):
        assert runner.run(words) == 2, words
        out, err = capsys.readouterr()
        assert out == "" or json.loads(out) == {"error": err.strip()}
        assert bool(out) == ("--json" in words)
        return err.strip()

    return run


def commands(command, path=()):
    yield path, command
    for name, each in getattr(command, "commands", {}).items():
        yield from commands(each, (*path, name))


def good(parameter):
    return str((parameter.type_descriptor.choices or ["1"])[0])


def line(command, spoilt=None, value=None):
    """Every argument and required option, with one of them given `value`."""
    words = []
    for each in command.params:
        given = value if each is spoilt else good(each)
        if each.param_type_name == "argument":
            words.append(given)
        elif each.required or each is spoilt:
            words += [each.opts[0], given]
    return words


def faults(command):
    """Each way to get this command wrong, with how its Lithuanian begins."""
    yield ["--zzz"], "Parinkties --zzz nėra."
    if hasattr(command, "commands"):
        yield ["zzz"], "Komandos „zzz“ nėra."
    elif all(each.nargs == 1 for each in command.params):
        yield [*line(command), "zzz"], "Per daug argumentų: „zzz“."
    if any(each.required for each in command.params):
        yield [], "Trūksta "
    for each in command.params:
        kind, option = each.type_descriptor, each.opts[0]
        if each.param_type_name == "option" and each.is_flag:
            yield [f"{option}=1"], f"Parinktis {option} rašoma be reikšmės."
        elif each.param_type_name == "option":
            yield [option], f"Po parinkties {option} reikia nurodyti reikšmę."
        if kind.choices or kind.annotation not in (str, list[str], bool, Path):
            yield line(command, each, "zzz"), "Netinkama "
        if each.max is not None:
            yield line(command, each, str(each.max + 1)), "Netinkama "


def test_every_parameter_of_every_command_is_explained_in_lithuanian(said):
    tried = 0
    for path, command in commands(ROOT()):
        for words, start in faults(command):
            message = said("--lang", "lt", *path, *words)
            assert message.startswith(start) and message.endswith(" Žr. --help."), (path, words)
            assert start != "Netinkama " or "Nurodykite" in message, (path, words)
            tried += 1
    assert tried > 500


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("verfy", "Komandos „verfy“ nėra. Galbūt norėjote parašyti: verify."),
        ("verify --hom", "Parinkties --hom nėra. Galbūt norėjote parašyti: --home."),
        ("verify -x", "Parinkties -x nėra."),
        ("printer paper", "Trūksta argumento FORMATAS. Nurodykite vieną iš šių: A5, A4."),
        ("printer paper A3", "Netinkama FORMATAS reikšmė. Nurodykite vieną iš šių: A5, A4."),
        ("strike 1", "Trūksta parinkties --reason."),
        ("strike x --reason y", "Netinkama NR reikšmė. Nurodykite sveikąjį skaičių."),
        (
            "journal --page -1",
            "Netinkama --page reikšmė. Nurodykite sveikąjį skaičių nuo 0 iki 1000000.",
        ),
    ],
)
def test_the_language_may_be_chosen_anywhere(said, monkeypatch, words, message):
    words, message = words.split(), f"{message} Žr. --help."
    assert said("--lang", "lt", *words) == message
    assert said(*words, "--lang=lt", "--json") == message
    assert said(*words).endswith(" See --help.")
    monkeypatch.setenv("BUDETOJAS_LANG", "lt")
    assert said(*words) == message
    assert said(*words, "--lang", "en").endswith(" See --help.")


def test_a_group_without_a_command_lists_its_commands(said):
    message = said("--lang", "lt", "printer")
    assert message.startswith("Komanda nebaigta. Nurodykite vieną iš šių: ") and "paper" in message


def test_an_unknown_language_names_the_variable_too(said, monkeypatch):
    monkeypatch.setenv("BUDETOJAS_LANG", "de")
    assert said("verify").startswith("The value of --lang (BUDETOJAS_LANG) will not do.")


def test_a_path_that_may_not_be_read(said, monkeypatch, tmp_path):
    monkeypatch.setattr(os, "access", lambda path, mode: False)
    assert "turite teisę skaityti" in said("verify", "--home", str(tmp_path), "--lang", "lt")


@pytest.mark.parametrize("words", [["\x1b[2J"], ["--\x1b[2J"], ["verify", "a\nb\x1b"], ["x" * 999]])
def test_what_was_typed_is_quoted_safely(said, words):
    message = said(*words)
    assert message.isprintable() and len(message) < 200 and "understood" not in message


def test_a_kind_that_is_not_known_leaves_no_english():
    error = usage_error(typer.BadParameter("Something new."), ["--lang", "lt"])
    assert str(error) == "Komandos eilutės suprasti nepavyko. Žr. --help."


@pytest.mark.parametrize(
    ("variable", "before", "after"),
    [("lt", [], []), ("en", ["--lang", "lt"], []), ("en", [], ["--lang", "lt"])],
)
def test_the_option_overrides_the_variable(capsys, monkeypatch, variable, before, after):
    monkeypatch.setenv("BUDETOJAS_LANG", variable)
    assert runner.run([*before, "lookup", "ST 1.2", *after]) == 0
    assert "Geltonas mirksimasis žiburys" in capsys.readouterr().out
