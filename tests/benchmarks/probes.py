"""Ways of timing a real process: to its exit, or to a word on its terminal."""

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
            assert time.perf_counter() - start < 60, (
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


def _quietly(arguments):
    line = [sys.executable, *map(str, arguments)]
    return subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def to_exit(arguments):
    start = time.perf_counter()
    assert _quietly(arguments).wait() == 0, arguments
    return time.perf_counter() - start


def megabytes(process, field="VmRSS"):
    found = re.search(rf"{field}:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
    return int(found[1]) / 1000 if found else 0


def time_and_peak(arguments):
    """Seconds and MB. The peak is polled, since `ru_maxrss` would count this process's too."""
    start, process, peak = time.perf_counter(), _quietly(arguments), 0
    while process.poll() is None:
        peak = max(peak, megabytes(process, "VmHWM"))
        time.sleep(0.02)
    assert process.returncode == 0, arguments
    return time.perf_counter() - start, peak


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
