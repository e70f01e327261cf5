"""Writes the `--help` pages in the chosen language, with the commands listed by task.

Docstrings, `help` and placeholders are translated here, so a command need not mark them.
"""

import os
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from pathlib import Path
from typing import Any, get_args

from typer.core import TyperCommand, TyperGroup

from budetojas.basics.language import N_, Language, _, speaking

TASKS = {
    N_("Start"): ("demo", "drill", "init", "shift", "roster"),
    N_("Record trains"): (
        *("arrive", "depart", "pass", "neighbour", "reported"),
        *("train", "start", "complete", "renumber", "off-line", "route", "crossing"),
    ),
    N_("Inside the station"): ("fault", "works", "secure", "unsecure", "shunting", "track"),
    N_("Work the line"): ("working", "order", "phonogram", "read-back", "notice"),
    N_("Give authorities"): ("advise", "issue", "receipt", "warn", "warnings"),
    N_("Put things right"): ("cancel", "given-up", "strike", "settle"),
    N_("Look up"): ("station", "journal", "register", "timetable", "lookup"),
    N_("Printing"): ("print", "blank", "printer"),
    N_("Join posts"): ("line",),
    N_("Administer"): ("doctor", "export", "verify", "backup", "restore", "prepare", "settings"),
}

_VALUES = {int: N_("NUMBER"), float: N_("NUMBER"), Path: N_("PATH")}

Rows = list[tuple[str, str]]


def chosen_language(arguments: Sequence[str]) -> Language:
    """Parsing stops at `--help` or at a mistake, which may be before it comes to `--lang`."""
    options = takewhile(lambda word: word != "--", arguments)
    words = [part for word in options for part in word.split("=", 1)]
    asked = [os.environ.get("BUDETOJAS_LANG")]
    asked += [value for option, value in pairwise(words) if option == "--lang"]
    known = [value for value in asked if value in get_args(Language)]
    return "lt" if known[-1:] == ["lt"] else "en"


def placeholder(parameter: Any) -> str:
    """The English word that stands for its value, such as TRAIN."""
    if parameter.metavar:
        return str(parameter.metavar)
    if parameter.param_type_name == "argument":
        return str(parameter.name).upper()
    return _VALUES.get(parameter.type_descriptor.annotation, N_("TEXT"))


class Page(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write_page(ctx, formatter)


class GroupPage(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write_page(ctx, formatter)


def _write_page(ctx: Any, formatter: Any) -> None:
    """The context's `obj` is the whole command line."""
    with speaking(chosen_language(ctx.obj or ())):
        formatter.write_usage(ctx.command_path, _usage(ctx.command), prefix=_("Usage:") + " ")
        formatter.write_paragraph()
        with formatter.indentation():
            formatter.write_text(_(ctx.command.help))
        for heading, rows in _sections(ctx):
            if rows:
                with formatter.section(heading):
                    formatter.write_dl(rows)


def _usage(command: Any) -> str:
    if isinstance(command, GroupPage):
        return _("[OPTIONS] COMMAND [ARGUMENTS]...")
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    return " ".join([_("[OPTIONS]"), *map(_argument, arguments)])


def _sections(ctx: Any) -> Iterator[tuple[str, Rows]]:
    parameters = [each for each in ctx.command.get_params(ctx) if not each.hidden]
    arguments = [each for each in parameters if each.param_type_name == "argument"]
    options = [each for each in parameters if each.param_type_name == "option"]
    yield _("Arguments"), [(_argument(each), _explanation(each)) for each in arguments]
    yield _("Options"), [(_option(each), _explanation(each)) for each in options]
    commands = getattr(ctx.command, "commands", {})
    tasks = {N_("Commands"): tuple(commands)} if ctx.parent else TASKS
    width = max(map(len, commands), default=0)
    for task, names in tasks.items():
        yield _(task), [(name.ljust(width), _summary(commands[name])) for name in names]


def _summary(command: Any) -> str:
    first, stop, _rest = _(command.help).partition(". ")
    return first + stop.strip()


def _argument(argument: Any) -> str:
    name = _(placeholder(argument))
    name = name if argument.required else f"[{name}]"
    return name if argument.nargs == 1 else f"{name}..."


def _option(option: Any) -> str:
    flags = ", ".join(sorted(option.opts + option.secondary_opts, key=len))
    if option.is_flag:
        return flags
    return f"{flags} {_choices(option) or _(placeholder(option))}"


def _choices(parameter: Any) -> str:
    return "|".join(map(str, parameter.type_descriptor.choices or ()))


def _explanation(parameter: Any) -> str:
    notes = "; ".join(_notes(parameter))
    return "  ".join(filter(None, [_(parameter.help or ""), notes and f"[{notes}]"]))


def _notes(parameter: Any) -> Iterator[str]:
    if parameter.param_type_name == "argument" and _choices(parameter):
        yield _choices(parameter).replace("|", " | ")  # so that a long list wraps between words
    if parameter.min is not None and parameter.max is not None:
        yield _("from {low} to {high}", low=parameter.min, high=parameter.max)
    if parameter.required:
        yield _("required")
    elif parameter.default not in (None, "") and parameter.default is not False:
        yield _("default: {value}", value=parameter.default)
