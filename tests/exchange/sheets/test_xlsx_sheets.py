import tracemalloc

import pytest

from budetojas.basics.errors import BadInput
from budetojas.exchange.sheets.formats import read_sheets
from budetojas.exchange.sheets.sheet import Unreadable
from budetojas.exchange.sheets.xlsx_sheets import read_xlsx
from tests.workbooks import Hidden, parts_of, struck, xlsx, zipped

SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def read(tmp_path):
    """A sheet of these rows, with some parts replaced. Style 1 is struck through."""

    def read_rows(rows, more=None):
        parts = parts_of(xlsx(tmp_path / "book", {"A": [[struck("a")]]}))
        parts[SHEET] = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
        return read_sheets(zipped(tmp_path / "book", parts | (more or {})), len)[0]

    return read_rows


def test_formulas_and_errors(read):
    cells = read(
        '<row><c><f>1+1</f><v>2</v></c><c t="str"><f>""</f><v/></c>'
        '<c><f>A1</f></c><c t="e"><v>#REF!</v></c></row>'
    ).rows[1]
    assert cells == ["2", "", "=A1", "#REF!"]
    assert [isinstance(cell, Unreadable) for cell in cells] == [False, False, True, True]


def test_only_a_run_without_a_font_takes_the_cells(read):
    texts = (
        '<sst><si><r><t>40</t></r><r><rPr><strike val="0"/></rPr><t>25</t></r></si>'
        "<si><r><t>a_x000D_</t></r><r><rPr><strike/></rPr><t>b</t></r><rPh><t>c</t></rPh></si></sst>"
    )
    cells = "".join(f'<c t="s" s="{s}"><v>{n}</v></c>' for s in (0, 1) for n in (0, 1))
    sheet = read(f"<row>{cells}</row>", {"xl/sharedStrings.xml": texts})
    assert sheet.rows == {1: ["4025", "a\nb", "4025", "a\nb"]}
    assert (sheet.struck, sheet.partly_struck) == ({1: {3}}, {(1, 1), (1, 2)})


def test_text_boxes_and_threads(read):
    links = "".join(
        f'<Relationship Id="{kind}" Type="x/{kind}" Target="../{kind}.xml"/>'
        for kind in ("threadedComment", "drawing", "comments")
    )
    said = '<threadedComment ref="B3"><text>{}</text></threadedComment>'
    sheet = read(
        "",
        {
            "xl/worksheets/_rels/sheet1.xml.rels": f"<Relationships>{links}</Relationships>",
            "xl/drawing.xml": "<wsDr><sp><txBody><p><r><t>Ne</t></r><r><t>galioja</t></r></p>"
            "<p><r><t>visi</t></r></p></txBody></sp><sp><txBody><p/></txBody></sp></wsDr>",
            "xl/comments.xml": '<a><comment ref="B3"><text><t>Stand-in</t></text></comment></a>',
            "xl/threadedComment.xml": f"<a>{said.format('Ar galioja?')}{said.format('Ne')}</a>",
        },
    )
    assert sheet.text_boxes == ("Negalioja\nvisi",)
    assert sheet.comments == {(3, 1): "Ar galioja?\nNe"}


def test_a_hidden_sheet_may_be_damaged_and_read_xlsx_leaves_it_out(tmp_path):
    parts = parts_of(xlsx(tmp_path / "book", {"A": [["a"]], "B": Hidden([["b"]])}))
    path = zipped(tmp_path / "book", parts | {"xl/worksheets/sheet2.xml": "<worksheet><"})
    assert [sheet.title for sheet in read_sheets(path, len)] == ["A", "B"]
    assert [sheet.title for sheet in read_xlsx(path.read_bytes(), "book")] == ["A"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (f'<row><c t="str"><v>{"x" * 131_073}</v></c></row>', "row 1: a cell has more than"),
        (f'<row a="{"x" * 2_000_000}"/>', "is damaged"),
        ("<a>" * 101 + "</a>" * 101, "is damaged"),
        ("".join(f"<a{number}/>" for number in range(5001)), "is damaged"),
        ("<row><c><v>1</v></c>", "is damaged"),
    ],
    ids=["cell", "attribute", "depth", "names", "unclosed"],
)
def test_refusals(read, rows, message):
    with pytest.raises(BadInput, match=message):
        read(rows)


def test_a_height_on_every_row_takes_no_memory(tmp_path):
    parts = parts_of(xlsx(tmp_path / "book", {"A": [["a"]]}))
    rows = "".join(f'<row r="{row}" ht="20" customHeight="1"/>' for row in range(2, 30_000))
    parts[SHEET] = parts[SHEET].replace("</sheetData>", f"{rows}</sheetData>")
    data = zipped(tmp_path / "book", parts).read_bytes()
    tracemalloc.start()
    try:
        assert read_xlsx(data, "book")[0].rows == {1: ["a"]}
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()
