from datetime import UTC, date, datetime

import pytest
from openpyxl import Workbook

from budetojas.basics.errors import BadInput
from budetojas.basics.shipped import shipped
from budetojas.exchange.imports.warnings_file import read_warnings, warning_way
from budetojas.station.book_files import book_text, read_book
from budetojas.traffic.events import LineWarning, MainTrack

BOOK = read_book(book_text("mokomoji"))
CELLS = {
    "section": "Beržynė",
    "track": "II",
    "from_km": "91,5",
    "to_km": "92+036",
    "speed_freight": "25",
    "speed_passenger": "40",
    "starts": "2026-12-20 08:00",
    "ends": "2026-12-21",
    "conditions": "Keičiami pabėgiai",
}
WARNING = LineWarning(
    way=MainTrack.of(BOOK.section("Beržynė"), "II"),
    from_km=91.5,
    to_km=92.036,
    speed_freight=25,
    speed_passenger=40,
    starts=datetime(2026, 12, 20, 6, tzinfo=UTC),
    ends=datetime(2026, 12, 21, 22, tzinfo=UTC),
    conditions="Keičiami pabėgiai",
)


@pytest.fixture
def read(tmp_path):
    """Reads a file with one row for each set of changes to the usual cells."""

    def read_rows(*changes, header=None, book=BOOK):
        rows = [CELLS | change for change in changes]
        lines = [header or ";".join(rows[0]), *(";".join(row.values()) for row in rows)]
        path = tmp_path / "warnings.csv"
        path.write_text("\n".join(lines), encoding="cp1257")
        return read_warnings(path, book)

    return read_rows


def test_the_example_file():
    warnings = read_warnings(shipped("data/examples/warnings.csv"), BOOK)
    assert [(w.way.key, w.from_km, w.to_km, w.speed_freight) for w in warnings] == [
        ("Ąžuolynė/1520/I", 104.2, 105.536, 40),
        ("Beržynė/1520/II", 91.5, 92, 25),
        ("Liepynė/1520/", 3.25, 3.4, 50),
        ("Pušynė/1520/I", 7.8, 7.9, None),
    ]
    assert [w.ends is None for w in warnings] == [False, False, True, False]


@pytest.mark.parametrize(
    "header",
    [
        None,
        "Tarpstotis;Kelias;Nuo km;Iki km;Prekinių greitis;Keleivinių greitis;"
        "Pradžia;Pabaiga;Sąlygos",
        "TARPSTOTIS;Kelio Nr.;Km nuo;Km iki;Greitis prekiniams, km/h;Greitis (keleivinių);"
        "Galioja nuo;Galioja iki;Pastabos",
        "Ruožas;Kelias;Pradžia (km);Pabaiga (km);Prekinių traukinių greitis (km/val.);"
        "Keleivinių [km/h];Nuo;Iki;Važiavimo sąlygos",
    ],
)
def test_header_names(read, header):
    assert read({}, header=header) == [WARNING]


def test_a_workbook_with_numbers_and_dates(tmp_path):
    book = Workbook()
    starts = datetime.fromisoformat("2026-12-20T08:00")
    book.active.append(list(reversed(CELLS)))
    book.active.append(["=1+1", date(2026, 12, 21), starts, 40, 25.0, 92.036, 91.5, 2, "Beržynė"])
    book.active["A2"].data_type = "s"
    book.save(path := tmp_path / "warnings.xlsx")
    assert read_warnings(path, BOOK) == [WARNING.model_copy(update={"conditions": "=1+1"})]


@pytest.mark.parametrize(
    "change",
    [
        {"section": "berzyne"},
        {"section": "Mokomoji–Beržynė"},
        {"section": "Beržynė - MOKOMOJI"},
        {"from_km": "92,036", "to_km": "91,5"},
        {"gauge": "1520 mm", "cause": "-", "requester": "", "red_sign": "ne"},
    ],
)
def test_other_ways_to_say_the_same(read, change):
    assert read(change) == [WARNING]


