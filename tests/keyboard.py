"""Works a desk by key, with no terminal."""

import re

from budetojas.tui.desk import Desk
from budetojas.tui.key import Key
from budetojas.tui.keymap import ACTIONS
from budetojas.tui.tasks.entries import on_enter

NAMES = {"⏎": "enter", "⌫": "backspace", "⇥": "tab", "⎋": "escape", "↑": "up", "↓": "down"}
LETTERS = {"yes": "y", "taip": "t", "issue": "i"}


def keys_of(text, desk):
    """`<f2>2341⏎«Send a train»<yes>` is eight keys. Each is made when the one before is pressed.

    `«words»` is the digit of the one answer on show that has those words.
    """
    for name, words, char in re.findall(r"<([a-z][a-z0-9+]+)>|«(.+?)»|(.)", text):
        typed = digit_of(words, desk.conversation.prompt) if words else LETTERS.get(name, char)
        if typed and typed not in NAMES:
            yield Key(typed, typed)
        else:
            yield Key(name or NAMES[typed])


def digit_of(words, prompt):
    labels = prompt.shown()
    fitting = [words] if words in labels else [label for label in labels if words in label]
    assert len(fitting) == 1, f"“{words}” must fit one answer to “{prompt.question}”: {labels}"
    return str(labels.index(fitting[0]) + 1)


class Keyboard:
    def __init__(self, home, clock, post=None):
        self.desk = Desk(home, ACTIONS, on_enter, clock)
        self.pressed = 0
        if post:
            self.desk.sit_at(post)

    def type(self, text):
        for key in keys_of(text, self.desk):
            self.desk.press(key)
            self.pressed += 1
        return self

    def choose(self, words):
        return self.type(f"«{words}»")

    @property
    def prompt(self):
        return self.desk.conversation.prompt

    @property
    def panel(self):
        return self.desk.conversation.talk.panel

    @property
    def message(self):
        return self.desk.message.text
