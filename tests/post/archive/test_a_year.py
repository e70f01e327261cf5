"""An administrator's year, at random: every acknowledged entry is back or is reported as possibly
lost, and no blank number is used twice.

    BUDETOJAS_YEARS=200 .venv/bin/pytest tests/post/archive/test_a_year.py
"""

import os
import random
import shutil
from contextlib import suppress
from datetime import timedelta

import pytest

from budetojas.basics.errors import BadInput, Fault
from budetojas.exchange.export.day_folders import every_folder
from budetojas.post.archive import exporting
from budetojas.post.archive.backups import back_up, head_of
from budetojas.post.archive.nightly import nightly
from budetojas.post.archive.restoring import restore
from budetojas.post.archive.verifying import verify
from budetojas.post.authorities.slips_and_notices import SlipOrNotice, send
from budetojas.post.home import Home
from budetojas.post.output import print_entries
from budetojas.post.post import Post
from budetojas.post.recording.shifts import take_over
from budetojas.post.recording.working import dispatcher_order
from budetojas.station.book_files import book_text
from tests.officer import OFFICER, Clock

YEARS = int(os.environ.get("BUDETOJAS_YEARS", "2"))
ACTS = {
    **{"record": 6, "issue": 10, "night": 6, "idle": 3, "backup": 1, "mend": 5, "disaster": 3},
    **{"unmount": 2, "rename": 1, "damage": 2, "set_clock": 1, "mistype": 1},
}


@pytest.fixture(autouse=True)
def _no_drawing(monkeypatch):
    """What the papers look like is not in question, and drawing them takes most of the time."""
    for name in ("register_pdf", "xlsx_bytes", "blank_pdf", "graph_pages"):
        monkeypatch.setattr(exporting, name, lambda *arguments, **more: b"drawn")
    monkeypatch.setattr("os.fsync", lambda handle: None)  # nor is the power cut here
    monkeypatch.setattr(print_entries, "blank_pdf", lambda *arguments: b"drawn")


