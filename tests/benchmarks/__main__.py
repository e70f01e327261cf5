"""The benchmark: `python3 run.py benchmark [FOLDER] [PART]...`. It needs Linux.

Given a folder, it keeps the posts there and builds only those that are missing.
"""

import compileall
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from functools import partial
from itertools import count
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from budetojas.basics.clock import day_of, system_clock
from budetojas.basics.shipped import shipped
from budetojas.post.archive.night_status import Status, save_status
from budetojas.post.home import Home
from budetojas.post.post import Post
from tests.benchmarks import floors, posts
from tests.benchmarks import line as of_the_line
from tests.benchmarks.probes import (
    PROGRAM,
    Watched,
    in_turn,
    megabytes,
    p95,
    time_and_peak,
    to_exit,
    to_word,
)
from tests.private_cups import private_cups

SIZES = {"day": 0, "tenth": 100_000, "large": 1_000_000}
FLOOR = ["-m", "tests.benchmarks.floors"]
F2, F5, F9, ESCAPE, PAGE_UP = "\x1bOQ", "\x1b[15~", "\x1b[20~", "\x1b", "\x1b[5~"
LINE = "2341 from ber to az 1 48w 3000t; on time"
TRAINS = count(4000, 2)


def row(what, ours, floor, target):
    ratio = f"{ours / floor:.2f}" + ("" if ours / floor <= target else " **missed**")
    print(f"| {what} | {ours * 1000:.1f} | {floor * 1000:.1f} | {ratio} | {target} |", flush=True)


def desk(home):
    """As an officer starts it: with no arguments, and so in the post's own language."""
    return {"arguments": PROGRAM, "env": {"BUDETOJAS_HOME": str(home)}}


@contextmanager
def open_desk(home):
    with closing(Watched([*PROGRAM, "--home", str(home), "--lang", "en"])) as program:
        program.until("journal E-2")
        time.sleep(3)
        yield program.settle()


def start(folder):
    large = desk(folder / "large")
    for what, words, floor, target in (
        ("First frame of the desk", "Budėtojas", "app", 1.5),
        ("Desk ready to record", "žurnalas E-2", "libraries", 1.3),
    ):
        probes = partial(to_word, words, **large), partial(to_word, "READY", [*FLOOR, floor])
        row(what, *in_turn(15, *probes), target)


def typing(program, laps=5):
    times = []
    for _lap in range(laps):
        for end in range(1, len(LINE) + 1):
            times.append(program.time(LINE[end - 1], LINE[:end]))
            program.settle(0.03)
        program.send("\x15").settle()
    return p95(times)


@contextmanager
def exporting_and_printing(home, folder):
    """An export over and over, at the priority that the desk gives them, and a blank
    that waits on a printer that never answers."""
    export = f"-m budetojas export --home {home} --date {day_of(system_clock())}"
    loop = f'while :; do "$0" {export} --out {folder}/$RANDOM >/dev/null; done'
    with private_cups() as cups:
        os.environ["CUPS_SERVER"] = str(cups.socket)
        cups.add("stuck").hangs = True
        Home(home).change_settings({"printer": "stuck"})
        busy = subprocess.Popen(
            ["nice", "-n19", "bash", "-c", loop, sys.executable], start_new_session=True
        )
        try:
            yield
        finally:
            os.killpg(busy.pid, signal.SIGKILL)
            busy.wait()
            Home(home).change_settings({"printer": ""})
            shutil.rmtree(home / "print-queue", ignore_errors=True)


def keys(folder):
    with closing(Watched([*FLOOR, "input"])) as minimal:
        minimal.until("READY")
        floor = typing(minimal.settle(0.3))
    with open_desk(folder / "large") as program:
        row("Key to repaint, p95", typing(program), floor, 3)
    with (
        TemporaryDirectory() as scratch,
        exporting_and_printing(folder / "large", scratch),
        open_desk(folder / "large") as program,
    ):
        program.time(f"{F9}empty115\r\r", "Queued")
        row("The same during an export and a print job", typing(program.settle(0.3)), floor, 3)


def final_key(folder):
    home = Home(folder / "large")
    with (
        open_desk(home.path) as program,
        Post(home) as post,
        TemporaryDirectory(dir=folder) as scratch,
    ):

        def ours():
            train = next(TRAINS)
            program.time(f"{F2}{train}\r1221121" + "1ty", "Press I")
            program.settle(0.1)
            entry, number = post.journal.head()[0] + 1, post.journal.next_number("E-15")
            pdf = home.printed / str(day_of(system_clock())) / f"{entry}-E-15-{number}.pdf"
            began = time.perf_counter()
            program.send("i")
            while not pdf.exists():
                time.sleep(0.0005)
            seconds = time.perf_counter() - began
            program.time(f"{train} to ber 2\r{train} reached\r{F5}1t", "reported")
            program.settle(0.1)
            return seconds

        first = ours()
        blank = next(
            e.event.blank
            for e in post.journal.after(post.journal.head()[0] - 4)
            if e.event.kind == "authority"
        )
        once = floors.commit_and_page(
            scratch,
            "\n".join("".join(run.text for run in line.runs) for line in blank.stub + blank.sheet),
        )

        def floor():
            time.sleep(0.1)
            began = time.perf_counter()
            once()
            return time.perf_counter() - began

        row("Final key to committed entry and PDF", *in_turn(15, ours, floor), 2)
        print(f"| (the first blank after the desk opens) | {first * 1000:.1f} | | | |")


