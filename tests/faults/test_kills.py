"""Kills a working post at random moments. `BUDETOJAS_KILLS=1000` runs the full count."""

import os
import random
import signal
import time
from collections import Counter

import pytest

from budetojas.exchange.export import day_folders
from budetojas.post.archive.exporting import export_due
from budetojas.post.archive.verifying import verify
from budetojas.post.output.print_entries import print_issued
from budetojas.post.post import Post
from budetojas.post.recording import amendments
from tests.officer import Clock, Officer

KILLS = int(os.environ.get("BUDETOJAS_KILLS", "12"))
KILLS_A_POST = 50


def work(home, clock, tell, first):
    """Says what it begins, and each entry that it has been told is saved."""
    post = Post(home, clock)
    officer = Officer(post)
    for held in list(post.state.authorities.values()):
        amendments.cancel(post, held.entry, "left by the last run", given_up=True)

    def record():
        return [officer.arrive("2341", "Beržynė", reason="once more").entry]

    def issue():  # two blanks in one transaction
        run = {"move": "trolley-as-train"}
        issued = officer.issue("8861", "Liepynė", "3", **run)
        for entry in issued.entries:
            tell(entry.id)
            print_issued(post, entry)
        return [amendments.cancel(post, issued.entries[0].id, "done", given_up=True)]

    def export():
        clock.advance(days=1)
        export_due(post)
        return []

    tasks = [record, issue, export]
    while True:
        for task in tasks[first:] + tasks[:first]:
            tell(task.__name__)
            for entry in task():
                tell(entry.id)


def killed_at_random(home, clock, chance):
    read, write = os.pipe()
    first = chance.randrange(3)
    if (child := os.fork()) == 0:
        try:
            work(home, clock, lambda said: os.write(write, f"{said}\n".encode()), first)
        finally:
            os._exit(1)
    os.close(write)
    with os.fdopen(read) as pipe:
        said = [pipe.readline().strip()]
        while first == 0 and said[-1].isalpha():  # so that a slow machine saves some entries too
            said.append(pipe.readline().strip())
        time.sleep(chance.uniform(0, 0.01) * chance.choice([0.3, 3, 30]))
        os.kill(child, signal.SIGKILL)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
        return said + pipe.read().split()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_kill_loses_no_acknowledged_entry_and_leaves_nothing_half_done(open_post):
    chance, during, acknowledged = random.Random(1), Counter(), 0
    for kill in range(KILLS):
        if kill % KILLS_A_POST == 0:
            post = open_post("mokomoji", f"post-{kill}")
            Officer(post).working("Liepynė", "telephone")
            export_due(post)
            post.close()
            home, clock = post.home, Clock()
        said = killed_at_random(home, clock, chance)
        during[[word for word in said if not word.isdigit()][-1]] += 1
        saved = [int(word) for word in said if word.isdigit()]
        acknowledged += len(saved)

        verdict = verify(home)  # the chain, the numbering and the exports' heads
        assert verdict.fault == ""
        assert max(saved, default=0) <= verdict.entries
        with Post(home, clock) as post:
            assert post.journal.next_number("E-13") == post.journal.next_number("E-21")
            clock.now = max(clock.now, post.state.last_entered)
        for folder in day_folders.every_folder(home.path / "exports")[-3:]:
            assert day_folders.is_intact(folder, day_folders.read_manifest(folder))
    print(f"{KILLS} kills, during {dict(during)}; {acknowledged} acknowledged entries, none lost")
    assert acknowledged > 0
