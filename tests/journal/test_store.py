import importlib
import json
import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from hashlib import sha256
from pathlib import Path

import pytest

from budetojas.basics.errors import BadInput, Fault
from budetojas.journal import checkpoints
from budetojas.post.post import Post
from budetojas.station.book_files import book_text


@pytest.fixture
def database(post, officer):
    officer.issue("2341", "Ąžuolynė", exit_signal="failed")
    with closing(sqlite3.connect(post.home.journal)) as connection:
        yield connection


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE entry SET train = '1'",
        "DELETE FROM entry",
        "INSERT OR REPLACE INTO entry SELECT * FROM entry WHERE id = 1",
        "INSERT OR REPLACE INTO entry (id, kind, at, series, number, body, hash)"
        " VALUES (3, 'authority', '', 'E-15', 1, '', '')",
        "INSERT INTO entry (id, kind, at, body, hash) VALUES (9, 'shift', '', '', '')",
    ],
)
def test_the_database_itself_lets_the_journal_only_grow(database, statement):
    with pytest.raises(sqlite3.IntegrityError, match="append-only"):
        database.execute(statement)


def test_each_hash_seals_its_entry_and_all_before_it(database):
    previous, rows = (
        "0" * 64,
        database.execute("SELECT body, hash FROM entry ORDER BY id").fetchall(),
    )
    for body, stored in rows:
        previous = sha256((previous + body).encode()).hexdigest()
        assert stored == previous
    assert [json.loads(body)["event"]["kind"] for body, _ in rows] == ["shift", "authority"]


def test_the_journal_is_versioned_and_synced(post, database):
    assert database.execute("PRAGMA user_version").fetchone() == (5,)
    assert database.execute("SELECT version_num FROM alembic_version").fetchone() == ("5",)
    assert post.journal._connection.exec_driver_sql("PRAGMA synchronous").scalar() == 2  # FULL


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_the_folder_is_its_owners_alone(post):
    assert post.home.path.stat().st_mode & 0o777 == 0o700
    assert post.home.journal.stat().st_mode & 0o777 == 0o600


def test_a_failed_transaction_leaves_nothing_in_the_journal_or_the_state(post, officer):
    with pytest.raises(BadInput), post.writing():
        officer.arrive("2341", "Beržynė")
        assert post.state.track_of("2341") == "2"
        officer.arrive("x", "Beržynė")
    assert post.journal.head()[0] == 1
    assert post.state.track_of("2341") is None


def test_another_process_sees_an_entry_as_soon_as_it_is_recorded(post, officer, clock):
    with Post(post.home, clock) as other:
        assert other.state.tracks == {}
        officer.arrive("2341", "Beržynė")
        assert other.state.track_of("2341") == "2"


def test_a_post_is_never_set_up_over_another(post):
    with pytest.raises(BadInput, match="already holds a post"):
        Post.set_up(post.home, book_text("jiesia"))
    assert post.home.book().name == "Mokomoji"


def test_a_journal_from_a_newer_version_is_not_touched(post):
    post.close()
    with closing(sqlite3.connect(post.home.journal)) as database:
        database.execute("PRAGMA user_version = 99")
    before = post.home.journal.read_bytes()
    with pytest.raises(Fault, match="newer"):
        Post(post.home)
    assert post.home.journal.read_bytes() == before


def test_the_caches_fingerprint_covers_all_that_a_replay_imports():
    script = "import sys, budetojas.journal.state_keeper; print(*sys.modules)"
    said = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    ours = (name for name in said.stdout.split() if name.startswith("budetojas."))
    files = {Path(importlib.import_module(name).__file__) for name in ours}
    assert {path for path in files if "migrations" not in path.parts} <= set(checkpoints._sources())
