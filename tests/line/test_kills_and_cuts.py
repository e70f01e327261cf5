"""Kills a hub and its posts, and cuts their connections, at random moments.

`BUDETOJAS_KILLS=200` runs the full count.
"""

import multiprocessing
import os
import random
import signal
import sys
import time
from collections import Counter
from contextlib import ExitStack, closing

import pytest

from budetojas.journal.rebuild import StoredCopy
from budetojas.journal.store import Journal
from budetojas.line.invitation import read_invitation
from budetojas.line.joining import sync
from budetojas.line.witness import copy_at_hub
from budetojas.post.archive.verifying import verify
from budetojas.post.line import offers
from budetojas.post.post import Post
from tests.line import row
from tests.line.hubs import Hub, until
from tests.line.relay import Relay
from tests.line.working_post import STATIONS, work
from tests.post.archive.deeds import order, rewrite

BLOWS = ("kill a post", "kill the hub", "kill all", "reset", "black hole", "lost answers")
ROUNDS = int(os.environ.get("BUDETOJAS_KILLS", len(BLOWS)))

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs the hub to die at once")


class Station:
    """A post whose process reaches the hub through a relay."""

    def __init__(self, folder, number, hub):
        with row.set_up(folder, number) as post:
            self.home, self.name = post.home, post.book.name
        self.relay = Relay(int(hub.address.split(":")[1]))
        self.invitation = read_invitation(hub.invite(self.home.station))
        through_relay = {"addresses": (f"127.0.0.1:{self.relay.port}",)}
        self.invitation.model_copy(update=through_relay).save(self.home.invitation)
        self.stop = folder / "stop"
        self.process = None

    def start(self):
        processes = multiprocessing.get_context("forkserver")
        processes.set_forkserver_preload([work.__module__])
        self.process = processes.Process(target=work, args=(self.home, self.stop), daemon=True)
        self.process.start()

    def kill(self):
        process, self.process = self.process, None
        if process:
            process.kill()
            process.join()
            assert process.exitcode == -signal.SIGKILL, f"{self.name} failed by itself"

    def close(self):
        self.relay.close()
        self.kill()

    def told(self):
        """What it has said was saved or offered, in order: the word, an entry and its hash."""
        path = self.home.path / "told"
        lines = path.read_text().splitlines() if path.exists() else []
        return [(word, int(entry), hashed) for word, entry, hashed in map(str.split, lines)]

    def offered(self):
        assert self.process.is_alive(), f"{self.name} failed by itself"
        return sum(word == "offered" for word, _entry, _hash in self.told())

    def is_at_rest(self):
        with Post(self.home) as post, copy_at_hub(self.home, self.invitation) as copy:
            return not any(post.state.claims()) and copy.length() >= post.journal.head()[0]

    def entries(self):
        with closing(Journal(self.home.journal, read_only=True)) as journal:
            return [(entry, journal.hash_of(entry.id)) for entry in journal.after(0)]


@pytest.fixture
def line(tmp_path):
    with ExitStack() as running:
        hub = Hub(tmp_path / "hub")
        hub.start()
        running.callback(hub.kill)
        stations = [running.enter_context(closing(Station(tmp_path, n, hub))) for n in (1, 2, 3)]
        yield hub, stations


def strike(blow, hub, stations, chance):
    victims = chance.sample(stations, chance.choice([1, 1, 2, 3]))
    killed = {"kill a post": victims, "kill all": stations}.get(blow, [])
    if blow in ("kill the hub", "kill all"):
        hub.kill()
    for station in killed:
        station.kill()
    for station in victims:
        if blow == "reset":
            station.relay.reset()
        elif blow in ("black hole", "lost answers"):
            station.relay.swallow(only_answers=blow == "lost answers")
    time.sleep(chance.uniform(0, 0.5))
    for station in victims:
        station.relay.mend()
    for station in killed:
        station.start()
    if not hub.process:
        hub.start()


def wait_for_word(stations):
    before = [station.offered() for station in stations]
    until(lambda: all(s.offered() > n for s, n in zip(stations, before, strict=True)), 60)


