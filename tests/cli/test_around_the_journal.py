"""What fails around the journal stops no train, hides no entry, and is told until it is right."""

import json
import time

import pytest

from budetojas.post.home import Home
from budetojas.post.output import print_entries
from budetojas.post.output.print_jobs import queue_of
from budetojas.post.post import Post
from budetojas.post.recording import amendments
from budetojas.tui.watches import FileWatch

SEND = "warn 2342 --to eglyne --by electronic"
ARRIVE = "arrive 2341 --from berzyne --track 1"


@pytest.fixture
def home(on_duty):
    return Home.find()


def status(home):
    (path,) = home.outbox.glob("*.json")
    return json.loads(path.read_text("utf-8"))["status"], len(list(home.outbox.glob("*.pdf")))


def take_away(folder):
    away = folder.rename(folder.with_name("away"))
    folder.write_text("not a folder")
    return lambda: folder.unlink() or away.rename(folder)


def faults(cli, command="doctor"):
    said = cli(command)
    found = [check for check in said.json["checks"] if check["status"] == "fault"]
    assert said.status == bool(found) != said.json["ok"] and all(f["next_step"] for f in found)
    return [check["name"] for check in found]


def test_a_cancellation_that_missed_the_outbox_is_told_and_then_mended(cli, home):
    paper = cli(SEND).json["id"]
    bring_back = take_away(home.outbox)
    cancelled = cli(f"cancel {paper} --reason x")
    assert (cancelled.status, cancelled.json["id"]) == (1, paper + 1)
    assert "outbox" in cancelled.json["error"] and "dictation" in cancelled.json
    assert "E-20 Nr. 1 (2342) as cancelled" in cli(ARRIVE).json["warning"]
    assert "outbox" in faults(cli)
    bring_back()
    assert status(home) == ("issued", 1)
    assert "warning" not in cli("station").json
    assert status(home) == ("cancelled", 0)


def test_the_desk_shows_it_until_it_is_right(cli, home, clock):
    def eventually(expected):
        deadline = time.monotonic() + 60
        while bool(watch.news()) != expected and time.monotonic() < deadline:
            time.sleep(0.02)
        return [news.text for news in watch.news()]

    paper = cli(SEND).json["id"]
    bring_back = take_away(home.outbox)
    cli(f"cancel {paper} --reason x")
    watch = FileWatch(home, clock, look_seconds=0.01)
    try:
        assert "Tell the driver by voice" in eventually(True)[0]
        bring_back()
        assert eventually(False) == [] and status(home) == ("cancelled", 0)
    finally:
        watch.stop()


def test_a_paper_that_a_kill_kept_from_the_outbox_is_sent_but_a_taken_one_is_not(cli, home):
    with pytest.MonkeyPatch.context() as killed:
        killed.setattr(print_entries, "print_issued", lambda post, entry: None)
        cli(SEND)
    cli("station")
    assert status(home) == ("issued", 1)
    for path in home.outbox.iterdir():
        path.unlink()
    cli("station")
    assert list(home.outbox.iterdir()) == []
    assert cli("doctor --repair").json["ok"] and status(home) == ("issued", 1)


def test_the_next_start_withdraws_the_job_of_a_cancelled_permit(cli, home, monkeypatch):
    home.change_settings({"printer": "paused"})
    monkeypatch.setattr("budetojas.cli.authorities.sent_off", lambda home, paths: {})
    paper = cli("warn 2342 --to eglyne").json["id"]
    with pytest.MonkeyPatch.context() as killed, Post(home) as post:
        killed.setattr(amendments, "withdraw_jobs", lambda home, entries: None)
        amendments.cancel(post, paper, "torn")
    assert [job.state for job in queue_of(home).jobs()] == ["queued"]
    cli("station")
    assert [job.state for job in queue_of(home).jobs()] == ["withdrawn"]


