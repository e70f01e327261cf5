"""Timetables as offices keep them."""

import itertools
from datetime import date, timedelta

import pytest

from budetojas.basics.errors import BadInput
from budetojas.exchange.imports.timetable_file import read_with_notes
from budetojas.station.book_files import book_text, read_book
from budetojas.station.holidays import is_holiday
from tests.workbooks import Cell, struck, xlsx

BOOK = read_book(book_text("mokomoji"))
HEADER = "Traukinys;Atvyksta;Išvyksta"
MONDAY = date(2027, 2, 15)  # the Tuesday is a public holiday


@pytest.fixture
def read(tmp_path):
    def read_file(contents):
        path = tmp_path / "t.dat"
        if isinstance(contents, dict):
            xlsx(path, contents)
        else:
            path.write_text(contents, "utf-8")
        return read_with_notes(path, BOOK)

    return read_file


def week(timetable, train="701"):
    """The days of one week on which the train calls."""
    days = (MONDAY + timedelta(days=later) for later in range(7))
    return "".join(str(d.isoweekday()) for d in days if train in [c.train for c in timetable.on(d)])


def calls(timetable):
    def clock(offset):
        return offset and str(offset)[:-3]

    return [(c.train, clock(c.arrives), clock(c.departs), c.came, c.went) for c in timetable.calls]


@pytest.mark.parametrize(
    ("columns", "cells", "days"),
    [
        ("Pr;An;Tr;Kt;Pn;Št;Sk", "x;;X;;+;;", "135"),
        ("P;A;T;K;P;Š;S", "0;1;0;0;1;1;0", "256"),
        ("I;II;III;IV;V;VI;VII", "–;–;–;–;–;taip;taip", "67"),
        ("1;2;3;4;5;6;7", "1;2;;;;;7", "127"),
        ("Pr;An;Tr;Kt;Pn;Št;Sk;Šventėmis", "x;x;x;;;;;", "13"),
        ("Darbo dienomis;Savaitgaliais", ";x", "267"),
        ("Važiavimo dienos", "6", "6"),
        ("Dienos", "1-5", "12345"),
        ("Dienos", "darbo dienomis", "1345"),
        ("Dienos", "savaitgaliais", "67"),
        ("Dienos", "poilsio ir švenčių dienomis", "267"),
        ("Dienos", "6, 7 ir švenčių d.", "267"),
        ("Dienos", "1-5, išskyrus šventes", "1345"),
        ("Dienos", "kasdien, išskyrus sekmadienius", "123456"),
        ("Dienos;Nekursuoja", "1-5;2027-02-17, 2027-02-19", "124"),
        ("Dienos;Nekursuoja", "kasdien;2027-02-16 – 2027-02-19", "167"),
        ("Dienos", "darbo dienomis ir šeštadieniais", "13456"),
        ("Pastabos", "6,7", "67"),
        ("Data", "2027-02-18", "4"),
        ("Pastabos", "Tik penktadieniais", "5"),
    ],
)
def test_ways_to_say_the_days(read, columns, cells, days):
    assert week(read(f"{HEADER};{columns}\n701;9:00;9:05;{cells}")[0]) == days


def test_the_holidays_are_those_of_an_independent_list():
    import holidays

    days = [date(2026, 1, 1) + timedelta(days=later) for later in range(4000)]
    listed = holidays.country_holidays("LT")
    assert [day for day in days if is_holiday(day)] == [day for day in days if day in listed]


def test_weekdays_under_a_header_of_two_rows(read):
    text = f"{HEADER};Dienos;;;;;;\n;;;1;2;3;4;5;6;7\n701;9:00;9:05;;;x;x;;;"
    assert week(read(text)[0]) == "34"


def test_titles_headings_and_sheets_give_days_and_dates(read):
    rows = f"{HEADER}\nDarbo dienomis\n701;9:00;9:05\n702;9:00;9:05\nSavaitgaliais\n703;9:00"
    timetable, _notes = read(f"Tvarkaraštis, galioja nuo 2027-02-16 iki 2027-02-20\n{rows}")
    assert [week(timetable, train) for train in ("701", "702", "703")] == ["345", "345", "6"]
    header = HEADER.split(";")
    timetable, _notes = read({"Savaitgalių": [header, [701, "9:00"]], "Kiti": [[702, "9:00"]]})
    assert [week(timetable, train) for train in ("701", "702")] == ["67", "1234567"]