def have_come_to_rest(stations):
    before = [station.told() for station in stations]
    time.sleep(0.5)
    are_clear = all(station.is_at_rest() for station in stations)
    return are_clear and before == [station.told() for station in stations]


def faults(stations):
    """The name of each promise that is broken."""
    journals = {station.name: station.entries() for station in stations}
    return {fault for station in stations for fault in faults_at(station, journals)}


def faults_at(station, journals):
    own = journals[station.name]
    with copy_at_hub(station.home, station.invitation) as copy:
        if list(copy.read(1, copy.length())) != list(StoredCopy(station.home.journal).entries()):
            yield "the hub's copy differs"
        verdict = verify(station.home, hub=copy)
    if verdict.fault or verdict.testimony.state != "agrees":
        yield "verify fails"

    told = station.told()
    saved = [(entry, hashed) for word, entry, hashed in told if word == "saved"]
    kept = {(entry.id, hashed) for entry, hashed in own}
    if saved != sorted(set(saved)) or not kept.issuperset(saved):
        yield "an acknowledged entry is lost, doubled or out of order"

    for name in set(journals) - {station.name}:
        said = [hashed for entry, hashed in journals[name] if is_word_for(station, entry)]
        accepted = [e.source.hash for e, _hash in own if e.source and e.source.station == name]
        if accepted != said:
            yield "a word is not accepted once and in order"

    answers = {entry.source.hash: entry.id for entry, _hash in own if entry.source}
    last_saved = 0
    for word, entry, hashed in told:
        if word == "saved":
            last_saved = entry
        elif answers.get(hashed, last_saved + 1) <= last_saved:
            yield "an accepted word is offered again"
    with Post(station.home) as post:
        if offers.offers(post) or post.scene().alarms():
            yield "an offer or an alarm is left"
    if (station.home.path / "errors.log").exists():
        yield "an error was logged"


def is_word_for(station, entry):
    event = entry.event
    return event.kind == "pass" and station.name in (event.came.neighbour, event.went.neighbour)


def test_kills_and_cuts_lose_double_and_reorder_nothing(line):
    (hub, stations), chance = line, random.Random(1)
    for station in stations:
        station.start()
    wait_for_word(stations)
    blows = [BLOWS[number % len(BLOWS)] for number in range(ROUNDS)]
    chance.shuffle(blows)
    for blow in blows:
        time.sleep(chance.uniform(0, 0.3))
        strike(blow, hub, stations, chance)
        if chance.random() < 0.7:  # otherwise the next blow falls on the recovery
            wait_for_word(stations)
    stations[0].stop.touch()
    until(lambda: have_come_to_rest(stations), 60)
    for station in stations:
        station.kill()

    assert faults(stations) == set()
    entries = [entry for station in stations for entry, _hash in station.entries()]
    accepted = sum(entry.source is not None for entry in entries)
    print(f"{dict(Counter(blows))}: {len(entries)} entries, {accepted} offers accepted")
    assert accepted >= len(STATIONS)


def test_the_check_notices_each_fault(line):
    _hub, (first, second, third) = line
    stations = [first, second, third]
    with Post(first.home) as sender, Post(second.home) as hearer, Post(third.home) as other:
        sender.record(row.left(sender, "1002"))
        sender.record(row.passes(sender, "1002"))
        for post in (sender, hearer, other):
            sync(post)
        waiting = {"a word is not accepted once and in order", "an offer or an alarm is left"}
        assert faults(stations) == waiting
        taken = offers.accept(hearer, offers.offers(hearer)[0].id).entry
        assert faults(stations) == {"the hub's copy differs"}
        sync(hearer)
        assert faults(stations) == set()

        told = f"saved {taken.id} {hearer.journal.head()[1]}\noffered 3 {taken.source.hash}\n"
        (second.home.path / "told").write_text(told)
        assert faults(stations) == {"an accepted word is offered again"}
        hearer.enter(taken.event, source=taken.source)
        order(hearer)
        assert "a word is not accepted once and in order" in faults(stations)
    rewrite(second.home, kept=taken.id - 1)
    lost = {"verify fails", "an acknowledged entry is lost, doubled or out of order"}
    assert faults(stations) > lost
