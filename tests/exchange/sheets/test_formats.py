"""What every format has in common."""

import random
import subprocess
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta

import pytest

from budetojas.basics.errors import BadInput
from budetojas.exchange.sheets.formats import read_sheets
from budetojas.exchange.sheets.sheet import Fraction
from tests.workbooks import WRITERS, Cell, Hidden, ods, struck, xlsx, zipped


@pytest.fixture(params=WRITERS)
def write(request):
    return request.param


@pytest.fixture
def read(write, tmp_path):
    return lambda sheets: read_sheets(write(tmp_path / "book.dat", sheets), len)


def test_values(read):
    at = datetime.fromisoformat
    cases = [
        ("Beržynė\n <&>  x", "Beržynė\n <&>  x"),
        ("z\u030c", "ž"),
        (None, ""),
        (40, "40"),
        (-3.0, "-3"),
        (0.1 + 0.2, "0.3"),
        (Cell(0.4, format="0%"), "40%"),
        (True, "True"),
        (False, "False"),
        (date(2026, 12, 20), "2026-12-20"),
        (at("2026-12-20T00:00"), "2026-12-20 00:00:00"),
        (Cell(timedelta(46376, 28799.997), format="yyyy-mm-dd hh:mm"), "2026-12-20 08:00:00"),
        (Cell(at("2026-12-20T08:30"), format="yyyy-mm-dd"), "2026-12-20 08:30:00"),
        (time(0), "00:00:00"),
        (time(8, 5), "08:05:00"),
        (timedelta(hours=25, minutes=12), "25:12:00"),
        (Cell(timedelta(hours=24, minutes=30), format="hh:mm"), "24:30:00"),
        (Cell(timedelta(hours=49), format="hh:mm"), "49:00:00"),
    ]
    (sheet,) = read({"Ąžuolai": [[], [" "], [value for value, _text in cases]]})
    assert sheet.title == "Ąžuolai"
    assert sheet.rows == {3: [text for _value, text in cases]}


def test_a_number_tells_the_decimals_that_it_shows(read):
    row = [
        Cell(14.1, format="0.00"),
        14.1,
        Cell(15, format="0.00"),
        15,
        "14.1",
        Cell(0.5, format="0%"),
    ]
    cells = read({"A": [row]})[0].rows[1]
    assert cells == ["14.1", "14.1", "15", "15", "14.1", "50%"]
    decimals = [cell.decimals if isinstance(cell, Fraction) else None for cell in cells]
    assert decimals == [2, 0, 2, None, None, None]


def test_strike_through(read):
    rows = [
        [struck("a"), "b", struck(1), struck(None)],
        [[struck("40"), " 25"], [struck("all"), struck(" of it")], ["none", " of it"]],
        [[struck("but a space"), " "], ["only a", struck(" "), "space"]],
    ]
    (sheet,) = read({"A": rows})
    assert sheet.rows[2] == ["40 25", "all of it", "none of it"]
    assert sheet.struck == {1: {0, 2}, 2: {1}, 3: {0}}
    assert sheet.partly_struck == {(2, 0)}


def test_a_merged_cell_holds_for_the_filled_rows_that_it_covers(read):
    rows = [
        [Cell("a", struck=True, down=3, across=2), None, 1],
        [],
        [None, None, Cell(2, across=2)],
    ]
    (sheet,) = read({"A": rows})
    assert sheet.rows == {1: ["a", "a", "1"], 3: ["a", "a", "2", "2"]}
    assert sheet.struck == {1: {0, 1}, 3: {0, 1}}


def test_hidden_sheets_and_rows_are_told(read):
    sheets = read({"A": [["a"], Hidden(["b"]), Hidden([])], "B": Hidden([["c"]]), "C": []})
    assert [(s.title, s.hidden, s.rows, s.hidden_rows) for s in sheets] == [
        ("A", False, {1: ["a"], 2: ["b"]}, {2}),
        ("B", True, {1: ["c"]}, set()),
        ("C", False, {}, set()),
    ]


@pytest.mark.parametrize("write", [xlsx, ods])
def test_comments_stand_apart(read):
    (sheet,) = read({"A": [[Cell("a", comment="atšaukta")], [None, Cell(comment="tuščia")]]})
    assert sheet.rows == {1: ["a"]}
    assert sheet.comments == {(1, 0): "atšaukta", (2, 1): "tuščia"}


