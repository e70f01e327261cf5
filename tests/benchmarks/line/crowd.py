"""One hub and 130 posts, each with the link that a desk runs, at ten times a busy day's rate."""

import multiprocessing
import os
import random
import time
from contextlib import ExitStack
from itertools import count
from pathlib import Path
from statistics import median
from threading import Thread
from types import SimpleNamespace

from budetojas.basics.clock import system_clock
from budetojas.line.link import Link
from budetojas.post.line.inbox import Inbox
from budetojas.post.post import Post
from tests.benchmarks.line.days import ENTRIES_A_DAY, joined, reported
from tests.benchmarks.probes import megabytes, p95
from tests.line import row
from tests.line.hubs import until

POSTS = 130
PROCESSES = 5
RATE = 10 * ENTRIES_A_DAY / (24 * 3600)  # of one post, in a second
SECONDS = 60
GRACE = 5  # seconds, for the last entries to arrive


def measure(folder):
    processes = multiprocessing.get_context("spawn")
    with joined(folder, POSTS, system_clock()) as (hub, posts), ExitStack() as running:
        all_up, results = processes.Barrier(PROCESSES + 1), processes.Queue()
        for share in range(PROCESSES):
            homes = [post.home for post in posts[share::PROCESSES]]
            worker = processes.Process(target=_work, args=(homes, share, all_up, results))
            worker.start()
            running.callback(worker.kill)
        all_up.wait(180)
        server = _child_of(hub.process)
        before = _processor_seconds(server)
        time.sleep(SECONDS)
        load, memory = (_processor_seconds(server) - before) / SECONDS, megabytes(server)
        shares = [results.get(timeout=120) for _share in range(PROCESSES)]
    _report(shares)
    print(f"\nThe hub's server took {load:.0%} of one core and {memory:.0f} MB.")


def _report(shares):
    """An entry is due at each of its post's neighbours. The backlog is those on the way."""
    taken = {key: at for _made, each in shares for key, at in each.items()}
    journeys = sorted(
        (at, taken.get((name, hashed), float("inf")))
        for made, _taken in shares
        for hashed, at, neighbours in made
        for name in neighbours
    )
    print(
        f"\n| {POSTS} posts | Deliveries | Median, ms | p95, ms | Longest, ms | Largest backlog "
        "| Never came |\n" + "|---" * 7 + "|"
    )
    for third in range(3):
        own = journeys[third * len(journeys) // 3 : (third + 1) * len(journeys) // 3]
        delays = [(came - made) * 1000 for made, came in own]
        backlog = max(sum(made <= at < came for made, came in journeys) for at, _came in own)
        print(
            f"| {('First', 'Second', 'Last')[third]} third | {len(own)} | {median(delays):.0f} "
            f"| {p95(delays):.0f} | {max(delays):.0f} | {backlog} | {delays.count(float('inf'))} |"
        )


def _work(homes, seed, all_up, results):
    """Each link has its thread, as beside a desk. This one makes the entries of them all."""
    taken, made, chance = _note_what_is_taken(), [], random.Random(seed)
    links = [Link(home, system_clock) for home in homes]
    for link in links:
        Thread(target=link.run, daemon=True).start()
    posts = [Post(home) for home in homes]
    desks = [(post, _events(post), link) for post, link in zip(posts, links, strict=True)]
    until(lambda: all(_is_up(link) for link in links), 120)
    all_up.wait()
    due = time.monotonic()
    end = due + SECONDS
    while (due := due + chance.expovariate(RATE * len(homes))) < end:
        time.sleep(max(due - time.monotonic(), 0))
        post, events, link = chance.choice(desks)
        post.enter(next(events))
        made.append((post.journal.head()[1], time.monotonic(), _on_the_line(post)))
        link.wake()
    time.sleep(GRACE)
    results.put((made, dict(taken)))
    time.sleep(GRACE)  # the others may still be reading


def _note_what_is_taken():
    taken, take = {}, Inbox.take

    def take_and_note(inbox, book, station, entries, *more):
        take(inbox, book, station, entries, *more)
        for _entry, _body, hashed in entries:
            taken.setdefault((book.name, hashed), time.monotonic())

    Inbox.take = take_and_note
    return taken


def _events(post):
    for train in map(str, count(2000)):
        yield row.left(post, train)
        yield row.passes(post, train)
        yield reported(post.journal.last_of_kind("pass"))
        yield row.reached(post, train)


def _is_up(link):
    return link.status and link.status.state(system_clock()) == "up"


def _on_the_line(post):
    names = (section.to for section in post.book.sections)
    return [name for name in names if 1 <= int(name.split()[1]) <= POSTS]


def _child_of(process):
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
    return SimpleNamespace(pid=int(children))


def _processor_seconds(process):
    user, system = Path(f"/proc/{process.pid}/stat").read_text().split()[13:15]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
