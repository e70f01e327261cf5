import ast
import re

import typer
from babel.messages.pofile import read_po

from budetojas.basics.language import _, speaking
from budetojas.basics.shipped import shipped
from budetojas.cli.help import placeholder
from budetojas.cli.runner import application


def help_texts(command):
    """What `--help` translates although no `_` marks it."""
    yield command.help
    for parameter in command.get_params(typer.Context(command)):
        yield parameter.help
        yield placeholder(parameter)
    for each in getattr(command, "commands", {}).values():
        yield from help_texts(each)


def messages():
    unmarked = help_texts(typer.main.get_command(application()))
    return marked() | set(filter(None, unmarked))


def marked():
    calls = (
        node
        for path in shipped("budetojas").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "N_")
    )
    return {call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)}


def catalogue():
    with shipped("data/translations/lt.po").open("rb") as file:
        return {
            message.id: message.string for message in read_po(file) if message.id and message.string
        }


def test_every_message_has_its_lithuanian_and_none_is_stale():
    assert messages() == set(catalogue())


def test_a_translation_keeps_the_gaps_of_its_message():
    def gaps(text):
        return {name.removesuffix("_g") for name in re.findall(r"\{(\w+)\}", text)}

    assert [source for source, text in catalogue().items() if gaps(source) != gaps(text)] == []


def test_the_compiled_catalogue_is_current():
    with speaking("lt"):
        assert [source for source, text in catalogue().items() if _(source) != text] == []
