"""The desk opens without its tasks, and loads them in the pauses that follow."""

import subprocess
import sys

import pytest

from budetojas.tui.keymap import ACTIONS
from budetojas.tui.loading import Task

OPEN_AND_IDLE = """
import sys
from pathlib import Path
from budetojas.post.home import Home
from budetojas.tui.frame import Frame
from budetojas.tui.opening import new_desk

desk = new_desk(Home(Path(sys.argv[1])))
with desk.resources:
    Frame(desk, 160, 50).whole()
    print(*sys.modules)
    while not desk.loading.is_done:
        desk.idle()
    print(*sys.modules)
"""


@pytest.mark.parametrize("action", [a for a in ACTIONS if isinstance(a.task, Task)])
def test_every_action_names_a_task_that_exists(action):
    assert callable(action.task.load())


def test_the_tasks_and_the_paper_are_loaded_after_the_first_page(officer, post):
    said = subprocess.check_output([sys.executable, "-c", OPEN_AND_IDLE, post.home.path], text=True)
    at_first, later = (set(line.split()) for line in said.splitlines())
    slow = {"budetojas.tui.tasks.guide", "budetojas.exchange.imports.warnings_file", "reportlab"}
    assert not slow & at_first
    assert slow <= later


def test_loading_waits_for_a_pause_and_writes_nothing(keyboard, post):
    desk, head = keyboard.desk, post.journal.head()
    for _key in range(100):
        keyboard.type("1⌫")
        desk.idle()
    assert not desk.loading.is_done
    for _pause in range(100):
        desk.idle()
    assert desk.loading.is_done
    assert post.journal.head() == head
    assert not list(post.home.printed.rglob("*.pdf"))
