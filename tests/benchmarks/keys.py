"""From a key to its repaint, on a desk that is large enough to show the whole panel."""

import os
import signal
import subprocess
import sys
from contextlib import closing, contextmanager
from itertools import count
from statistics import median
from unittest.mock import patch

from budetojas.basics.clock import day_of, system_clock
from budetojas.line.logbook import Logbook
from budetojas.post.home import Home
from tests.benchmarks.desks import (
    ESCAPE,
    F1,
    F2,
    F9,
    PAGE_DOWN,
    PAGE_UP,
    UP,
    copy_of,
    open_desk,
    open_floor,
)
from tests.benchmarks.figures import Ratio
from tests.benchmarks.probes import p95
from tests.line.hubs import Hub
from tests.private_cups import private_cups

SIZE = (160, 50)
TARGET = 2
LINE = "2341 from ber to az 1 48w 3000t; on time"

# What is timed, the keys that lead up to it, its key, the words that answer it, and the way back.
CHANGES = (
    ("F2 opens the guide", "", F2, "Train number", ""),
    ("A choice in the guide", "2341\r", "1", "Towards which", ""),
    ("Esc, back to the journal", ESCAPE * 2, ESCAPE, "(today)", ""),
    ("PgUp, to a day not yet read", "", PAGE_UP, "journal E-2", ""),
    ("PgDn, back to today's 400 trains", "", PAGE_DOWN, "(today)", PAGE_UP * 3 + ESCAPE),
    ("↑ chooses an entry", "", UP, "Enter opens the entry", ESCAPE),
    ("F1 opens the help", "", F1, "Issue an authority", ESCAPE),
)


def keys(folder):
    with copy_of(folder / "large") as home:
        with open_desk(home, SIZE) as desk:
            yield Ratio("A typed character, p95", *_typing(desk), TARGET)
            yield from _changing(desk)
        with _stuck_printer(home), _joined(home), _exporting(home), open_desk(home, SIZE) as desk:
            desk.time(f"{F9}empty115\r\r", "Queued")
            what = "A typed character with an export, a stuck printer and the link, p95"
            yield Ratio(what, *_typing(desk.settle(0.3)), TARGET)


def _typing(desk, laps=3):
    """The desk and the floor take each key in turn, so both bear whatever else is running."""
    with open_floor("input", SIZE) as floor:
        times = {desk: [], floor: []}
        for _lap in range(laps):
            for end in range(1, len(LINE) + 1):
                for program, taken in times.items():
                    taken.append(program.time(LINE[end - 1], LINE[:end]))
                    program.settle(0.02)
            for program in times:
                program.send("\x15").settle()
    return map(p95, times.values())


def _changing(desk, laps=7):
    ours, floors, pages = {}, [], count(1)
    with open_floor("screen", SIZE) as floor:
        for _lap in range(laps):
            for what, before, key, words, after in CHANGES:
                desk.send(before).settle(0.15 if before else 0.02)
                ours.setdefault(what, []).append(desk.time(key, words))
                desk.settle(0.03).send(after).settle(0.2 if after else 0)
                floors.append(floor.time("x", f"page {next(pages)} "))
                floor.settle(0.02)
    return [Ratio(what, median(times), median(floors), TARGET) for what, times in ours.items()]


@contextmanager
def _stuck_printer(home):
    with private_cups() as cups, patch.dict(os.environ, CUPS_SERVER=str(cups.socket)):
        cups.add("stuck").hangs = True
        Home(home).change_settings({"printer": "stuck"})
        yield


@contextmanager
def _joined(home):
    """The hub is new, so the link is sending it ten years of entries all the while."""
    post, hub = Home(home), Hub(home.with_name("hub"))
    post.invitation.parent.mkdir()
    hub.invite(post.station, addresses=[hub.address]).rename(post.invitation)
    with hub:
        yield
    with closing(Logbook(post)) as logbook:
        assert logbook.standing().published, "the link sent nothing"


@contextmanager
def _exporting(home):
    """An export over and over, at the priority that the desk gives them."""
    export = f'-m budetojas export --home "$1" --date {day_of(system_clock())}'
    loop = f'while "$0" {export} --out "$1-export-$RANDOM" >/dev/null; do :; done'
    line = ["nice", "-n19", "bash", "-c", loop, sys.executable, home]
    busy = subprocess.Popen(line, start_new_session=True)
    try:
        yield
        assert busy.poll() is None, "the export failed"
    finally:
        if busy.poll() is None:
            os.killpg(busy.pid, signal.SIGKILL)
        busy.wait()
