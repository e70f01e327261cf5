"""From the key that issues a permit to its committed entry and its PDF on the disk."""

import time
from functools import partial
from statistics import median
from tempfile import TemporaryDirectory

from budetojas.basics.clock import day_of, system_clock
from budetojas.post.home import Home
from budetojas.post.post import Post
from tests.benchmarks import floors
from tests.benchmarks.desks import F2, TRAINS, open_desk, see_off
from tests.benchmarks.figures import Ratio

TARGET = 2
STARTS, LATER = 3, 3  # cold starts, and the permits that follow each one's first
PACE = 0.2  # seconds between keys, which is faster than anyone reads the questions


def final_key(folder):
    """The floor is warm throughout, also beside the first permit."""
    home, first, later, bare = Home(folder / "large"), [], [], []
    with Post(home) as post, TemporaryDirectory(dir=folder) as scratch:
        floor = None
        for _start in range(STARTS):
            with open_desk(home.path, rest=0) as desk:
                issue = partial(_issue, desk, post)
                for times, pace in [(first, PACE)] + [(later, 0)] * LATER:
                    times.append(issue(pace))
                    floor = floor or _warm_floor(post, scratch)
                    bare.append(_from_rest(floor))
    yield Ratio("The first permit after a cold start", median(first), median(bare), TARGET)
    yield Ratio("A later permit", median(later), median(bare), TARGET)


def _issue(desk, post, pace):
    """Then the train leaves and arrives, so that the section is free for the next."""
    train = next(TRAINS)
    for key in (F2, *f"{train}\r1221121" + "1t"):
        desk.send(key).settle(0)
        time.sleep(pace)
    desk.time("y", "Press I")
    desk.settle(0.1)
    entry, number = post.journal.head()[0] + 1, post.journal.next_number("E-15")
    pdf = post.home.printed / str(day_of(system_clock())) / f"{entry}-E-15-{number}.pdf"
    began = time.perf_counter()
    desk.send("i")
    while not pdf.exists():
        assert time.perf_counter() - began < 60, f"no {pdf}"
        time.sleep(0.0005)
    seconds = time.perf_counter() - began
    see_off(desk.send(f"{train} to ber 2\r"), train)
    desk.settle(0.1)
    return seconds


def _warm_floor(post, folder):
    """It stores and draws the words of the permit that has just been issued."""
    blank = post.journal.last_of_kind("authority").event.blank
    lines = ("".join(run.text for run in line.runs) for line in blank.stub + blank.sheet)
    once = floors.commit_and_page(folder, "\n".join(lines))
    once()
    return once


def _from_rest(step):
    time.sleep(0.1)
    began = time.perf_counter()
    step()
    return time.perf_counter() - began