def commands(folder):
    lines = ("advise block=automatic line=single exit_signal=failed", "lookup green", "--help")
    probes = [lambda line=line: to_exit([*PROGRAM, *line.split()]) for line in lines]
    floor, *ours = in_turn(15, lambda: to_exit(["-c", "import typer"]), *probes)
    for line, seconds in zip(lines, ours, strict=True):
        row(f"`{line.split()[0]}`", seconds, floor, 4)


def ageing(folder):
    """The floor is the same on a post one day old."""
    homes, today = (folder / "large", folder / "day"), day_of(system_clock())

    def compare(what, rounds, probe, subjects=homes):
        row(what, *in_turn(rounds, *(lambda each=each: probe(each) for each in subjects)), 1.2)

    compare("Year ten: start", 11, lambda home: to_word("žurnalas E-2", **desk(home)))
    with open_desk(homes[0]) as old, open_desk(homes[1]) as young:

        def timed(before, keys, words, after=""):
            def probe(program):
                train = next(TRAINS)
                program.send(before.format(train)).settle(0.1)
                seconds = program.time(keys, words)
                program.send(after.format(train)).settle(0.15)
                return seconds

            return probe

        record = timed("{} from az to ber 1", "\r", "Entered", f"{{}} reached\r{F5}1t")
        compare("Year ten: record", 25, record, (old, young))
        guard = timed(f"{F2}{{}}\r1321", "2", "Refused", ESCAPE * 7)
        compare("Year ten: guard check", 15, guard, (old, young))
        compare("Year ten: open a day", 25, timed(PAGE_UP, "\x1b[6~", "(today)"), (old, young))
        compare(
            "Year ten: search a train", 25, timed("/2041", "\r", "train 2041", ESCAPE), (old, young)
        )
    with TemporaryDirectory() as scratch:
        outs = count()
        line = [*PROGRAM, "export", "--date", today, "--home"]
        compare(
            "Year ten: export a day",
            5,
            lambda home: to_exit([*line, home, "--out", f"{scratch}/{next(outs)}"]),
        )


def stages(folder):
    line, env = [sys.executable, *FLOOR, "stages"], os.environ | desk(folder / "large")["env"]
    runs = [subprocess.check_output(line, env=env, text=True).splitlines() for _run in range(11)]
    print("\n| Stage of the start | ms |\n|---|---|")
    for rows in zip(*runs, strict=True):
        names, seconds = zip(*(each.split("\t") for each in rows), strict=True)
        print(f"| {names[0]} | {median(map(float, seconds)) * 1000:.0f} |", flush=True)


def safekeeping(folder):
    print("\n| Command | 100,000 entries | 1,000,000 entries |\n|---|---|---|")
    with TemporaryDirectory(dir=folder) as scratch:

        def without_cache(home):
            (home / "cache.sqlite").unlink()
            return ["station"]

        for name, line in (
            ("`verify`", lambda home: ["verify"]),
            ("`backup`", lambda home: ["backup", "--out", scratch]),
            ("Rebuilding the cache", without_cache),
        ):
            homes = (folder / "tenth", folder / "large")
            results = (time_and_peak([*PROGRAM, *line(home), "--home", home]) for home in homes)
            print(
                f"| {name} | " + " | ".join(f"{s:.1f} s, {mb:.0f} MB" for s, mb in results) + " |",
                flush=True,
            )


def month(folder):
    """66 trains a day for 30 days, on a copy, since its entries lie in the future."""
    with TemporaryDirectory(dir=folder) as scratch:
        home = shutil.copytree(folder / "large", f"{scratch}/post")
        with closing(Watched([*FLOOR, "month"], env={"BUDETOJAS_HOME": home})) as program:
            program.until("journal E-2")
            sizes = []
            for _day in range(30):
                for train in range(5000, 5132, 2):
                    program.time(
                        f"{train} from az to ber 1\r{train} reached\r{F5}1t", f"{train} reported"
                    )
                sizes.append(megabytes(program.process))
    print(
        "\nDesk memory in MB after days 1, 10, 20 and 30:",
        *(f"{sizes[day]:.0f}" for day in (0, 9, 19, 29)),
    )


# `ageing` comes before the parts that add to the large post's day.
PARTS = {
    part.__name__: part
    for part in (start, commands, ageing, keys, final_key, stages, safekeeping, month)
}


def main(folder, parts):
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # as an installed program runs
    compileall.compile_dir(shipped("budetojas"), quiet=1)
    parts = parts or [*PARTS, "line"]
    if of_one_post := [name for name in parts if name not in of_the_line.PARTS]:
        one_post(folder, of_one_post)
    for name in parts:
        if name in of_the_line.PARTS:
            of_the_line.run(name)


def one_post(folder, parts):
    for name, entries in SIZES.items():
        if not (folder / name).exists():
            print(f"Building {name}…", file=sys.stderr)
            posts.build(folder / name, entries)
        with Post(Home(folder / name)) as post:
            print(
                f"{name}: {post.journal.head()[0]} entries, {post.state.officer} on duty",
                file=sys.stderr,
            )
        # Or the desk would start on ten years of exports.
        done = Status(exported=system_clock(), backed_up=system_clock())
        save_status(Home(folder / name), done)
    print("| What | ms | Floor, ms | Ratio | Target |\n|---|---|---|---|---|")
    for name in parts:
        PARTS[name](folder)


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(sys.argv[1] if sys.argv[1:] else temporary).absolute(), sys.argv[2:])
