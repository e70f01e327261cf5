"""The guard on a fact that is entered again with its own time, however long ago that was."""

from collections.abc import Iterable, Iterator

from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.traffic.events import (
    Entry,
    Event,
    Movement,
    NeighbourReport,
    Notice,
    PostPassed,
    WorkingChange,
)
from budetojas.traffic.names import same_train

_HAPPENS_ONCE = Movement | NeighbourReport | PostPassed | Notice | WorkingChange
_DETAILS = {"train_kind", "wagons", "mass", "banker", "lifts", "length", "on_the_way", "train"}


def check(event: Event, that_minute: Iterable[Entry]) -> Iterator[Objection]:
    if not isinstance(event, _HAPPENS_ONCE):
        return
    details = _DETAILS - {"banker"} if isinstance(event, NeighbourReport) else _DETAILS
    for entry in that_minute:
        is_alike = entry.event.model_dump(exclude=details) == event.model_dump(exclude=details)
        if is_alike and same_train(entry.train, getattr(event, "train", "")):
            message = _(
                "This is entered already, as entry {entry}. Check the time.", entry=entry.id
            )
            yield Objection("TNN 18.2.14", message)
