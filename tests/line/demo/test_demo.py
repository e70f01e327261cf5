"""`demo --line` in a pseudo-terminal, with a real hub."""

import signal
import sys
from contextlib import closing, suppress
from pathlib import Path

import pytest

from tests.line.hubs import until
from tests.terminal import Terminal

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it looks for processes in /proc")


def processes_using(folder):
    found = []
    for command in Path("/proc").glob("[0-9]*/cmdline"):
        with suppress(OSError):
            found += [command] if bytes(folder) in command.read_bytes() else []
    return found


@pytest.fixture
def temporary(tmp_path):
    (tmp_path / "temporary").mkdir()
    return tmp_path / "temporary"


@pytest.fixture
def demo(temporary):
    arguments = ["-m", "budetojas", "demo", "--line", "--lang", "en"]
    with closing(Terminal(arguments, env={"TMPDIR": str(temporary)})) as terminal:
        yield terminal


def test_the_officer_works_with_simulated_neighbours_and_nothing_is_left(demo, temporary, tmp_path):
    demo.wait_for("MARIJAMPOLĖ").wait_for("Kazlų Rūda").wait_for("9601")
    assert len(processes_using(temporary)) == 2
    demo.send("2204 to vin\r").wait_for("Entered")
    demo.send("\x0e").wait_for("posts heard: 8/8").wait_for("▼2204")
    assert demo.send("\x11").exit_status() == 0
    assert processes_using(temporary) == []
    assert list(temporary.iterdir()) == []
    assert not (tmp_path / "post").exists()


def test_nothing_is_left_after_a_kill(demo, temporary):
    until(lambda: len(processes_using(temporary)) == 2)
    demo.process.send_signal(signal.SIGKILL)
    until(lambda: not processes_using(temporary))
    assert list(temporary.iterdir()) == []
