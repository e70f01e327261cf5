"""A whole home that is put back from a copy says so, and uses no number that may be spent."""

import shutil
from datetime import timedelta

import pytest

from budetojas.basics.errors import Fault
from budetojas.post.archive.backups import back_up
from budetojas.post.archive.exporting import export_due
from budetojas.post.archive.nightly import nightly
from budetojas.post.archive.restoring import restore
from budetojas.post.archive.verifying import verify
from budetojas.post.doctor import examine
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.recording.shifts import take_over
from tests.post.archive.deeds import order, slip


def as_a_home(older, tmp_path):
    return Home(shutil.copytree(older, tmp_path / "put-back"))


def test_a_home_from_an_older_copy_reuses_no_exported_number_and_exports_nothing(
    post, clock, share, tmp_path
):
    older = back_up(post.home, clock())
    used = slip(post).number
    clock.advance(days=1)
    export_due(post)
    with Post(as_a_home(older, tmp_path), clock) as stale:
        assert "older copy" in stale.stale_fault()
        assert slip(stale).number > used
        with pytest.raises(Fault, match="Nothing was exported"):
            export_due(stale)


def test_a_new_backup_of_an_old_journal_does_not_lessen_the_skip(post, clock, tmp_path):
    older = back_up(post.home, clock())
    used = slip(post).number
    clock.advance(minutes=30)
    home = as_a_home(older, tmp_path)
    restore(home, back_up(home, clock()).parent, set_aside=True, clock=clock)
    with Post(home, clock) as restored:
        assert slip(restored).number > used


def test_a_new_post_does_not_vouch_for_the_end_of_the_old_one(post, clock):
    slip(post)
    backup = back_up(post.home, clock())
    used = slip(post).number
    clock.advance(minutes=30)
    with Post.set_up(
        Home(backup.parent / "afresh"), post.home.station.read_text("utf-8"), clock
    ) as fresh:
        take_over(fresh, "Vardenis")
        for _each in range(3):
            order(fresh)
    assert restore(fresh.home, backup, set_aside=True, clock=clock).unknown_after
    with Post(fresh.home, clock) as restored:
        assert slip(restored).number > used


def test_the_pdfs_stand_in_for_a_damaged_mark(post, clock, tmp_path):
    home = as_a_home(back_up(post.home, clock()), tmp_path)
    (day := home.printed / "2026-12-20").mkdir(parents=True)
    (day / "2-E-20-1.pdf").touch()
    (home.path / "high-water.json").touch()
    assert "older copy" in verify(home, now=clock()).fault
    with Post(home, clock) as stale:
        assert slip(stale).number > 1


def test_an_older_home_is_held_against_the_backups(post, clock, tmp_path):
    (usb := tmp_path / "usb").mkdir()
    post.change_settings(backup_folder=str(usb))
    home = as_a_home(back_up(post.home, clock()), tmp_path)
    used = slip(post).number
    back_up(post.home, clock())
    assert "older copy" in verify(home, now=clock()).fault
    with Post(home, clock) as stale:
        assert slip(stale).number > used


def test_an_older_home_copied_over_the_present_one_shows_against_its_pdfs(post, clock):
    (day := post.home.printed / "2026-12-20").mkdir(parents=True)
    (day / "2-E-20-1.pdf").touch()
    with Post(post.home, clock) as stale:
        assert stale.stale_fault() and slip(stale).number > 1


def test_a_copied_home_warns_until_it_has_met_its_exports(post, clock, share, tmp_path):
    clock.advance(days=1)
    export_due(post)
    home = as_a_home(back_up(post.home, clock()), tmp_path)
    away = share.rename(share.with_name("away"))
    for _start in range(2):
        with Post(home, clock) as copy:
            assert str(share) in copy.unchecked_fault()
            order(copy)
    away.rename(share)
    with Post(home, clock) as copy:
        assert copy.unchecked_fault() == copy.stale_fault() == ""


