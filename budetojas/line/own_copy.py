"""Reads the hub's copy of a post's own journal, for callers that wait for each answer."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Iterator
from contextlib import AsyncExitStack
from datetime import datetime
from functools import partial
from threading import Thread
from typing import TypeVar

from budetojas.basics.language import _
from budetojas.journal.high_water import Head
from budetojas.journal.rebuild import Sealed
from budetojas.journal.table import newer
from budetojas.line.client import HubClient, connected
from budetojas.line.connection import NETWORK_ERRORS, HubFault, Rejected, unreachable
from budetojas.line.invitation import Invitation
from budetojas.line.wire import Stored, Unreadable, open_message
from budetojas.post.archive.hub_copy import NO_ENTRY

Answer = TypeVar("Answer")

_AT_ONCE, _PAUSE = 0.8, 0.2  # seconds


class OwnCopy:
    """It connects at the first question, in a thread of its own, as the desk's has a loop."""

    def __init__(self, invitation: Invitation) -> None:
        self.station = invitation.station
        self.name = _("the hub at {address}", address=", ".join(invitation.addresses))
        self.was_refused = False
        self._invitation = invitation
        self._hub: HubClient | None = None
        self._opened = AsyncExitStack()
        self._is_closing = asyncio.Event()
        self._loop = asyncio.new_event_loop()
        self._thread = Thread(target=self._run_loop, daemon=True)
        self._thread.start()

    def close(self) -> None:
        asyncio.run_coroutine_threadsafe(self._opened.aclose(), self._loop).result()
        self._loop.call_soon_threadsafe(self._is_closing.set)
        self._thread.join()

    def length(self) -> int:
        last = self._ask(lambda hub: hub.last(self.station))
        return last.position if last else 0

    def read(self, first: int, last: int) -> Iterator[Sealed]:
        due = first
        while due <= last:
            batch = self._ask(partial(self._batch, due, last))
            if not batch:  # it has lost messages since it told its length
                raise unreachable(self._invitation.addresses)
            found = {stored.position: stored for stored in batch}
            end = min(last, max(due, *found))
            yield from (self._sealed(found.get(place)) for place in range(due, end + 1))
            due = end + 1

    def last_pulse(self) -> tuple[Head, datetime] | None:
        """Of the post's clock and the hub's, the earlier is believed."""
        heard = self._ask(lambda hub: hub.pulse(self.station))
        if heard is None:
            return None
        return heard.pulse.head, min(heard.pulse.at, heard.at)

    async def _batch(self, first: int, last: int, hub: HubClient) -> list[Stored]:
        if first == last and (stored := await hub.at(self.station, first)):
            return [stored]
        return await anext(hub.read(self.station, first), [])

    def _sealed(self, stored: Stored | None) -> Sealed:
        if stored is None:
            return NO_ENTRY
        try:
            message = open_message(stored, self.station, self._invitation.hub_key)
        except Unreadable as unreadable:
            if unreadable.flaw == "newer":
                raise newer(_("The hub's copy")) from None
            return NO_ENTRY
        return message.entry, message.body, message.hash

    def _ask(self, question: Callable[[HubClient], Awaitable[Answer]]) -> Answer:
        """A connection that drops is made once more. Silence is not waited for twice."""
        began = time.monotonic()
        try:
            return self._ask_once(question)
        except HubFault:
            if time.monotonic() - began > _AT_ONCE:
                raise
        time.sleep(_PAUSE)
        return self._ask_once(question)

    def _ask_once(self, question: Callable[[HubClient], Awaitable[Answer]]) -> Answer:
        async def ask() -> Answer:
            try:
                if self._hub is None:
                    self._hub = await self._opened.enter_async_context(connected(self._invitation))
                self.was_refused = False
                return await question(self._hub)
            except (HubFault, *NETWORK_ERRORS) as error:
                self._hub, self.was_refused = None, isinstance(error, Rejected)
                await self._opened.aclose()
                raise

        try:
            return asyncio.run_coroutine_threadsafe(ask(), self._loop).result()
        except NETWORK_ERRORS as error:
            raise unreachable(self._invitation.addresses) from error

    def _run_loop(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._is_closing.wait())
