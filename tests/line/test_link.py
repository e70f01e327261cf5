"""The link at the desk and on the command line."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from threading import Event

import pytest

from budetojas.basics.language import speak
from budetojas.line import client, link
from budetojas.line.joining import sync
from budetojas.line.leaving import leave
from budetojas.post.archive.backups import back_up
from budetojas.tui.opening import new_desk
from budetojas.tui.widgets.bars import top_bar
from tests.keyboard import Keyboard
from tests.line.hubs import ROOT, until
from tests.line.wires import enter, head_read, notes, send


@pytest.fixture(autouse=True)
def _brisk(monkeypatch, caplog):
    for name, seconds in {"LOOK": 0.03, "BEAT": 0.1, "RETRY": 0.05, "PULSE": 0.3}.items():
        monkeypatch.setattr(link, name, seconds)
    monkeypatch.setattr("budetojas.tui.link_service.LOOK_SECONDS", 0.02)
    yield
    assert [record.exc_text for record in caplog.get_records("call") if record.exc_info] == []


@contextmanager
def desk_at(post):
    desk = new_desk(post.home, language="en", clock=post.clock)
    desk.conversations.clear()
    with desk.resources:
        yield desk


def bar(desk):
    return top_bar(desk, 78).plain


def urgent(desk):
    return " ".join(news.text for news in desk.link.news() if news.urgent)


def test_a_commit_at_one_desk_wakes_the_next(pair, monkeypatch):
    one, other = pair
    for name in ("LOOK", "PULSE"):
        monkeypatch.setattr(link, name, 600)
    with desk_at(one) as here, desk_at(other) as there:
        until(lambda: "Line 0 s" in bar(here) and "Line 0 s" in bar(there))
        for _each in range(3):
            woken = Event()
            there.wake = woken.set
            enter(here.post)
            assert woken.wait(20)
            assert head_read(other, one) == one.journal.head()


def test_a_desk_publishes_what_commands_enter_beside_a_sync(pair):
    one, other = pair
    with desk_at(one), desk_at(other):
        for count in (1, 60, 1):
            enter(one, count)
            if count > 1:
                sync(one)
                sync(other)
            until(lambda: head_read(other, one) == one.journal.head())
    assert notes(other) == []


def test_a_desk_follows_joining_revoking_and_leaving(shared_hub, pair):
    one, other = pair
    leave(one.home)
    with desk_at(one) as desk:
        assert "LINE" not in bar(desk).upper()
        shared_hub.join(one)
        until(lambda: "Line 0 s" in bar(desk))
        shared_hub.revoke(one.book.name)
        until(lambda: "revoked" in urgent(desk))
        assert "NO LINE" in bar(desk)
        shared_hub.join(one)
        enter(desk.post)
        until(lambda: sync(other) and head_read(other, one) == one.journal.head())
        until(lambda: not urgent(desk))
        leave(one.home)
        assert "LINE" not in bar(desk).upper()


@pytest.mark.skipif(sys.platform != "linux", reason="it looks for the server in /proc")
def test_a_cut_is_shown_with_its_age_and_made_up_for(hub, open_post, clock, monkeypatch):
    monkeypatch.setattr(client, "PATIENCE", 1)
    one, other = open_post("sestokai"), open_post("marijampole")
    hub.join(one)
    hub.join(other)
    pid = hub.process.pid
    server = int(Path(f"/proc/{pid}/task/{pid}/children").read_text())
    with desk_at(one) as here, desk_at(other):
        until(lambda: "Line 0 s" in bar(here))
        os.kill(server, signal.SIGSTOP)  # its connections stay open, and say nothing
        until(lambda: "NO LINE" in bar(here))
        clock.advance(minutes=5)
        assert "NO LINE 5 min" in bar(here)
        enter(here.post)
        hub.restart()
        until(lambda: head_read(other, one) == one.journal.head() and "Line 0 s" in bar(here))


def test_a_silent_neighbour_is_named_within_eighty_columns(pair, clock):
    one, other = pair
    with desk_at(other) as desk:
        until(lambda: "Line 0 s" in bar(desk))
        sync(one)
        until(lambda: "SILENT" not in bar(desk))
        clock.advance(minutes=30)
        until(lambda: f"{one.book.name} SILENT 30 min" in bar(desk))
        speak("lt")
        assert f"Linija 0 s · {one.book.name} TYLI 30 min" in bar(desk)
        assert (len(bar(desk)), bar(desk)[:11], bar(desk)[-8:]) == (78, "MARIJAMPOLĖ", "03:30:00")


def test_the_officer_acknowledges_what_was_set_aside(pair, clock):
    one, other = pair
    with desk_at(other) as desk:
        send(one, data=b"?")
        until(lambda: "set aside: it is malformed" in urgent(desk))
        keyboard = Keyboard(other.home, clock)
        keyboard.desk = desk
        keyboard.type("<f5>«set aside»<yes>")
        assert notes(other) == []
        until(lambda: not urgent(desk))


def test_the_commands_tell_how_the_link_stands(shared_hub, on_duty, tmp_path):
    cli = on_duty
    assert (cli("line status").status, cli("line status").json) == (0, {"joined": False})
    assert "not joined" in cli("line sync").err
    assert "is for Kaunas" in cli("line join", shared_hub.invite("kaunas")).err
    (tmp_path / "junk").write_text("{}")
    assert "no invitation" in cli("line join", tmp_path / "junk").err
    file = shared_hub.invite("mokomoji")
    assert cli("line join", file).json["published"] > 0
    cli("shift", "B. Antras")
    status = cli("line status").json
    assert (status["state"], status["unpublished"], status["set_aside"]) == ("up", 1, [])
    assert {each["state"] for each in status["neighbours"]} == {"not-on-the-line"}
    assert cli("line sync").json["unpublished"] == 0
    assert cli("station").json["link"]["state"] == "up"

    shared_hub.revoke("mokomoji")
    assert (cli("line sync").status, cli("line status").json["state"]) == (1, "refused")
    checks = {check["name"]: check["status"] for check in cli("doctor").json["checks"]}
    assert checks["link"] == "fault"
    cli("line leave")
    assert (cli("line join", file).status, cli("line status").json) == (1, {"joined": False})


def test_a_neighbour_that_the_invitation_lacks_is_heard_once_it_names_us(hub, open_post, cli):
    one, other = open_post("sestokai"), open_post("marijampole")
    one.replace_book(one.home.station.read_text().replace('name = "Šeštokai"', 'name = "Nauja"'))
    cli("line join", hub.invite("Nauja"), "--home", one.home.path)

    def states():
        return [n["state"] for n in cli("line sync --home", one.home.path).json["neighbours"]]

    assert states() == ["not-covered", "not-covered"]
    hub.join(other, neighbours=["Nauja"])
    assert states() == ["on-the-line", "not-covered"]


def test_a_backup_holds_no_invitation(pair, clock):
    one = pair[0]
    secret = one.home.invitation.read_bytes()
    files = [path for path in back_up(one.home, clock()).rglob("*") if path.is_file()]
    assert len(files) > 1
    assert [path for path in files if path.read_bytes() == secret] == []


UNJOINED = """
import sys, time
sockets = []
sys.addaudithook(lambda event, _: sockets.append(event) if event.startswith("socket.") else None)
from budetojas.cli import run
from budetojas.post.home import Home
from budetojas.tui.frame import Frame
from budetojas.tui.opening import new_desk
assert [run(words.split()) for words in ("line status", "station", "shift B.Antras")] == [0, 0, 0]
run(["doctor"])
desk = new_desk(Home.find())
with desk.resources:
    time.sleep(0.5)
    Frame(desk, 80, 24).whole()
print(sockets, [m for m in sys.modules if m.startswith(("budetojas.line", "nats", "cryptography"))])
"""


def test_a_post_that_is_not_joined_imports_nothing_and_opens_no_socket(post):
    done = subprocess.run(
        [sys.executable, "-c", UNJOINED], cwd=ROOT, capture_output=True, text=True
    )
    assert done.stdout.splitlines()[-1:] == ["[] []"], done.stderr
