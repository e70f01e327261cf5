import errno
import os
import stat
from pathlib import Path

import pytest

from budetojas.basics import writing
from budetojas.basics.errors import Fault
from budetojas.basics.writing import new_folder, remove, write_folder, write_whole

on_windows = pytest.mark.skipif(os.name != "nt", reason="only Windows guards an open file")
syncs_folders = pytest.mark.skipif(os.name == "nt", reason="Windows cannot sync a folder")

CHANGES = {
    "replace": lambda folder: write_whole(folder / "a.pdf", b"new"),
    "unlink": lambda folder: remove(folder / "a.pdf"),
    "rename": lambda folder: write_folder(folder / "day", {"b.csv": b"new"}),
}
OUTCOMES = {
    "replace": {"a.pdf": b"new"},
    "unlink": {},
    "rename": {"a.pdf": b"old", "b.csv": b"new"},
}


@pytest.fixture
def folder(tmp_path):
    write_whole(tmp_path / "out" / "a.pdf", b"old")
    return tmp_path / "out"


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(writing.time, "sleep", taken.append)
    return taken


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def refuse(monkeypatch, call, times, winerror=32):
    real, refusals = getattr(Path, call), iter(range(times))

    def refusing(*arguments):
        if next(refusals, None) is None:
            return real(*arguments)
        error = PermissionError(errno.EACCES, "Permission denied")
        error.winerror = winerror
        raise error

    monkeypatch.setattr(Path, call, refusing)


@pytest.mark.parametrize("call", CHANGES)
def test_a_file_held_for_a_moment_is_waited_for(folder, pauses, monkeypatch, call):
    refuse(monkeypatch, call, 3)
    CHANGES[call](folder)
    assert (contents(folder), len(pauses)) == (OUTCOMES[call], 3)


@pytest.mark.parametrize("call", CHANGES)
def test_a_file_that_stays_held_is_named_and_left_whole(folder, pauses, monkeypatch, call):
    refuse(monkeypatch, call, 100)
    with pytest.raises(Fault, match=r"(a\.pdf|day): another program holds it open"):
        CHANGES[call](folder)
    assert contents(folder) == {"a.pdf": b"old"}
    assert sum(pauses) <= 1


def test_any_other_refusal_is_told_at_once(folder, pauses, monkeypatch):
    refuse(monkeypatch, "replace", 1, winerror=None)
    with pytest.raises(Fault, match="Check the folder"):
        write_whole(folder / "a.pdf", b"new")
    assert pauses == []


@on_windows
@pytest.mark.parametrize("change", [CHANGES["replace"], CHANGES["unlink"], remove])
def test_a_file_that_is_really_open(folder, monkeypatch, change):
    with (folder / "a.pdf").open("rb") as viewer:
        with pytest.raises(Fault, match="another program holds it open"):
            change(folder)
        assert contents(folder) == {"a.pdf": b"old"}
        monkeypatch.setattr(writing.time, "sleep", lambda seconds: viewer.close())
        change(folder)
    assert b"old" not in contents(folder).values()


def test_removing_takes_a_folder_and_does_not_mind_what_is_gone(folder):
    for path in (folder, folder, folder / "a.pdf"):
        remove(path)
    assert list(folder.parent.iterdir()) == []


def test_a_draft_left_by_a_crash_is_not_kept(folder):
    write_whole(folder / ".draft" / "stale.csv", b"")
    with new_folder(folder / "day"):
        pass
    assert sorted(path.name for path in folder.rglob("*")) == ["a.pdf", "day"]


@syncs_folders
def test_the_file_is_synced_and_then_each_folder_that_gained_a_name(tmp_path, monkeypatch):
    path, synced = tmp_path / "printed" / "day" / "a.pdf", []
    monkeypatch.setattr(os, "fsync", lambda fd: synced.append((os.fstat(fd).st_ino, path.exists())))
    write_whole(path, b"first")
    assert synced == [(each.stat().st_ino, each != path) for each in (path, *path.parents[:3])]
    synced.clear()
    write_whole(path, b"unsynced", sync=False)
    write_whole(path, b"second")
    assert synced == [(each.stat().st_ino, True) for each in (path, path.parent)]


@syncs_folders
def test_a_disk_that_cannot_sync_a_folder_is_no_fault_but_one_that_fails_is(folder, monkeypatch):
    def sync(fd):
        if stat.S_ISDIR(os.fstat(fd).st_mode):
            raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "fsync", sync)
    code = errno.EINVAL
    write_whole(folder / "a.pdf", b"new")
    assert contents(folder) == {"a.pdf": b"new"}
    code = errno.EIO
    with pytest.raises(Fault, match="Cannot write"):
        write_whole(folder / "a.pdf", b"newer")