def test_optional_columns(read):
    [found] = read({"užsakovas": "Kelio meistras", "priežastis": "14,10", "red_sign": "taip"})
    assert (found.requester, found.cause, found.red_sign) == ("Kelio meistras", "14.10", True)


@pytest.mark.parametrize("text", ["=1+1", "-", "A&B  <II> [a]", 'ženklas "C"', "ą" * 500])
def test_conditions_stay_as_typed(read, text):
    assert read({"conditions": text})[0].conditions == text


def test_the_gauge_tells_two_sections_of_one_name_apart(read):
    book = read_book(book_text("kaunas"))
    section = book.section("Jiesia", 1435)
    km = str(section.km[0] if section.km else 5)
    row = {"section": "Kaunas–Jiesia", "track": "", "from_km": km, "to_km": km}
    assert read(row | {"gauge": "1435"}, book=book)[0].way == MainTrack.of(section, "III EU")
    with pytest.raises(BadInput, match="Give the gauge"):
        read(row, book=book)


@pytest.mark.parametrize(
    ("section", "texts", "road"),
    [
        ("Beržynė", ["I", "1", "i", "I kelias", "Nr. 1"], "I"),
        ("Beržynė", ["II", " 2 "], "II"),
        ("Beržynė", ["", "-", "abu", "Abu keliai", "both", "I, II", "1 ir 2"], ""),
        ("Eglynė", ["", "abu", "1", "I"], "I"),
    ],
)
def test_tracks(section, texts, road):
    assert {warning_way(BOOK.section(section), text).road for text in texts} == {road}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"section": "Vilnius"}, "section: Mokomoji has no section to “Vilnius”"),
        ({"section": "Eglynė–Beržynė"}, "no section to “Eglynė–Beržynė”"),
        ({"section": ""}, "section: This cannot be empty"),
        ({"track": "III"}, "track: The section to Beržynė has no main track “III”"),
        ({"track": "-1"}, "no main track “-1”"),
        ({"section": "Eglynė", "from_km": "1", "to_km": "2"}, "no main track “II”"),
        ({"to_km": "100+001"}, "to_km “100+001”: Kilometre 100,001 is not in the section"),
        ({"speed_passenger": "250"}, "speed_passenger: “250” is not a speed"),
        ({"starts": ""}, "starts: This cannot be empty"),
        ({"ends": "2026-12-20 08:00"}, "ends “2026-12-20 08:00”: The end is not after the start"),
        ({"conditions": "ą" * 501}, "Shorten it to 500"),
        ({"cause": "14.12"}, "cause: “14.12” is not a clause"),
        ({"cause": "14,1"}, "may be 14.1 or 14.10"),
        ({"gauge": "1435"}, "gauge “1435”: Mokomoji has no 1435 mm line"),
    ],
)
def test_a_fault_names_its_row_column_value_and_cause(read, change, message):
    with pytest.raises(BadInput) as error:
        read(change)
    _heading, fault = str(error.value).splitlines()
    assert fault.startswith("Row 2, ")
    assert message in fault


def test_a_cause_stored_as_a_number_is_taken_only_where_it_has_one_meaning(tmp_path):
    def read_cause(value):
        workbook = Workbook()
        workbook.active.append([*CELLS, "cause"])
        workbook.active.append([*CELLS.values(), value])
        workbook.save(path := tmp_path / "w.xlsx")
        return read_warnings(path, BOOK)[0].cause

    assert [read_cause(each) for each in (14.2, "14.1", "14.10 p.")] == ["14.2", "14.1", "14.10"]
    with pytest.raises(BadInput, match=r"may be 14\.1 or 14\.10"):
        read_cause(14.10)


def test_one_bad_row_refuses_the_file_and_long_lists_are_cut(read):
    with pytest.raises(BadInput) as error:
        read({}, *[{"from_km": "x", "speed_freight": "0"}] * 13)
    lines = str(error.value).splitlines()
    assert lines[0].startswith("Nothing was taken from warnings.csv")
    assert [line.partition(":")[0] for line in lines[1:3]] == [
        "Row 3, from_km",
        "Row 3, speed_freight",
    ]
    assert lines[21:] == ["And 6 more."]
