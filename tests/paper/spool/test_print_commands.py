"""Commands against a real CUPS."""

import json
import os
import signal
import subprocess
import sys
from datetime import timedelta
from io import BytesIO
from pathlib import Path

import pytest

from budetojas.cli.runner import run
from budetojas.paper.spool import spooler
from budetojas.paper.spool.sender import Sender
from budetojas.post.output.print_jobs import queue_of
from budetojas.post.output.printer_choice import print_trial, set_printer
from tests.officer import pdf_text
from tests.private_cups import until

ISSUE = "issue 2342 --to berzyne --track 2 exit_signal=failed --ground block-section-free=yes"


def reprints(post):
    return [entry for entry in post.journal.after(0) if entry.event.kind == "reprint"]


def test_a_blank_arrives_byte_for_byte_on_the_chosen_paper(cli, cups, printer):
    (blank,) = cli(ISSUE).json["blanks"]
    assert blank["print"]["state"] == "sent"
    assert blank["print"]["message"] == "E-15 Nr. 1: sent to Budėtojo"
    assert printer.received == [Path(blank["pdf"]).read_bytes()]
    assert cups.last_job_has("media", b"A5")
    assert cups.last_job_has("job-cancel-after", (120).to_bytes(4))

    cli("printer paper A4")
    assert cli("print", blank["id"]).json["print"]["state"] == "sent"
    assert "KOPIJA" in pdf_text(BytesIO(printer.received[1]))
    assert cups.last_job_has("media", b"A4")


def test_empty_blanks_a_handover_and_the_test_page_print(cli, cups, printer):
    for words, media in (("blank E-15", b"A5"), ("print 1", b"A4"), ("printer test", b"A5")):
        pdf = Path(cli(words).json["pdf"])
        assert printer.received.pop() == pdf.read_bytes()
        assert cups.last_job_has("media", media)
    assert "ĄČĘĖĮŠŲŪŽ" in pdf_text(pdf)


def test_a_pdf_asked_for_is_only_written(cli, post, printer, tmp_path):
    for words in ("blank E-15", "print 1", "printer test", "register e2"):
        assert cli(words, "--pdf", tmp_path / "a.pdf").json == {"pdf": str(tmp_path / "a.pdf")}
    assert queue_of(post.home).jobs() == []


def test_with_no_printer_there_is_only_the_pdf(cli, post):
    assert cli(ISSUE).json["blanks"][0]["print"] == {"state": "pdf"}
    assert cli("cancel 2 --reason wrong").json["print"] == []
    assert not queue_of(post.home).folder.exists()


def test_choosing_listing_and_clearing(cli, cups, post):
    assert cli("printer list").json == {"printer": None, "paper": "A5", "printers": []}
    cups.add("One")
    cups.add("Two")
    cups.run("cupsdisable", "Two")
    refused = cli("printer choose Three")
    assert refused.status == 2 and "One, Two" in refused.json["error"]
    assert cli("printer choose one").json["printer"] == "One"
    assert cli("printer list").json["printers"] == [
        {"name": "One", "paused": False},
        {"name": "Two", "paused": True},
    ]
    assert cli("printer clear").json["printer"] is None
    assert cli("printer retry 7").status == cli("printer dismiss 7").status == 2


@pytest.mark.parametrize(
    ("harm", "trouble"),
    [(["cupsdisable"], "paused"), (["lpadmin", "-x"], "missing"), (["cupsreject"], "refused")],
)
def test_the_entry_stands_and_the_retry_is_the_original(cli, cups, post, printer, harm, trouble):
    spare = cups.add("spare")
    cups.run(*harm, printer.name)
    answer = cli(ISSUE)
    job = answer.json["blanks"][0]["print"]
    assert (answer.status, job["state"], job["trouble"]) == (0, "failed", trouble)
    assert "is not printed" in answer.json["warning"]
    assert cups.waiting() == []

    assert cli("printer retry", job["job"], "--printer", "spare").json["print"]["state"] == "sent"
    assert "KOPIJA" not in pdf_text(BytesIO(*spare.received))
    assert cli("printer retry", job["job"]).status == 2
    assert (printer.received, reprints(post)) == ([], [])


def test_a_person_gets_a_plain_warning(cups, printer, capsys):
    cups.run("cupsdisable", printer.name)
    assert run(ISSUE.split()) == 0
    assert "Warning: E-15 Nr. 1 is not printed: Budėtojo is paused." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("script", "detail"),
    [
        ("echo 'ERROR: No such cartridge' >&2; exit 1", "Filter failed. No such cartridge."),
        ("printf 'ERROR: a\\033[2Jb\\n' >&2; exit 1", "Filter failed. a[2Jb."),
        ("kill -SEGV $$", "Filter failed."),
        ("echo 'ERROR: Said first' >&2; sleep 0.3; exit 1", "Filter failed. Said first."),
    ],
)
def test_a_failed_filter_is_told_in_the_words_of_cups(cli, cups, post, printer, script, detail):
    spare = cups.add("spare")
    cups.give_driver(spare.name, script)
    set_printer(post.home, spare.name)
    answer = cli(ISSUE)
    (job,) = queue_of(post.home).jobs()
    assert (answer.status, job.state, job.trouble, job.detail) == (0, "failed", "refused", detail)
    assert f"refused it. {detail} Check the printer's settings" in answer.json["warning"]
    assert (cups.waiting(), spare.received) == ([], [])


