"""The command line's contract: names, flags, JSON keys and exit status."""

import subprocess
import sys
from datetime import datetime
from pathlib import Path

import pytest

from budetojas.basics.shipped import shipped
from budetojas.cli.runner import run
from tests.officer import pdf_text

FAILED = "issue 2342 --to berzyne --track 2 exit_signal=failed"
GROUND = "--ground block-section-free=yes"


def test_advise_needs_no_post(cli, tmp_path):
    answer = cli("advise block=automatic line=single exit_signal=group-faulty")
    assert answer.status == 0
    assert answer.json["verdict"] == "proceed"
    assert answer.json["authorities"] == [["signal", "E-15/2"], ["signal", "radio-order"]]
    assert answer.json["clauses"] == ["Rinkinys 4.1/1.4", "323/EV 13.1"]
    assert answer.json["facts"]["run"] == "through"
    assert all(ground["id"] and ground["text"] for ground in answer.json["grounds"])
    assert not (tmp_path / "post").exists()


def test_advise_starts_without_the_heavy_libraries():
    code = (
        "import sys; from budetojas.cli.runner import run;"
        "run(['advise', 'block=telephone', 'line=single']); print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "E-13" in loaded
    assert not {"sqlalchemy", "textual", "reportlab"} & set(loaded)


def test_a_permit_from_refusal_to_copy_and_cancellation(on_duty, tmp_path):
    refused = on_duty(FAILED, "--reason", "I insist")
    assert (refused.status, refused.json["missing_grounds"]) == (3, ["block-section-free"])
    assert set(refused.json["refused"][0]) == {"clause", "message"}

    (blank,) = on_duty(f"{FAILED} {GROUND}").json["blanks"]
    assert (blank["form"], blank["number"]) == ("E-15", 1)
    assert "Leidžiu traukinio Nr. 2342" in blank["text"]
    assert "2342" in pdf_text(blank["pdf"])

    assert on_duty("print", blank["id"], "--pdf", tmp_path / "copy.pdf").status == 0
    assert "KOPIJA" in pdf_text(tmp_path / "copy.pdf")
    assert on_duty("cancel", blank["id"], "--reason", "wrong train").status == 0
    assert on_duty("cancel", blank["id"], "--reason", "again").status == 2
    assert on_duty("given-up", blank["id"]).status == 0
    kinds = [entry["kind"] for entry in on_duty("journal --train 2342").json]
    assert kinds == ["authority", "reprint", "cancellation", "given-up"]


def test_movements_reach_the_journal_with_their_time_and_note(on_duty):
    note = "=1+1; 'a[/]x' \"<b>\"\nkita eilutė"
    on_duty("arrive 2341 --from BERZYNE --track 2 --at 2026-07-01T12:00 --note", note)
    on_duty("depart 2341 --to azuolyne --track 2 --at 2026-07-01T12:05")
    on_duty("pass 2342 --from liepyne --to eglyne --track 1 --at 2026-07-01T23:59")
    entries = on_duty("journal --date 2026-07-01").json
    assert [(e["kind"], e["train"], e["at"], e["irregular"]) for e in entries] == [
        ("arrival", "2341", "2026-07-01T12:00:00+03:00", False),
        ("departure", "2341", "2026-07-01T12:05:00+03:00", False),
        ("pass", "2342", "2026-07-01T23:59:00+03:00", False),
    ]
    assert entries[0]["note"] == note
    assert datetime.fromisoformat(entries[0]["entered"]) > datetime.fromisoformat(entries[0]["at"])


def test_a_correction_by_command(on_duty):
    wrong = on_duty("arrive 2431 --from berzyne --track 2 --at 2026-07-01T12:00").json["id"]
    right = on_duty(f"arrive 2341 --from berzyne --track 2 --corrects {wrong} --reason typo").json
    assert right["at"] == "2026-07-01T12:00:00+03:00"
    assert on_duty("journal --date 2026-07-01").json[0]["corrected_by"] == right["id"]
    assert on_duty("station").json["tracks"][1]["holds"] == ["2341"]


def test_telephone_working_by_command(on_duty):
    steps = [
        ("working telephone --section eglyne --order 45", 0),
        ("phonogram ask 2342 --section eglyne", 0),
        ("phonogram consent 2342 --section eglyne --received 7", 0),
        ("issue 2342 --to eglyne --track 2", 0),
        ("depart 2342 --to eglyne --track 2", 0),
        ("phonogram departed 2342 --section eglyne", 0),
        ("read-back 7 --by Kaimynas", 0),
        ("reported 2342", 0),
        ("depart 2344 --to eglyne --track 3", 3),
        ("working normal --section eglyne --order 46", 3),
        ("phonogram arrived 2342 --section eglyne --received 8", 0),
        ("working normal --section eglyne --order 46", 0),
    ]
    answers = [on_duty(line) for line, _status in steps]
    assert [
        (line, answer.status) for (line, _), answer in zip(steps, answers, strict=True)
    ] == steps
    assert [answers[n].json["number"] for n in (1, 2, 5)] == [1, 7, 2]
    assert "--reason" in answers[8].err
    assert len(on_duty("register telephonograms").json["rows"]) == 4


def test_warnings_by_command(on_duty):
    sample = shipped("data/examples/warnings.csv")
    added = on_duty("warnings import", sample).json
    assert added != []
    assert on_duty("warnings import", sample).json == []
    new = on_duty(
        "warnings add --section azuolyne --from-km 105+400 --to-km 106 --speed-freight 40"
    ).json
    listed = on_duty("warnings list").json[-1]
    assert {
        key: listed[key]
        for key in ("section", "track", "from_km", "to_km", "speed_freight", "ends")
    } == {
        "section": "Ąžuolynė",
        "track": "I",
        "from_km": 105.4,
        "to_km": 106,
        "speed_freight": 40,
        "ends": None,
    }
    assert "105,4–106" in on_duty("warn 2341 --to azuolyne").json["blanks"][0]["text"]
    assert on_duty("warnings cancel", new["id"], "--reason", "mended").status == 0
    assert on_duty("warnings list --all").json[-1]["in_force"] is False
    assert on_duty("warnings spoken 2341", "Gyvuliai ties 104 km").status == 0


def test_notices_reception_and_dictation_by_command(on_duty):
    on_duty("working no-communications --section azuolyne")
    assert on_duty("notice C --section azuolyne").json["blanks"][0]["form"] == "E-16"
    on_duty("arrive 2342 --from azuolyne --track 1")
    assert on_duty("notice A --received --train 2342 --section azuolyne").status == 0
    grounds = "--ground reception-route-checked=yes --ground no-other-authority=yes"
    assert (
        on_duty(f"issue 2343 --from berzyne --track 3 {grounds}").json["blanks"][0]["form"]
        == "written-permit"
    )
    (blank,) = on_duty(f"{FAILED} {GROUND} --by dictation").json["blanks"]
    assert "du trys keturi du" in blank["dictation"]
    assert [on_duty("receipt", blank["id"]).status for _ in range(2)] == [0, 2]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("arrive 2341 --from Vilnius --track 2", "no section to “Vilnius”"),
        ("arrive 2341 --from berzyne --track 9", "Its tracks: 1, 2, 3, 4, 5"),
        ("arrive 23x --from berzyne --track 2", "not a train number"),
        ("arrive 2341 --from berzyne --track 2 --at 24:30", "no time 24:30"),
        ("arrive 2341 --track 2", "--from"),
        ("arrive 2341 --from berzyne", "--track"),
        ("arrive 2341 --from berzyne --track 2 --gauge 1435", "1520"),
        ("arrive 2341 --from berzyne --track 2 --wagons -5", "--wagons"),
        ("shift 名前", "U+540D"),
        ("advise block=automatic", "line"),
        ("advise block=automatic line=triple", "single, double"),
        ("advise block", "NAME=VALUE"),
        (f"{FAILED} --ground nonsense=1", "no ground"),
        ("print 99", "no entry 99"),
        ("print 99999999999999999999", "no entry"),
        ("cancel 1 --reason x", "no authority or certificate"),
        ("blank E-15L", "no form “E-15L”"),
        ("journal --date yesterday", "not a date"),
        ("init nowhere", "mokomoji"),
        ("init mokomoji", "already"),
        ("dance", "There is no command"),
    ],
)
def test_bad_input_exits_2_names_its_cause_and_writes_nothing(on_duty, tmp_path, line, cause):
    answer = on_duty(line)
    assert answer.status == 2
    assert cause in answer.json["error"]
    assert on_duty("arrive 1 --from berzyne --track 1").json["id"] == 2


