"""Keeps a post on the line for as long as its desk is open, in a thread that is not the desk's."""

import asyncio
import random
import time
from collections.abc import Callable
from contextlib import suppress

from budetojas.basics.clock import Clock
from budetojas.basics.errors import Problem
from budetojas.basics.language import _
from budetojas.basics.log import log_error
from budetojas.line.client import Heard
from budetojas.line.connection import HubFault, Rejected, unreachable
from budetojas.line.exchange import Exchange, Mended, exchanging
from budetojas.line.logbook import logbook_path
from budetojas.line.neighbours import neighbours_of
from budetojas.line.pace import BESIDE_A_DESK
from budetojas.line.reader import Reader
from budetojas.line.status import LinkStatus, read_status, status_of
from budetojas.line.wire import Stored
from budetojas.post.home import Home
from budetojas.post.post import Post

# All in seconds.
LOOK = 0.25  # for what commands have entered, and for a new invitation
BEAT = 2.0  # a question to the hub, whose answer shows that the link is up
PULSE = 5.0
PULSE_AFTER_ENTRIES = 0.2  # the entries get to the neighbours first
READ_UNASKED = 30.0  # in case a wake-up was lost
RETRY = 1.0
RETRY_REFUSED = 10.0


class _Changed(Exception):
    """The exchange was begun with files or neighbours that are no longer the post's."""


