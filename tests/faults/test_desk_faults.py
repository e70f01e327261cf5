"""The desk beside other processes, a wrong clock, its own errors and a damaged journal."""

import json
import os
import subprocess
import sys
import time
from datetime import date

import pytest

from budetojas.basics.clock import system_clock
from budetojas.post.archive.backups import back_up
from budetojas.post.archive.night_status import status
from budetojas.post.archive.verifying import verify
from budetojas.post.home import Home
from budetojas.post.queries.journal_pages import e2_page
from budetojas.tui.opening import new_desk
from budetojas.tui.tasks import line
from budetojas.tui.watches import ClockWatch, NightWatch
from tests.keyboard import Keyboard

needs_pty = pytest.mark.skipif(os.name == "nt", reason="Windows has no pty")


def at_once(*lines):
    command = [sys.executable, "-m", "budetojas"]
    running = [
        subprocess.Popen([*command, *each.split(), "--json"], stdout=-1, stderr=-1)
        for each in lines
    ]
    return [(json.loads(process.communicate()[0]), process.returncode) for process in running]


@pytest.fixture
def opened(post, clock):
    """Opens the desk as the program does, in English."""
    desks = []

    def open_one():
        keyboard = Keyboard(post.home, clock)
        keyboard.desk = new_desk(post.home, language="en", clock=clock)
        desks.append(keyboard.desk)
        return keyboard

    yield open_one
    for desk in desks:
        desk.resources.close()


@needs_pty
def test_eight_commands_at_once_beside_an_open_desk(post, terminal):
    desk = terminal("--lang", "en", rows=40).wait_for("MOKOMOJI")
    slips = "warn {} --to berzyne"
    rivals = "issue {} --to eglyne --track 3 exit_signal=reverted --ground block-consent=x"
    answers = at_once(*map(slips.format, (2, 4, 6, 8)), *map(rivals.format, (12, 14, 16, 18)))
    assert sorted(said["blanks"][0]["number"] for said, _ in answers[:4]) == [1, 2, 3, 4]
    assert sorted(exit_status for _, exit_status in answers[4:]) == [0, 3, 3, 3]
    for words in ("E-20 Nr. 1", "E-20 Nr. 4", "E-14 Nr. 1"):
        desk.wait_for(words)
    assert verify(post.home).entries == 7


@needs_pty
def test_a_second_desk_is_refused_until_the_first_is_gone(post, terminal):
    first = terminal().wait_for("MOKOMOJI")
    assert terminal().wait_for("already").exit_status() == 1
    first.process.kill()
    first.process.wait()
    assert "MOKOMOJI" in terminal().wait_for("Traukinių eismo").text


@needs_pty
def test_a_half_answered_guide_is_offered_after_a_kill_with_its_grounds_anew(post, terminal):
    first = terminal("--lang", "en").wait_for("MOKOMOJI")
    first.send("\x1bOQ2341\r112121" + "1t45\r").wait_for("key token is out").process.kill()
    first.process.wait()
    again = terminal("--lang", "en").wait_for("half answered")
    again.send("\x1b[15~11").wait_for("Nr. [2341]")  # F5, the authority, carry on
    assert "✓" not in again.text
    assert "45" not in again.send("t").wait_for("Order number").text.partition("\n")[2]
    assert post.journal.head()[0] == 2


@pytest.mark.parametrize("jump", [{"hours": -2}, {"days": 400}])
def test_with_a_wrong_clock_order_is_kept_and_the_officer_is_told(post, officer, clock, jump):
    officer.depart("2342", "Eglynė")
    clock.advance(**jump)
    assert "TNN 15.6" in [reminder.clause for reminder in officer.hear("reached", "2342").reminders]
    assert list(post.state.claims()) == []
    officer.depart("2344", "Eglynė")
    assert [entry.train for entry in post.journal.after(1)] == ["2342", "2342", "2344"]
    if "hours" in jump:
        assert [row.train for row in e2_page(post, date(2026, 12, 20))] == ["", "2342", "2344"]


def test_the_open_desk_notices_a_jump_of_the_clock(keyboard, clock):
    seconds = [0]
    keyboard.desk.employ(ClockWatch(clock, lambda: seconds[0]))
    seconds[0] += 600
    clock.advance(minutes=10)
    assert keyboard.desk.news() == []
    clock.advance(minutes=-30)
    assert (
        keyboard.desk.news()[0].text == "The clock jumped from 2026-12-20 03:10 to 2026-12-20 02:40"
    )
    assert keyboard.type("<f5>«The clock jumped»<yes>").desk.news() == []


def test_an_unexpected_error_is_logged_and_the_desk_stays_up(opened, post, monkeypatch):
    monkeypatch.setattr(line, "takes_an_order", lambda *arguments: 1 / 0)
    keyboard = opened().type("<f4>«Ąžuolynė»«Normal working»")
    assert "went wrong" in keyboard.message
    assert "ZeroDivisionError" in (post.home.path / "errors.log").read_text()
    assert "Entered" in keyboard.type("2341 from ber 2⏎").message


def test_a_damaged_journal_still_gives_advice_and_blanks_and_offers_recovery(
    opened, post, officer, clock
):
    officer.arrive("2341", "Beržynė")
    back_up(post.home, clock())
    post.close()
    post.home.journal.write_bytes(b"x" * 9000)
    keyboard = opened()
    assert "damaged" in keyboard.panel[0].text
    keyboard.choose("advice")
    while keyboard.prompt.question != "What about the exit signal?":
        keyboard.type("1")
    keyboard.type("«has failed»«block section is free»")
    assert "E-15, item 1" in keyboard.panel[1]
    assert "E-15.pdf" in keyboard.type("<yes>«empty blanks»15⏎⏎").message
    assert post.home.journal.read_bytes() == b"x" * 9000
    assert "Entries restored: 2" in keyboard.type("«Restore»«own backups»<yes>").panel[0]
    assert keyboard.type("<yes>").desk.post.state.track_of("2341") == "2"


def test_the_open_desk_exports_by_itself_and_shows_how_it_went(on_duty, tmp_path):
    def until(condition):
        deadline = time.monotonic() + 60
        while not condition() and time.monotonic() < deadline:
            time.sleep(0.05)
        return condition()

    home = Home.find()
    on_duty("settings", f"export_folder={tmp_path / 'share'}")
    keyboard = Keyboard(home, system_clock)
    with keyboard.desk.resources:
        keyboard.desk.employ(watch := NightWatch(home, system_clock, look_seconds=0.05))
        assert until(lambda: any(news.urgent for news in watch.news()))
        assert "cannot be reached" in watch.news()[0].text
        (tmp_path / "share").mkdir()
        keyboard.desk.start(lambda desk, talk: watch._mend(talk))
        keyboard.type("t")
        assert until(lambda: [news.text[:10] for news in watch.news()] == ["Exports up"])
    assert status(home).backed_up
