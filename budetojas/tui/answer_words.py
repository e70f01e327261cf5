"""How answers are labelled, and what is said of an empty one."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _

T = TypeVar("T")


def labelled(question: str, answer: str) -> str:
    return f"{question} {answer}" if question[-1] in "?:." else f"{question}: {answer}"


def read_answer(read: Callable[[str], T], text: str, *, numeric: bool) -> T:
    """Readers quote what they cannot read, which says little if nothing was typed."""
    try:
        return read(text)
    except BadInput as problem:
        if text.strip() or _("“{text}”", text=text) not in str(problem):
            raise
        if numeric:
            raise BadInput(_("Nothing is typed. Type it in digits, or go back with Esc.")) from None
        raise BadInput(_("This cannot be empty. Type it in.")) from None


def distinct(labels: Iterable[str]) -> list[str]:
    """An answer is stored as its label, so twins are told apart."""
    made: list[str] = []
    for label in labels:
        made.append(f"{label} ({len(made) + 1})" if label in made else label)
    return made
