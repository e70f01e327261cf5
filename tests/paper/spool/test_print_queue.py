"""What enters the queue, and what a kill, a long wait or damage does to it."""

import signal
import subprocess
import sys
from dataclasses import replace
from datetime import timedelta

import pytest

from budetojas.basics.clock import day_of
from budetojas.paper.spool import cups as cups_commands
from budetojas.paper.spool.job_words import advice_words
from budetojas.paper.spool.print_queue import KEPT_DONE, KEPT_FAILED
from budetojas.paper.spool.sender import Sender
from budetojas.paper.spool.spooler import PrinterTrouble
from budetojas.post.authorities.issuing import Handwritten, issue
from budetojas.post.output.print_entries import find_unqueued, print_issued, print_register, retry
from budetojas.post.output.print_jobs import dismiss, queue_of
from budetojas.post.output.printer_choice import print_trial, set_printer
from budetojas.post.recording import amendments
from tests.private_cups import until

KILLED = """
import os, signal, sys
from pathlib import Path
from budetojas.paper.spool.cups import Cups
from budetojas.paper.spool.print_queue import PrintQueue
from budetojas.paper.spool.sender import Sender

folder, moment, call = sys.argv[1:]
real = getattr(Cups, call)

def dying(*arguments):
    if moment == "after":
        real(*arguments)
    os.kill(os.getpid(), signal.SIGKILL)

setattr(Cups, call, dying)
Sender(PrintQueue(Path(folder))).tend()
"""


@pytest.fixture
def queue(post):
    return queue_of(post.home)


@pytest.fixture
def chosen(post):
    """A printer in the settings. These tests never send to it."""
    set_printer(post.home, "any")


def permit(officer, **more):
    return officer.issue("2341", "Ąžuolynė", exit_signal="failed", **more).entries[0]


def settled(queue):
    return Sender(queue).tend_until(lambda jobs: not any(job.is_moving for job in jobs), 60)


def tend_after(queue, **time):
    later = queue.jobs()[0].queued_at + timedelta(**time)
    return Sender(queue, clock=lambda: later).tend()


@pytest.mark.parametrize("by", ["dictation", "electronic", "radio-order"])
def test_what_is_not_handed_over_is_not_queued(chosen, officer, post, queue, by):
    assert print_issued(post, permit(officer, by=by)).exists()
    find_unqueued(post)
    assert queue.jobs() == []


def test_a_handwritten_blank_is_not_queued(chosen, officer, post, queue, clock):
    request = officer.request("2342", "Eglynė", exit_signal="reverted")
    written = Handwritten(clock() - timedelta(hours=1), 77)
    print_issued(post, issue(post, replace(request, handwritten=written)).entries[0])
    assert queue.jobs() == []


def test_a_train_and_its_banker_are_queued_once_and_withdrawn_together(
    chosen, officer, post, queue
):
    officer.working("Ąžuolynė", "telephone")
    officer.get_consent("2341", "Ąžuolynė", banker="returning")
    facts = {"exit_signal": "failed", "run": "banker-returning", "key_token": "no"}
    entries = officer.issue("2341", "Ąžuolynė", fields={"km": "104+500"}, **facts).entries
    for entry in entries * 2:
        print_issued(post, entry)
    assert [job.entry for job in queue.jobs()] == [entry.id for entry in entries]
    amendments.cancel(post, entries[1].id, "wrong train")
    assert [job.state for job in queue.jobs()] == ["withdrawn"] * 2


def test_a_blank_cancelled_before_it_is_queued_never_goes(chosen, officer, post, queue):
    entry = permit(officer)
    amendments.cancel(post, entry.id, "wrong train")
    print_issued(post, entry)
    assert [job.state for job in queue.jobs()] == ["withdrawn"]


def test_a_register_is_a4(chosen, post, queue, clock):
    print_register(post, "e2", day_of(clock()))
    assert [(job.name, job.media) for job in queue.jobs()] == [("E-2", "A4")]


def test_a_blank_entered_but_never_queued_is_found_once(officer, post, queue):
    officer.issue("2342", "Beržynė", exit_signal="failed")  # before there was a printer
    set_printer(post.home, "any")
    entry = permit(officer)
    find_unqueued(post)
    find_unqueued(post)
    (job,) = queue.jobs()
    assert (job.entry, job.state, job.trouble) == (entry.id, "failed", "interrupted")
    again = retry(post, job.id)
    assert again.original and (post.home.path / again.pdf).exists()


def test_a_job_left_for_hours_is_not_sent_unasked(cups, printer, officer, post, queue):
    print_issued(post, permit(officer))
    (job,) = tend_after(queue, hours=3)
    assert (job.state, job.trouble, job.maybe_printed) == ("failed", "interrupted", False)
    assert (cups.waiting(), printer.received) == ([], [])


@pytest.mark.parametrize("minutes", [3, -3])
def test_only_a_blank_is_withdrawn_for_waiting(cups, switched_off, officer, post, queue, minutes):
    print_issued(post, permit(officer))
    print_trial(post.home)
    Sender(queue).tend()
    jobs = tend_after(queue, minutes=minutes)
    assert [(job.state, job.trouble) for job in jobs] == [("failed", "expired"), ("queued", "slow")]
    assert cups.waiting() == [f"off-{jobs[1].ticket}"]