def test_a_command_without_a_post_says_how_to_get_one(cli):
    assert "budetojas init" in cli("journal").json["error"]


def test_home_may_stand_before_or_after_the_command(cli, tmp_path):
    cli("--home", tmp_path / "a", "init", "marijampole")
    station = cli("station --home", tmp_path / "a").json
    assert {track["gauge"] for track in station["tracks"]} == {1520, 1435}
    assert (tmp_path / "a" / "journal.sqlite").exists()


def test_an_empty_blank_needs_no_post(cli):
    text = pdf_text(Path(cli("blank e-13").json["pdf"]))
    assert "LEIDIMO ŠAKNELĖ" in text
    assert cli("init mokomoji").status == 0


def test_a_blank_that_cannot_be_printed_is_still_entered_and_says_so(on_duty, tmp_path):
    (tmp_path / "post" / "printed").write_text("a file in the folder's place")
    answer = on_duty(f"{FAILED} {GROUND}")
    assert (answer.status, answer.json["blanks"][0]["pdf"]) == (1, None)
    assert "Entered, but not printed" in answer.json["error"]


def test_people_get_plain_text_in_either_language(on_duty, capsys):
    assert run(["arrive", "2342", "--from", "berzyne", "--track", "2", "--lang", "lt"]) == 0
    out = capsys.readouterr().out
    assert "2342 atvyko iš Beržynės į 2 kelią" in out
    assert "TNN 15.4" in out