@pytest.mark.parametrize("names", ["Nr.;Traukinys", "Nr.;Numeris", "Eil. Nr.;Nr.", "Nr.;Tr."])
def test_a_serial_number_is_not_the_trains(read, names):
    timetable, notes = read(f"{names};Atvyksta;Išvyksta\n1;701;9:00\n2;703;10:00")
    assert [call.train for call in timetable.calls] == ["701", "703"]
    assert [note.text for note in notes] == ["1 | 2"]


@pytest.mark.parametrize(
    ("title", "days"),
    [
        ("Įsigalioja 2027-02-20", "67"),
        ("Pakeičia tvarkaraštį, galiojusį iki 2027-01-01", "1234567"),
        ("Pastabas teikti iki 2027-01-01", "1234567"),
        ("Mokomosios stoties tvarkaraštis", "1234567"),
    ],
)
def test_only_the_timetables_own_dates_bound_it(read, title, days):
    assert week(read(f"{title}\n{HEADER}\n701;9:00")[0]) == days


def test_a_trains_number_and_days_may_stand_on_its_first_row_alone(read):
    text = f"Stotis;{HEADER};Stovi;Dienos\nBeržynė;701;;8:50;;1-3\nMokomoji;;9:00;;5"
    timetable, _notes = read(text)
    assert (week(timetable), calls(timetable)) == (
        "123",
        [("701", "9:00", "9:05", "Beržynė", None)],
    )


def test_a_stations_name_holds_for_the_rows_below_it(read):
    timetable, _notes = read(
        f"Stotis;{HEADER}\nMokomoji;701;9:00\n;703;9:30\nAnapus;705;9:00\n;707;9:30"
    )
    assert [call.train for call in timetable.calls] == ["701", "703"]


def test_a_train_that_sets_out_before_midnight_calls_here_on_the_next_day(read):
    header = "Traukinys;Dienos;Beržynė;;Mokomoji;\n;;Atv.;Išv.;Atv.;Išv."
    timetable, _notes = read(
        f"{header}\n701;5;23:50;23:55;0:05;0:07\n702;5;0:05;0:07;23:50;23:55\n703;5;9:00;9:05;-;-"
    )
    assert [week(timetable, train) for train in ("701", "702", "703")] == ["6", "5", ""]


@pytest.mark.parametrize(
    ("text", "days"),
    [
        (f"{HEADER};{HEADER}\nDarbo dienomis\n701;9:00;9:05;702;9:30;9:35", "1345"),
        ("Traukinys;Darbo dienomis;;Savaitgaliais;\n;Atv.;Išv.;Atv.;Išv.\n701;;;9:00;9:05", "67"),
        (f"{HEADER}\nNuo 2027-02-01 iki 2027-02-15\n701;9:00\nNuo 2027-02-21\n701;9:10", "17"),
    ],
)
def test_days_and_dates_over_rows_or_columns(read, text, days):
    assert week(read(text)[0]) == days


THROUGH = [("701", "9:00", "9:05", "Beržynė", "Ąžuolynė")]


@pytest.mark.parametrize(
    "contents",
    [
        f"Stotis;{HEADER}\nAnapus;701;;8:20\nBeržynė;701;8:45;8:50\nMokomoji st.;701;9:00;9:05\n"
        "Ąžuolynė;701;9:20;",
        "Traukinys;Beržynė;;Mokomoji;;Ąžuolynė;;Anapus;\n;Atv.;Išv.;Atv.;Išv.;Atv.;Išv.;Atv.;Išv.\n"
        "701;;8:50;9:00;9:05;9:20;9:21;9:50;",
        {
            name: [HEADER.split(";"), [701, *times]]
            for name, times in (
                ("Beržynė", (None, "8:50")),
                ("Mokomoji", ("9:00", "9:05")),
                ("Ąžuolynė", ("9:20", None)),
            )
        },
    ],
    ids=["a row each", "two columns each", "a sheet each"],
)
def test_of_several_stations_ours_is_taken_and_the_neighbours_tell_the_way(read, contents):
    timetable, notes = read(contents)
    assert calls(timetable) == THROUGH
    assert any("8:50" in note.text and "another station" in note.why for note in notes)


