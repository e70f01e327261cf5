"""What time does to a post: year ten against day one, a month's memory, and a backup's size."""

from contextlib import closing
from functools import partial
from itertools import count
from tempfile import TemporaryDirectory

from budetojas.basics.clock import day_of, system_clock
from tests.benchmarks.desks import (
    ESCAPE,
    F2,
    FLOOR,
    PAGE_UP,
    TRAINS,
    copy_of,
    open_desk,
    pasted,
    see_off,
    to_ready,
)
from tests.benchmarks.figures import Amount, Ratio
from tests.benchmarks.probes import PROGRAM, Watched, in_turn, megabytes, time_and_peak, to_exit

TARGET = 1.2

# What is timed, the keys that lead up to it, its key, the words that answer it, and the way back.
# The desk keeps its last three pages, so three others are opened before today's.
DEEDS = (
    ("Guard check", f"{F2}{{}}\r1321", "2", "Refused", ESCAPE * 7),
    ("Open a day", PAGE_UP * 3, ESCAPE, "(today)", ""),
    ("Search a train", "/2041", "\r", "train 2041", ESCAPE),
)


def ageing(folder):
    """The floor is the same deed on a post one day old."""
    homes = folder / "large", folder / "day"
    yield _compared("Start", 5, to_ready, homes)
    with open_desk(homes[0], rest=0) as old, open_desk(homes[1]) as young:
        desks = old.settle(), young
        yield _compared("Record a train", 9, _recorded, desks)
        for what, *deed in DEEDS:
            yield _compared(what, 9, partial(_timed, *deed), desks)
    with TemporaryDirectory() as scratch:
        outs = (f"{scratch}/{number}" for number in count())
        line = [*PROGRAM, "export", "--date", day_of(system_clock()), "--home"]
        yield _compared(
            "Export a day", 3, lambda home: to_exit([*line, home, "--out", next(outs)]), homes
        )


def _compared(what, rounds, probe, subjects):
    return Ratio(what, *in_turn(rounds, *(partial(probe, each) for each in subjects)), TARGET)


def _recorded(desk):
    train = next(TRAINS)
    seconds = desk.send(pasted(f"{train} from az to ber 1")).settle(0.1).time("\r", "Entered")
    see_off(desk, train)
    desk.settle(0.1)
    return seconds


def _timed(before, key, words, after, desk):
    train = next(TRAINS)
    desk.send(before.format(train)).settle(0.1)
    seconds = desk.time(key, words)
    desk.send(after).settle(0.15)
    return seconds


def month(folder):
    """66 trains a day for 30 days, on a copy, since its entries lie in the future.

    It takes minutes, and a busy machine does not change its figures, so it is not repeated.
    """
    print("\n| The desk's memory | MB | Target |\n|---|---|---|")
    with (
        copy_of(folder / "large") as home,
        closing(Watched([*FLOOR, "month"], env={"BUDETOJAS_HOME": str(home)})) as desk,
    ):
        desk.until("journal E-2")
        for day in range(1, 31):
            for train in range(5000, 5132, 2):
                see_off(desk.send(pasted(f"{train} from az to ber 1") + "\r"), train)
            if day in (1, 10, 20, 30):
                print(f"| After day {day} | {megabytes(desk.process):.0f} | 150 |", flush=True)


def backup(folder):
    for name, entries in (("tenth", "100,000"), ("large", "1,000,000")):
        with TemporaryDirectory(dir=folder) as scratch:
            line = [*PROGRAM, "backup", "--out", scratch, "--home", folder / name]
            seconds, peak = time_and_peak(line)
        yield Amount(f"`backup` of {entries} entries, s", seconds)
        yield Amount(f"`backup` of {entries} entries, peak MB", peak)
