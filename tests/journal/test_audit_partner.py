"""An audit that is shared with a second process comes to the verdict of one that is not."""

import sqlite3
from contextlib import closing

import pytest

from budetojas.journal import audit_partner
from budetojas.journal.audit import audit, is_sound_after
from budetojas.post.recording.working import dispatcher_order
from tests.post.archive.deeds import order, slip

UNGUARDED = "DROP TRIGGER entry_is_never_changed; DROP TRIGGER entry_is_never_removed;"


@pytest.fixture
def journal(post, monkeypatch):
    monkeypatch.setattr(audit_partner.os, "cpu_count", lambda: 2)
    slip(post)
    for _entry in range(8):
        order(post)
    return post.journal


def shared(journal, monkeypatch):
    told = []
    monkeypatch.setattr(audit_partner, "WORTH_IT", 1)
    return audit(journal, progress=lambda *reached: told.append(reached)), told


def test_a_sound_journal_is_passed_on_the_partners_word(journal, monkeypatch):
    alone = audit(journal)
    monkeypatch.setattr(journal, "integrity", None)  # the partner's job
    assert shared(journal, monkeypatch) == (alone, [(10, 10)])
    assert (alone.entries, alone.fault) == (10, "")


@pytest.mark.parametrize(
    "harm",
    [
        "UPDATE entry SET hash = 'x' WHERE id = 5",  # the last that is not the partner's
        "UPDATE entry SET train = '9' WHERE id = 6",
        "DELETE FROM entry WHERE id = 8",
    ],
)
def test_a_fault_is_named_the_same_in_either_part(journal, monkeypatch, harm):
    with closing(sqlite3.connect(journal.path)) as database:
        query = "SELECT sql FROM sqlite_master WHERE name LIKE 'entry_is_never%'"
        guards = ";".join(sql for (sql,) in database.execute(query))
        database.executescript(f"{UNGUARDED} {harm}; {guards}")
    alone = audit(journal)
    assert alone.first_bad == int(harm[-1])
    assert shared(journal, monkeypatch)[0] == alone


def test_numbering_is_followed_from_one_part_into_the_other(post, journal):
    series = journal.get(2).series
    post.enter(dispatcher_order("7", "x", 1520), series=series, number=2)
    assert is_sound_after(journal, 5, with_file=True)
    post.enter(dispatcher_order("7", "x", 1520), series=series, number=4)
    assert not is_sound_after(journal, 11, with_file=True)


def test_a_partner_that_dies_vouches_for_nothing(journal, monkeypatch):
    monkeypatch.setattr(audit_partner, "_SCRIPT", "")
    monkeypatch.setattr(journal, "integrity", lambda: "a torn page")
    assert "a torn page" in shared(journal, monkeypatch)[0].fault
