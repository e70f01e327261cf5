"""The desk's print service and its tasks, against a real CUPS."""

from io import BytesIO
from threading import Event

import pytest

from budetojas.post.output import printer_choice
from budetojas.post.output.print_entries import print_issued
from budetojas.post.output.print_jobs import queue_of
from budetojas.tui.tasks import print_service
from budetojas.tui.tasks.print_service import PrintService
from tests.officer import pdf_text
from tests.private_cups import until


@pytest.fixture
def open_desk(keyboard, post, clock, cups, monkeypatch):
    monkeypatch.setattr(print_service, "ROUND_SECONDS", 0.05)
    with keyboard.desk.resources:
        yield lambda: keyboard.desk.employ(PrintService(post.home, clock))


def told(keyboard, words):
    return until(lambda: [news for news in keyboard.desk.news() if words in news.text])[0]


def permit(officer):
    return officer.issue("2341", "Ąžuolynė", exit_signal="failed").entries[0]


def listed(keyboard):
    """Presses on until the printers have been found."""
    until(lambda: "Looking" not in keyboard.prompt.question or not keyboard.type("«Show them…»"))
    return keyboard


@pytest.fixture
def failed(open_desk, keyboard, cups, printer, officer, post):
    """The desk at the question of what to do about a permit, as the printer is paused."""
    open_desk()
    cups.run("cupsdisable", printer.name)
    print_issued(post, permit(officer))
    assert told(keyboard, "is paused").urgent
    return keyboard.type("<f5>«is paused»")


def test_choosing_lists_once_and_saves_last(open_desk, keyboard, cups, post, monkeypatch):
    printer, asked, real = cups.add("Laser"), [], printer_choice.list_printers
    monkeypatch.setattr(printer_choice, "list_printers", lambda: asked.append(1) or real())
    open_desk()
    listed(keyboard.type("<f9>printer«Choose the printer»«A4»")).choose("Laser")
    assert (post.home.settings().printer, post.home.settings().paper) == (None, "A5")
    assert keyboard.choose("test page").message == "Blanks go to Laser, on A4."
    assert not told(keyboard, "Test page: sent to Laser").urgent
    assert "Laser, A4" in pdf_text(BytesIO(*printer.received))
    assert asked == [1]


def test_the_desk_takes_keys_while_the_listing_hangs(keyboard, post, monkeypatch):
    answered = Event()
    monkeypatch.setattr(printer_choice, "list_printers", lambda: answered.wait() and [])
    keyboard.type("<f9>printer«Choose the printer»«A4»")
    assert "not answered yet" in keyboard.type("«Show them…»").prompt.error
    answered.set()
    assert "A4 PDFs" in listed(keyboard).choose("None").message


def test_a_retry(failed, cups, printer):
    cups.run("cupsenable", printer.name)
    failed.choose("Try again")
    told(failed, "E-15 Nr. 1: sent to Budėtojo")
    assert "KOPIJA" not in pdf_text(BytesIO(*printer.received))
    assert not any(news.urgent for news in failed.desk.news())


def test_another_printer(failed, cups, post):
    spare = cups.add("spare")
    listed(failed.choose("another")).choose("spare")
    told(failed, "sent to spare")
    assert (len(spare.received), post.home.settings().printer) == (1, "spare")


def test_copying_by_hand(failed, post):
    assert failed.choose("by hand").panel[1].form == "E-15"
    failed.type("<yes>")
    assert [job.state for job in queue_of(post.home).jobs()] == ["dismissed"]


def test_dismissing(failed):
    assert failed.choose("Dismiss").message == "E-15 Nr. 1: withdrawn unprinted"


def test_cancelling_at_the_desk(open_desk, keyboard, cups, switched_off, officer):
    open_desk()
    permit(officer)
    assert keyboard.type("/2341⏎↑⏎«copy»").message == "Queued for off."
    until(cups.waiting)
    keyboard.type("↑⏎«Cancel»not needed⏎«Yes: it is back»<yes>")
    told(keyboard, "KOPIJA: withdrawn")
    until(lambda: not cups.waiting())


def test_a_restart_sends_what_was_queued_and_reports_what_was_not(
    open_desk, keyboard, printer, officer, post
):
    officer.issue("2342", "Beržynė", exit_signal="failed")
    pdf = print_issued(post, permit(officer))
    open_desk()
    assert told(keyboard, "E-15 Nr. 1 is not printed").urgent
    assert until(lambda: printer.received) == [pdf.read_bytes()]


def test_closing_leaves_a_watcher(open_desk, keyboard, switched_off, officer, post, watchers):
    print_issued(post, permit(officer))
    open_desk()
    keyboard.desk.resources.close()
    assert [queue.folder for queue in watchers] == [queue_of(post.home).folder]
