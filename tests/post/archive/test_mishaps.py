"""An administrator's ordinary mishaps. What could not be read is never counted as empty."""

import json
import shutil
import sqlite3
from contextlib import closing
from datetime import date, timedelta
from hashlib import sha256

import pytest

from budetojas.basics.errors import BadInput, Fault, Newer
from budetojas.post.archive import retention
from budetojas.post.archive.backups import back_up, backups
from budetojas.post.archive.exporting import export_due
from budetojas.post.archive.nightly import nightly
from budetojas.post.archive.restoring import restore
from budetojas.post.archive.verifying import verify
from budetojas.post.doctor import examine
from budetojas.post.home import Home
from budetojas.post.output import outbox
from budetojas.post.output.print_entries import print_issued
from budetojas.post.post import Post
from budetojas.post.recording import amendments
from tests.post.archive.deeds import order, slip


@pytest.fixture
def new(tmp_path):
    return Home(tmp_path / "disk" / "new")


@pytest.mark.parametrize("leaves_its_folder", [False, True])
def test_a_restore_without_the_share_says_so_and_verify_finds_the_gap(
    post, clock, share, new, leaves_its_folder
):
    backup = back_up(post.home, clock())
    used = slip(post).number
    clock.advance(days=1)
    export_due(post)
    away = share.rename(share.with_name("away"))
    if leaves_its_folder:
        share.mkdir()
    done = restore(new, backup, clock=clock)
    assert str(share) in done.words and done.unknown_after and done.entries == 1
    assert "no export could be read" in verify(new, now=clock()).fault
    with Post(new, clock) as restored:
        assert slip(restored).number > used
    shutil.rmtree(share, ignore_errors=True)
    away.rename(share)
    assert "never read it" in verify(new, now=clock()).fault
    again = restore(new, share, set_aside=True, clock=clock)
    assert again.lost == 1 and verify(new, now=clock()).fault == ""
    with Post(new, clock) as restored:  # it keeps the chain on which the post has worked since
        assert restored.journal.of_kinds(("authority",))[0].number > used


def test_restoring_again_before_any_new_entry_brings_the_rest_back(post, clock, share, new):
    backup = back_up(post.home, clock())
    last = slip(post)
    clock.advance(days=1)
    export_due(post)
    away = share.rename(share.with_name("away"))
    restore(new, backup, clock=clock)
    away.rename(share)
    done = restore(new, backup, set_aside=True, clock=clock)
    assert (done.entries, done.lost, done.unread) == (last.id, 0, ())


def test_numbers_that_may_have_been_used_since_the_last_copy_are_skipped(post, clock, new):
    backup = back_up(post.home, clock())
    clock.advance(hours=2)
    unseen = slip(post).number
    done = restore(new, backup, clock=clock)
    assert (done.lost, done.skipped) == (0, 120) and "lost unseen" in done.words
    with Post(new, clock) as restored:
        assert slip(restored).number > unseen


def test_a_home_that_knows_its_last_entry_leaves_no_doubt(post, clock):
    backup = back_up(post.home, clock())
    slip(post)
    post.close()
    clock.advance(hours=2)
    done = restore(post.home, backup, set_aside=True, clock=clock)
    assert (done.entries, done.unknown_after, done.skipped) == (2, None, 0)


def test_verify_of_a_folder_that_is_not_there_is_no_success(post, tmp_path):
    assert verify(post.home).fault == ""
    assert "no export could be read" in verify(post.home, tmp_path / "nowhere").fault


@pytest.mark.parametrize("name", ["kopija", "2099-01-01T000000Z", "zz-empty", "zz-another"])
def test_the_backup_is_chosen_by_its_chain(post, open_post, clock, new, name):
    old = back_up(post.home, clock())
    for _night in range(2):
        clock.advance(days=1)
        last = order(post)
    back_up(post.home, clock())
    decoy = old.rename(old.with_name(name))
    if name == "zz-empty":
        Home(decoy).journal.write_bytes(b"")
    if name == "zz-another":
        other = open_post("uosine")
        for _entry in range(5):
            order(other)
        shutil.rmtree(decoy)
        back_up(other.home, clock()).rename(decoy)
        with pytest.raises(BadInput, match="several stations"):
            restore(new, decoy.parent, clock=clock)
        new.path.mkdir(parents=True)
        shutil.copy(post.home.station, new.station)
    done = restore(new, decoy.parent, clock=clock)
    assert done.entries == last.id and bool(done.unread) == (name == "zz-empty")


