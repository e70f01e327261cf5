"""Reads one neighbour's journal from the hub into the inbox, and sets aside what is unsound."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from hashlib import sha256

from pydantic import TypeAdapter

from budetojas.basics.errors import Fault
from budetojas.basics.log import log_error
from budetojas.journal.table import GENESIS
from budetojas.line.client import Heard, HubClient
from budetojas.line.logbook import Logbook, Note
from budetojas.line.pace import Pace
from budetojas.line.wire import Message, Stored, Unreadable, entry_of, follows, open_message
from budetojas.post.line.inbox import Inbox
from budetojas.post.post import Post
from budetojas.traffic.events import Entry

Head = tuple[int, str]
_SLICE = 25  # messages checked between two rests


@dataclass
class Place:
    """How far a journal has been read. The inbox keeps it with the entries, in one transaction."""

    source: str  # the hub and the logbook that it holds for
    position: int = 0
    mark: str = ""  # of the message at that position
    head: Head = (0, GENESIS)
    former: Head | None = None  # what had been read before the hub lost its messages
    newer: tuple[int, Head] | None = None  # the first position from a newer version, and its head


_PLACE = TypeAdapter(Place)


@dataclass
class Reader:
    hub: HubClient
    station: str  # as our book spells it
    post: Post
    inbox: Inbox
    logbook: Logbook
    pace: Pace
    on_change: Callable[[], object]
    count: int = 0  # of the entries that it has read
    _heard: Heard | None = None
    _is_checked: bool = False  # whether this hub is known to hold what the place says

    async def catch_up(self) -> None:
        # The pulse comes first, so that the entries which it speaks of are there to be read.
        heard = await self.hub.pulse(self.station)
        place = await self._checked(self._place())
        first = place.position + 1
        async for batch in self.hub.read(self.station, first):
            for start in range(0, len(batch), _SLICE):
                self._take(place, some := batch[start : start + _SLICE])
                await self.pace.rest(len(some))
        self._is_checked = True
        if place.position >= first:
            self.on_change()
        if heard:
            self.hear(heard)
        elif place.position:
            self.logbook.meet(self.station, "on-the-line")
        else:
            self.logbook.meet(self.station, "not-on-the-line")

    def take_next(self, stored: Stored) -> bool:
        """Takes a message straight from the wake-up. False if the hub must be asked."""
        place = self._place()
        if not self._is_checked or stored.position > place.position + 1:
            return False
        if stored.position <= place.position:  # `line sync` beside the desk was quicker
            self.on_change()
            return _mark(stored) == place.mark
        try:
            open_message(stored, self.station, self.hub.invitation.hub_key)
        except Unreadable:
            return False  # only what the stream holds is set aside
        self._take(place, [stored])
        self.on_change()
        return True

    def hear(self, heard: Heard) -> bool:
        """Takes a pulse. False if it speaks of another head than has been read."""
        place, now = self._place(), self.post.clock()
        if not self._heard or heard.pulse != self._heard.pulse:
            self._heard = heard
            age = max(datetime.now(UTC) - heard.at, timedelta())
            self.logbook.meet(
                self.station, "on-the-line", now - timedelta(seconds=int(age.total_seconds()))
            )
        is_level = heard.pulse.head == place.head
        if is_level and not self.logbook.has_set_aside(self.station):
            self.inbox.take(self.post.book, self.station, [], _text(place), now, heard.pulse.at)
        return is_level

    def _place(self) -> Place:
        source = f"{self.hub.invitation.hub_key[:16]}.{self.logbook.epoch}"
        with suppress(ValueError):
            place = _PLACE.validate_json(self.inbox.place(self.station))
            if place.source == source:
                return place
        return Place(source)

    async def _checked(self, place: Place) -> Place:
        """The place to go on from: the start, if the hub no longer holds what was read."""
        if place.position and not await self._is_still_there(place):
            place = Place(place.source, former=place.former or place.head)
            self._hand_over(place, [])
        if place.newer and not self._is_checked and await self._reads_now(place.newer[0]):
            self.logbook.forget_newer(self.station)
            return Place(place.source, place.newer[0] - 1, head=place.newer[1])
        return place

    async def _is_still_there(self, place: Place) -> bool:
        for pause in (0, 0.05, 0.2):  # one node of a cluster may be a moment behind
            await asyncio.sleep(pause)
            if stored := await self.hub.at(self.station, place.position):
                return _mark(stored) == place.mark
        return False

    async def _reads_now(self, position: int) -> bool:
        stored = await self.hub.at(self.station, position)
        try:
            return bool(
                stored and entry_of(open_message(stored, self.station, self.hub.invitation.hub_key))
            )
        except Unreadable as unreadable:
            return unreadable.flaw != "newer"

    def _take(self, place: Place, batch: Sequence[Stored]) -> None:
        before = replace(place)
        entries = [entry for stored in batch if (entry := self._step(place, stored))]
        try:
            self._hand_over(place, entries)
        except Fault:
            raise
        except Exception:  # an entry that passed every check here must still not stop the rest
            if len(batch) > 1:
                for stored in batch:
                    self._take(before, [stored])
                return
            log_error()
            self._note("malformed", batch[0], place.head[0], place.head[0])
            self._hand_over(place, [])

    def _hand_over(self, place: Place, entries: list[tuple[Entry, str, str]]) -> None:
        self.inbox.take(self.post.book, self.station, entries, _text(place), self.post.clock())
        self.count += len(entries)

    def _step(self, place: Place, stored: Stored) -> tuple[Entry, str, str] | None:
        """Moves the place past one message, and gives its entry if that is sound."""
        place.position, place.mark = stored.position, _mark(stored)
        head, number = place.head, None
        try:
            message = open_message(stored, self.station, self.hub.invitation.hub_key)
            number = message.entry
            if not follows(message, head):
                raise Unreadable("out-of-chain")
            self._note_other_history(place, stored, message)
            place.head = message.entry, message.hash
            return entry_of(message), message.body, message.hash
        except Unreadable as unreadable:
            if unreadable.flaw == "newer":
                place.newer = place.newer or (stored.position, head)
            self._note(unreadable.flaw, stored, number, number)
            return None

    def _note_other_history(self, place: Place, stored: Stored, message: Message) -> None:
        if message.entry <= place.head[0]:
            self._note("restored", stored, message.entry, place.head[0])
        if place.former and message.entry >= place.former[0]:
            if place.former[0] and (message.entry, message.hash) != place.former:
                self._note("replaced", stored, None, place.former[0])
            place.former = None

    def _note(self, kind: str, stored: Stored, first: int | None, last: int | None) -> None:
        note = Note(self.station, kind, self.post.clock(), stored.position, first, last)
        self.logbook.note(note, f"{kind}.{stored.position}.{_mark(stored)}")


def _mark(stored: Stored) -> str:
    return sha256(stored.data).hexdigest()[:32]


def _text(place: Place) -> str:
    return _PLACE.dump_json(place).decode()
