"""Says what is wrong with a command line that Typer could not parse, in the chosen language."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import Any

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _, speaking
from budetojas.basics.user_input import shown
from budetojas.cli.help import chosen_language, placeholder

# These three are all of one class, so only Typer's own words tell them apart.
_NO_COMMAND = re.compile(r"Missing command")
_UNKNOWN_COMMAND = re.compile(r"""No such command (['"])(.*)\1\.(?: Did you mean .*\?)?""")
_EXTRA = re.compile(r"Got unexpected extra argument\S* \((.*)\)")


def usage_error(error: Exception, arguments: Sequence[str]) -> BadInput:
    with speaking(chosen_language(arguments)):
        return BadInput(" ".join([*filter(None, _sentences(error)), _("See --help.")]))


def _sentences(error: Any) -> tuple[str, ...]:
    """Typer keeps these classes private, so they are known by name."""
    match type(error).__name__:
        case "NoSuchOption":
            said = _("There is no option {option}.", option=shown(error.option_name))
            return said, _suggestion(error.possibilities or ())
        case "BadOptionUsage" if "requires" in error.message:
            return (_("The option {option} needs a value after it.", option=error.option_name),)
        case "BadOptionUsage":
            return (_("The option {option} takes no value.", option=error.option_name),)
        case "MissingParameter" if error.param:
            return _missing(error.param), _choices(error.param)
        case "BadParameter" if error.param:
            said = _("The value of {name} will not do.", name=_name(error.param))
            return said, _choices(error.param) or _wanted(error.param)
    return _about_the_words(error)


def _about_the_words(error: Any) -> tuple[str, ...]:
    if _NO_COMMAND.match(error.message):
        return _("The command is incomplete."), _one_of(error.ctx.command.commands)
    if unknown := _UNKNOWN_COMMAND.fullmatch(error.message):
        said = _("There is no command “{command}”.", command=shown(unknown[2]))
        return said, _suggestion(get_close_matches(unknown[2], error.ctx.command.commands))
    if extra := _EXTRA.fullmatch(error.message):
        said = _("Too many arguments: “{words}”.", words=shown(extra[1]))
        return said, _("Put a value that has spaces in quotation marks.")
    return (_("The command line could not be understood."),)


def _missing(parameter: Any) -> str:
    if parameter.param_type_name == "option":
        return _("The option {name} is missing.", name=_name(parameter))
    return _("The argument {name} is missing.", name=_name(parameter))


def _wanted(parameter: Any) -> str:
    kind = parameter.type_descriptor
    if kind.is_path:
        return _("Give a path that you have the right to read.")
    if parameter.min is not None and parameter.max is not None:
        return _("Give a whole number from {low} to {high}.", low=parameter.min, high=parameter.max)
    if kind.annotation in (int, list[int]):
        return _("Give a whole number.")
    return _("Give a number, such as 1.5.") if kind.annotation is float else ""


def _name(parameter: Any) -> str:
    """As `--help` lists it, with the variable that may have given the value."""
    is_option = parameter.param_type_name == "option"
    name: str = max(parameter.opts, key=len) if is_option else _(placeholder(parameter))
    return f"{name} ({parameter.envvar})" if parameter.envvar else name


def _choices(parameter: Any) -> str:
    return _one_of(parameter.type_descriptor.choices or ())


def _one_of(choices: Iterable[object]) -> str:
    listed = ", ".join(map(str, choices))
    return listed and _("Give one of these: {choices}.", choices=listed)


def _suggestion(names: Iterable[str]) -> str:
    listed = ", ".join(names)
    return listed and _("Perhaps you meant: {names}.", names=listed)