def test_rotation_goes_by_the_chain_too(post, clock):
    post.change_settings(backups_kept=2)
    ahead = back_up(post.home, clock() + timedelta(days=365))
    for _night in range(2):
        order(post)
        clock.advance(days=1)
        back_up(post.home, clock())
    assert len(backups(post.home)) == 2 and not ahead.exists()


@pytest.mark.parametrize("existed", [False, True])
def test_a_failed_restore_leaves_nothing(post, clock, new, existed):
    backup = back_up(post.home, clock())
    Home(backup).journal.write_bytes(b"x" * 5000)
    if existed:
        new.path.mkdir(parents=True)
    with pytest.raises(BadInput, match="Not read"):
        restore(new, backup, clock=clock)
    assert list(new.path.iterdir()) == [] if existed else not new.path.parent.exists()


def test_the_book_comes_from_the_journal_if_the_backups_is_older(post, clock, new):
    backup = back_up(post.home, clock())
    post.replace_book(post.home.station.read_text("utf-8").replace('"5"', '"6"'))
    clock.advance(days=1)
    folder = export_due(post)[0].folder
    (folder / "station.toml").unlink()
    restore(new, backup, exports=folder.parent, clock=clock)
    assert new.book() == post.book


def test_a_clock_a_year_ahead_loses_no_entry_and_invents_no_days(post, clock, new):
    clock.advance(days=365)
    order(post)
    assert [each.day for each in export_due(post)] == [date(2026, 12, 20)]
    clock.advance(days=-365)
    last = order(post)
    clock.advance(days=1)
    last = order(post)
    export_due(post)
    assert restore(new, post.home.exports(), clock=clock).entries == last.id


@pytest.mark.parametrize(
    "mishap",
    [
        lambda day: (day / "e2.csv").unlink(),
        lambda day: (day / "entries.jsonl").write_text("[]"),
        lambda day: (day / "manifest.json").write_text("{"),
        shutil.rmtree,
        lambda day: shutil.copytree(day.with_name("2026-12-21"), day, dirs_exist_ok=True),
    ],
    ids=["deleted", "overwritten", "its manifest", "the whole day", "another day's"],
)
def test_a_damaged_export_is_found_and_written_anew(post, clock, mishap):
    clock.advance(days=3)
    day = export_due(post)[0].folder
    assert export_due(post) == []
    mishap(day)
    assert "2026-12-20" in verify(post.home, now=clock()).fault
    assert [each.day for each in export_due(post)] == [date(2026, 12, 20)]
    assert verify(post.home, now=clock()).fault == ""


@pytest.mark.parametrize("event", [{"kind": "teleport"}, {"kind": "strike", "colour": "red"}])
def test_an_entry_of_a_newer_version_is_never_called_damage_or_dropped(post, clock, cli, event):
    backup, head = back_up(post.home, clock()), post.journal.head()[1]
    post.close()
    time = "2026-12-20T01:00:00Z"
    body = json.dumps({"id": 2, "at": time, "entered": time, "event": event})
    row = (event["kind"], time, body, sha256((head + body).encode()).hexdigest())
    with closing(sqlite3.connect(post.home.journal)) as database, database:
        database.execute("INSERT INTO entry (id, kind, at, body, hash) VALUES (2, ?, ?, ?, ?)", row)
    for command in ("station", "journal --date 2026-12-20", "verify", "backup", "doctor"):
        said = cli(command)
        words = json.dumps(said.json)
        assert said.status == 1 and "newer" in words, command
        assert "Restore a backup" not in words and "restore --help" not in words
    with pytest.raises(Newer):
        restore(post.home, backup, set_aside=True, clock=clock)
    assert post.home.journal.exists() and not list(post.home.path.glob("set-aside*"))


def test_a_disk_that_is_taken_away_is_not_its_empty_mount_point(post, clock, share, monkeypatch):
    clock.advance(days=1)
    with monkeypatch.context() as mounted:
        mounted.setattr("os.path.ismount", lambda path: path == share)
        export_due(post)
    share.rename(share.with_name("away"))
    share.mkdir()
    with pytest.raises(Fault, match="cannot be reached"):
        export_due(post)


