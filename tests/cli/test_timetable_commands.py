import sys

from budetojas.basics.shipped import shipped
from budetojas.cli.runner import run
from tests.feeds import tables, zipped

EXAMPLE = shipped("data/examples/timetable.csv")


def test_an_imported_table_is_shown_by_calendar_day(on_duty):
    assert on_duty("timetable show").json == []
    assert on_duty("timetable import", EXAMPLE).json["trains"] == 7
    first, *_others, last = on_duty("timetable show --date 2026-12-21").json
    assert (first["train"], first["arrives"], first["departs"]) == ("6101", None, "05:40")
    assert last == {
        "train": "2348",
        "arrives": "23:55",
        "departs": "00:05",
        "arrives_at": "2026-12-21T23:55:00+02:00",
        "departs_at": "2026-12-22T00:05:00+02:00",
        "from": "Liepynė",
        "to": "Eglynė",
        "track": "4",
        "passes": False,
    }


def test_bad_input_exits_with_2(on_duty, tmp_path):
    assert on_duty("timetable import", EXAMPLE, "--stop", "Mokomoji").status == 2
    assert on_duty("timetable import", zipped(tmp_path, tables()), "--stop", "Roma").status == 2
    assert on_duty("timetable import", tmp_path / "absent.zip").status == 2
    assert on_duty("timetable show --date tomorrow").status == 2


def test_progress_is_shown_on_a_terminal_alone(on_duty, tmp_path, monkeypatch):
    feed = zipped(tmp_path, tables())
    assert on_duty("timetable import", feed).err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "100%" in on_duty("timetable import", feed).err


def test_a_person_is_shown_the_trains_or_why_there_are_none(on_duty, tmp_path, capsys):
    def said(*words):
        assert run(["timetable", *words]) == 0
        return " ".join(capsys.readouterr().out.split())

    assert "timetable import FILE" in said("show")
    assert "Trains in the timetable: 1." in said("import", str(zipped(tmp_path, tables())))
    assert "101 08:12 08:14 Ąžuolynė Beržynė" in said("show", "--date", "2026-12-20")
    assert "from 2026-01-01 to 2026-12-31" in said("show", "--date", "2027-01-01")
