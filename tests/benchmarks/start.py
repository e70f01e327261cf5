"""How long the desk and the commands take to start."""

import os
import subprocess
import sys
from functools import partial
from statistics import median

from tests.benchmarks.desks import FLOOR, to_ready
from tests.benchmarks.figures import Amount, Ratio
from tests.benchmarks.probes import PROGRAM, in_turn, to_exit, to_word

COMMANDS = ("advise block=automatic line=single exit_signal=failed", "lookup green", "--help")


def start(folder):
    ours, floor = partial(to_ready, folder / "large"), partial(to_word, "READY", [*FLOOR, "start"])
    yield Ratio("Desk ready to record", *in_turn(7, ours, floor), 1.3)


def stages(folder):
    line = [sys.executable, *FLOOR, "stages"]
    env = os.environ | {"BUDETOJAS_HOME": str(folder / "large")}
    starts = [subprocess.check_output(line, env=env, text=True).splitlines() for _each in range(3)]
    for rows in zip(*starts, strict=True):
        names, seconds = zip(*(row.split("\t") for row in rows), strict=True)
        yield Amount(f"{names[0]}, ms of CPU", median(map(float, seconds)) * 1000)


def commands(folder):
    probes = [partial(to_exit, [*PROGRAM, *line.split()]) for line in COMMANDS]
    floor, *ours = in_turn(7, partial(to_exit, ["-c", "import typer"]), *probes)
    for line, seconds in zip(COMMANDS, ours, strict=True):
        yield Ratio(f"`{line.split()[0]}`", seconds, floor, 4)
