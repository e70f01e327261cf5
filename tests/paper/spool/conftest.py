import pytest

from budetojas.cli import printer as printer_commands
from budetojas.paper.spool import watcher
from budetojas.post.output.printer_choice import set_printer
from tests.private_cups import private_cups


@pytest.fixture(scope="session")
def server():
    with private_cups() as cups:
        yield cups


@pytest.fixture
def cups(server, monkeypatch):
    monkeypatch.setenv("CUPS_SERVER", str(server.socket))
    yield server
    server.clear()


@pytest.fixture(autouse=True)
def watchers(monkeypatch):
    """The queues that were left to a watcher. No process outlives its test."""
    left = []
    monkeypatch.setattr(watcher, "leave_watcher", left.append)
    return left


@pytest.fixture(autouse=True)
def wait(monkeypatch):
    """Sets how long commands wait: unless told, long enough for the slowest machine."""

    def set_to(seconds):
        monkeypatch.setattr(printer_commands, "WAIT_SECONDS", seconds)

    set_to(60)
    return set_to


@pytest.fixture
def printer(cups, post):
    set_printer(post.home, "Budėtojo")
    return cups.add("Budėtojo")


@pytest.fixture
def switched_off(cups, post, wait):
    wait(0)
    set_printer(post.home, "off")
    return cups.add("off", on=False)
