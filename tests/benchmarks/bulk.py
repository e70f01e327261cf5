"""The long jobs: verifying, exporting, and the first start after an upgrade.

Each function takes the folder that holds the benchmark posts, and changes none of them.
"""

import os
import resource
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from budetojas.basics.clock import day_of, system_clock
from tests.benchmarks.probes import PROGRAM, time_and_peak
from tests.terminal import Terminal

RUNS = 3
FIRST_RELEASE = "28be9cb"
ROOT = Path(__file__).parents[2]

READ_AND_HASH = """
import hashlib, sqlite3, sys
head = "0" * 64
for row in sqlite3.connect(sys.argv[1]).execute("SELECT * FROM entry ORDER BY id"):
    head = hashlib.sha256((head + row[-2]).encode()).hexdigest()
    assert head == row[-1]
"""
AS_FORMAT_1 = "PRAGMA user_version = 1; UPDATE alembic_version SET version_num = 1"
BUILD_A_DAY = """
import pathlib, sys
from tests.benchmarks import posts
posts.build(pathlib.Path(sys.argv[1]), 0)
"""
EXPORT_ALONE = """
import gc, pathlib, sys, time
gc.set_threshold(100_000)  # as the program does
from budetojas.basics.clock import day_of
from budetojas.post.exporting import export_day
from budetojas.post.home import Home
from budetojas.post.post import Post
with Post(Home(pathlib.Path(sys.argv[1]))) as post:
    began = time.process_time()
    export_day(post, day_of(post.clock()), pathlib.Path(sys.argv[2]))
    print(time.process_time() - began)
"""


def verifying(folder, post="large"):
    """Whole processes. The floor has SQLite and SHA-256, and nothing of ours."""
    with TemporaryDirectory(dir=folder) as name:
        for file in ("journal.sqlite", "station.toml"):  # the post itself claims exports it lacks
            shutil.copy(folder / post / file, name)
        _verify(Path(name))


def _verify(home):
    floors, ours, peaks = [], [], []
    for _run in range(RUNS):
        floors.append(_timed(["-c", READ_AND_HASH, home / "journal.sqlite"]))
        used = _processor_seconds()
        seconds, peak = time_and_peak([*PROGRAM, "verify", "--home", home])
        ours.append((seconds, _processor_seconds() - used))
        peaks.append(peak)
    _heading(f"`verify`, {_entries(home):,} entries", "Reading and hashing, s")
    _compare(ours, floors)
    print(f"\nPeak memory of the main process: {_spread(peaks, 0)} MB.")


def exporting(folder):
    """Each program works on its own copy of a day of 400 trains that the first release made."""
    with TemporaryDirectory(dir=folder) as name:
        scratch, outs = Path(name), count()
        release = _first_release(scratch / "release")
        _timed(["-c", BUILD_A_DAY, scratch / "old"], _running(release))
        shutil.copytree(scratch / "old", scratch / "new")

        def export(home, code):
            env = _running(code, bytecode=scratch / "bytecode")
            line = ["export", "--date", day_of(system_clock()), "--home", home]
            whole = _timed([*PROGRAM, *line, "--out", scratch / str(next(outs))], env)
            alone = [sys.executable, "-P", "-c", EXPORT_ALONE, home, scratch / str(next(outs))]
            return *whole, float(subprocess.check_output(alone, env=env))

        # The first round migrates the copy, and compiles both programs.
        rounds = [
            (export(scratch / "new", ROOT), export(scratch / "old", release))
            for _run in range(1 + RUNS)
        ]
    _heading("A day's export", "First release, s")
    _compare(*zip(*rounds[1:], strict=True), "Processor time of `export_day` alone")


def upgrading(folder, post="large"):
    """The desk on a copy of the post that has no cache, and is marked as of format 1."""
    times = {}
    for _run in range(RUNS):
        with _not_yet_upgraded(folder / post) as home:
            progress, ready = _start(home, "opens by itself", "E-2")
        with _not_yet_upgraded(folder / post) as home:
            preparing, _processor = _timed([*PROGRAM, "prepare", "--home", home])
            (prepared,), (ordinary,) = _start(home, "E-2"), _start(home, "E-2")
        for what, seconds in {
            "An ordinary start (the floor)": ordinary,
            "`prepare`, beforehand": preparing,
            "First start after `prepare`: ready to record": prepared,
            "First start without it: progress, advice and empty blanks": progress,
            "First start without it: ready to record": ready,
        }.items():
            times.setdefault(what, []).append(seconds)
    print(f"\n| An upgrade, {_entries(folder / post):,} entries | Seconds |\n|---|---|")
    for what, seconds in times.items():
        print(f"| {what} | {_spread(seconds)} |", flush=True)


@contextmanager
def _not_yet_upgraded(post):
    """Every format has the same table, so the mark alone brings on the backup and the migration."""
    with TemporaryDirectory(dir=post.parent) as name:
        home = Path(name)
        for file in ("journal.sqlite", "station.toml", "timetable.json"):
            shutil.copy(post / file, home)
        with closing(sqlite3.connect(home / "journal.sqlite")) as database:
            database.executescript(AS_FORMAT_1)
        yield home


def _start(home, *screens):
    """The seconds from the desk's launch until each of these words is on its screen."""
    began, times = time.perf_counter(), []
    desk = Terminal([*PROGRAM, "--home", home, "--lang", "en"])
    try:
        for words in screens:
            while words not in desk.text:
                assert desk.process.poll() is None and time.perf_counter() < began + 900, desk.text
                desk.stream.feed(desk.read(0.1))
            times.append(time.perf_counter() - began)
        desk.send("\x11").exit_status()  # Ctrl+Q
    finally:
        desk.close()
    return times


def _first_release(path):
    path.mkdir()
    archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", path], input=archive, check=True)
    return path


def _running(code, bytecode=None):
    """The environment for the program in that folder."""
    kept = {"PYTHONPYCACHEPREFIX": str(bytecode), "PYTHONDONTWRITEBYTECODE": ""}
    return os.environ | {"PYTHONPATH": str(code)} | (kept if bytecode else {})


def _timed(arguments, env=None):
    """Seconds on the clock, and of the processor."""
    line = [sys.executable, "-P", *map(str, arguments)]
    began, used = time.perf_counter(), _processor_seconds()
    subprocess.run(line, env=env, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - began, _processor_seconds() - used


def _processor_seconds():
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def _entries(home):
    with closing(sqlite3.connect(home / "journal.sqlite")) as database:
        return database.execute("SELECT max(id) FROM entry").fetchone()[0]


def _heading(what, floor):
    print(f"\n| {what} | Ours, s | {floor} | Ratio |\n|---|---|---|---|")


def _compare(ours, floors, *more):
    for index, what in enumerate(("On the clock", "Processor time", *more)):
        own, floor = ([run[index] for run in runs] for runs in (ours, floors))
        ratios = [each / least for each, least in zip(own, floor, strict=True)]
        print(f"| {what} | {_spread(own)} | {_spread(floor)} | {_spread(ratios)} |", flush=True)


def _spread(values, digits=2):
    return f"{median(values):.{digits}f} ({min(values):.{digits}f}–{max(values):.{digits}f})"
