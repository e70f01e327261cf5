"""Opens the real desk, or a floor, in a terminal."""

import shutil
import time
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.probes import PROGRAM, Watched, to_word

FLOOR = ["-m", "tests.benchmarks.floors"]
F1, F2, F5, F9 = "\x1bOP", "\x1bOQ", "\x1b[15~", "\x1b[20~"
UP, PAGE_UP, PAGE_DOWN = "\x1b[A", "\x1b[5~", "\x1b[6~"
ESCAPE = "\x1b[27u"  # a bare 0x1b would time Textual's wait for the rest of a sequence
TRAINS = count(4000, 2)


def to_ready(home):
    """As an officer starts it: with no arguments, and so in the post's own language."""
    return to_word("žurnalas E-2", PROGRAM, env={"BUDETOJAS_HOME": str(home)})


@contextmanager
def open_desk(home, size=(80, 24), rest=2):
    with closing(Watched([*PROGRAM, "--home", str(home), "--lang", "en"], *size)) as program:
        program.until("journal E-2")
        time.sleep(rest)
        yield program.settle()


@contextmanager
def open_floor(name, size=(80, 24)):
    with closing(Watched([*FLOOR, name], *size)) as program:
        program.until("READY")
        yield program.settle(0.3)


def see_off(desk, train):
    """The train has reached the neighbour, its tail signal was seen, and it is reported."""
    desk.time(f"{pasted(f'{train} reached')}\r{F5}11t", f"{train} reported")


def pasted(text):
    return f"\x1b[200~{text}\x1b[201~"


@contextmanager
def copy_of(home):
    """For a part that would leave the post changed."""
    # A closed desk leaves a watcher for its print jobs, which may write there once more.
    with TemporaryDirectory(dir=home.parent, ignore_cleanup_errors=True) as scratch:
        yield Path(shutil.copytree(home, f"{scratch}/post"))