@pytest.fixture(params=["export_folder", "backup_folder"])
def disk(request, post, tmp_path):
    """The post's one other disk."""
    (folder := tmp_path / "other-disk").mkdir()
    post.change_settings(**{request.param: str(folder)})
    return request.param, folder


def unmount(folder):
    away = folder.rename(folder.with_name("away"))
    folder.mkdir()
    return away


def test_an_empty_folder_checks_nothing_and_is_not_filled(post, clock, disk, tmp_path):
    name, folder = disk
    home = as_a_home(post.home.path, tmp_path)
    used = slip(post).number
    clock.advance(days=1)
    nightly(post)
    unmount(folder)
    assert str(folder) in verify(home, now=clock()).fault
    with Post(home, clock) as copy:
        with pytest.raises(Fault, match=name):
            nightly(copy)
        assert not any(folder.iterdir()) and copy.unchecked_fault()
        first = slip(copy).number
        assert first > used
    home.change_settings({name: str(folder)})
    with Post(home, clock) as copy:
        nightly(copy)
        assert any(folder.iterdir())
        assert (copy.unchecked_fault(), slip(copy).number) == ("", first + 1)


def test_a_moved_home_skips_nothing_once_its_folder_is_connected(post, clock, disk, tmp_path):
    used = slip(post).number
    clock.advance(days=1)
    nightly(post)
    home, away = as_a_home(post.home.path, tmp_path), unmount(disk[1])
    with Post(home, clock) as moved:
        assert moved.unchecked_fault()
        disk[1].rmdir()
        away.rename(disk[1])
        moved.look_again()
        assert (moved.unchecked_fault(), slip(moved).number) == ("", used + 1)


def test_a_home_known_to_be_older_also_skips_what_no_copy_saw(post, clock, disk, tmp_path):
    home = as_a_home(post.home.path, tmp_path)
    slip(post)
    clock.advance(days=1)
    nightly(post)
    clock.advance(minutes=10)
    unseen = slip(post).number
    with Post(home, clock) as stale:
        assert slip(stale).number > unseen


def test_a_home_from_before_a_restore_heeds_its_skip(post, clock, disk, tmp_path):
    clock.advance(days=1)
    nightly(post)
    home, new = as_a_home(post.home.path, tmp_path), Home(tmp_path / "new")
    clock.advance(minutes=10)
    restore(new, disk[1], clock=clock)
    with Post(new, clock) as restored:
        used = slip(restored).number
    clock.advance(minutes=10)
    assert "older copy" in verify(home, now=clock()).fault
    with Post(home, clock) as stale:
        assert slip(stale).number > used


def test_a_copy_under_a_clock_that_was_ahead_does_not_lessen_the_skip(post, clock, tmp_path):
    clock.advance(days=3)
    back_up(post.home, clock())
    clock.advance(days=-3)
    order(post)
    folder = back_up(post.home, clock()).parent
    clock.advance(days=3, minutes=2)
    unseen = [slip(post).number for _blank in range(3)]
    restore(new := Home(tmp_path / "new"), folder, clock=clock)
    with Post(new, clock) as restored:
        assert slip(restored).number > unseen[-1]


def test_backups_that_are_all_gone_are_missed(post, clock):
    shutil.rmtree(nightly(post).backup)
    assert [each.name for each in examine(post.home, clock) if each.status == "fault"] == ["backup"]


def test_a_latest_copy_that_cannot_be_read_is_not_counted_as_empty(post, clock, disk, tmp_path):
    clock.advance(days=1)
    nightly(post)
    home = as_a_home(post.home.path, tmp_path)
    used = slip(post).number
    clock.advance(days=1)
    nightly(post)
    latest = max(disk[1].glob("2*"))
    for name in ("manifest.json", "journal.sqlite"):
        (latest / name).write_bytes(b"x" * 5000)
    assert "older copy" in verify(home, now=clock()).fault
    with Post(home, clock) as stale:
        assert slip(stale).number > used


