"""Which card comes next. A missed one comes back soon, and a known one ever later."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from random import Random
from typing import Literal

from pydantic import BaseModel, Field, ValidationError

from budetojas.basics.errors import Fault
from budetojas.basics.writing import write_whole

WAITS = (2, 20, 60, 180)
"""How many turns a card rests after none, one, two and more right answers in a row."""


class _Card(BaseModel):
    streak: int
    due: int


class Schedule(BaseModel):
    format: Literal[1] = 1
    turn: int = 0
    cards: dict[str, _Card] = Field(default_factory=dict)

    @classmethod
    def read(cls, path: Path | None) -> "Schedule":
        with suppress(OSError, ValidationError):
            if path:
                return cls.model_validate_json(path.read_bytes())
        return cls()

    def write(self, path: Path | None) -> None:
        with suppress(Fault):
            if path:
                write_whole(path, self.model_dump_json().encode(), sync=False)

    def next(self, cards: Iterable[str], chance: Random) -> str:
        """One that is due, the least known first; else a new one; else the next to fall due."""
        cards = list(cards)
        seen = sorted(
            (name for name in cards if name in self.cards), key=lambda n: self.cards[n].due
        )
        if due := [name for name in seen if self.cards[name].due <= self.turn]:
            return min(due, key=lambda name: self.cards[name].streak)
        new = [name for name in cards if name not in self.cards]
        return chance.choice(new) if new else seen[0]

    def mark(self, card: str, *, right: bool) -> None:
        self.turn += 1
        before = self.cards[card].streak if card in self.cards else 0
        streak = before + 1 if right else 0
        self.cards[card] = _Card(streak=streak, due=self.turn + WAITS[min(streak, len(WAITS) - 1)])
