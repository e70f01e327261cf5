from struct import pack, unpack_from

import pytest
from xlwt.CompoundDoc import XlsDoc

from budetojas.basics.errors import BadInput
from budetojas.exchange.sheets.formats import read_sheets
from budetojas.exchange.sheets.sheet import Unreadable
from tests.workbooks import struck, xls


def record(code, body=b""):
    return pack("<HH", code, len(body)) + body


START, END = record(0x809, pack("<H", 0x600)), record(0x0A)


@pytest.fixture
def save(tmp_path):
    """A workbook of one sheet with these records, which xlwt would not write."""

    def save_records(*records, first=b""):
        sheet = record(0x85, pack("<I2x", len(START + first + END) + 13) + b"\x01\x00A")
        stream = START + first + sheet + END + START + b"".join(records) + END
        XlsDoc().save(tmp_path / "book", stream)
        return tmp_path / "book"

    return save_records


def formula(index, kind, value=0):
    return record(0x06, pack("<3HBxB3xH", 0, index, 0, kind, value, 0xFFFF))


def drawn(kind, number, text):
    return (
        record(0x5D, pack("<4H", 0x15, 18, kind, number))
        + record(0x1B6, pack("<10xH6x", len(text)))
        + record(0x3C, b"\x01" + text.encode("utf-16-le"))
    )


def test_texts_run_on_from_record_to_record(tmp_path):
    texts = ["a" * 9000, "ž" * 9000, *(f"Nr. {number}" for number in range(2000))]
    rows = [[text] for text in texts] + [[["b" * 9000, struck("c")]]]
    (sheet,) = read_sheets(xls(tmp_path / "book", {"A": rows}), len)
    assert [cells[0] for cells in sheet.rows.values()] == [*texts, "b" * 9000 + "c"]
    assert sheet.partly_struck == {(2003, 0)}


def test_formulas_and_errors(save):
    text = record(0x207, b"\x02\x00\x00ab")
    path = save(
        formula(0, 0), text, formula(1, 3), formula(2, 1, 1), formula(3, 2, 7), first=record(0x1C1)
    )
    cells = read_sheets(path, len)[0].rows[1]
    assert cells == ["ab", "", "True", "#DIV/0!"]
    assert isinstance(cells[3], Unreadable)


def test_a_formula_that_was_never_worked_out_is_not_an_empty_cell(save):
    assert isinstance(read_sheets(save(formula(0, 3)), len)[0].rows[1][0], Unreadable)


def test_comments_text_boxes_and_charts(save):
    chart = START + record(0x203, pack("<3Hd", 0, 0, 0, 1.5)) + END
    note = record(0x1C, pack("<4H", 2, 1, 0, 7))
    (sheet,) = read_sheets(save(drawn(0x19, 7, "atšaukta"), chart, drawn(6, 8, "visi"), note), len)
    assert (sheet.rows, sheet.comments, sheet.text_boxes) == ({}, {(3, 1): "atšaukta"}, ("visi",))


def test_a_password(save):
    with pytest.raises(BadInput, match="protected with a password"):
        read_sheets(save(first=record(0x2F, bytes(6))), len)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("EncryptedPackage", "protected with a password"),
        ("WordDocument", "is a Word or Writer document"),
        ("Book", "Excel 95 or older"),
        ("Pictures", "is damaged, or is not"),
    ],
)
def test_other_office_files(save, name, message):
    data = bytearray((path := save()).read_bytes())
    entry = data.index("Workbook".encode("utf-16-le"))
    data[entry : entry + 66] = pack("<64sH", name.encode("utf-16-le"), 2 * len(name) + 2)
    path.write_bytes(data)
    with pytest.raises(BadInput, match=message):
        read_sheets(path, len)


def test_a_chain_of_sectors_that_runs_in_a_circle(save):
    data = bytearray((path := save()).read_bytes())
    (directory,), (table,) = unpack_from("<i", data, 48), unpack_from("<i", data, 76)
    place = 512 * (table + 1) + 4 * directory
    data[place : place + 4] = pack("<i", directory)
    path.write_bytes(data)
    with pytest.raises(BadInput, match="is damaged"):
        read_sheets(path, len)
