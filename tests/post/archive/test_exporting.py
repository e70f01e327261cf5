import csv
import json
from datetime import UTC, date, datetime
from hashlib import sha256

import openpyxl
import pytest

from budetojas.basics.errors import BadInput, Fault
from budetojas.post.archive.exporting import export_day, export_due
from budetojas.post.archive.night_status import status
from budetojas.post.archive.nightly import nightly
from budetojas.post.output.print_entries import reprint
from budetojas.post.recording import amendments
from tests.officer import pdf_text

TODAY = date(2026, 12, 20)
NOTES = ["=1+1", "+370 600", "-5", "- vėluoja", "@A1", 'a;b "c"\nd', "#N/A", "007", " ąčę 🚂 "]


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=";"))


def lines(folder):
    return [json.loads(line) for line in (folder / "entries.jsonl").read_text("utf-8").splitlines()]


def names(exported):
    return [each.folder.name for each in exported]


def test_a_days_folder_holds_everything_with_its_checksums(post, officer):
    officer.arrive("2341", "Beržynė")
    officer.issue("2341", "Ąžuolynė", exit_signal="failed")
    officer.phone("ask", "2343", "Pušynė")
    folder = export_day(post, TODAY).folder
    manifest = json.loads((folder / "manifest.json").read_text("utf-8"))
    files = {
        p.relative_to(folder).as_posix(): p
        for p in folder.rglob("*.*")
        if p.name != "manifest.json"
    }
    assert manifest["files"] == {
        name: sha256(path.read_bytes()).hexdigest() for name, path in files.items()
    }
    assert (manifest["head"]["id"], manifest["head"]["hash"]) == post.journal.head()
    assert "Leidžiu traukinio Nr. 2341" in pdf_text(files["blanks/3-E-15-1.pdf"])
    pdf = pdf_text(files["journal.pdf"])
    for words in (
        "Traukinių eismo žurnalas E-2",
        "Ar galiu išleisti",
        "Tvarkdario įsakymai",
        "Stoties budėtojas",
    ):
        assert words in pdf
    assert "[U+" not in pdf
    assert files["e2.csv"].read_bytes().startswith("\ufeffEil. Nr.;Traukinio Nr.;".encode())

    previous = "0" * 64
    for line in lines(folder):
        previous = sha256((previous + line["body"]).encode()).hexdigest()
        assert line["hash"] == previous
    assert previous == manifest["head"]["hash"]


def test_remarks_never_become_formulas_and_xlsx_and_json_keep_them_exactly(post, officer):
    for index, note in enumerate(NOTES):
        officer.arrive(str(2341 + 2 * index), "Beržynė", note=note)
    folder = export_day(post, TODAY).folder
    book = openpyxl.load_workbook(folder / "journal.xlsx")
    assert [row[6].value for row in book["Įrašai"].iter_rows(min_row=3)] == NOTES
    assert {cell.data_type for page in book for row in page for cell in row if cell.value} == {"s"}
    assert [line["note"] for line in lines(folder)[1:]] == NOTES
    guarded = ["'=1+1", "'+370 600", "-5", "'- vėluoja", "'@A1", *NOTES[5:]]
    assert [row[6] for row in table(folder / "entries.csv")[2:]] == guarded


def test_it_catches_up_on_missed_days_and_is_safe_to_repeat(post, officer, clock):
    assert export_due(post) == []
    clock.advance(days=3)
    officer.arrive("2341", "Beržynė")
    assert names(export_due(post)) == ["2026-12-20", "2026-12-21", "2026-12-22"]
    assert export_due(post) == []
    (post.home.path / "exports" / ".reached.json").unlink()
    assert export_due(post) == []
    clock.advance(days=1)
    assert names(export_due(post)) == ["2026-12-23"]
    with pytest.raises(BadInput, match="not begun"):
        export_day(post, date(2027, 1, 1))


def test_a_later_correction_makes_a_new_revision_and_keeps_the_old(post, officer, clock):
    wrong = officer.arrive("2431", "Beržynė").entry
    blank = officer.issue("2341", "Ąžuolynė", "5").entries[0]
    clock.advance(days=2)
    first = export_due(post)[0].folder
    before = {path: path.read_bytes() for path in first.rglob("*.*")}
    reprint(post, blank.id)
    assert export_due(post) == []
    amendments.strike(post, wrong.id, "never came")
    (second,) = export_due(post)
    assert second.folder.name == "2026-12-20.r2"
    assert [table(folder / "e2.csv")[2][-1] for folder in (first, second.folder)] == ["", "taip"]
    assert {path: path.read_bytes() for path in first.rglob("*.*")} == before


def test_a_damaged_export_is_made_again_beside_it(post, clock):
    clock.advance(days=1)
    (export_day(post, TODAY).folder / "e2.csv").write_text("spoilt")
    assert export_day(post, TODAY).revision == 2


@pytest.mark.parametrize(("start", "hours"), [("2026-03-28T22:00", 23), ("2026-10-24T21:00", 25)])
def test_a_day_on_which_the_clocks_change_has_all_its_hours_and_no_more(
    post, officer, clock, start, hours
):
    clock.now = datetime.fromisoformat(start).replace(tzinfo=UTC)
    day = date.fromordinal(clock.now.toordinal() + 1)
    clock.advance(minutes=-30)
    for number in range(hours + 2):
        officer.arrive(str(2 * number + 1), "Beržynė")
        clock.advance(hours=1)
    exported = lines(export_day(post, day).folder)
    assert [line["train"] for line in exported] == [str(2 * n + 1) for n in range(1, hours + 1)]
    assert len({line["at"] for line in exported}) == hours


def test_a_train_over_midnight_completes_its_row_in_a_revision(post, officer, clock):
    clock.advance(hours=20, minutes=55)
    officer.depart("2341", "Ąžuolynė")
    clock.advance(minutes=6)
    export_due(post)
    clock.advance(minutes=6)
    officer.hear("reached", "2341")
    (revised,) = export_due(post)
    assert table(revised.folder / "e2.csv")[2][5:7] == ["23:55", "00:07"]


def test_an_unreachable_folder_is_reported_and_caught_up_on(post, clock, tmp_path):
    share = tmp_path / "share"
    post.change_settings(export_folder=str(share))
    clock.advance(days=1)
    with pytest.raises(Fault, match="cannot be reached"):
        nightly(post)
    assert (status(post.home).exported, share.exists()) == (None, False)
    assert status(post.home).backed_up == clock()
    share.mkdir()
    assert names(nightly(post).exported) == ["2026-12-20"]
    assert not status(post.home).is_due(date(2026, 12, 21))