def test_a_copy_whose_settings_cannot_be_read_is_in_doubt(post, clock, disk, tmp_path):
    home = as_a_home(post.home.path, tmp_path)
    used = slip(post).number
    home.settings_file.path.write_text("x=")
    home.settings_file.last_good.unlink()
    with Post(home, clock) as stale:
        assert stale.unchecked_fault() and slip(stale).number > used


def test_a_copy_put_back_in_the_same_second_and_place_is_still_a_copy(post, clock, disk, tmp_path):
    older = as_a_home(post.home.path, tmp_path)
    used = slip(post).number
    clock.advance(days=1)
    nightly(post)
    post.close()
    shutil.copytree(older.path, post.home.path, dirs_exist_ok=True)
    for log in post.home.path.glob("journal.sqlite-*"):
        if not (older.path / log.name).exists():
            log.unlink()
    with Post(post.home, clock) as stale:
        assert slip(stale).number > used


def test_the_skip_counts_from_the_last_entry_and_not_from_its_copy(post, clock, tmp_path):
    folder = back_up(post.home, clock() + timedelta(hours=3)).parent
    unseen = [slip(post).number for _blank in range(3)]
    clock.advance(hours=3, minutes=2)
    restore(new := Home(tmp_path / "new"), folder, clock=clock)
    with Post(new, clock) as restored:
        assert slip(restored).number > unseen[-1]


def test_a_new_post_meets_the_old_ones_copies_when_it_is_given_their_folder(
    post, open_post, clock, disk
):
    used = slip(post).number
    clock.advance(days=1)
    nightly(post)
    afresh = open_post("mokomoji", "afresh")
    afresh.change_settings(**{disk[0]: str(disk[1])})
    with Post(afresh.home, clock) as reopened:
        assert reopened.stale_fault() and slip(reopened).number > used


def test_a_restore_goes_on_from_what_a_home_in_doubt_has_skipped(post, clock, tmp_path):
    for name in ("export_folder", "backup_folder"):
        (tmp_path / name).mkdir()
        post.change_settings(**{name: str(tmp_path / name)})
    clock.advance(days=1)
    nightly(post)
    home, away = as_a_home(post.home.path, tmp_path), unmount(tmp_path / "backup_folder")
    with Post(home, clock) as moved:
        used = slip(moved).number
    clock.advance(minutes=5)
    shutil.copytree(away, tmp_path / "backup_folder", dirs_exist_ok=True)
    restore(new := Home(tmp_path / "new"), tmp_path / "backup_folder", clock=clock)
    with Post(new, clock) as restored:
        assert slip(restored).number > used


def test_the_first_home_is_older_once_the_post_has_gone_on_in_another(post, clock, disk, tmp_path):
    clock.advance(days=1)
    nightly(post)
    with Post(as_a_home(post.home.path, tmp_path), clock) as moved:
        used = slip(moved).number
        clock.advance(days=1)
        nightly(moved)
    with Post(post.home, clock) as first:
        assert first.stale_fault() and slip(first).number > used


def test_a_folder_that_the_post_has_left_lacks_its_later_copies(post, clock, disk, tmp_path):
    clock.advance(days=1)
    nightly(post)
    home = as_a_home(post.home.path, tmp_path)
    (tmp_path / "next").mkdir()
    post.change_settings(**{disk[0]: str(tmp_path / "next")})
    used = slip(post).number
    with Post(home, clock) as stale:
        assert stale.unchecked_fault() and slip(stale).number > used


def test_a_trial_restore_leaves_no_doubt_on_the_post(post, clock, disk, tmp_path):
    clock.advance(days=1)
    nightly(post)
    clock.advance(hours=2)
    restore(Home(tmp_path / "trial"), disk[1], clock=clock)
    assert verify(post.home, now=clock()).fault == ""
    clock.advance(days=1)
    nightly(post)
    with Post(as_a_home(post.home.path, tmp_path), clock) as moved:
        assert (moved.stale_fault(), slip(moved).number) == ("", 1)
