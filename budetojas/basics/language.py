"""The interface's language. Source text is English; `data/translations` holds the Lithuanian."""

import locale
import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from gettext import GNUTranslations
from typing import Literal

from budetojas.basics.shipped import shipped

Language = Literal["lt", "en"]

_spoken: Language = "en"
_for_now: ContextVar[Language | None] = ContextVar("language", default=None)


def language() -> Language:
    return _for_now.get() or _spoken


def speak(choice: Language) -> None:
    """Sets the language of the whole process."""
    global _spoken
    _spoken = choice


@contextmanager
def speaking(choice: Language) -> Iterator[None]:
    """Sets the language for one block of one thread: records and paper are always Lithuanian."""
    token = _for_now.set(choice)
    try:
        yield
    finally:
        _for_now.reset(token)


def system_language() -> Language:
    names = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), None) or locale.getlocale()[0] or ""
    return "lt" if name.lower().startswith(("lt", "lithuanian")) else "en"


def _(text: str, /, **values: object) -> str:
    """Translates `text` and fills its `{gaps}`. A translation's `{gap_g}` takes the genitive."""
    if language() == "lt":
        text = _lithuanian().gettext(text) if text else text
        values |= {f"{name}_g": getattr(value, "genitive", value) for name, value in values.items()}
    return text.format(**values) if values else text


def N_(text: str) -> str:
    """Marks a constant for the catalogue; `_` translates it where it is shown."""
    return text


@cache
def _lithuanian() -> GNUTranslations:
    with shipped("data/translations/lt.mo").open("rb") as file:
        return GNUTranslations(file)