class Year:
    def __init__(self, folder, seed):
        self.random, self.true, self.error = random.Random(seed), Clock(), timedelta()
        self.home = Home(folder / "post")
        self.shares = [folder / "exports", folder / "backups"]
        self.acknowledged = {}  # the hash of each entry that the post is believed to hold, by id
        self.saved = 0  # the last entry that an unharmed copy has
        self.numbers, self.story, self.restores = set(), [], 0
        for share in self.shares:
            share.mkdir()
        with Post.set_up(self.home, book_text("mokomoji"), self.clock) as post:
            post.change_settings(export_folder=str(self.shares[0]), backups_kept=3)
            post.change_settings(backup_folder=str(self.shares[1]))
            take_over(post, OFFICER)
        self.settings = self.home.settings_file.path.read_text("utf-8")
        self.backup()

    def clock(self):
        return self.true() + self.error

    def play(self):
        end = self.true() + timedelta(days=365)
        while self.true() < end:
            (act,) = self.random.choices(list(ACTS), list(ACTS.values()))
            self.story.append(act)
            self.true.advance(minutes=self.random.choice([2, 10, 300]))
            getattr(self, act)()

    def _acknowledge(self, post):
        for entry in range(len(self.acknowledged) + 1, post.journal.head()[0] + 1):
            self.acknowledged[entry] = post.journal.hash_of(entry)

    def record(self):
        with Post(self.home, self.clock) as post:
            post.record(dispatcher_order(str(self.random.randrange(1, 999)), "x", 1520))
            self._acknowledge(post)

    def issue(self):
        with Post(self.home, self.clock) as post:
            (entry,) = send(post, SlipOrNotice(post.book.section("Eglynė"), "2342")).entries
            print_entries.print_issued(post, entry)
            self._acknowledge(post)
        assert entry.number not in self.numbers, self.story
        self.numbers.add(entry.number)

    def night(self):
        self.true.advance(days=1)
        with Post(self.home, self.clock) as post, suppress(Fault):
            if nightly(post).backup:
                self.saved = post.journal.head()[0]

    def idle(self):
        self.true.advance(days=self.random.choice([2, 45, 90]))

    def backup(self):
        with suppress(Fault), Post(self.home, self.clock) as post:
            back_up(self.home, self.clock())
            self._acknowledge(post)
            self.saved = post.journal.head()[0]

    def unmount(self):
        share = self.random.choice(self.shares)
        if share.exists():
            share.rename(share.with_suffix(".away"))

    def rename(self):
        if found := sorted(self.shares[1].glob("2*")):
            name = self.random.choice(["kopija", "zzz", "2099-01-01T000000Z"])
            with suppress(OSError):
                self.random.choice(found).rename(self.shares[1] / name)

    def damage(self):
        files = sorted(path for share in self.shares for path in share.glob("*/*.*"))
        sound = [copy for copy in self.shares[1].glob("*") if head_of(copy)]
        if sound[1:]:  # with no copy left, there would be nothing to restore
            path = self.random.choice(
                [p for p in files if p.suffix in (".sqlite", ".jsonl", ".json")] or files
            )
            data = path.read_bytes()
            path.write_bytes(self.random.choice([b"", data[: len(data) // 2], b"x" * len(data)]))
            self.saved = 0

    def set_clock(self):
        self.error = timedelta(days=self.random.choice([365, 3, -3, -365]))

    def mistype(self):
        path = self.home.settings_file.path
        path.write_text(self.settings.replace("export_folder", "export_foldr"), "utf-8")

    def mend(self):
        self.error = timedelta()
        self.home.settings_file.path.write_text(self.settings, "utf-8")
        for share in self.shares:
            with suppress(FileNotFoundError):
                share.with_suffix(".away").rename(share)

    def disaster(self):
        journal, kind = (
            self.home.journal,
            self.random.choice(["gone", "cut", "garbled", "stale", "disk"]),
        )
        data = journal.read_bytes()
        self.story.append(kind)
        if kind == "disk":
            shutil.rmtree(self.home.path)
        elif kind == "stale" and (copies := sorted(self.shares[1].glob("*/journal.sqlite"))):
            shutil.copy(self.random.choice(copies), journal)
        elif kind == "gone":
            journal.unlink()
        else:
            journal.write_bytes(data[: len(data) // 2] if kind == "cut" else b"x" * len(data))
        were_there = all(share.exists() for share in self.shares)
        done = self._restore()
        has_settings = self.home.has_settings  # exports alone do not say where the backups are
        self.home.settings_file.path.write_text(self.settings, "utf-8")
        with Post(self.home, self.clock) as post:
            back = {n for n, h in self.acknowledged.items() if post.journal.hash_of(n) == h}
            self.acknowledged, missing = {}, self.acknowledged.keys() - back
            self._acknowledge(post)
        assert not missing or done.lost or done.unknown_after, self.story
        assert were_there or done.unread or not has_settings, self.story
        assert not were_there or back >= set(range(1, self.saved + 1)), self.story
        self.saved, self.restores = 0, self.restores + 1

    def _restore(self):
        """From the backups, as the manual says, and otherwise with whatever can be connected."""
        for source in (self.shares[1], self.shares[0]):
            existed = self.home.path.exists()
            try:
                done = restore(self.home, source, set_aside=True, clock=self.clock)
            except BadInput:
                assert self.home.path.exists() == existed
                continue
            return done
        away = [share for share in self.shares if not share.exists()]
        assert away, self.story
        for share in away:
            share.with_suffix(".away").rename(share)
        done = self._restore()
        return type(done)(**vars(done) | {"unread": ("it had to be connected",)})


@pytest.mark.parametrize("seed", range(YEARS))
def test_a_year(tmp_path, seed):
    year = Year(tmp_path, seed)
    year.play()
    year.mend()
    year.disaster()  # with every copy at hand, so that none is left unaccounted for
    year.night()
    assert verify(year.home, now=year.clock()).fault == "", year.story
    assert every_folder(year.shares[0]) and year.numbers
