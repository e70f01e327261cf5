"""Ways of timing a real process: to its exit, or to a word on its terminal."""

import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from tests.terminal import Terminal

PROGRAM = ["-m", "budetojas"]
_STYLES = re.compile(rb"\x1b\[[0-9;?]*[a-zA-Z]")


class Watched(Terminal):
    """Looks at the raw output, since emulating the screen would cost more than the program does."""

    def until(self, words, since=None):
        start, seen, wanted = since or time.perf_counter(), b"", words.encode()
        while wanted not in _STYLES.sub(b"", seen):
            seen += self.read(0.05)
            assert time.perf_counter() - start < 300, (
                f"no {words!r} in {_STYLES.sub(b'', seen)[-1500:].decode(errors='replace')}"
            )
        return time.perf_counter() - start

    def time(self, keys, words):
        start = time.perf_counter()
        return self.send(keys).until(words, start)

    def settle(self, seconds=0.06):
        while self.read(seconds):
            pass
        return self

    def megabytes(self):
        return (
            int(
                re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{self.process.pid}/status").read_text())[
                    1
                ]
            )
            / 1000
        )

    def close(self):
        self.send("\x11")  # Ctrl+Q, so that the desk takes its own children with it
        self.exit_status()
        super().close()


def to_word(words, arguments, env=None):
    start = time.perf_counter()
    program = Watched(arguments, env=env)
    seconds = program.until(words, start)
    program.process.send_signal(signal.SIGKILL)
    Terminal.close(program)
    return seconds


def to_exit(arguments, status=0):
    return measured(arguments, status)[0]


def measured(arguments, status=0):
    """Seconds, and the peak of memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _pid, result, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(result)
    assert process.returncode == status, (arguments, process.returncode)
    return time.perf_counter() - start, usage.ru_maxrss / 1000


def in_turn(rounds, *probes):
    """The median of each, taken alternately so that a busy moment falls on all alike."""
    for probe in probes:
        probe()
    return [
        median(times)
        for times in zip(*([probe() for probe in probes] for _ in range(rounds)), strict=True)
    ]


def p95(times):
    return sorted(times)[int(len(times) * 0.95)]