class Link:
    """`run` takes the thread that calls it. The rest may be used from any other."""

    def __init__(
        self, home: Home, clock: Clock, on_change: Callable[[], object] = lambda: None
    ) -> None:
        self._home, self._clock, self._on_change = home, clock, on_change
        self.status: LinkStatus | None = None
        self.fault = ""  # one that the logbook may not hold
        self._loop: asyncio.AbstractEventLoop | None = None
        self._entered, self._stopped = asyncio.Event(), asyncio.Event()
        self._is_stopping = False

    def run(self) -> None:
        """Until `stop`, whatever happens to the hub, the invitation or the post's files."""
        asyncio.run(self._run())

    def wake(self) -> None:
        """The journal has grown."""
        self._signal(self._entered)

    def stop(self) -> None:
        self._is_stopping = True
        self._signal(self._stopped)

    def _signal(self, event: asyncio.Event) -> None:
        if self._loop:
            with suppress(RuntimeError):  # it has ended
                self._loop.call_soon_threadsafe(event.set)

    async def _run(self) -> None:
        self._loop = asyncio.get_running_loop()
        if not self._is_stopping:
            work = asyncio.create_task(self._keep_up())
            await self._stopped.wait()
            while not work.done():  # nats-py swallows a cancellation here and there
                work.cancel()
                await asyncio.wait([work], timeout=0.1)

    async def _keep_up(self) -> None:
        while not self._is_stopping:
            files, pause = self._files(), RETRY
            try:
                if self._home.is_joined:
                    await self._work()
                self.status, self.fault = None, ""
            except (_Changed, Mended):
                pause = 0
            except HubFault as fault:
                pause = RETRY_REFUSED if isinstance(fault, Rejected) else RETRY
            except Problem as problem:
                self.fault, pause = str(problem), RETRY_REFUSED
            except Exception:
                log_error()
                self.fault = _("The link failed, which is noted in the log. It is tried again.")
                pause = RETRY_REFUSED
            self.status = self.status and self.status.as_down()
            # Spread out, so that a hub which comes back does not meet all its posts at once.
            until = time.monotonic() + pause * random.uniform(0.5, 1.5)
            await asyncio.sleep(LOOK)
            while time.monotonic() < until and files[0] == self._files()[0]:
                await asyncio.sleep(LOOK)

    async def _work(self) -> None:
        files = self._files()
        with Post(self._home, self._clock) as post:
            with suppress(Problem):  # the exchange mends it, or says what is wrong
                self.status = self.status or status_of(post).as_down()
            try:
                async with exchanging(post, BESIDE_A_DESK, self._on_change) as exchange:
                    await self._exchange(exchange, files[:2] + self._files()[2:])
            except HubFault:
                self.status, self.fault = status_of(post), ""
                raise

    async def _exchange(self, exchange: Exchange, files: tuple[object, ...]) -> None:
        """Ends with the first of its tasks to fail."""
        jobs = [self._publish(exchange), self._beat(exchange), self._watch(exchange, files)]
        jobs += [self._read(exchange, reader) for reader in exchange.readers]
        tasks = [asyncio.create_task(job) for job in jobs]
        try:
            done, _running = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            done.pop().result()
        finally:
            while running := [task for task in tasks if task.cancel()]:
                await asyncio.wait(running, timeout=0.1)
            await asyncio.gather(*tasks, return_exceptions=True)

    async def _publish(self, exchange: Exchange) -> None:
        pulse_at = 0.0
        while True:
            self._entered.clear()
            count = exchange.publisher.count
            await exchange.publish()
            if exchange.publisher.count > count:
                pulse_at = min(pulse_at, time.monotonic() + PULSE_AFTER_ENTRIES)
            if time.monotonic() >= pulse_at:
                await exchange.publisher.check()
                await exchange.publish()
                await exchange.send_pulse()
                self._note_contact(exchange)
                pulse_at = time.monotonic() + PULSE
            with suppress(TimeoutError):
                async with asyncio.timeout(min(LOOK, pulse_at - time.monotonic())):
                    await self._entered.wait()

    async def _beat(self, exchange: Exchange) -> None:
        while True:
            await asyncio.sleep(BEAT)
            await exchange.publisher.check()
            self._note_contact(exchange)
            neighbours = neighbours_of(exchange.post.scene().book)
            if neighbours != [reader.station for reader in exchange.readers]:
                raise _Changed

    async def _watch(self, exchange: Exchange, files: tuple[object, ...]) -> None:
        while not exchange.hub.closed.is_set():
            await asyncio.sleep(LOOK)
            if files != self._files():
                raise _Changed
        raise unreachable(exchange.hub.invitation.addresses)

    async def _read(self, exchange: Exchange, reader: Reader) -> None:
        news: asyncio.Queue[Stored | Heard] = asyncio.Queue(maxsize=50)

        def tell(word: Stored | Heard) -> None:
            with suppress(asyncio.QueueFull):  # the gap is noticed, and read from the hub
                news.put_nowait(word)

        while not await exchange.read(reader):
            await asyncio.sleep(READ_UNASKED)
        await exchange.hub.on_message(reader.station, tell)
        await exchange.hub.on_pulse(reader.station, tell)
        while True:
            while not news.empty():
                news.get_nowait()
            if not await exchange.read(reader):
                raise _Changed
            with suppress(TimeoutError):
                while await self._take_news(reader, news):
                    pass

    async def _take_news(self, reader: Reader, news: asyncio.Queue[Stored | Heard]) -> bool:
        """False if the hub must be asked."""
        async with asyncio.timeout(READ_UNASKED):
            word = await news.get()
        is_taken = reader.take_next(word) if isinstance(word, Stored) else reader.hear(word)
        return is_taken and news.qsize() < news.maxsize // 2

    def _note_contact(self, exchange: Exchange) -> None:
        exchange.note_contact()
        self.status = read_status(exchange.post, exchange.hub.invitation, exchange.logbook)
        self.fault = ""

    def _files(self) -> tuple[object, ...]:
        """Changes with a new invitation, a restored journal, or a database that was moved away."""
        home = self._home
        stamps: list[object] = []
        for path in (home.invitation, home.journal, home.inbox, logbook_path(home)):
            try:
                found = path.stat()
                stamps.append((found.st_ino, found.st_mtime_ns if path == home.invitation else 0))
            except OSError:
                stamps.append(None)
        return tuple(stamps)
