"""Turns one line of a form, as `forms/README.md` describes it, into runs."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from budetojas.blanks.blank import Run

_MARK = re.compile(
    r"""\{(?P<gap>\w*):(?P<width>\d+)\ ?(?P<caption>[^}]*)\}
      | \[(?:(?P<choice>\w+)=(?P<values>[\w,-]+))?\|
      | (?P<bracket>[\]<>])
      | (?P<text>[^\[\]{}<>]+)
      | (?P<stray>.)""",
    re.VERBOSE,
)

Condition = tuple[str, frozenset[str]]
"""A choice, and its values for which words stand. With no values, they are always struck."""


@dataclass(frozen=True)
class Piece:
    """A run of the empty form, and the conditions around it from the outermost in."""

    run: Run
    conditions: tuple[Condition, ...]
    two_digits: bool = False

    def filled(self, words: Mapping[str, str], values: Mapping[str, str]) -> Run:
        if not all(words.get(choice) in fitting for choice, fitting in self.conditions):
            return self.run.model_copy(update={"struck": True})
        if self.run.gap:
            foreign = self.run.foreign and values.get(f"foreign.{self.run.gap}")
            text = foreign or values.get(self.run.gap, "")
            text = text.zfill(2) if self.two_digits and text.isdigit() else text
            return self.run.model_copy(update={"text": text})
        return self.run

    def choices(self, words: Mapping[str, str]) -> Iterator[str]:
        """The choices that this piece turns on, given those already made around it."""
        for choice, fitting in self.conditions:
            if choice:
                yield choice
            if words.get(choice) not in fitting:
                return


@cache
def pieces(template: str) -> tuple[Piece, ...]:
    found = []
    conditions: list[Condition] = []
    foreign = False
    for mark in _MARK.finditer(" ".join(template.split())):
        misplaced = {"]": not conditions, "<": foreign, ">": not foreign}
        if mark["stray"] or misplaced.get(mark["bracket"]):
            raise ValueError(f"stray “{mark[0]}” before “{mark.string[mark.end() :][:30]}”")
        if mark["bracket"] == "]":
            conditions.pop()
        elif mark["bracket"]:
            foreign = mark["bracket"] == "<"
        elif mark["text"]:
            found.append(Piece(Run(text=mark["text"], foreign=foreign), tuple(conditions)))
        elif mark["width"]:
            run = Run(
                gap=mark["gap"], width=int(mark["width"]), caption=mark["caption"], foreign=foreign
            )
            found.append(Piece(run, tuple(conditions), mark["width"].startswith("0")))
        else:
            values = frozenset(mark["values"].split(",") if mark["values"] else ())
            conditions.append((mark["choice"] or "", values))
    if conditions or foreign:
        raise ValueError(f"a bracket is left open in “{template.strip()[:30]}”")
    return tuple(found)
