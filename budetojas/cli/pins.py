"""How a command gets a PIN: from a flag, from standard input, or unseen at a terminal."""

import sys
from getpass import getpass
from typing import Annotated

from typer import Option

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import digits
from budetojas.cli.runner import invocation

PIN_HELP = "A terminal asks for it unseen; `-` reads a line of standard input."
Pin = Annotated[str | None, Option("--pin", metavar="PIN", help=f"The officer's PIN. {PIN_HELP}")]


def _is_terminal() -> bool:
    return bool(sys.stdin) and sys.stdin.isatty()


def can_ask(flag: str | None) -> bool:
    """A script is never kept waiting for what it did not offer."""
    return _is_terminal() and (flag == "-" or (flag is None and not invocation.json))


def pin_from(flag: str | None, question: str) -> str:
    """Nothing, if none is given."""
    try:
        if can_ask(flag):
            return getpass(f"{question}: ").strip()
        if flag == "-":
            return sys.stdin.readline().strip() if sys.stdin else ""
    except (EOFError, UnicodeError):
        return ""
    return flag or ""


def new_pin_from(flag: str | None, question: str) -> str:
    from budetojas.post.roster_file import read_pin

    pin = pin_from(flag, question)
    if pin or flag is not None:  # a script's empty variable must not mean "no PIN"
        pin = read_pin(pin)
    if pin and can_ask(flag) and digits(pin_from(flag, _("The same PIN again"))) != pin:
        raise BadInput(_("The two PINs differ. Type them again."))
    return pin