def test_a_job_that_waits_has_what_cups_says_of_its_printer(cups, officer, post, queue):
    set_printer(post.home, cups.add("Laser").name)
    cups.give_driver("Laser", None)
    print_issued(post, permit(officer))
    Sender(queue).tend()
    until(lambda: "not available" in cups.run("lpstat", "-p", "Laser"))
    for seconds, trouble in ((11, "slow"), (121, "expired")):
        (job,) = tend_after(queue, seconds=seconds)
        assert job.trouble == trouble
        assert 'Laser.sh" not available' in advice_words(job)[0]


def test_the_reason_for_a_pause_is_passed_on(cups, printer, post, queue):
    for reason in ([], ["-r", "Out for repair"]):
        cups.run("cupsdisable", *reason, printer.name)
        print_trial(post.home)
        Sender(queue).tend()
    assert [job.detail for job in queue.jobs()] == ["", "Out for repair."]


@pytest.mark.parametrize("fate", ["cancelled", "killed"])
def test_a_job_on_a_paused_queue_is_withdrawn_however_much_later(
    cups, switched_off, officer, post, queue, fate
):
    entry = permit(officer)
    print_issued(post, entry)
    Sender(queue).tend()
    cups.run("cupsdisable", switched_off.name)
    if fate == "cancelled":
        amendments.cancel(post, entry.id, "wrong train")
    cups.stop()
    try:
        for days in (30, 60, 90):
            (job,) = tend_after(queue, days=days)
            assert job.lingers
            dismiss(post.home, job.id)
    finally:
        cups.start()
    assert len(cups.waiting()) == 1
    (job,) = tend_after(queue, days=400)
    assert (job.is_moving, cups.waiting()) == (False, [])


def test_a_job_that_we_may_not_cancel_is_let_go_once_it_has_left(
    cups, switched_off, post, queue, monkeypatch
):
    def refuse(ticket):
        raise PrinterTrouble("refused", "Forbidden")

    print_trial(post.home)
    Sender(queue).tend()
    dismiss(post.home, 1)
    monkeypatch.setattr(cups_commands, "_cancel", refuse)
    assert Sender(queue).tend()[0].lingers
    cups.run("cancel", *cups.waiting())
    assert not Sender(queue).tend()[0].is_moving


def test_a_blank_that_went_unwatched_is_reported(cups, printer, officer, post, queue):
    print_issued(post, permit(officer))
    Sender(queue).tend()
    until(lambda: printer.received and not cups.waiting())
    (job,) = tend_after(queue, hours=3)
    assert (job.trouble, job.needs_attention) == ("unknown", True)


def test_a_cancellation_while_the_job_goes_in_stops_it(cups, printer, officer, post, queue):
    entry = permit(officer)
    print_issued(post, entry)
    sender = Sender(queue)
    hold = sender.spooler.hold
    sender.spooler.hold = lambda *job: (hold(*job), amendments.cancel(post, entry.id, "wrong"))[0]
    (job,) = sender.tend()
    assert (job.state, job.maybe_printed) == ("withdrawn", False)
    assert (cups.waiting(), printer.received) == ([], [])


def test_a_retry_waits_for_the_withdrawal(cups, switched_off, officer, post, queue):
    spare = cups.add("spare")
    print_issued(post, permit(officer))
    Sender(queue).tend()
    tend_after(queue, seconds=11)
    retry(post, 1, "spare")

    def refuse(*job):
        raise PrinterTrouble("refused", "Forbidden")

    sender = Sender(queue)
    sender.spooler.withdraw = refuse
    old, new = sender.tend()
    assert old.lingers and old.needs_attention
    assert (new.state, new.trouble, spare.received) == ("failed", "blocked", [])
    assert not dismiss(post.home, old.id).needs_attention
    retry(post, new.id, "spare")
    assert settled(queue)[-1].state == "sent"
    assert (len(spare.received), cups.waiting()) == (1, [])


@pytest.mark.parametrize("moment", ["before hold", "after hold", "before release", "after release"])
def test_killed_at_any_step_it_prints_once(cups, printer, post, queue, moment):
    pdf = print_trial(post.home)
    killed = subprocess.run([sys.executable, "-c", KILLED, queue.folder, *moment.split()])
    assert killed.returncode == -signal.SIGKILL
    assert [job.state for job in settled(queue)] == ["sent"]
    assert printer.received == [pdf.read_bytes()]
    held = cups.run("lpstat", "-l", "-o").count("job-hold-until-specified")
    assert len(cups.waiting()) == held == (moment == "after hold")


def test_the_queue_stays_small_and_keeps_what_still_moves(chosen, post, queue):
    print_trial(post.home)
    (waiting,) = queue.jobs()
    with queue.editing() as ledger:
        for state in ("sent", "failed") * 300:
            ledger.add(waiting.model_copy(update={"state": state}))
    jobs = queue.jobs()
    assert (len(jobs), jobs[0], jobs[-1].id) == (1 + KEPT_DONE + KEPT_FAILED, waiting, 601)


def test_a_damaged_queue_is_set_aside_and_reported(chosen, post, queue):
    queue.file.write_bytes(b'{"jobs": [\xff')
    print_trial(post.home)
    notice, job = queue.jobs()
    assert (notice.trouble, notice.needs_attention, job.state) == ("damaged", True, "queued")
    assert (queue.folder / "jobs.damaged").read_bytes() == b'{"jobs": [\xff'
