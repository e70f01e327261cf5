"""Fills a board from the hub. It only reads, and makes its connection anew whenever it is lost."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from threading import Thread

from nats.aio.msg import Msg

from budetojas.basics.clock import Clock, system_clock
from budetojas.basics.errors import Problem
from budetojas.basics.language import _
from budetojas.basics.log import log_error
from budetojas.line.client import HubClient, NoJournal, connected
from budetojas.line.connection import PATIENCE, Rejected, unreachable
from budetojas.line.invitation import Invitation
from budetojas.line.pulse import Pulse
from budetojas.line.signing import is_signed_by
from budetojas.line.subjects import EVERY, pulse_subject
from budetojas.line.view.board import Board
from budetojas.line.view.strokes import HISTORY
from budetojas.line.wire import Stored, Unreadable, entry_of, follows, is_sane, open_message

MOST_ENTRIES = 5000  # read back in one journal: a post that has just joined has sent its years
RETRY_SECONDS = 2.0
_PING_SECONDS = 3.0


@dataclass
class _Place:
    position: int = 0
    head: tuple[int, str] | None = None


class Feed:
    def __init__(self, invitation: Invitation, clock: Clock = system_clock) -> None:
        self.board = Board(clock(), own="" if invitation.viewer else invitation.station)
        self._invitation, self._clock = invitation, clock
        self._places: dict[str, _Place] = {}
        self._behind: set[str] = set()  # stations whose pulse tells of entries not yet read
        self._counted: dict[str, int] = {}  # the last position set aside, so that none counts twice
        self._woken = asyncio.Event()

    async def read_once(self) -> None:
        async with connected(self._invitation) as hub:
            await self._begin(hub)
            await self._catch_up(hub)

    async def follow(self) -> None:
        """Until it is cancelled."""
        while True:
            try:
                async with connected(self._invitation) as hub:
                    await self._subscribe(hub)
                    await self._begin(hub)
                    await self._keep_up(hub)
            except Problem as problem:
                self.board.link_is(False, self._clock(), str(problem))
            except Exception as error:  # the screen must never go on looking current
                log_error()
                fault = _("Reading the hub failed: {cause}. Trying again.", cause=repr(error)[:200])
                self.board.link_is(False, self._clock(), fault)
            await asyncio.sleep(RETRY_SECONDS)

    @property
    def _stations(self) -> tuple[str, ...]:
        own = self._invitation
        return (EVERY,) if own.viewer else (own.station, *own.hears)

    async def _subscribe(self, hub: HubClient) -> None:
        for station in self._stations:
            subject = pulse_subject(station)
            await hub.nats.subscribe(subject, cb=self._take_message, pending_msgs_limit=2000)

    async def _begin(self, hub: HubClient) -> None:
        """The hub may have lost its messages meanwhile, so no earlier place is trusted."""
        self._places.clear()
        latest = await hub.pulses() if self._invitation.viewer else []
        for station in () if self._invitation.viewer else self._stations:
            with suppress(Rejected, NoJournal):
                latest += filter(None, [await hub.pulse(station)])
        for heard in latest:
            self.board.take_pulse(heard.pulse, heard.at)
            self._behind.add(heard.pulse.station)
        self.board.link_is(True, self._clock())

    async def _keep_up(self, hub: HubClient) -> None:
        while not hub.closed.is_set():
            self._woken.clear()
            await self._catch_up(hub)
            with suppress(TimeoutError):
                await asyncio.wait_for(self._woken.wait(), _PING_SECONDS)
            await hub.nats.flush(int(PATIENCE))  # a cut cable closes no connection
        raise unreachable(self._invitation.addresses)

    async def _take_message(self, message: Msg) -> None:
        try:
            pulse = Pulse.model_validate_json(message.data)
        except ValueError:
            self.board.set_aside += 1
            return
        is_own = message.subject == pulse_subject(pulse.station) and is_signed_by(
            pulse.station, message.data, message.headers or {}, self._invitation.hub_key
        )
        if not (is_own and is_sane(pulse)):
            self.board.set_aside += 1
            return
        self.board.take_pulse(pulse, self._clock())
        if pulse.head != self._places.get(pulse.station, _Place()).head:
            self._behind.add(pulse.station)
            self._woken.set()

    async def _catch_up(self, hub: HubClient) -> None:
        while self._behind:
            station = self._behind.pop()
            place = self._places.setdefault(station, _Place())
            with suppress(NoJournal):  # its next pulse asks again
                async for batch in await self._unread(hub, station, place):
                    for stored in batch:
                        self._take_stored(station, place, stored)

    async def _unread(
        self, hub: HubClient, station: str, place: _Place
    ) -> AsyncIterator[list[Stored]]:
        if place.position:
            return hub.read(station, place.position + 1)
        since, last = self._clock() - HISTORY, await hub.last(station)
        if last and last.at < since:
            return hub.read(station, last.position)
        if last and last.position > MOST_ENTRIES:
            earliest = await hub.at(station, last.position - MOST_ENTRIES + 1)
            if earliest and earliest.at >= since:
                return hub.read(station, earliest.position)
        return hub.read(station, since=since)

    def _take_stored(self, station: str, place: _Place, stored: Stored) -> None:
        place.position = stored.position
        try:
            message = open_message(stored, station, self._invitation.hub_key)
            if place.head and not follows(message, place.head):
                raise Unreadable("out-of-chain")
            place.head = message.entry, message.hash
            self.board.take_entry(station, entry_of(message))
        except Unreadable:
            if stored.position > self._counted.get(station, 0):
                self._counted[station] = stored.position
                self.board.set_aside += 1


def snapshot(invitation: Invitation) -> Board:
    feed = Feed(invitation)
    asyncio.run(feed.read_once())
    return feed.board


@contextmanager
def following(invitation: Invitation, clock: Clock = system_clock) -> Iterator[Board]:
    """A board that a thread keeps current, so that no key waits on the network."""
    feed, loop = Feed(invitation, clock), asyncio.new_event_loop()
    task = loop.create_task(feed.follow())

    def run() -> None:
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            runner.run(asyncio.wait([task]))

    Thread(target=run, name="line view", daemon=True).start()
    try:
        yield feed.board
    finally:
        loop.call_soon_threadsafe(task.cancel)
