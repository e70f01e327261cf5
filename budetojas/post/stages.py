"""The stages of the long work that follows an upgrade, and how their progress is told."""

from collections.abc import Callable
from functools import partial

from budetojas.basics.language import N_, _
from budetojas.journal.state_keeper import LONG

BACKING_UP = N_("Copying and checking the journal")
REPLAYING = N_("Reading the journal for this version")

Stages = Callable[[str, int, int], None]
"""Told the stage, how many entries are done, and of how many."""


class TakesLong(Exception):
    """Its arguments are the stage, how many entries are done, and of how many."""


class StopIfLong:
    """Stages that break an opening off as soon as it turns out to be a long one."""

    is_armed = True

    def __call__(self, stage: str, done: int, total: int) -> None:
        if self.is_armed and total > LONG:
            raise TakesLong(stage, done, total)


def told_as(stage: str, stages: Stages | None) -> Callable[[int, int], None] | None:
    return partial(stages, stage) if stages else None


def stage_words(stage: str, done: int, total: int) -> str:
    return f"{_(stage)}: {100 * done // max(total, 1)} %"