def test_cancelling_withdraws_the_job_from_cups(cli, cups, switched_off, watchers):
    answer = cli(ISSUE)
    assert answer.json["blanks"][0]["print"]["state"] == "queued"
    assert "not taken it yet" in answer.json["warning"]
    assert len(cups.waiting()) == len(watchers) == 1
    assert [job["state"] for job in cli("cancel 2 --reason wrong").json["print"]] == ["withdrawn"]
    assert cups.waiting() == []
    assert cli("printer retry 1").status == 2


def test_a_job_cancelled_in_cups_is_not_taken_for_sent(cli, cups, switched_off):
    cli(ISSUE)
    cups.run("cancel", *cups.waiting())
    assert "off-" in cups.run("lpstat", "-W", "completed", "-o")
    (job,) = cli("printer queue").json
    assert (job["state"], job["trouble"]) == ("failed", "dropped")


def test_a_printer_paused_later_loses_the_job(cli, cups, switched_off):
    cli(ISSUE)
    cups.run("cupsdisable", "off")
    (job,) = cli("printer queue").json
    assert (job["state"], job["trouble"], cups.waiting()) == ("failed", "paused", [])


def test_after_a_hanging_printer_the_retry_is_a_logged_copy(cli, cups, post, printer, wait):
    spare = cups.add("spare")
    printer.hangs = True
    wait(0)
    cli(ISSUE)
    until(lambda: printer.received)
    queue = queue_of(post.home)
    later = queue.jobs()[0].queued_at + timedelta(seconds=11)
    (job,) = Sender(queue, clock=lambda: later).tend()
    assert (job.state, job.trouble) == ("queued", "slow")

    wait(60)
    assert cli("printer retry 1 --printer spare").json["print"]["state"] == "sent"
    assert "KOPIJA" in pdf_text(BytesIO(*spare.received))
    assert (len(reprints(post)), cups.waiting()) == (1, [])


def test_a_hanging_cups_fails_the_job_and_not_the_command(cli, cups, printer, monkeypatch):
    monkeypatch.setattr(spooler, "ANSWER_SECONDS", 0.3)
    cups.process.send_signal(signal.SIGSTOP)
    try:
        answer = cli(ISSUE)
    finally:
        cups.process.send_signal(signal.SIGCONT)
    job = answer.json["blanks"][0]["print"]
    assert (answer.status, job["trouble"], job["maybe_printed"]) == (0, "silent", False)


def test_a_withdrawal_outlasts_a_restart_of_cups(cli, cups, switched_off):
    cli(ISSUE)
    cups.stop()
    try:
        answer = cli("cancel 2 --reason wrong")
    finally:
        cups.start()
    assert answer.status == 0 and "may still come out" in answer.json["warning"]
    assert len(cups.waiting()) == 1
    assert "look in the tray" in cli("printer queue").json[0]["message"]
    assert cups.waiting() == []


@pytest.mark.skipif(os.name == "nt", reason="Windows does not print through CUPS")
def test_a_machine_without_cups(cli, post, monkeypatch, tmp_path):
    set_printer(post.home, "any")
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "Install CUPS" in cli(ISSUE).json["warning"]
    assert cli("printer list").status == 1


def test_the_watcher_sees_a_job_to_its_end(cli, post, printer):
    pdf, queue = print_trial(post.home), queue_of(post.home)
    subprocess.run(
        [sys.executable, "-m", "budetojas.paper.spool.watcher", queue.folder], check=True
    )
    assert [job.state for job in queue.jobs()] == ["sent"]
    assert printer.received == [pdf.read_bytes()]


def test_commands_at_once_print_each_job_once(post, printer):
    forms = ("E-13", "E-14", "E-15")
    patient = "from budetojas import __main__, cli; cli.printer.WAIT_SECONDS = 60; __main__.main()"
    commands = [
        subprocess.Popen(
            [sys.executable, "-c", patient, "blank", form, "--json"], stdout=subprocess.PIPE
        )
        for form in forms
    ]
    answers = [json.loads(command.communicate()[0]) for command in commands]
    assert sorted(answer["print"]["job"] for answer in answers) == [1, 2, 3]
    assert sorted(printer.received) == sorted(Path(a["pdf"]).read_bytes() for a in answers)
