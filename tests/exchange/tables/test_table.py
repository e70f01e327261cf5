import io
import struct
import subprocess
import sys
from datetime import date, datetime
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from openpyxl import Workbook

from budetojas.basics.errors import BadInput
from budetojas.exchange.tables.header import Column, Headings
from budetojas.exchange.tables.table import read_table

HEADINGS = Headings(
    Column("stop", ("stotelė",)),
    Column("length", ("ilgis",)),
    Column("remark", ("pastaba",), ("kita",), required=False),
)
SHEET = "xl/worksheets/sheet1.xml"
HEADER = ["stop", "length"]


@pytest.fixture
def read(tmp_path):
    """Each row as its number and cells. The file's name says nothing of its format."""

    def read_data(data):
        path = tmp_path / "table.dat"
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return read_table(
            path,
            HEADINGS,
            lambda row: (row.number, *(row.read(c.key, str) for c in HEADINGS.columns)),
        )

    return read_data


def workbook(*rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return book


def saved(book, old=b"", new=b"", extra=b""):
    """The workbook's bytes, with a change to its sheet that openpyxl would not write."""
    plain, changed = io.BytesIO(), io.BytesIO()
    book.save(plain)
    with ZipFile(plain) as source, ZipFile(changed, "w", ZIP_DEFLATED, compresslevel=1) as target:
        assert old in source.read(SHEET)
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, part.replace(old, new) if name == SHEET else part)
        target.writestr("extra.bin", extra)
    return changed.getvalue()


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1257"]
)
def test_encodings_and_separators(read, encoding, separator):
    text = 'Sąrašas, 2026; I\r\n\r\nIlgis|Stotelė\r\n"1,5"|„Ąžuolų“\r\n'.replace("|", separator)
    assert read(text.encode(encoding)) == [(4, "„Ąžuolų“", "1,5", "")]


def test_an_untidy_table(read):
    text = (
        "sep=;\n;;;;\nNr.; STOTELE ;;Ilgis (km);Kita;Pastaba;\n"
        '1; A ;; "2" ;x;"one;\ntwo";\n;;;;\n'
        "Nr.; STOTELE ;;Ilgis (km);Kita;Pastaba;\n2;B;;3\n3;;;;\n"
    )
    assert read(text) == [(3, "A", "2", "one;\ntwo"), (6, "B", "3", "")]


def test_a_loose_name_serves_when_there_is_no_other(read):
    assert read("stop;length;kita\nA;1;x") == [(2, "A", "1", "x")]


