import gc
import json
from contextlib import ExitStack
from functools import cache
from types import SimpleNamespace

import pytest
from hypothesis import settings
from typer.main import get_command

from budetojas.basics.clock import system_clock
from budetojas.basics.language import speak
from budetojas.cli import runner
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.recording.shifts import take_over
from budetojas.station.book_files import book_text
from tests.keyboard import Keyboard
from tests.officer import OFFICER, Clock, Officer

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
gc.set_threshold(100_000)  # looking for garbage less often takes a tenth off the run


@pytest.fixture(autouse=True)
def _isolated(tmp_path, monkeypatch):
    """No test sees a real post, or the language that another test left."""
    monkeypatch.setenv("BUDETOJAS_HOME", str(tmp_path / "post"))
    monkeypatch.delenv("BUDETOJAS_LANG", raising=False)
    speak("en")


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def open_post(tmp_path, clock):
    """Sets up any shipped station, with an officer on duty."""
    with ExitStack() as posts:

        def open_one(station, folder=None):
            home = Home(tmp_path / (folder or station))
            post = posts.enter_context(Post.set_up(home, book_text(station), clock))
            take_over(post, OFFICER)
            return post

        yield open_one


@pytest.fixture
def post(open_post):
    return open_post("mokomoji", "post")


@pytest.fixture
def officer(post):
    return Officer(post)


@cache
def _commands():
    return get_command(runner.application())


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs a command line with --json, in this process and on the real clock."""
    commands = _commands()  # Typer would build them again for each line
    monkeypatch.setattr(runner, "application", lambda words=None: commands.main)

    def call(*arguments):
        words = [w for a in arguments for w in (a.split() if a is arguments[0] else [str(a)])]
        status = runner.run([*words, "--json"])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, json=json.loads(out), err=err)

    return call


@pytest.fixture
def on_duty(cli):
    cli("init mokomoji")
    cli("shift", OFFICER)
    return cli


@pytest.fixture
def keyboard(post, clock, caplog):
    """A desk at the training post. An error that the desk swallows still fails the test."""
    keyboard = Keyboard(post.home, clock, post)
    with keyboard.desk.resources:  # Windows cannot delete a practice post that is left open
        yield keyboard
    assert [record.exc_text for record in caplog.get_records("call") if record.exc_info] == []


@pytest.fixture
def terminal(post):
    """Opens the real program on the training post, in a pseudo-terminal."""
    from tests.terminal import Terminal

    post.clock = system_clock  # or the desk would rightly ask whether its clock is wrong
    take_over(post, OFFICER)
    opened = []

    def open_one(*arguments, **more):
        opened.append(Terminal(["-m", "budetojas", *arguments], **more))
        return opened[-1]

    yield open_one
    for each in opened:
        each.close()
