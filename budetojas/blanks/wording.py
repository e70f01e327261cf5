"""Wording that no rulebook gives us. Ours is in `data/wording`, and a post may override it."""

import re
from pathlib import Path
from typing import Self, TypeVar

from pydantic import model_validator

from budetojas.basics.errors import BadInput
from budetojas.basics.files import load, load_shipped
from budetojas.basics.language import _
from budetojas.basics.values import Value
from budetojas.blanks.blank import closed_up

W = TypeVar("W", bound=Value)

_MESSAGES = {"ask", "consent", "departed", "arrived", "passed"} | {
    "ask-returning",
    "consent-returning",
    "returned",
}


class TelephonogramWording(Value):
    frame: str
    banker_through: str
    banker_returning: str
    banker_returned: str
    limit: str
    wrong_track: str
    messages: dict[str, str]

    @model_validator(mode="after")
    def _has_all_eight(self) -> Self:
        if missing := _MESSAGES - set(self.messages):
            raise ValueError(_("messages lacks {keys}. Add them.", keys=", ".join(sorted(missing))))
        return self


class Tongues(Value):
    """A sentence for a blank, in the languages of its halves."""

    lt: str
    ru: str = ""
    pl: str = ""

    def in_(self, tongue: str) -> str:
        return getattr(self, tongue) or self.lt


class NoticeWording(Value):
    A: Tongues
    B: Tongues
    C: Tongues


class Purpose(Tongues):
    en: str
    errands: tuple[str, ...]


class PurposeWording(Value):
    purposes: dict[str, Purpose]
    slip: dict[str, Tongues]


def load_wording(name: str, model: type[W], overrides: Path | None) -> W:
    own = overrides / f"{name}.toml" if overrides else None
    if own and own.is_file():
        return load(own, model)
    return load_shipped(f"data/wording/{name}.toml", model)


def say(wording: str, **values: str) -> str:
    """Fills the `{gaps}` of a sentence, and closes the holes that empty ones leave."""

    def fill(gap: re.Match[str]) -> str:
        if gap[1] not in values:
            raise BadInput(
                _(
                    "The wording “{wording}” has the unknown gap {gap}. Use: {known}.",
                    wording=wording,
                    gap=gap[0],
                    known=", ".join(values),
                )
            )
        return values[gap[1]]

    return closed_up(re.sub(r"\{(\w*)\}", fill, wording)).strip()
