"""Whether a train was complete, and what is held while it was not."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from budetojas.traffic.events import Entry, MainTrack
from budetojas.traffic.names import same_train
from budetojas.traffic.state import State
from budetojas.traffic.station_events import TrainCheck
from budetojas.traffic.station_state import Parted


@dataclass(frozen=True)
class Passage:
    """A movement, by the main track on which a missing part would be."""

    entry: int
    train: str
    way: MainTrack
    outward: bool
    at: datetime
    is_checked: bool = False
    left_track: str = ""  # the station track that it left, if nothing has followed
    onward: MainTrack | None = None  # where it went, if it passed

    def leaving(self) -> "Passage":
        """A pass, as it went out."""
        return replace(self, way=self.onward, outward=True, onward=None) if self.onward else self


def passages(state: State) -> Iterator[Passage]:
    """Each train's latest, and then those yet to be reported. A pass is taken as it came in."""
    checked = {owed.entry for owed in state.owed if owed.is_checked}
    for train, last in state.moved.items():
        has_left = last.kind == "departure"
        if (way := last.went if has_left else last.came) and not last.renumbered:
            moved = Passage(last.entry, train, way, has_left, last.at, last.entry in checked)
            onward = None if has_left else last.went
            yield replace(moved, left_track=last.track if last.went else "", onward=onward)
    for owed in state.owed:
        if owed.way:
            yield Passage(
                owed.entry, owed.train, owed.way, owed.is_leaving, owed.at, owed.is_checked
            )


def check(state: State, entry: Entry, said: TrainCheck) -> None:
    """It goes by the movement as that now stands, since a correction may have changed it."""
    state.owed = [replace(o, is_checked=True) if o.entry == said.entry else o for o in state.owed]
    if said.kind != "incomplete":
        state.parted = [each for each in state.parted if each.movement != said.entry]
        return
    as_said = Passage(said.entry, said.train, said.way, said.outward, entry.at)
    moved = next((each for each in passages(state) if each.entry == said.entry), as_said)
    train = said.train if same_train(said.train, moved.train) else moved.train
    for side in (moved, moved.leaving()) if moved.onward and said.outward else (moved,):
        if any((each.movement, each.way) == (said.entry, side.way) for each in state.parted):
            continue
        rest = state.road(side.way).last_sent(train) if side.outward else None
        left = side.at if side.outward and side is not as_said else None
        run = rest.run if rest else 0
        state.parted.append(
            Parted(entry.id, said.entry, train, side.way, side.outward, entry.at, run, left)
        )
    if moved.left_track:  # what it has left behind may be there too
        there, name = state.tracks.setdefault(moved.left_track, []), f"({train})"
        if not any(same_train(name, other) for other in there):
            there.append(name)
