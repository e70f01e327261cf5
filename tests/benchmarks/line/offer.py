"""From the key that commits a train at one desk to its offer on the next desk's screen."""

import asyncio
import random
import time
from contextlib import AsyncExitStack, ExitStack, contextmanager
from itertools import count
from statistics import median

from budetojas.basics.clock import day_bounds, day_of, system_clock
from budetojas.line.connection import Login, connection
from budetojas.line.hub.config import ADMIN
from budetojas.line.joining import sync
from budetojas.post.line import offers
from tests.benchmarks import floors
from tests.benchmarks.desks import ESCAPE, open_desk, open_floor
from tests.benchmarks.figures import Ratio
from tests.benchmarks.line.days import joined, reported, write_trains
from tests.benchmarks.posts import BUSY_DAY
from tests.benchmarks.probes import p95
from tests.line import row

TRAINS = 30  # each is offered twice: as it leaves, and as it arrives
TARGET = 3
MESSAGE = "x" * 600  # as long as a train's entry


def measure(folder):
    for name, trains in (("A quiet day", 0), (f"After {BUSY_DAY} trains", BUSY_DAY)):
        ours, *parts = zip(*_rounds(folder / str(trains), trains), strict=True)
        floor = [sum(each) for each in zip(*parts, strict=True)]
        yield Ratio(f"{name}, median", median(ours), median(floor), TARGET)
        yield Ratio(f"{name}, p95", p95(ours), p95(floor), TARGET)


def _rounds(folder, trains):
    """Each gives our time, and then those of the floor's three parts."""
    now, chance = system_clock(), random.Random(1)
    midnight = day_bounds(day_of(now))[0]
    with joined(folder, 2, midnight) as (hub, posts), ExitStack() as opened:
        write_trains(posts, midnight, now, trains)
        for post in (*posts, *posts):
            sync(post)
        desks = [opened.enter_context(open_desk(post.home.path, rest=0)) for post in posts]
        bare = [
            opened.enter_context(_bare_delivery(hub)),
            floors.commit(folder, MESSAGE),
            opened.enter_context(_bare_repaint()),
        ]
        time.sleep(3)
        for train in map(str, range(5000, 5000 + 2 * TRAINS, 2)):
            posts[0].record(row.left(posts[0], train))
            for here, there in ((0, 1), (1, 0)):
                line = f"{train} from stotis{here} to stotis{here + 2} 1"
                desks[here].time(line, line)
                _let_settle(desks, chance)
                began = time.perf_counter()
                desks[here].send("\r")
                ours = desks[there].until(f"Ctrl+L  Stotis {here + 1}: {train}", began)
                _let_settle(desks, chance)
                yield ours, *map(_timed, bare)
                _finish(posts[here], posts[there], train)
                for desk in desks:  # each redraws now, as it would after an entry of its own
                    desk.send(ESCAPE)


def _finish(mover, hearer, train):
    """What the two officers would do next."""
    mover.record(reported(mover.journal.last_of_kind("pass")))
    (offer,) = offers.offers(hearer)
    offers.accept(hearer, offer.id)
    if offer.event.kind == "reached":
        mover.record(row.reached(mover, train))


def _let_settle(desks, chance):
    """For a time that varies, so that no round keeps step with the desk's clock or the pulse."""
    time.sleep(chance.uniform(0.1, 0.5))
    for desk in desks:
        desk.settle(0.01)


def _timed(step):
    time.sleep(0.02)  # ours starts from rest too
    began = time.perf_counter()
    step()
    return time.perf_counter() - began


@contextmanager
def _bare_repaint():
    with open_floor("input") as minimal:
        letters = map(chr, count(ord("Ā")))  # each is new to the screen

        def once():
            letter = next(letters)
            minimal.time(letter, letter)

        yield once


@contextmanager
def _bare_delivery(hub):
    """From one TLS connection to another, through a stream of its own on the same server."""
    secrets = hub.folder.hub()
    login = Login([hub.address], secrets.authority, ADMIN, secrets.password)

    opened = AsyncExitStack()

    async def connect():
        sender, receiver = [await opened.enter_async_context(connection(login)) for _end in "ab"]
        await sender.jetstream().add_stream(name="bare", subjects=["bare"])
        return sender, await receiver.jetstream().subscribe("bare", ordered_consumer=True)

    async def deliver():
        await sender.publish("bare", MESSAGE.encode())
        await consumer.next_msg(timeout=10)

    with asyncio.Runner() as runner:
        try:
            sender, consumer = runner.run(connect())
            yield lambda: runner.run(deliver())
        finally:
            runner.run(opened.aclose())