def test_old_papers_are_cleared_out_by_days_worked_and_never_by_the_clock(post, clock, monkeypatch):
    monkeypatch.setattr(retention, "PRINTED_DAYS", 3)
    monkeypatch.setattr(retention, "OUTBOX_DAYS", 2)
    received, awaited = slip(post, by="electronic"), slip(post, by="electronic")
    paths = [print_issued(post, entry) for entry in (slip(post), received, awaited)]
    amendments.confirm_receipt(post, received.id)
    clock.advance(days=40)
    nightly(post)
    kept = [[path.exists() for path in paths]]
    for _day in range(3):
        order(post)
        clock.advance(days=1)
        nightly(post)
        kept.append([path.exists() for path in paths])
    assert kept == [[True] * 3, [True] * 3, [True, False, True], [False, False, True]]
    assert len(list(post.home.outbox.iterdir())) == 2


def put_back(post, backup):
    post.close()
    shutil.copy(Home(backup).journal, post.home.journal)


def test_an_older_journal_put_in_its_place_is_told_of_and_repeats_no_number(post, clock):
    backup = back_up(post.home, clock())
    used = [slip(post).number for _blank in range(2)]
    back_up(post.home, clock())
    put_back(post, backup)
    clock.advance(minutes=5)
    with Post(post.home, clock) as stale:
        assert "older copy" in stale.stale_fault()
        live = [slip(stale) for _blank in range(3)]
        assert [entry.number for entry in live] == [used[-1] + n for n in (1, 2, 3)]
    assert "older copy" in verify(post.home).fault
    assert "backup" in [each.name for each in examine(post.home, clock) if each.status == "fault"]
    done = restore(post.home, backup.parent, set_aside=True, clock=clock)
    assert (done.entries, done.lost) == (live[-1].id, 2)  # the chain last worked on
    assert [each.name for each in examine(post.home, clock) if each.status == "fault"] == []


def test_a_whole_home_that_is_an_older_copy_shows_against_the_exports(post, clock, share, new):
    backup = back_up(post.home, clock())
    used = slip(post).number
    clock.advance(days=1)
    export_due(post)
    shutil.copytree(backup, new.path)
    with Post(new, clock) as stale:
        with pytest.raises(Fault):
            export_due(stale)
        assert stale.stale_fault() and slip(stale).number > used


def test_doubt_outlasts_a_second_restore_and_its_numbers_a_second_loss(post, clock, new):
    folder = back_up(post.home, clock()).parent
    clock.advance(minutes=30)
    (folder / "empty").mkdir()
    (folder / "empty" / "journal.sqlite").touch()
    restore(new, folder, clock=clock)
    assert restore(new, folder, set_aside=True, clock=clock).unknown_after
    with Post(new, clock) as restored:
        used = slip(restored).number
    shutil.rmtree(new.path)
    shutil.rmtree(folder / "empty")
    clock.advance(minutes=30)
    restore(new, folder, clock=clock)
    with Post(new, clock) as restored:
        assert slip(restored).number > used


def test_a_cancellation_that_a_restore_lost_is_not_undone_in_the_outbox(post, clock):
    paper = slip(post, by="electronic")
    print_issued(post, paper)
    backup = back_up(post.home, clock())
    amendments.cancel(post, paper.id, "wrong train")
    post.close()
    post.home.journal.unlink()
    assert restore(post.home, backup, clock=clock).lost == 1
    with Post(post.home, clock) as restored:
        assert f"Cancel entry {paper.id} again" in outbox.reconcile(restored)
        assert f"Cancel entry {paper.id} again." in [f.next_step for f in examine(post.home, clock)]
        assert [path.suffix for path in post.home.outbox.iterdir()] == [".json"]
        amendments.cancel(restored, paper.id, "wrong train")
        assert outbox.reconcile(restored) == ""


def test_a_deleted_revision_is_missed_although_the_one_before_it_is_whole(post, clock):
    paper = slip(post)
    clock.advance(days=1)
    export_due(post)
    amendments.cancel(post, paper.id, "torn")
    shutil.rmtree(export_due(post)[0].folder)
    assert "2026-12-20 (gone)" in verify(post.home, now=clock()).fault
    assert export_due(post)[0].revision == 2


def test_a_pdf_that_was_cut_short_in_the_outbox_is_written_again(post):
    outbox.put_right(post, slip(post, by="electronic"))
    (pdf,) = post.home.outbox.glob("*.pdf")
    pdf.write_bytes(pdf.read_bytes()[:500])
    assert outbox.wrong_papers(post, every=True)
    assert outbox.reconcile(post, every=True) == "" and pdf.stat().st_size > 500
