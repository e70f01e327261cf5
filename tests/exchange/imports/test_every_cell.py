"""No cell is passed over: change any filled one, and the result or the report changes.

Every cell of each file is tried in turn with changes of its own kind, and then with random text.
"""

import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from budetojas.basics.errors import BadInput
from budetojas.basics.user_input import fold
from budetojas.exchange.imports.timetable_file import read_with_notes
from budetojas.exchange.imports.warnings_file import read_list
from budetojas.station.book_files import book_text, read_book

BOOK = read_book(book_text("mokomoji"))

FILES = {
    "warnings, as a track office keeps them": """
        Kelių ruožo įspėjimai;;;Sudaryta 2027-01-04
        Eil. Nr.;Tarpstotis, stotis;Kelias;Pradžia;;Pabaiga;;Greitis kel./prek.;Galioja;;;;Priežastis;Pastabos;Būsena;Telegrama
        ;;;km;m;km;m;;nuo data;nuo laikas;iki data;iki laikas
        1;2;3;4;5;6;7;8;9;10;11;12;13;14;15;16
        1;Mokomoji–Liepynė;II;4;250;6;900;70/40;2027-01-05;09:00;2027-01-15;16:30;Defektas;Švilpti;Galioja;T-17
        2;Mokomoji;3;100;100;100;400;25/15;2027-01-05;10:00;;;Duobė;;;T-18
        3;Liepynė–Anapus;I;20;100;21;200;60/50;2027-01-05;10:00;;;Toli;;;T-19
        4;Eglynė;I;2;100;3;200;60/50;2027-01-05;10:00;;;Senas;;Atšauktas;T-11
        Iš viso;4
        Parengė;Vardenis Pavardenis""",
    "warnings, under headings and by pickets": """
        Kelias;Nuo km;pk;Iki km;pk;Prekinių;Keleivinių;Data;Laikas;Traukinys;Punktas;Sustoti;Tuščių greitis;Užsakovas;Vėžė
        Mokomoji–Beržynė
        nelyginis;91;3;92;5;40;60;2027-01-05;08:00–17:00;2342;14.2;taip;15;Meistras;1520
        Mokomoji–Liepynė
        I;3;3;4;5;40;60;2027-01-05;08:00–17:00;;14.3;ne;;Meistras""",
    "timetable, with a column for each day": """
        Tvarkaraštis galioja nuo 2027-01-04
        Nr.;Traukinys;Stotis;Atvyksta;Išvyksta;Kelias;Pr;An;Tr;Kt;Pn;Št;Sk;Maršrutas;Pastabos
        1;701;Beržynė;8:45;8:50;1;x;x;;;;;;A–B
        2;701;Mokomoji;9:00;9:05;II;x;x;;;;;;A–B;Su dviračiais
        3;702;Mokomoji;10:00;10:05;3;;;;;;x;x;B–A
        Sudarė;Vardenė Pavardenė""",
    "timetable, side by side": """
        Nelyginiai;;;;;;Lyginiai
        Traukinys;Atv.;Išv.;Iš;Dienos;Vagonai;Traukinys;Atv.;Išv.;Iš;Dienos;Vagonai
        701;9:00;9:05;Beržynė;1-5;3;702;9:30;9:35;Ąžuolynė;savaitgaliais;4
        703;11:00;11:05;Beržynė;135;2""",
}  # fmt: skip
GRIDS = {
    name: [line.strip().split(";") for line in text.strip().splitlines()]
    for name, text in FILES.items()
}
CELLS = [
    (name, row, place)
    for name, grid in GRIDS.items()
    for row, cells in enumerate(grid)
    for place, cell in enumerate(cells)
    if cell
]


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    path = tmp_path_factory.mktemp("cells") / "file.csv"

    def read(name, row=None, place=None, text=None):
        grid = [list(cells) for cells in GRIDS[name]]
        if row is not None:
            grid[row][place] = text
        path.write_text("\n".join(";".join(cells) for cells in grid), "utf-8")
        try:
            return (read_list if name.startswith("warnings") else read_with_notes)(path, BOOK)
        except BadInput as refusal:
            assert row is not None, refusal
            return "refused"

    return read


def changes_of(text):
    """Each number by one, and a word more."""
    for number in re.finditer("[0-9]+", text):
        other = f"{int(number[0]) + 1:0{len(number[0])}}"
        yield text[: number.start()] + other + text[number.end() :]
    yield f"{text} kitaip"


@pytest.mark.parametrize("name", FILES)
def test_every_cell_counts(outcome, name):
    good = outcome(name)
    unnoticed = [
        (row + 1, place + 1, text)
        for _name, row, place in (cell for cell in CELLS if cell[0] == name)
        for text in changes_of(GRIDS[name][row][place])
        if outcome(name, row, place, text) == good
    ]
    assert unnoticed == []


@settings(max_examples=300)
@given(st.sampled_from(CELLS), st.text("abčėkmpx0123456789:.,-/ ", min_size=3, max_size=12))
def test_any_other_text_in_any_cell_is_noticed_and_never_crashes(outcome, cell, text):
    name, row, place = cell
    assume(fold(text).strip("0") not in ("", fold(GRIDS[name][row][place]).strip("0")))
    assert outcome(name, row, place, text) != outcome(name)
