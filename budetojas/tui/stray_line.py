"""Notices a train's line that is typed at a question, so that its keys answer nothing.

In `2341 to az` the digits would choose and the `t` would confirm. No such question takes a space,
so the space gives the line away before any of its letters has come. A question that takes words
would take the whole line, even as the reason that overrides a guard, so that is read first.
"""

from budetojas.basics.language import _
from budetojas.basics.user_input import digits
from budetojas.post.post import Post
from budetojas.post.recording.movement_line import reads_as_a_line
from budetojas.tui.key import REPEAT_DELAY, Key
from budetojas.tui.prompts import Prompt, Typing

_AFTER_A_NUMBER = (" ", "<", ">")


class StrayLine:
    def __init__(self) -> None:
        self.by_digits: list[str] = []  # the questions that the latest run of digits answered
        self._goes_on = self._after_digit = False
        self._letter_at: float | None = None  # when the last one came that answered nothing

    def is_in_a_word(self, key: Key, prompt: Prompt) -> bool:
        """In `išvyko` the š would choose and the y confirm. A word runs until a pause."""
        last, self._letter_at = self._letter_at, None
        if not (key.text and key.at and last and key.at - last < REPEAT_DELAY):
            return False
        self._letter_at = key.at
        return prompt.takes_one_key

    def answered_nothing(self, key: Key, prompt: Prompt) -> None:
        is_letter = digits(key.text).isalpha() and not key.held
        self._letter_at = key.at if is_letter and prompt.takes_one_key else None

    def takes(self, key: Key, prompt: Prompt) -> bool:
        """The line runs to the first key that types nothing. Esc does what it always does."""
        is_tab, after_digit = key.name == "tab", self._after_digit
        self._after_digit = digits(key.text).isdigit()
        if self._goes_on:
            self._goes_on = is_tab or bool(key.text)
            return key.name != "escape"
        # Tab alone may only be the key that opened the question, pressed twice.
        ends_a_number = key.text in _AFTER_A_NUMBER or (is_tab and after_digit)
        has_just_opened = isinstance(prompt, Typing) and prompt.editor.text == prompt.offered
        is_begun_by_a_space = has_just_opened and bool(self.by_digits) and key.text == " "
        self._goes_on = (ends_a_number and prompt.takes_one_key) or is_begun_by_a_space
        if not (self._goes_on or self._after_digit):
            self.by_digits = []
        return self._goes_on

    def words(self) -> str:
        if self._goes_on:
            return _("No line can be typed at this question. Press Enter to return to it.")
        return _("What you typed was not entered. Answer this question, or leave it with Esc.")


def is_answered_by_a_line(post: Post, prompt: Prompt, key: Key) -> bool:
    """A question that began with a line on show, as a correction does, is meant to take one."""
    if not isinstance(prompt, Typing) or key.name not in ("enter", "tab"):
        return False
    return reads_as_a_line(post, prompt.editor.text) and not reads_as_a_line(post, prompt.offered)


def line_for_an_answer_words() -> str:
    return _("That is a train's line, and was not entered. Answer this, or leave with Esc.")
