import pytest

from budetojas.basics.errors import BadInput
from budetojas.exchange.sheets.formats import read_sheets
from budetojas.exchange.sheets.sheet import Unreadable
from tests.workbooks import ods_of_xml


@pytest.fixture
def read(tmp_path):
    def read_table(*contents, styles=""):
        table = f'<table:table table:name="A">{"".join(contents)}</table:table>'
        return read_sheets(ods_of_xml(tmp_path / "book", table, styles), len)[0]

    return read_table


def row(*cells, more="", times=1):
    start = f'<table:table-row table:number-rows-repeated="{times}" {more}>'
    return f"{start}{''.join(cells)}</table:table-row>"


def cell(text=None, more="", times=1, before=""):
    start = f'<table:table-cell table:number-columns-repeated="{times}" {more}>{before}'
    return start + ("" if text is None else f"<text:p>{text}</text:p>") + "</table:table-cell>"


def test_repeats(read):
    sheet = read(
        row(cell(times=2), cell("a", times=2), cell(times=16_000), times=2),
        row(cell(times=16_384), times=1_000_000),
        f"<table:table-row-group>{row(cell('b'))}</table:table-row-group>",
    )
    assert sheet.rows == {1: ["", "", "a", "a"], 2: ["", "", "a", "a"], 1_000_003: ["b"]}


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        (row(cell("a"), times=10**9), "more than 10000 rows"),
        (row(cell("a", times=10**9)), "more than 100 columns"),
        (row(cell('a<text:s text:c="1000000000"/>')), "a cell has more than"),
        (row(cell("a" * 10_000, times=100), times=10_000), "more than can be read at once"),
    ],
    ids=["rows", "columns", "spaces", "text"],
)
def test_repeats_past_a_limit(read, contents, message):
    with pytest.raises(BadInput, match=message):
        read(contents)


def test_spaces_and_links(read):
    text = 'a <text:s text:c="2"/><text:a>b</text:a><text:tab/>c<text:line-break/>d'
    assert read(row(cell(text))).rows == {1: ["a   b\tc\nd"]}


def test_formulas_and_errors(read):
    formula = 'table:formula="of:=1/0"'
    stored = f'{formula} office:value-type="float" office:value="2"'
    cells = [cell("2,0", stored), cell("", formula), cell(None, formula), cell("#DIV/0!", stored)]
    texts = read(row(*cells)).rows[1]
    assert texts == ["2", "", "=1/0", "#DIV/0!"]
    assert [isinstance(text, Unreadable) for text in texts] == [False, False, True, True]


def test_a_style_comes_from_the_cell_then_the_row_then_the_column(read):
    default = 'table:default-cell-style-name="{}"'.format
    sheet = read(
        f"<table:table-column/><table:table-column {default('heir')}/>",
        row(cell("a", times=3)),
        row(cell("a"), cell("b", 'table:style-name="Default"'), more=default("struck")),
        styles='<style:style style:name="heir" style:family="table-cell" '
        'style:parent-style-name="struck"/>',
    )
    assert sheet.struck == {1: {1}, 2: {0}}


def test_shapes_are_not_part_of_a_cell(read):
    box = "<draw:frame><draw:text-box><text:p>{}</text:p></draw:text-box></draw:frame>".format
    sheet = read(f"<table:shapes>{box('one')}</table:shapes>", row(cell("a", before=box("two"))))
    assert (sheet.rows, sheet.text_boxes) == ({1: ["a"]}, ("one", "two"))
