"""`prepare`, and the first start after an upgrade with it and without it."""

import os
import shutil
import sqlite3
import threading
import time
from contextlib import closing
from pathlib import Path

import pytest

from budetojas.basics.errors import Damaged, Fault
from budetojas.journal import migrations, state_keeper
from budetojas.journal.audit import audit
from budetojas.journal.checkpoints import cache_in
from budetojas.journal.store import Journal
from budetojas.post import stages
from budetojas.post.archive import backups
from budetojas.post.post import Post
from budetojas.post.upgrading import prepare
from budetojas.tui import opener
from budetojas.tui.opening import new_desk
from tests.keyboard import Keyboard
from tests.post.archive.deeds import order
from tests.terminal import Terminal

LONG = 210


def sql(home, script):
    with closing(sqlite3.connect(home.journal)) as database:
        database.executescript(script)


def mark_format(home, number):
    sql(home, f"PRAGMA user_version = {number}; UPDATE alembic_version SET version_num = {number}")


def format_of(path):
    with closing(Journal(path, read_only=True)) as journal:
        return journal.version()


def alter(home, entry):
    sql(home, f"DROP TRIGGER entry_is_never_changed; UPDATE entry SET train = 9 WHERE id = {entry}")


@pytest.fixture
def old(post, monkeypatch):
    """An open post whose journal is of the first format, and has no cache of this version."""
    for module in (state_keeper, backups, stages):
        monkeypatch.setattr(module, "LONG", LONG)
    with post.writing():
        for _entry in range(LONG + 10):
            order(post)
    mark_format(post.home, 1)
    cache_in(post.home.path).rename(post.home.path / "cache.sqlite")
    return post


def open_and_check_backup(old):
    """Returns what the opening told of its progress."""
    told = []
    with Post(old.home, old.clock, stages=lambda *reached: told.append(reached)) as post:
        assert post.state.officer == old.state.officer != ""
    (copy,) = old.home.backups().glob("*-before-migration/journal.sqlite")
    with closing(Journal(copy, read_only=True)) as journal:
        assert audit(journal).fault == ""
        assert (journal.head(), journal.version()) == (old.journal.head(), 1)
    assert format_of(old.home.journal) == migrations.VERSION
    assert not list(old.home.path.glob("cache-copy-*"))
    return told


def test_prepare_leaves_the_old_version_alone_and_waits_for_no_writer(old):
    before = (old.home.path / "cache.sqlite").read_bytes()
    with old.writing():
        prepared = prepare(old.home)
    assert (prepared.entries, prepared.is_migration_due) == (old.journal.head()[0], True)
    assert format_of(old.home.journal) == 1
    assert (old.home.path / "cache.sqlite").read_bytes() == before


def test_a_prepared_start_repeats_no_long_work_and_backs_up_later_entries(old, monkeypatch):
    prepare(old.home)
    order(old)
    monkeypatch.setattr(backups, "audit", None)
    assert not any("Reading" in stage for stage, _done, _total in open_and_check_backup(old))


@pytest.mark.parametrize("harm", ["a changed byte", "another journal's"])
def test_a_prepared_copy_that_is_amiss_gives_way_to_a_whole_backup(old, open_post, harm):
    source = old if harm == "a changed byte" else open_post("jiesia")
    mark_format(source.home, 1)
    prepare(source.home)
    (copy,) = source.home.path.glob("cache-copy-*")
    if source is old:
        copy.write_bytes(copy.read_bytes().replace(b'"text":"x"', b'"text":"y"'))
    else:
        shutil.copy(copy, old.home.path)
    open_and_check_backup(old)


def test_damage_after_prepare_still_stops_the_migration(old):
    prepare(old.home)
    alter(old.home, order(old).id)
    with pytest.raises(Damaged, match="altered"):
        Post(old.home)
    assert format_of(old.home.journal) == 1


def test_prepare_names_damage_and_a_cache_that_was_not_kept(old):
    cache_in(old.home.path).mkdir()
    with pytest.raises(Fault, match="Cannot write"):
        prepare(old.home)
    alter(old.home, 5)
    with pytest.raises(Damaged, match=r"Entry 5 .* Do not upgrade"):
        prepare(old.home)
    assert not list(old.home.path.glob("cache-copy-*"))


def test_the_daily_backup_clears_only_caches_that_have_long_been_unused(post, clock):
    unused, waiting = post.home.path / "cache.sqlite", post.home.path / "cache-0123.sqlite"
    unused.touch()
    waiting.touch()
    os.utime(unused, (0, time.time() - 31 * 24 * 3600))
    backups.back_up(post.home, clock())
    assert (unused.exists(), waiting.exists()) == (False, True)


@pytest.fixture
def waiting(old, clock, monkeypatch):
    """A desk on the old post. The opening is heard of only after `finish`."""
    may_end, listen = threading.Event(), opener.Opener._listen
    monkeypatch.setattr(opener.Opener, "_listen", lambda self: may_end.wait() and listen(self))
    keyboard = Keyboard(old.home, clock)

    def sit():
        keyboard.desk = new_desk(old.home, language="en", clock=clock)
        is_done = keyboard.desk.conversation.talk.until

        def finish():
            may_end.set()
            while not is_done():
                time.sleep(0.02)
            keyboard.desk.tick()

        return keyboard, finish

    yield sit
    may_end.set()
    keyboard.desk.resources.close()


def test_an_unprepared_desk_shows_progress_and_gives_blanks_and_advice_meanwhile(old, waiting):
    keyboard, finish = waiting()
    assert keyboard.desk.conversation.talk.live()[0].text.endswith("the journal: 0 %")
    keyboard.type("«empty blanks»15⏎⏎")
    assert list(old.home.printed.rglob("*E-15*.pdf"))
    question = keyboard.choose("advice").prompt.question
    finish()
    assert (keyboard.desk.opened, keyboard.prompt.question) == (None, question)
    keyboard.type("⎋")
    assert keyboard.desk.post.state.officer == old.state.officer
    assert format_of(old.home.journal) == migrations.VERSION


def test_the_desk_opens_by_itself_when_the_cache_is_built(old, waiting):
    mark_format(old.home, migrations.VERSION)
    keyboard, finish = waiting()
    assert "Reading the journal" in keyboard.desk.conversation.talk.live()[0].text
    finish()
    assert keyboard.desk.opened


def test_damage_that_the_long_opening_finds_is_shown_at_the_desk(old, waiting):
    alter(old.home, 5)
    keyboard, finish = waiting()
    finish()
    assert "Entry 5 has been altered" in keyboard.panel[0].text
    assert "Restore the journal…" in keyboard.prompt.labels


def test_a_command_shows_progress_on_a_terminal(tmp_path):
    home = shutil.copytree(Path(__file__).parents[2] / "fixtures/format-1", tmp_path / "old")
    terminal = Terminal(["-m", "budetojas", "station", "--home", home], rows=99)
    try:
        terminal.wait_for("Copying and checking the journal: 100 %")
        assert terminal.exit_status() == 0
    finally:
        terminal.close()


def test_the_command_says_what_it_prepared(on_duty):
    assert on_duty("prepare").json == {"entries": 1, "migration_due": False}