@pytest.mark.parametrize(
    "text",
    [
        "Nelyginis traukinys;Atv.;Išv.;Lyginis traukinys;Atv.;Išv.\n701;9:00;9:05;702;9:30;9:35\n"
        ";;;704;;11:00",
        f"Nelyginiai;;;Lyginiai;;\n{HEADER};{HEADER}\n701;9:00;9:05;702;9:30;9:35\n;;;704;;11:00",
        f"{HEADER};;{HEADER}\n701;9:00;9:05;;702;9:30;9:35\n;;;;704;;11:00",
        f"{HEADER};Stotis;Išvyksta;Atvyksta;Traukinys\n701;9:00;9:05;Mokomoji;9:35;9:30;702\n"
        ";;;Mokomoji;11:00;;704",
    ],
)
def test_odd_and_even_side_by_side(read, text):
    assert [call[:3] for call in calls(read(text)[0])] == [
        ("701", "9:00", "9:05"),
        ("702", "9:30", "9:35"),
        ("704", None, "11:00"),
    ]


def test_each_table_side_by_side_has_the_days_written_over_it(read):
    text = f"Darbo dienomis;;;Savaitgaliais;;\n{HEADER};{HEADER}\n701;9:00;9:05;702;9:30;9:35"
    timetable, _notes = read(text)
    assert (week(timetable, "701"), week(timetable, "702")) == ("1345", "67")


def test_numbers_for_times_roman_tracks_and_rows_that_no_longer_hold(read):
    rows = [
        [*HEADER.split(";"), "Kelias", "Pastabos"],
        [701, Cell(9, format="0.00"), 9.1, "IV", "Su dviračiais"],
        [*map(struck, (703, "10:00", "10:05"))],
        [705, "11:00", "11:05", None, "Atšauktas"],
        ["Iš viso", 3],
    ]
    timetable, notes = read({"a": rows})
    assert calls(timetable) == [("701", "9:00", "9:10", None, None)]
    assert timetable.calls[0].track == "4"
    assert [note.text[:7] for note in notes] == ["Su dvir", "703 | 1", "705 | 1", "Iš viso"]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (f"{HEADER};Dienos\n701;9:00;9:05;12.24", "may be a date"),
        (f"{HEADER};Kada\n701;9:00;9:05;1-5", "Kada"),
        (f"{HEADER};Pastabos\n701;9:00;9:05;Nekursuoja per Kalėdas", "Pastabos"),
        (f"{HEADER};Pr;An;Tr;Kt;Pn;Št;Sk\n701;9:00;9:05", "No day is marked"),
        (f"{HEADER};Pr;An;Tr;Kt;Pn;Št;Sk\n701;9:00;9:05;gal", "not a mark"),
        (f"{HEADER}\n701;9:00;9:05\n\n701 nevažiuoja sekmadieniais", "nevažiuoja"),
        (f"Mokslo metų darbo dienomis\n{HEADER}\n701;9:00;9:05", "Mokslo metų"),
        ("Nr.;Atvyksta;Išvyksta\n1;9:00\n2;10:00", "lacks train"),
        (f"Stotis;{HEADER}\nAnapus;701;9:00", "No row is for Mokomoji"),
        (f"Stotis;{HEADER}\nMokomoji;701;9:00\nMokomji;703;9:00", "misspelt"),
        (f"{HEADER};{HEADER};Dienos\n701;9:00;;702;9:30;;6", "“Dienos” may be for one"),
        ("Traukinys;Atv.;Išv.;Atv.;Išv.\n701;9:00;9:05;9:20;9:25", "station"),
        (f"{HEADER}\nSavaitgaliais\n701;9:00\nLyginiai\n702;9:30", "may not reach down to row 5"),
        (f"{HEADER}\nBeržynė\n701;9:00\nĄžuolynė\n701;9:30", "No row is for Mokomoji"),
        (f"Stotis;{HEADER}\nMokomoji;701;9:00\nMokom.;703;9:00", "misspelt"),
        (f"Beržynės stoties tvarkaraštis\n{HEADER}\n701;9:00", "No row is for Mokomoji"),
        ({"Mokomoji": [HEADER.split(";"), [701, "9:00"]], "Anapus": [[703, "9:00"]]}, "station"),
        ({"A": [HEADER.split(";"), [701, "9:00"]], "B": [[701, "9:10"]]}, "other times"),
        ({"Vasara": [HEADER.split(";"), [701, "9:00"]], "Žiema": [[703, "9:00"]]}, "Vasara"),
    ],
    ids=itertools.count(),
)
def test_what_may_matter_and_cannot_be_read_is_refused_by_name(read, text, name):
    with pytest.raises(BadInput, match=name):
        read(text)
