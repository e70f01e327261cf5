"""Works a desk by key, with no terminal."""

import re

from budetojas.tui.desk import Desk
from budetojas.tui.key import Key
from budetojas.tui.keymap import ACTIONS
from budetojas.tui.tasks.entries import on_enter

NAMES = {"⏎": "enter", "⌫": "backspace", "⇥": "tab", "⎋": "escape", "↑": "up", "↓": "down"}


def keys_of(text):
    """`<f2>2341⏎` is six keys."""
    for name, char in re.findall(r"<([a-z][a-z0-9+]+)>|(.)", text):
        yield Key(name or NAMES[char]) if name or char in NAMES else Key(char, char)


class Keyboard:
    def __init__(self, home, clock, post=None):
        self.desk = Desk(home, ACTIONS, on_enter, clock)
        self.pressed = 0
        if post:
            self.desk.sit_at(post)

    def type(self, text):
        for key in keys_of(text):
            self.desk.press(key)
            self.pressed += 1
        return self

    def choose(self, words):
        """Presses the digit of the one answer on show that has these words."""
        (digit,) = (n for n, label in enumerate(self.prompt.shown(), 1) if words in label)
        return self.type(str(digit))

    @property
    def prompt(self):
        return self.desk.conversation.prompt

    @property
    def panel(self):
        return self.desk.conversation.talk.panel

    @property
    def message(self):
        return self.desk.message.text