def test_a_header_alone_is_an_empty_table(read):
    assert read("stop;length\n") == []


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "no header row"),
        ("A;1\nB;2", r"no header row.*stop \(stotelė\)"),
        ("Title\nstop;lenth\nA;1", r"row 2: The header lacks length \(ilgis\).*“lenth”"),
        ("stop;length (m)\nA;1", "lacks length"),
        ("stop;length;pastaaba\nA;1;x", "“pastaaba” looks like a misspelt remark"),
        ("stop;length;ilgis\nA;1;2", "“length”, “ilgis” are the same column"),
        ("stop,length\nA,1,5", "Row 2 has 3 cells, but the header has 2"),
        ("stop,length,remark\nA,1,5,", "Row 2 has 4 cells"),
        ("stop;length;\nA;1;5", "Row 2: “5” stands in a column with no name"),
        ('stop;length\nA;1\nB;"2\nC;3\n', 'row 3: .*opens with "'),
        ("stop;length\nĄ;1\nB".encode() + b"\xe8;2", "line 3 holds a damaged character"),
        ("stop;length\nA\0;1\n", "line 2 holds a damaged character"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500), "is damaged"),
        (bytes(range(256)) * 4, "neither CSV nor XLSX"),
        ("%PDF-1.7\n", "neither CSV nor XLSX"),
        ("<html><table>", "neither CSV nor XLSX"),
        (b"PK\x03\x04 cut short", "damaged, or is not an XLSX"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_refusals_name_the_cause(read, data, message):
    with pytest.raises(BadInput, match=message):
        read(data)


def test_workbook_values_become_plain_text(read):
    midnight = datetime.fromisoformat("2026-12-20T00:00")
    nearly_eight = datetime.fromisoformat("2026-12-20T07:59:59.997")
    book = workbook(
        ["Title"],
        [],
        [None, *HEADER],
        [None, " A_x000D_\nB ", 0.1 + 0.2],
        [None, date(2026, 12, 20), 40],
        [None, midnight, nearly_eight],
    )
    assert read(saved(book, b'ref="A1:C6"', b'ref="A1:A1"')) == [
        (4, "A\nB", "0.3", ""),
        (5, "2026-12-20", "40", ""),
        (6, "2026-12-20 00:00:00", "2026-12-20 08:00:00", ""),
    ]


def test_merged_cells_hold_for_all_that_they_cover(read):
    book = workbook([*HEADER, "remark"], ["A", 1], [None, 2], ["B", 3])
    for area in ("A2:A3", "B4:C4"):
        book.active.merge_cells(area)
    assert read(saved(book)) == [(2, "A", "1", ""), (3, "A", "2", ""), (4, "B", "3", "3")]


@pytest.mark.parametrize(
    ("cell", "value"),
    [(b'"B2"><f>1+1</f><v>2</v>', "2"), (b'"B2" t="str"><f>""</f><v></v>', "")],
)
def test_a_formula_gives_its_stored_value(read, cell, value):
    data = saved(workbook(HEADER, ["A", 7]), b'"B2" t="n"><v>7</v>', cell)
    assert read(data) == [(2, "A", value, "")]


@pytest.mark.parametrize("cell", ["=1+1", "#REF!"])
def test_a_formula_without_a_value_is_not_an_empty_cell(read, cell):
    with pytest.raises(BadInput) as error:
        read(saved(workbook(HEADER, ["A", cell])))
    assert f"Row 2, length “{cell}”: The formula has no stored value" in str(error.value)


def test_every_visible_sheet_is_read(read):
    book = workbook(["Notes"])
    for title in ("One", "Two"):
        page = book.create_sheet(title)
        page.append(HEADER)
        page.append([title, 1])
    assert read(saved(book)) == [(2, "One", "1", ""), (2, "Two", "1", "")]
    book["One"].sheet_state = "hidden"
    assert read(saved(book)) == [(2, "Two", "1", "")]


def test_size_limit(read):
    with pytest.raises(BadInput, match="limit of 10 MB"):
        read(bytes(10_000_001))


def test_unpacked_limit_holds_even_if_the_directory_lies(read):
    data = bytearray(saved(workbook(HEADER), extra=bytes(100_000_001)))
    with pytest.raises(BadInput, match="unpacks past the limit of 100 MB"):
        read(data)
    stated_size = data.rindex(b"PK\x01\x02") + 24
    struct.pack_into("<I", data, stated_size, 10)
    with pytest.raises(BadInput, match="unpacks past the limit of 100 MB"):
        read(data)


def test_row_limit(read):
    text = "stop;length\n" + "A;1\n\n" * 9_999
    assert len(read(text)) == 9_999
    with pytest.raises(BadInput, match="more than 10000 rows"):
        read(text + "A;1\n")


@pytest.mark.parametrize(
    ("count", "message"), [(10_000, "more than 10000 rows"), (400_000, "more cells than")]
)
def test_row_limit_of_a_workbook(read, count, message):
    rows = b"<row><c><v>1</v></c></row>" * count
    with pytest.raises(BadInput, match=message):
        read(saved(workbook(HEADER), b"</sheetData>", rows + b"</sheetData>"))


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_column_limit(read, form):
    row = ["A", "1", *[""] * 98, "x"]
    data = "stop;length\n" + ";".join(row) if form == "csv" else saved(workbook(HEADER, row))
    with pytest.raises(BadInput, match="row 2 has more than 100 columns"):
        read(data)


def test_openpyxl_is_not_imported_until_it_is_needed():
    code = "import sys, budetojas.exchange.imports.warnings_file; print('openpyxl' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
