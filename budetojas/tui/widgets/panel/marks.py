"""How each thing is written on the panel. Characters tell everything, so it needs no colour."""

from dataclasses import dataclass
from datetime import datetime

from textual.content import Content

from budetojas.basics.clock import NEAR, hhmm, local
from budetojas.basics.language import _
from budetojas.station.book import Direction, Section
from budetojas.traffic.duties import is_overdue
from budetojas.traffic.guards import Snapshot
from budetojas.traffic.main_track_state import Claim
from budetojas.traffic.state import OpenAuthority
from budetojas.traffic.station_events import FaultFound, Works
from budetojas.traffic.station_state import Shoe
from budetojas.traffic.station_words import device_words
from budetojas.tui.widgets.pane import ALARM

TRAIN = "bold $success"
CAUTION = "bold $warning"
FAULTY = "⊗"
LONGEST_HOLD = 16

_LONGEST_SHOES, _LONGEST_FAULT = 12, 44
_STAGES = {"consented": "({})", "authorised": "[{}]", "cancelled": "[x{}]", "moving": "{}"}


@dataclass(frozen=True)
class Mark:
    text: str
    style: str = CAUTION
    count: int = 1  # the things that it stands for

    @property
    def is_urgent(self) -> bool:
        return self.style == ALARM


def cells(text: str) -> int:
    return len(text) if text.isascii() else Content(text).cell_length


def cut(text: str, width: int) -> str:
    if cells(text) <= width:
        return text
    return Content(text).truncate(max(width - 1, 0)).plain.rstrip() + "…"


def padded(text: str, width: int) -> str:
    return text + " " * (width - cells(text))


def shortened(name: str, width: int) -> str:
    """Its end is kept, since that tells “Depas 1” from “Depas 2”, and one gauge from the other."""
    if cells(name) <= width:
        return name
    last_word = name.rpartition(" ")[2]
    ending = f" {last_word}" if cells(last_word) <= 4 else name[-2:]
    return cut(name, width - cells(ending)) + ending


def _with_arrow(text: str, end: Direction, *, outward: bool) -> str:
    """The odd end is drawn on the left."""
    runs_left = outward == (end == "odd")
    return f"<{text}" if runs_left else f"{text}>"


def of_claim(scene: Snapshot, section: Section, claim: Claim) -> Mark:
    text = claim.train + "*" * claim.is_banker + "K" * claim.key_token
    text = f"<{text}>" if claim.returns else _with_arrow(text, section.end, outward=claim.outward)
    text = _STAGES[claim.stage].format(text)
    if is_overdue(scene, section, claim):
        return Mark(f"{text}!", ALARM)
    return Mark(text, TRAIN if claim.stage == "moving" else CAUTION)


def of_reception(held: OpenAuthority, end: Direction | None) -> Mark:
    text = _with_arrow(held.train, end, outward=False) if end else held.train
    return Mark(_STAGES["cancelled" if held.cancelled else "authorised"].format(text))


def of_standing(holds: str) -> Mark:
    return Mark(cut(holds, LONGEST_HOLD), TRAIN)


def of_fault(fault: FaultFound) -> Mark:
    return Mark(f"{FAULTY} {cut(device_words(fault), _LONGEST_FAULT)}", ALARM)


def of_works(works: Works, now: datetime) -> Mark:
    """An end that is not near is given by its date."""
    is_near = abs(works.until - now) <= NEAR
    until = hhmm(works.until) if is_near else f"{local(works.until):%m-%d}"
    text = _("WORKS {until}", until=until)
    return Mark(f"{text}!", ALARM) if works.until < now else Mark(text)


def of_shoes(shoes: list[Shoe]) -> Mark:
    numbers = ",".join(shoe.number for shoe in shoes)
    if len(numbers) > _LONGEST_SHOES:
        numbers = f"×{len(shoes)}"
    return Mark(f"▲{numbers}", count=len(shoes))
