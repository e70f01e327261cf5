"""Leaves out the trains on which two journals agree, so that a busy day costs no more than a
quiet one. A train is looked at again as soon as either journal has anything new on it."""

from collections.abc import Iterable
from dataclasses import replace

from budetojas.traffic.line.meeting import Meeting
from budetojas.traffic.line.news import Dispute, Offer
from budetojas.traffic.line.side import Side, names_of

_Changes = tuple[int, int]


class Agreed:
    def __init__(self) -> None:
        self._known: dict[str, tuple[Side, Side, dict[str, _Changes]]] = {}  # by section

    def _trains(self, meeting: Meeting) -> dict[str, _Changes]:
        """A correction makes a side anew, and nothing is then known of it."""
        ours, theirs = meeting.ours.side, meeting.theirs.side
        known = self._known.get(meeting.section.label)
        if not (known and known[0] is ours and known[1] is theirs):
            known = self._known[meeting.section.label] = ours, theirs, {}
        return known[2]

    def narrowed(self, meeting: Meeting) -> Meeting:
        trains = self._trains(meeting).items()
        done = {name for name, changes in trains if changes == _changes(meeting, name)}
        ends = [
            replace(
                end, side=replace(end.side, words=[w for w in end.side.words if w.names - done])
            )
            for end in (meeting.ours, meeting.theirs)
        ]
        return replace(meeting, ours=ends[0], theirs=ends[1])

    def learn(self, whole: Meeting, seen: Meeting, found: Iterable[Offer | Dispute]) -> None:
        """`seen` is the narrowed meeting, and `found` all that came of it."""
        words = [*seen.ours.side.words, *seen.theirs.side.words]
        loose = [*seen.inward.loose_ends(), *seen.outward.loose_ends()]
        loose += (word for word in words if len(word.names) > 1)
        open_ = {name for word in loose for name in word.names}
        open_.update(*(names_of(each.train, banker=is_) for each in found for is_ in (False, True)))
        names = {name for word in words for name in word.names} - open_
        self._trains(whole).update({name: _changes(whole, name) for name in names})


def _changes(meeting: Meeting, name: str) -> _Changes:
    return meeting.ours.side.changes[name], meeting.theirs.side.changes[name]
