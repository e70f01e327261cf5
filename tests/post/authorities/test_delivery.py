"""323/EV 2-4: on paper, dictated, electronically; and blanks written by hand."""

import json
import os
from dataclasses import replace
from datetime import timedelta

import pytest

from budetojas.basics.errors import Fault
from budetojas.blanks.dictation import dictation, spelt
from budetojas.post.authorities.issuing import Handwritten, issue
from budetojas.post.output.print_entries import print_issued
from budetojas.post.recording import amendments
from tests.officer import clauses, pdf_text


def test_dictation_has_only_the_standing_words_with_numbers_digit_by_digit(officer):
    words = dictation(officer.blank("2341", "Ąžuolynė", exit_signal="failed", by="dictation"))
    assert "Nr. 2341 [du trys keturi vienas] mašinistui" in words
    assert "E-15 [Echo vienas penki]" in words
    assert "I [romėniškas vienas] keliu" in words
    assert "maršruto" not in words


def test_letters_go_by_the_phonetic_alphabet():
    assert spelt("ER20-3") == "Echo Romeo du nulis trys"
    assert spelt("ČME3") == "Charlie su paukščiuku Mike Echo trys"
    assert spelt("5,4") == "penki kablelis keturi"


@pytest.mark.parametrize("by", ["dictation", "electronic"])
def test_it_counts_as_delivered_only_once_the_driver_confirms(officer, post, by):
    entry = officer.issue("2341", "Ąžuolynė", exit_signal="failed", by=by).entries[0]
    assert clauses(officer.refused(officer.depart, "2341", "Ąžuolynė")) == ["323/EV 2"]
    amendments.confirm_receipt(post, entry.id)
    assert not officer.depart("2341", "Ąžuolynė").entry.irregular


def test_e17_e21_and_the_written_permit_are_never_dictated(officer):
    officer.working("Beržynė", "no-communications")
    for section, facts in (
        ("Beržynė", {}),
        ("Eglynė", {"move": "light-vehicle"}),
        ("Eglynė", {"move": "receive"}),
    ):
        assert clauses(
            officer.refused(officer.issue, "2342", section, by="dictation", **facts)
        ) == ["323/EV 2"]


def test_nothing_is_dictated_without_the_radio(officer):
    officer.refused(
        officer.issue, "2341", "Ąžuolynė", exit_signal="failed", radio="no", by="dictation"
    )


def test_an_electronic_blank_goes_to_the_outbox_and_is_withdrawn_from_it(officer, post):
    entry = officer.issue("2341", "Ąžuolynė", exit_signal="failed", by="electronic").entries[0]
    pdf = print_issued(post, entry)
    sent = json.loads(pdf.with_suffix(".json").read_text(encoding="utf-8"))
    assert pdf.parent == post.home.path / "outbox"
    assert "2341" in pdf_text(pdf)
    assert {
        key: sent[key] for key in ("status", "form", "number", "train", "issued_at", "pdf")
    } == {
        "status": "issued",
        "form": "E-15",
        "number": 1,
        "train": "2341",
        "issued_at": "2026-12-20T03:00:00+02:00",
        "pdf": pdf.name,
    }
    amendments.cancel(post, entry.id, "wrong train")
    assert json.loads(pdf.with_suffix(".json").read_text(encoding="utf-8"))["status"] == "cancelled"
    assert not pdf.exists()


@pytest.mark.skipif(os.name != "nt", reason="only Windows guards an open file")
def test_a_cancellation_stands_while_the_carrier_holds_the_pdf(officer, post):
    entry = officer.issue("2341", "Ąžuolynė", exit_signal="failed", by="electronic").entries[0]
    pdf = print_issued(post, entry)
    with pdf.open("rb"), pytest.raises(Fault, match=r"It is cancelled.*holds it open"):
        amendments.cancel(post, entry.id, "wrong train")
    assert json.loads(pdf.with_suffix(".json").read_bytes())["status"] == "cancelled"


def test_a_handwritten_blank_keeps_its_time_and_number_and_counts_for_the_guards(
    officer, post, clock
):
    written = Handwritten(clock() - timedelta(hours=1), 77)
    request = replace(
        officer.request("2342", "Eglynė", exit_signal="reverted"), handwritten=written
    )
    (entry,) = issue(post, request).entries
    assert (entry.at, entry.entered, entry.event.blank.number) == (written.at, clock(), 77)
    officer.refused(officer.issue, "2344", "Eglynė", exit_signal="reverted")

    second = replace(request, train="2344")
    officer.refused(issue, post, second)
    assert (
        issue(post, replace(second, handwritten=replace(written, reason="it was")))
        .entries[0]
        .irregular
    )
    assert officer.blank("2341", "Liepynė", exit_signal="reverted").number == 1
