"""The benchmark: `python3 run.py benchmark [--runs N] [FOLDER] [PART]...`. It needs Linux.

Given a folder, it keeps the posts there and builds only those that are missing.
"""

import compileall
import os
import sys
from argparse import ArgumentParser
from functools import partial
from inspect import isgeneratorfunction
from pathlib import Path
from tempfile import TemporaryDirectory

from budetojas.basics.clock import system_clock
from budetojas.basics.shipped import shipped
from budetojas.post.archive.night_status import Status, save_status
from budetojas.post.home import Home
from budetojas.post.post import Post
from tests.benchmarks import line, posts
from tests.benchmarks.ageing import ageing, backup, month
from tests.benchmarks.bulk import exporting, upgrading, verifying
from tests.benchmarks.figures import report
from tests.benchmarks.final_key import final_key
from tests.benchmarks.keys import keys
from tests.benchmarks.start import commands, stages, start

SIZES = {"day": 0, "tenth": 100_000, "large": 1_000_000}
BULK = verifying, exporting, upgrading

# Each takes the posts' folder. One that yields figures is repeated; others print their own tables.
# `ageing` comes before `final_key`, which adds to the large post's day.
PARTS = {
    part.__name__: part
    for part in (start, stages, commands, ageing, keys, final_key, month, backup, *BULK)
}


def main(folder, parts, runs):
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # as an installed program runs
    for package in (shipped("budetojas"), Path(__file__).parent):
        compileall.compile_dir(package, quiet=1)
    if PARTS.keys() & parts:
        prepare(folder)
    for name in parts:
        print(f"\n## {name}", flush=True)
        if name in line.PARTS:
            line.run(name, runs)
        elif isgeneratorfunction(PARTS[name]):
            report(partial(PARTS[name], folder), runs)
        else:
            PARTS[name](folder)


def prepare(folder):
    for name, entries in SIZES.items():
        home = Home(folder / name)
        if not home.path.exists():
            print(f"Building {name}…", file=sys.stderr)
            posts.build(home.path, entries)
        with Post(home) as post:
            officer = post.state.officer  # which brings the cache up to date
            print(f"{name}: {post.journal.head()[0]} entries, {officer} on duty", file=sys.stderr)
        (home.path / "unfinished.json").unlink(missing_ok=True)  # left by an interrupted run
        # Or the desk would start on ten years of exports.
        save_status(home, Status(exported=system_clock(), backed_up=system_clock()))


def read_arguments():
    known = [*PARTS, *line.PARTS]
    parser = ArgumentParser(prog="run.py benchmark")
    parser.add_argument("folder", nargs="?", type=Path, help="where the posts are kept")
    parser.add_argument("parts", nargs="*", default=[*PARTS, "line"], help=", ".join(known))
    parser.add_argument("--runs", type=int, default=3, help="how often each part is run")
    arguments = parser.parse_intermixed_args()
    if unknown := [name for name in arguments.parts if name not in known]:
        parser.error(f"there is no part {unknown[0]}. Choose from {', '.join(known)}.")
    if arguments.runs < 1:
        parser.error("--runs must be at least 1.")
    return arguments


if __name__ == "__main__":
    asked = read_arguments()
    with TemporaryDirectory() as temporary:
        main(Path(asked.folder or temporary).absolute(), asked.parts, asked.runs)