@pytest.mark.parametrize(
    ("command", "fails"),
    [
        (ARRIVE, "budetojas.traffic.guards.finding.Snapshot.alarms"),
        ("warn 2342 --to eglyne", "budetojas.post.output.print_entries.blank_pdf"),
        ("warn 2342 --to eglyne", "budetojas.post.output.send_and_wait.send_files"),
    ],
)
def test_an_entry_is_reported_with_its_id_whatever_fails_after_it(cli, home, command, fails):
    with pytest.MonkeyPatch.context() as broken:
        broken.setattr(fails, lambda *arguments: 1 / 0)
        said = cli(command)
    assert (said.status, said.json["id"], said.json["entries"]) == (1, 2, [2])
    assert "Entered as 2, so do not repeat it" in said.err


@pytest.mark.parametrize(
    "slip",
    ['export_foldr = "x"', 'paper = "A6"', "printer = [", 'export_folder = "~n0ne/x"', "", None],
)
def test_faulty_settings_stop_no_train_and_send_no_export_astray(cli, home, tmp_path, slip):
    (share := tmp_path / "share").mkdir()
    cli(f"settings export_folder={share} paper=A4")
    path = home.settings_file.path
    path.write_text(slip, "utf-8") if slip else path.unlink()
    backup = cli("backup").json["folder"]
    for command in (ARRIVE, "blank E-15", "warn 2342 --to eglyne", f"restore {backup} --set-aside"):
        said = cli(command)
        assert said.status == 0 and "settings.toml" in said.json["warning"], command
    assert cli("settings").json["paper"] == "A4"
    assert cli("export --date 2026-01-01").status == 1
    assert not (home.path / "exports").exists() and not list(share.iterdir())
    assert "settings" in faults(cli)
    assert "settings" not in faults(cli, "doctor --repair")
    assert cli("export --date 2026-01-01").json[0]["folder"].startswith(str(share))


def test_with_no_good_copy_the_sound_lines_hold_and_nothing_is_stored_astray(cli, home):
    home.settings_file.path.write_text('paper = "A4"\nbackup_foldr = "/mnt/usb"\n')
    assert cli("settings").json["paper"] == "A4"
    assert cli("backup").status == cli("export").status == cli("verify").status == 1
    assert cli("settings theme=day").status == 2  # that would drop the faulty line unseen
    assert "warning" not in cli("settings backup_foldr=").json


def test_the_doctor_finds_a_new_post_well_and_rehearses_a_restore(cli, home):
    assert faults(cli) == []
    assert faults(cli, "doctor --rehearse") == ["rehearsal"]
    cli("export")  # no day is due, and it takes the backup
    cli(ARRIVE)
    before = sorted(home.path.rglob("*"))
    rehearsed = cli("doctor --rehearse").json
    assert rehearsed["ok"] and ": 1 of 2." in rehearsed["checks"][-1]["text"]
    assert sorted(home.path.rglob("*")) == before


def test_the_doctor_names_each_fault(cli, home, tmp_path, monkeypatch):
    cli(f"settings backup_folder={tmp_path / 'usb'} printer=none-such")
    monkeypatch.setenv("PATH", "")  # so no print service is found, or asked
    monkeypatch.setattr("budetojas.post.doctor.machine.LEAST_FREE", 10**18)
    book = home.book()
    home.station.write_text("name = ")
    assert faults(cli) == ["folders", "space", "printer", "book"]
    assert faults(cli, "doctor --repair") == ["folders", "space", "printer"]
    assert home.book() == book and (home.path / "station.faulty.toml").read_text() == "name = "
    home.journal.write_bytes(b"x" * 5000)
    assert faults(cli)[0] == "journal"


def test_the_doctor_goes_by_the_journal_for_exports_backups_and_the_clock(post, clock):
    from budetojas.post.archive.nightly import nightly
    from budetojas.post.doctor import examine

    def at_fault():
        return [found.name for found in examine(post.home, clock) if found.status == "fault"]

    clock.advance(days=2)
    assert at_fault() == ["export", "backup"]
    nightly(post)
    assert at_fault() == []
    clock.advance(days=-3)
    assert at_fault() == ["clock"]
