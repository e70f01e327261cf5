"""The kinds of question that the desk asks, and how keys answer each. None is preselected."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

from textual.content import Content

from budetojas.basics.language import _
from budetojas.basics.user_input import digits, fold
from budetojas.tui.editor import Editor
from budetojas.tui.key import Key

PAGE = 9

_BEGIN_WORDS = tuple("įšūĮŠŪ")  # 5, 6 and 8 on the Lithuanian layout


@dataclass(kw_only=True)
class Prompt:
    """By itself, a dead end: it only tells, and Esc leads back."""

    question: str
    help: Callable[[], str] | None = None
    error: str = ""
    fleeting: bool = False  # its answer is asked anew after any interruption

    def press(self, key: Key) -> str | None:
        """The answer, if this key gives one."""
        return None

    def keys(self) -> list[tuple[str, str]]:
        return []

    @property
    def takes_one_key(self) -> bool:
        """Whether a single character answers it, so that words typed at it are a mistake."""
        return False


@dataclass(kw_only=True)
class Typing(Prompt):
    numeric: bool = False
    hint: str = ""
    editor: Editor = field(default_factory=Editor, repr=False)
    secret: bool = False  # what is typed is never shown, nor offered again
    offered: str = ""  # the text that it began with
    is_suggestion: bool = False  # Enter takes the text, and typing replaces it

    def on_show(self) -> Editor:
        masked = Editor("*" * len(self.editor.text), self.editor.cursor)
        return masked if self.secret else self.editor

    def press(self, key: Key) -> str | None:
        if key.name in ("enter", "tab"):
            return self.editor.text
        if key.text and self.is_suggestion:
            self.editor.set("")
        self.is_suggestion = False
        if key.text:
            self.editor.insert(digits(key.text) if self.numeric else key.text)
        else:
            self.editor.press(key.name)
        return None

    def keys(self) -> list[tuple[str, str]]:
        return [("Enter", _("Next"))]


@dataclass(kw_only=True)
class Choice(Prompt):
    """A digit answers. In a long list, 0 turns the page and letters narrow it."""

    labels: list[str]
    sought: str = ""
    page: int = 0
    cursor: int | None = None
    begun: str = ""  # a key that may be a digit, or the first letter of a search

    @property
    def is_long(self) -> bool:
        return len(self.labels) > PAGE

    @property
    def takes_one_key(self) -> bool:
        return not self.sought

    def found(self) -> list[str]:
        words = [fold(word) for word in self.sought.split()]
        return [label for label in self.labels if all(word in fold(label) for word in words)]

    def shown(self) -> list[str]:
        return self.found()[self.page * PAGE : (self.page + 1) * PAGE]

    def press(self, key: Key) -> str | None:
        begun, self.begun = self.begun, ""
        if self.is_long and not (self.sought or begun) and key.text in _BEGIN_WORDS:
            self._mark(key.text)
            return None
        if begun and key.text.isalpha() and key.text != begun:
            self.sought = begun
        shown = self.shown()
        digit = key.text if self.sought else digits(key.text)  # in a search, š is a letter
        if key.name == "enter" and self.cursor is not None:
            return shown[self.cursor]
        if key.name in ("up", "down") and shown:
            step = 1 if key.name == "down" else -1
            if self.cursor is None:
                self.cursor = 0 if step > 0 else len(shown) - 1
            else:
                self.cursor = (self.cursor + step) % len(shown)
        elif digit == "0":
            self.cursor = None
            self.page = self.page + 1 if len(self.found()) > (self.page + 1) * PAGE else 0
        elif digit in [str(number) for number in range(1, len(shown) + 1)]:
            return shown[int(digit) - 1]
        elif self.is_long and (key.name == "backspace" or (key.text and not digit.isdigit())):
            self.sought = self.sought + key.text if key.text else self.sought[:-1]
            self.page, self.cursor = 0, None
        return None

    def _mark(self, letter: str) -> None:
        """Enter, or the same key again, then chooses the row. Another letter makes it a search."""
        row = int(digits(letter)) - 1
        self.begun, self.cursor = letter, row if row < len(self.shown()) else None

    def keys(self) -> list[tuple[str, str]]:
        count = len(self.shown())
        keys = [(f"1-{count}" if count > 1 else "1", _("Choose"))]
        return [*keys, ("0", _("More")), ("a-z", _("Find"))] if self.is_long else keys


@dataclass(kw_only=True)
class Confirmation(Prompt):
    """A letter answers, so that neither Enter nor a digit held down can. Nor does that letter,
    if it has not been let go."""

    issues: bool = False
    fleeting: bool = True

    @property
    def takes_one_key(self) -> bool:
        return True

    def press(self, key: Key) -> str | None:
        letter = key.text.lower()
        if self.issues and letter == "i":
            return "yes"
        if not self.issues and letter in ("t", "y"):
            if not key.held:
                return "yes"
            other = "Y" if letter == "t" else "T"
            self.error = _("That key may be held down. Wait a second, or press {key}.", key=other)
        if letter == "n":
            self.error = _("Then it cannot go on. Establish it first, or go back with Esc.")
        return None

    def keys(self) -> list[tuple[str, str]]:
        return [("I", _("Issue"))] if self.issues else [(_("Y"), _("Yes"))]


@dataclass(kw_only=True)
class Acceptance(Confirmation):
    """A confirmation that can also be declined or, if others wait, passed over."""

    has_others: bool = False
    is_unread: bool = False  # it took another's place, so the next key may be meant for that one

    def take_the_place_of_another(self) -> None:
        self.is_unread = True
        self.error = _("This is not the word that was on show. Read it, and press Enter.")

    def press(self, key: Key) -> str | None:
        if self.is_unread:
            if key.name == "enter":
                self.is_unread, self.error = False, ""
            return None
        if key.text.lower() == "n":
            return "no"
        if key.name in ("right", "down") and self.has_others:
            return "next"
        return super().press(key)

    def keys(self) -> list[tuple[str, str]]:
        if self.is_unread:
            return [("Enter", _("I have read this"))]
        keys = [(_("Y"), _("Accept")), ("N", _("Decline"))]
        return [*keys, ("→", _("Another"))] if self.has_others else keys


@dataclass(kw_only=True)
class Aside(Confirmation):
    """An offer that nobody asked for. A digit declines it, and is the answer, to be passed on."""

    def press(self, key: Key) -> str | None:
        if digits(key.text)[:1].isdigit():
            return digits(key.text[0]) + key.text[1:]
        return "no" if key.text.lower() == "n" else super().press(key)

    def keys(self) -> list[tuple[str, str]]:
        return [*super().keys(), ("N", _("Not now"))]


@dataclass(kw_only=True)
class Slider(Prompt):
    """Asks nothing. The arrows move what is on show."""

    offset: int = 0

    def press(self, key: Key) -> str | None:
        self.offset += {"left": -1, "right": 1}.get(key.name, 0)
        return None

    def keys(self) -> list[tuple[str, str]]:
        return [("← →", _("Earlier, later")), ("PgUp PgDn", _("Scroll"))]


class Pages(Protocol):
    """Something that fills the desk and has keys of its own."""

    def press(self, name: str) -> None: ...

    def keys(self) -> list[tuple[str, str]]: ...

    def lines(self, width: int, height: int) -> list[Content]: ...


@dataclass(kw_only=True)
class Looking(Prompt):
    """Asks nothing, and passes the keys on to what is on show."""

    pages: Pages

    def press(self, key: Key) -> str | None:
        self.pages.press(key.name)
        return None

    def keys(self) -> list[tuple[str, str]]:
        return self.pages.keys()
