"""A form: its wording, gaps and choices, and how it is filled."""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, model_validator

from budetojas.basics.errors import BadInput
from budetojas.basics.files import load_shipped
from budetojas.basics.language import _
from budetojas.basics.shipped import shipped
from budetojas.basics.user_input import fold, shown
from budetojas.basics.values import Phrase, Value
from budetojas.blanks.blank import Blank, Column, Line, Run, Style, closed_up
from budetojas.blanks.template import Piece, pieces
from budetojas.blanks.wording import load_wording
from budetojas.rules.rulebook import rulebook

Template = Annotated[dict[Style, str], Field(min_length=1, max_length=1)]

_OUR_WORDING = ("written-permit", "radio-order")
"""Papers with no prescribed wording. Ours is in `data/wording`, and a post may override it."""


class Form(Value):
    name: str
    source: str
    about: Phrase
    dictated: bool = False
    electronic: bool = True
    shows_struck: bool = True
    copies: int = 1
    columns: tuple[Column, ...] = ()
    choices: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    never: tuple[dict[str, str], ...] = ()
    defaults: dict[str, str] = Field(default_factory=dict)
    fills: dict[str, dict[str, str]] = Field(default_factory=dict)
    stub: tuple[Template, ...] = ()
    sheet: tuple[Template, ...]

    def empty(self) -> Blank:
        return self._blank(None, {})

    def fill(self, words: Mapping[str, str], values: Mapping[str, str]) -> Blank:
        """Strikes what `words` did not choose, and writes `values` into the unstruck gaps."""
        if unsaid := self.cannot_say(words):
            raise BadInput(
                _(
                    "{form} has no words for {choice}. Use another form.",
                    form=self.name,
                    choice=", ".join(unsaid),
                )
            )
        fills = {choice: texts[words[choice]] for choice, texts in self.fills.items()}
        return self._blank({**self.defaults, **words}, {**self.defaults, **values, **fills})

    def cannot_say(self, words: Mapping[str, str]) -> list[str]:
        words = {**self.defaults, **words}
        needed = {choice for piece in self._pieces() for choice in piece.choices(words)}
        unsaid = {choice for choice in needed if words.get(choice) not in self.choices[choice]}
        unsaid.update(*(pair for pair in self.never if pair.items() <= words.items()))
        return [f"{choice}={words.get(choice)}" for choice in sorted(unsaid)]

    def _blank(self, words: Mapping[str, str] | None, values: Mapping[str, str]) -> Blank:
        def lines(templates: tuple[Template, ...]) -> tuple[Line, ...]:
            made = (
                Line(style=style, runs=self._runs(pieces(text), words, values))
                for template in templates
                for style, text in template.items()
            )
            return tuple(line for line in made if line.runs or line.style == "table")

        return Blank(
            form=self.name,
            number=int(values["number"]) if "number" in values else None,
            edition=rulebook().edition,
            stub=lines(self.stub),
            sheet=lines(self.sheet),
            columns=self.columns,
            copies=self.copies,
        )

    def _runs(
        self, line: tuple[Piece, ...], words: Mapping[str, str] | None, values: Mapping[str, str]
    ) -> tuple[Run, ...]:
        runs = [piece.run if words is None else piece.filled(words, values) for piece in line]
        if self.shows_struck:
            return _merged(runs)
        unstruck = _merged([run for run in runs if not run.struck])
        return tuple(run.model_copy(update={"text": closed_up(run.text)}) for run in unstruck)

    def _pieces(self) -> Iterator[Piece]:
        texts = (text for template in self.stub + self.sheet for text in template.values())
        return (piece for text in texts for piece in pieces(text))

    @model_validator(mode="after")
    def _uses_only_its_choices(self) -> Self:
        used = {condition for piece in self._pieces() for condition in piece.conditions}
        used |= {(c, frozenset({value})) for pair in self.never for c, value in pair.items()}
        for choice, values in used:
            if unknown := values - set(self.choices.get(choice, ())):
                raise ValueError(f"{choice}={','.join(unknown)} is not listed in choices")
        return self

    @model_validator(mode="after")
    def _has_a_place_for_its_columns(self) -> Self:
        tables = [sum("table" in line for line in part) for part in (self.stub, self.sheet)]
        if tables != [0, bool(self.columns)]:
            raise ValueError("columns and one table line in the sheet go together")
        return self


def _merged(runs: list[Run]) -> tuple[Run, ...]:
    """Joins neighbouring fixed runs that look alike."""
    merged: list[Run] = []
    for (is_gap, struck, foreign), alike in groupby(
        runs, lambda run: (bool(run.width), run.struck, run.foreign)
    ):
        if is_gap:
            merged += alike
        else:
            merged.append(Run(text="".join(r.text for r in alike), struck=struck, foreign=foreign))
    return tuple(merged)


@cache
def form_names() -> tuple[str, ...]:
    """The forms that can be printed empty."""
    return (*sorted(path.stem for path in shipped("forms").glob("*.toml")), "written-permit")


def find_form(name: str, overrides: Path | None = None) -> Form:
    for known in (*form_names(), "radio-order"):
        if fold(known) not in (fold(name), f"e{fold(name)}"):
            continue
        if known in _OUR_WORDING:
            return load_wording(known, Form, overrides)
        return load_shipped(f"forms/{known}.toml", Form)
    raise BadInput(
        _("There is no form “{name}”. Forms: {all}.", name=shown(name), all=", ".join(form_names()))
    )