def test_only_a_visible_sheet_is_refused_past_a_limit(read, monkeypatch):
    monkeypatch.setattr("budetojas.exchange.sheets.workbook.ROW_LIMIT", 150)
    long, wide = [["x"]] * 151, [["x", *[None] * 99, "y"]]
    sheets = read({"A": [["a"]], "Long": Hidden(long), "Wide": Hidden(wide), "B": [["b"]]})
    assert [len(sheet.rows) for sheet in sheets] == [1, 100, 1, 1]
    assert sheets[2].rows == {1: ["x"]}
    with pytest.raises(BadInput, match=r"book.dat \(Long\) has more than \d+ rows"):
        read({"Long": long})
    with pytest.raises(BadInput, match="row 1 has more than 100 columns"):
        read({"Wide": wide})


def test_a_hidden_sheet_gives_its_room_to_a_visible_one(read, monkeypatch):
    for module in ("limits", "workbook"):
        monkeypatch.setattr(f"budetojas.exchange.sheets.{module}.MEMORY_LIMIT", 500_000)
    rows = [["x" * 1000]] * 300
    sheets = read({"A": [], "Old": Hidden(rows), "New": rows[:250], "Older": Hidden(rows)})
    assert len(sheets[2].rows) == 250
    assert len(sheets[1].rows) <= 100
    with pytest.raises(BadInput, match="more than can be read at once"):
        read({"Old": rows, "New": rows})


def test_a_damaged_file_is_read_or_refused(write, tmp_path):
    path = write(tmp_path / "book", {"A": [["a", 1.5, date(2026, 1, 2), [struck("b"), "c"]]]})
    whole, chance = path.read_bytes(), random.Random(1)
    for _attempt in range(200):
        data = bytearray(whole)
        for place in chance.sample(range(len(data)), 5):
            data[place] = chance.choice((0, 1, 127, 255))
        path.write_bytes(data)
        with suppress(BadInput):
            read_sheets(path, len)
    path.write_bytes(whole[:1000])
    with pytest.raises(BadInput, match=r"is damaged.*save it as XLSX, or ask"):
        read_sheets(path, len)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"word/document.xml": "<document/>"}, "is a Word or Writer document"),
        ({"content.xml": "<a><body><text/></body></a>"}, "is a Word or Writer document"),
        ({"content.xml": "?", "META-INF/manifest.xml": "<encryption-data/>"}, "password"),
        ({"encrypted-package": "?", "META-INF/manifest.xml": "<encryption-data/>"}, "password"),
        ({"content.xml": "<a><body><presentation/></body></a>"}, "is damaged, or is not"),
        ({"stops.txt": "stop_id"}, "is damaged, or is not"),
    ],
)
def test_other_archives(tmp_path, parts, message):
    with pytest.raises(BadInput, match=message):
        read_sheets(zipped(tmp_path / "file", parts), len)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_entities_are_refused(tmp_path, encoding):
    xml = '<!DOCTYPE a [<!ENTITY e "x">]><a><spreadsheet>&e;</spreadsheet></a>'
    with pytest.raises(BadInput, match="is damaged"):
        read_sheets(zipped(tmp_path / "file", {"content.xml": xml.encode(encoding)}), len)


def test_csv_is_one_sheet(tmp_path):
    (path := tmp_path / "table").write_bytes("a;ž;\r\n\r\n1;2\x1a".encode("cp1257"))
    assert [sheet.rows for sheet in read_sheets(path, len)] == [{1: ["a", "ž", ""], 3: ["1", "2"]}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\n" + ";" * 200_001, "row 2: a cell is far too long"),
        ("a;b\n" + '"\n";' * 50_001, "row 2: a cell is far too long"),
        ("a;b\n" * 20_000 + "\0", "line 20001 holds a damaged character"),
        (("😀" + "x" * 99_999 + "\n") * 80, "more than can be read at once"),
    ],
    ids=["wide", "tall", "damaged", "heavy"],
)
def test_large_csv_files(tmp_path, text, message):
    (path := tmp_path / "table").write_text(text, "utf-8")
    with pytest.raises(BadInput, match=message):
        read_sheets(path, len)


def test_no_reader_of_workbooks_is_imported_until_it_is_needed():
    code = "import sys, budetojas.exchange.sheets.formats; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"xlrd", "openpyxl", "budetojas.exchange.sheets.xml_stream"} & set(loaded)
