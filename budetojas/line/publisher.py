"""Publishes a post's own journal, in order, from wherever the hub's copy ends."""

import asyncio
from dataclasses import dataclass

from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.journal.audit import is_lost
from budetojas.journal.high_water import Head
from budetojas.journal.store import Journal
from budetojas.journal.table import GENESIS, seal
from budetojas.line.client import BATCH, BATCH_BYTES, HubClient
from budetojas.line.connection import unreachable
from budetojas.line.pace import Pace
from budetojas.line.subjects import ENTRY_LIMIT
from budetojas.line.wire import Message, Unreadable, follows, open_message

_TRIES = 20  # in a row, with no message stored by anyone


class Diverged(Fault):
    """The journal cannot go on from the hub's copy. Neighbours can still be read."""


@dataclass
class HubCopy:
    """How the hub's copy of our journal ends."""

    position: int = 0  # of the last message, whatever it is
    head: tuple[int, str] = (0, GENESIS)  # as a reader has it
    common: int = 0  # up to this entry it is our journal
    seen: int = 0  # the last of our entries that it has ever held


class Publisher:
    def __init__(self, hub: HubClient, journal: Journal, pace: Pace) -> None:
        self._hub = hub
        self._journal = journal
        self._pace = pace
        self._station = hub.invitation.station
        self.copy: HubCopy | None = None
        self.overlooked: tuple[int, Head] | None = None  # from which entry, and up to which
        self.count = 0  # of the entries that it has published

    async def check(self) -> None:
        """Notices that someone else has published, or that the hub has lost messages."""
        copy = self.copy
        last = await self._hub.last(self._station)
        if copy and copy is self.copy and copy.position != (last.position if last else 0):
            self.copy = None

    async def publish(self) -> None:
        """Returns when the hub has the whole journal."""
        tries, reached = 0, -1
        while tries < _TRIES:
            copy = self.copy = self.copy or await self._find_copy()
            messages = self._next_messages(copy)
            if not messages:
                return
            self.copy = None  # unknown, until the hub has answered for them all
            if await self._hub.append(messages):
                last = messages[-1]
                self.copy = HubCopy(last.position, (last.entry, last.hash), last.entry, last.entry)
                self.count += len(messages)
                await self._pace.rest(len(messages))
            else:
                tries, reached = (tries + 1 if copy.position == reached else 0), copy.position
                await asyncio.sleep(0.02 * tries)
        raise unreachable(self._hub.invitation.addresses)

    def _next_messages(self, copy: HubCopy) -> list[Message]:
        with self._journal.reading():
            end = self._journal.head()[0]
            previous = self._journal.hash_of(copy.common)
            is_fork = (copy.common, previous) != copy.head
            # A restoration that the hub has seen is spent, or two copies would fork in turns.
            if is_fork and not self._journal.of_kinds(["restoration"], after=copy.seen):
                raise _diverged(copy, end)
            if is_fork and is_lost(self._journal, copy.head):
                self.overlooked = copy.common + 1, copy.head
            due = range(copy.common + 1, min(end, copy.common + BATCH) + 1)
            rows = self._journal.sealed(list(due)) if due else {}
        messages: list[Message] = []
        size = 0
        for entry in due:
            body, hashed = rows.get(entry, ("", ""))
            if seal(previous, body) != hashed:
                if messages:
                    break
                raise _altered(entry)
            withheld = len(body.encode()) > ENTRY_LIMIT
            message = Message(
                station=self._station,
                position=copy.position + len(messages) + 1,
                entry=entry,
                previous=previous,
                hash=hashed,
                fork=is_fork and not messages,
                withheld=withheld,
                body="" if withheld else body,
            )
            messages.append(message)
            previous, size = hashed, size + len(message.body)
            if size > BATCH_BYTES:
                break
        return messages

    async def _find_copy(self) -> HubCopy:
        """Looks ever further back for an entry of ours, and follows the chain from there."""
        last = await self._hub.last(self._station)
        if last is None:
            return HubCopy()
        span = 8
        while True:
            first = max(1, last.position - span)
            if copy := await self._follow(first):
                return copy
            span *= 8

    async def _follow(self, first: int) -> HubCopy | None:
        copy, is_anchored = HubCopy(), first == 1
        async for batch in self._hub.read(self._station, first):
            for stored in batch:
                copy.position = stored.position
                try:
                    message = open_message(stored, self._station, self._hub.invitation.hub_key)
                except Unreadable:
                    continue
                is_ours = self._journal.hash_of(message.entry) == message.hash
                if not (follows(message, copy.head) if is_anchored else is_ours):
                    continue
                is_anchored, copy.head = True, (message.entry, message.hash)
                if is_ours:
                    copy.common, copy.seen = message.entry, max(copy.seen, message.entry)
                else:
                    copy.common = min(copy.common, message.entry - 1)
            await self._pace.rest(len(batch))
        return copy if is_anchored else None


def _diverged(copy: HubCopy, end: int) -> Diverged:
    if copy.common >= end:
        cause = _(
            "This journal is older than the hub's copy: it ends at entry {own}, the copy at {hub}.",
            own=end,
            hub=copy.head[0],
        )
    else:
        cause = _(
            "This journal differs from the hub's copy from entry {entry}.", entry=copy.common + 1
        )
    return Diverged(f"{cause} {_what_to_do()}")


def _altered(entry: int) -> Diverged:
    cause = _("Entry {entry} of this journal is missing or altered.", entry=entry)
    return Diverged(f"{cause} {_what_to_do()}")


def _what_to_do() -> str:
    return _(
        "Nothing is sent to the neighbours, so work by telephone. "
        "See `budetojas verify` and `budetojas restore`."
    )
