"""Writes busy days into the journals of a row of stations, and invites them to a hub."""

from contextlib import ExitStack, contextmanager
from datetime import timedelta

from budetojas.basics.clock import system_clock
from budetojas.post.archive.night_status import Status, save_status
from budetojas.traffic.events import DISPATCHER, Entry, Reported, Source
from tests.benchmarks.posts import BUSY_DAY
from tests.line import row
from tests.line.hubs import Hub
from tests.officer import OFFICER

ENTRIES_A_DAY = 4 * BUSY_DAY  # each train has left, passes, is reported and has reached


@contextmanager
def joined(folder, stations, since):
    """Yields a running hub and the posts, which were set up at that time and have sent nothing."""
    hub = Hub(folder / "hub")
    with ExitStack() as opened:
        posts = []
        for number in range(1, stations + 1):
            post = opened.enter_context(row.set_up(folder, number, lambda: since))
            post.clock = system_clock
            post.home.invitation.parent.mkdir()
            hub.invite(post.home.station, addresses=[hub.address]).rename(post.home.invitation)
            save_status(post.home, Status(exported=system_clock(), backed_up=system_clock()))
            posts.append(post)
        yield opened.enter_context(hub), posts


def reported(moved):
    told = (moved.event.came.neighbour, moved.event.went.neighbour, DISPATCHER)
    return Reported(entry=moved.id, train=moved.train, to=told)


def write_trains(posts, start, end, trains):
    """They run through the whole row, each way in turn, and every word is accepted."""
    gap = (end - start) / max(trains, 1)
    with ExitStack() as transactions:
        for post in posts:
            transactions.enter_context(post.journal.writing())
        for index in range(trains):
            train = str(2000 + index % BUSY_DAY)
            at = start + timedelta(seconds=int((index * gap).total_seconds()))
            _write_train(posts[::-1] if index % 2 else posts, train, at)


def _write_train(posts, train, at):
    def add(post, event, source=None):
        due = post.journal.head()[0] + 1
        entry = Entry(id=due, at=at, entered=at, officer=OFFICER, event=event, source=source)
        post.journal.append(entry)
        return entry

    behind = word = None
    for post in posts:
        add(post, row.left(post, train), word)
        moved = add(post, row.passes(post, train))
        word = Source(station=post.book.name, entry=moved.id, hash=post.journal.head()[1])
        add(post, reported(moved))
        if behind:
            add(behind, row.reached(behind, train), word)
        behind = post
    add(behind, row.reached(behind, train))
