"""Verify, back up, restore."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from hashlib import sha256

import pytest

from budetojas.basics.errors import BadInput, Damaged
from budetojas.journal import migrations
from budetojas.journal.checkpoints import cache_in
from budetojas.journal.state_keeper import STRIDE
from budetojas.post.archive.backups import back_up, backups
from budetojas.post.archive.exporting import export_due
from budetojas.post.archive.restoring import restore
from budetojas.post.archive.verifying import verify
from budetojas.post.authorities.issuing import draft, issue
from budetojas.post.home import Home
from budetojas.post.output.print_entries import print_issued
from budetojas.post.post import Post
from budetojas.post.recording import amendments
from budetojas.traffic.state import State
from tests.officer import Officer
from tests.post.archive.deeds import order


def e15(post, train):
    """Each into a section of its own, since two unused ones may not share a first block section."""
    held = {authority.way.neighbour for authority in post.state.authorities.values()}
    free = next((name for name in ("Beržynė", "Ąžuolynė", "Rytinė") if name not in held), None)
    if free is None:
        unused = next(a for a in post.state.authorities.values() if a.way.neighbour == "Beržynė")
        amendments.cancel(post, unused.entry, "not needed", given_up=True)
        free = "Beržynė"
    request = Officer(post).request(train, free, exit_signal="failed")
    grounds = {ground.id: "12" for ground in draft(post, request).missing}
    return issue(post, replace(request, grounds=grounds, variant="lithuanian")).entries[0]


@pytest.fixture
def worked(post, officer, clock):
    """Five entries, two of them blanks, all exported."""
    officer.arrive("2341", "Beržynė")
    e15(post, "2342")
    e15(post, "2344")
    officer.depart("2342", "Beržynė")
    clock.advance(days=1)
    export_due(post)
    return post


def tamper(post, *statements, reseal=False):
    """As someone with the file would: triggers off, the change, triggers on again."""
    post.close()
    with closing(sqlite3.connect(post.home.journal)) as database, database:
        triggers = database.execute(
            "SELECT name, sql FROM sqlite_master WHERE type='trigger'"
        ).fetchall()
        for statement in (*(f"DROP TRIGGER {name}" for name, _ in triggers), *statements):
            database.execute(statement)
        previous = "0" * 64
        for entry, body in (
            database.execute("SELECT id, body FROM entry").fetchall() if reseal else ()
        ):
            previous = sha256((previous + body).encode()).hexdigest()
            database.execute("UPDATE entry SET hash = ? WHERE id = ?", (previous, entry))
        for _name, sql in triggers:
            database.execute(sql)


def rows(home):
    with closing(sqlite3.connect(home.journal)) as database:
        return database.execute("SELECT * FROM entry").fetchall()


ALTER = 'UPDATE entry SET body = replace(body, \'"track":"2"\', \'"track":"3"\') WHERE id = 2'
RENUMBER = (
    "UPDATE entry SET number = 3, body = replace(body, '\"number\":2', '\"number\":3') WHERE id = 4"
)


def test_a_sound_journal_verifies(worked):
    verdict = verify(worked.home)
    assert (verdict.fault, verdict.entries, verdict.head) == ("", *worked.journal.head())


@pytest.mark.parametrize(
    ("statement", "reseal", "first_bad", "words"),
    [
        (ALTER, False, 2, "altered"),
        ("UPDATE entry SET train = '9' WHERE id = 3", False, 3, "altered"),
        ("DELETE FROM entry WHERE id = 3", False, 3, "missing"),
        ("DELETE FROM entry WHERE id > 3", False, 4, "gone"),
        (ALTER, True, 1, "differs from what export 2026-12-20 saw"),
        (RENUMBER, True, 4, "where 2 was due"),
    ],
)
def test_verify_names_the_first_bad_entry(worked, statement, reseal, first_bad, words):
    tamper(worked, statement, reseal=reseal)
    verdict = verify(worked.home)
    assert verdict.first_bad == first_bad
    assert words in verdict.fault


def test_verify_notices_that_the_protection_was_removed(worked):
    with closing(sqlite3.connect(worked.home.journal)) as database:
        database.execute("DROP TRIGGER entry_is_never_removed")
    assert "entry_is_never_removed" in verify(worked.home).fault


@pytest.mark.parametrize("damage", ["altered", "garbage", "truncated", "emptied"])
def test_a_damaged_journal_is_never_altered_and_never_backed_up(worked, cli, clock, damage):
    good = back_up(worked.home, clock())
    tamper(worked, *[ALTER] * (damage == "altered"))
    data = worked.home.journal.read_bytes()
    data = {"garbage": b"x" * 9000, "truncated": data[: len(data) // 2], "emptied": b""}.get(
        damage, data
    )
    worked.home.journal.write_bytes(data)
    for line in ("arrive 1 --from berzyne --track 1", "verify", "backup"):
        assert cli(line).status == 1
    assert worked.home.journal.read_bytes() == data
    assert backups(worked.home) == [good]
    assert cli("blank E-15").status == cli("advise block=telephone line=single").status == 0


def test_backups_rotate(post, clock):
    post.change_settings(backups_kept=2)
    taken = []
    for _night in range(4):
        clock.advance(days=1)
        taken.append(back_up(post.home, clock()))
    assert backups(post.home) == taken[2:]
    assert verify(Home(taken[-1])).entries == 1


def test_a_backup_is_taken_before_a_migration_which_is_whole_or_not_at_all(worked, monkeypatch):
    def upgrade(connection):
        connection.exec_driver_sql("CREATE TABLE half_done (x)")
        raise Damaged("it failed halfway")

    monkeypatch.setattr(migrations, "VERSION", migrations.VERSION + 1)
    monkeypatch.setattr(migrations, "upgrade", upgrade)
    with pytest.raises(Damaged, match="halfway"):
        Post(worked.home)
    (backup,) = backups(worked.home)
    assert rows(Home(backup)) == rows(worked.home)
    with closing(sqlite3.connect(worked.home.journal)) as database:
        assert (
            database.execute("SELECT * FROM sqlite_master WHERE name = 'half_done'").fetchall()
            == []
        )


@pytest.mark.parametrize("source", ["backup", "exports", "lines alone"])
def test_restoring_into_a_new_home_gives_the_same_entries(worked, clock, tmp_path, source):
    new = Home(tmp_path / "new")
    path = back_up(worked.home, clock()) if source == "backup" else worked.home.path / "exports"
    if source == "lines alone":
        new.path.mkdir()
        shutil.copy(worked.home.station, new.station)
        path = path / "2026-12-20" / "entries.jsonl"
    assert restore(new, path, clock=clock).entries == 5
    assert rows(new)[:5] == rows(worked.home)
    assert verify(new).fault == ""
    with Post(new, clock) as restored:
        assert restored.state.authorities == worked.state.authorities
        assert e15(restored, "2346").number == 3


def test_restore_never_overwrites(worked, clock):
    backup = back_up(worked.home, clock())
    with pytest.raises(BadInput, match="exists"):
        restore(worked.home, backup)
    with pytest.raises(BadInput, match="neither"):
        restore(worked.home, worked.home.path / "nowhere", set_aside=True)
    assert worked.journal.head()[0] == 5


def test_an_old_backup_is_topped_up_from_the_exports_and_the_damaged_journal(post, officer, clock):
    backup = back_up(post.home, clock())
    officer.arrive("2341", "Beržynė")
    clock.advance(days=1)
    export_due(post)
    e15(post, "2342")
    whole = rows(post.home)
    tamper(post, ALTER)
    damaged = post.home.journal.read_bytes()
    done = restore(post.home, backup, set_aside=True, clock=clock)
    assert (done.entries, done.lost, rows(post.home)[:3]) == (3, 0, whole)
    assert (done.set_aside / "journal.sqlite").read_bytes() == damaged


def test_numbers_that_lost_entries_took_are_not_used_again(worked, clock):
    backup = back_up(worked.home, clock())
    e15(worked, "2346")
    Officer(worked).issue("2348", "Eglynė", exit_signal="reverted")
    Officer(worked).arrive("2343", "Beržynė", at=clock().replace(day=20))
    (exported,) = export_due(worked)
    (exported.folder / "later-entries.jsonl").unlink()  # its manifest still knows today's numbers
    print_issued(worked, e15(worked, "2350"))
    worked.close()
    worked.home.journal.unlink()
    assert restore(worked.home, backup, clock=clock).lost == 6  # the last PDF's entry
    with Post(worked.home, clock) as post:
        assert e15(post, "2352").number == 5
        assert Officer(post).blank("2354", "Eglynė", exit_signal="reverted").number == 2
        clock.advance(days=1)
        export_due(post)
    assert verify(worked.home).fault == ""


@pytest.mark.parametrize("cache", ["kept", "missing", "garbage"])
def test_the_cache_changes_nothing_even_across_a_correction(post, officer, clock, cache):
    wrong = officer.depart("2342", "Eglynė").entry
    with post.writing():
        for number in range(2 * STRIDE):
            order(post) if number % 50 else officer.arrive(str(number + 1), "Beržynė")
    amendments.strike(post, wrong.id, "it has not left")
    expected = post.state
    path = cache_in(post.home.path)
    assert path.exists()
    if cache != "kept":
        path.unlink() if cache == "missing" else path.write_bytes(b"x" * 5000)
    with Post(post.home, clock) as reopened:
        assert list(reopened.state.claims()) == []
        assert (reopened.state.tracks, reopened.state.owed) == (expected.tracks, expected.owed)
        assert reopened.state != State()
