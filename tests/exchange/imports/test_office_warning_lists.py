"""Lists of warnings as offices keep them. Each layout must give the same plain warning."""

import itertools
from datetime import UTC, date, datetime, time

import pytest

from budetojas.basics.errors import BadInput
from budetojas.exchange.imports.warnings_file import read_list
from budetojas.station.book_files import book_text, read_book
from budetojas.traffic.warning_words import place_name
from tests.workbooks import WRITERS, Cell, Hidden, struck, xlsx

BOOK = read_book(book_text("mokomoji"))
PARTS = {
    "place": ("Tarpstotis;Kelias", "Mokomoji–Liepynė;II"),
    "km": ("Nuo km;Iki km", "4,25;6,9"),
    "speed": ("Prekinių greitis;Keleivinių greitis", "40;70"),
    "time": ("Pradžia;Pabaiga", "2027-01-05 09:00;2027-01-05 16:30"),
    "words": ("Sąlygos", "Valomas balastas"),
}
HEADER, ROW = (";".join(part[line] for part in PARTS.values()) for line in (0, 1))
OTHER = ROW.replace("Mokomoji–Liepynė;II", "Eglynė;")
PLAIN = (
    *("Liepynė", "II", 4.25, 6.9, 40, 70),
    *(datetime(2027, 1, 5, 7, tzinfo=UTC), datetime(2027, 1, 5, 14, 30, tzinfo=UTC)),
    "Valomas balastas",
)


def plain(w):
    track = w.track or (w.way.road if w.way else "")
    speeds = w.speed_freight, w.speed_passenger
    return place_name(w), track, w.from_km, w.to_km, *speeds, w.starts, w.ends, w.conditions


def text_of(**changes):
    parts = (PARTS | {key: tuple(text.split("\n")) for key, text in changes.items()}).values()
    return "\n".join(";".join(part[line] for part in parts if part[0]) for line in (0, 1))


def report(found):
    return "\n".join(f"{note.why}: {note.where}: {note.text}" for note in found.notes)


@pytest.fixture
def read(tmp_path):
    def read_text(text, book=BOOK):
        (path := tmp_path / "list.csv").write_text(text, "utf-8")
        return read_list(path, book)

    return read_text


@pytest.fixture(params=WRITERS)
def read_book_of(request, tmp_path):
    return lambda sheets: read_list(request.param(tmp_path / "list.dat", sheets), BOOK)


@pytest.mark.parametrize(
    "change",
    [
        {"place": "Tarpstotis;Kelias\nMokomoji st. – Liepynė st.;2 kelias"},
        {"place": "Tarpstotis;Kelias\nMokomosios–Liepynės tarpstotis;II pagr."},
        {"place": "Tarpstotis (stotis);Kelias\nLiepynė;lyginis"},
        {"place": "Tarpstotis;Kryptis\nLiepynė;lyginė"},
        {"place": "Nuo stoties;Iki stoties;Kelias\nLiepynė;Mokomoji;II (lyg.)"},
        {"place": "Tarpstotis;Stotis;Kelias\nLiepynė;;II"},
        {"place": "Tarpstotis\nTarpst. Mokomoji–Liepynė, II kelias"},
        {"place": "Tarpstotis;Kelias\nLiepynė;link Mokomosios"},
        {"km": "Nuo km;Nuo m;Iki km;Iki m\n4;250;6;900"},
        {"km": "Km\n4,25-6,9", "time": "Nuo;Iki\n2027-01-05 09:00;2027-01-05 16:30"},
        {"km": "Pradžia (km);Pradžia (m);Pabaiga (km);Pabaiga (m)\n4;250;6;900"},
        {"km": "Nuo km;m;Iki km;m\n4;250;6;900"},
        {"km": "Nuo;Iki\n4 km 250 m;6+900"},
        {"km": "Kilometrai\n4+250 – 6+900"},
        {"speed": "Greitis (kel./prek.)\n70/40"},
        {"speed": "Leistinas greitis prek./kel., km/h\n40 / 70 km/h"},
        {"speed": "Greitis\nkel. 70, prek. 40"},
        {
            "time": "Nuo (data);Nuo (laikas);Iki (data);Iki (laikas)\n2027-01-05;9.00;2027-01-05;16:30"
        },
        {"time": "Pradžia;Laikas;Pabaiga;Laikas\n2027-01-05 00:00:00;09:00;;16:30"},
        {"time": "Data;Nuo;Iki\n2027.01.05;09:00;16:30"},
        {"time": "Data;Laikas\n2027-01-05;09:00–16:30"},
        {"time": "Galiojimas\nnuo 2027-01-05 09:00 iki 2027-01-05 16:30"},
        {"words": "Priežastis;Būsena\nValomas balastas;Galioja"},
        {"words": "Darbų pobūdis;Atšauktas\nValomas balastas;ne"},
    ],
    ids=lambda change: ascii(list(change.values()))[:50],
)
def test_other_columns_for_the_same(read, change):
    found = read(text_of(**change))
    assert ([plain(each) for each in found.warnings], found.notes) == ([PLAIN], [])


TWO_ROWS = (
    "Tarpstotis;Kelias;Vieta, km;;Greitis, km/h;;Galioja;;Sąlygos\n;;nuo;iki;prek.;kel.;nuo;iki;"
)
THREE_ROWS = (
    "Tarpstotis;Kelias;Vieta;;;;Greitis;;Galiojimo;;Sąlygos\n"
    ";;pradžia;;pabaiga;;prekinių;keleivinių;pradžia;pabaiga;\n;;km;m;km;m;;;;;"
)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (f"{TWO_ROWS}\n{ROW}", ""),
        (f"{TWO_ROWS}\n{ROW}\n{TWO_ROWS}\n", ""),
        (f"{THREE_ROWS}\n{ROW.replace('4,25;6,9', '4;250;6;900')}", ""),
        (f"Sausio sąrašas\n{TWO_ROWS}\n1;2;3;4;5;6;7;8;9\n{ROW}", "Row 4: 1 | 2 | 3"),
        (f"{HEADER}\n{ROW}\nIš viso:;;1\n", "Iš viso: | 1"),
        (f"{HEADER}\n{ROW}\n\nParengė;;;;;;2027-01-04;;Vardenis\n;;;;;;;;(parašas)", "Vardenis"),
        (f"{HEADER}\n{ROW}\nKelio meistras;;;Vardenis Pavardenis", "Kelio meistras"),
        (f"Eil. Nr.;{HEADER};Gauta\n1;{ROW};2027-01-04 15:00", "“Gauta”: 2027-01-04 15:00"),
        (f"{HEADER};# Pratęsta iki\n{ROW};2027-02-01", "2027-02-01"),
        (f"{HEADER}\n{ROW}\nLiepynė–Anapus;I;20;21;40;70;2027-01-05;;x", "Row 3: Liepynė–Anapus"),
        (f"{HEADER}\n{ROW}\nAnapus st.;7;;;;;vakar;;x", "do not reach there: Row 3"),
        (f"{HEADER};Būsena\n{ROW};\n{OTHER};Atšauktas", "cancelled: Row 3: Eglynė"),
        (f"{HEADER};Pastabos\n{ROW};\n{OTHER};Panaikinta 2027-01-02", "cancelled: Row 3"),
        (f"{HEADER}\n{ROW}\nAtšaukti įspėjimai\n{OTHER}", "cancelled: Row 4: Eglynė"),
        (f"{HEADER[11:]}\nMokomoji–Liepynė\n{ROW.partition(';')[2]}", "heading of its rows: Row 2"),
        (f"{HEADER};Pastabos\n{ROW};\n{OTHER};Atšaukta 2027-01-02 tel. Nr. 15", "cancelled: Row 3"),
        (f"Stotis;{HEADER}\n;{ROW}\nLiepynė;Liepynė–Anapus;I;20;21;40;;2027-01-05", "do not reach"),
        (f"#;{HEADER}\n#1;{ROW}", "#1"),
        (f"{HEADER};Nustatytas greitis\n{ROW};120", "Nustatytas greitis: 120"),
        (f"{HEADER}\n{ROW}\nN. Anapus–Toli;I;20;21;40;70;2027-01-05;;x", "Row 3: N. Anapus"),
        (f"{HEADER}\n{ROW}\nNuimti apribojimai\n{OTHER}", "cancelled: Row 4: Eglynė"),
    ],
    ids=itertools.count(),
)
def test_what_stands_around_the_row_is_named(read, text, named):
    found = read(text)
    assert [plain(each) for each in found.warnings] == [PLAIN]
    assert named in report(found) and bool(named) == bool(found.notes)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (f"{HEADER};Pratęsta iki\n{ROW};2027-02-01", "Pratęsta iki"),
        (f"{HEADER};Nežinia kas\n{ROW};15", "Nežinia kas"),
        (f"{HEADER};Žyma\n{ROW};atšaukta", "Žyma"),
        (f"{HEADER};Būsena\n{ROW};Svarstomas", "Būsena"),
        (f"{HEADER}\n{ROW}\n\n* Tuštiems vagonams 15 km/h", "Tuštiems vagonams"),
        (f"{HEADER}\n{ROW}\n;;;;;;;;ir uždaryta pervaža", "Row 3"),
        (f"{HEADER}\n{ROW}\nEglynė;;;;;;;;Sustoti", "Row 3"),
        (f"Laikas nurodytas UTC\n{HEADER}\n{ROW}", "UTC"),
        (f"{OTHER}\n{HEADER}\n{ROW}", "Row 1.*fits no header"),
        (f"{HEADER}\n{ROW}\n{OTHER.replace('Eglynė', '')}", "Row 3, Tarpstotis"),
        (f"Mokomosios stotis\n{HEADER}\n{ROW}\n{OTHER.replace('Eglynė', '')}", "Row 4, Tarpstotis"),
        (text_of(speed="Greitis\n70/40"), "two speeds"),
        (text_of(speed="Prekinių greitis;Keleivinių greitis\n70/40;"), "two speeds"),
        (text_of(km="Nuo km;Nuo m;Iki km;Iki m\n4,2;250;6;900"), "Nuo km.*fraction"),
        (text_of(km="Nuo km;Iki km\n4 km 11 pk;6"), "10 pickets"),
        (text_of(time="Pradžia;Pabaiga\n2027-01-05 09:00;01.24"), "Pabaiga"),
        (text_of(place="Tarpstotis;Kelias\nMokomji–Liepynė;II"), "misspelt Mokomoji"),
        (text_of(place="Tarpstotis;Kelias\nStotelė–Liepynė;II"), "may lie in one"),
        (text_of(place="Tarpstotis;Kelias\nMokomoji;9"), "no track “9”"),
        *(
            (text_of(place=f"Tarpstotis;Kelias\n{place};II"), "Row 2, Tarpstotis")
            for place in (
                "Mok.–Liep.",
                "MKM–LPN",
                "Мокомойи–Лепине",
                "Mokomosios st. parkas",
                "-//-",
            )
        ),
        (text_of(km="Km;Ilgis, m\n4+250;800"), "Ilgis.*which way"),
        (text_of(words="Pastabos\nPratęsta iki 2027-02-01"), "warning's end"),
        (text_of(words="Pastabos\nAtšauktas 01-04"), "warning's end"),
        (f"{HEADER};Greitis nuo ryto\n{ROW};15", "another speed"),
        (f"{HEADER};Apribotas greitis\n{ROW};15", "another speed"),
        (f"{HEADER}\n{ROW}\nProjektas\n{OTHER}", "Projektas"),
    ],
    ids=itertools.count(),
)
def test_what_may_matter_and_cannot_be_read_is_refused_by_name(read, text, name):
    with pytest.raises(BadInput, match=name):
        read(text)


def test_all_the_words_reach_the_driver(read):
    words = "Priežastis;Sąlygos;Pastabos;Tuščių vagonų greitis\nDefektas;Dirba žmonės;Švilpti;15"
    (found,) = read(text_of(words=words)).warnings
    assert found.conditions == "Defektas; Dirba žmonės; Švilpti; Tuščių vagonų greitis: 15"


@pytest.mark.parametrize("remark", ["Panaikintas šviesoforas", "Negalioja 2027-01-01"])
def test_a_remark_that_only_starts_like_a_cancellation_is_a_remark(read, remark):
    assert plain(*read(text_of(words=f"Pastabos\n{remark}")).warnings) == (*PLAIN[:-1], remark)


def test_of_the_lines_speed_and_the_reduced_one_the_reduced_one_holds(read):
    (found,) = read(text_of(speed="Leistinas greitis;Apribotas greitis\n120;40")).warnings
    assert (found.speed_freight, found.speed_passenger, found.conditions) == (40, 40, PLAIN[-1])


def test_headings_and_dittos_give_tracks_and_stations(read):
    header, row = HEADER.replace(";Kelias", ""), ROW.partition(";II;")[2]
    lines = [header, "I kelias", f"Liepynė;{row}", "Lyginė kryptis", f"-//-;{row}", "Stotyse"]
    found = read("\n".join([*lines, f"Liepynė;{row.replace('4,25;6,9', '10,8;11')}"]))
    places = [("Liepynė", "I"), ("Liepynė", "II"), ("Liepynė st.", "")]
    assert [plain(each)[:2] for each in found.warnings] == places


def test_a_cancellation_with_a_later_date_is_an_end(read):
    (found,) = read(text_of(words="Atšaukimo data\n2027-01-05 12:00")).warnings
    assert found.ends == datetime(2027, 1, 5, 10, tzinfo=UTC)


@pytest.mark.parametrize(
    "km",
    [
        "Nuo km;Iki km\n5 km 3 pk;7 km 10 pk",
        "Nuo km;Nuo pk;Iki km;Iki pk\n5;3;7;10",
        "Nuo (km, pk);Iki (km, pk)\n5,3;7,10",
    ],
)
@pytest.mark.parametrize(
    ("pickets", "span"), [("ordinal", (4.2, 7)), ("from-post", (5.2, 8)), (None, (4.2, 8))]
)
def test_pickets_go_by_the_book_or_cover_both_conventions(read, km, pickets, span):
    found = read(text_of(km=km), BOOK.model_copy(update={"pickets": pickets}))
    (warning,) = found.warnings
    assert (warning.from_km, warning.to_km) == span
    assert warning.conditions.endswith("5 km 3 pk – 7 km 10 pk")
    assert ("both conventions" in report(found)) == (pickets is None)


@pytest.mark.parametrize(
    ("place", "km", "places"),
    [
        ("Tarpstotis;Kelias\nMokomoji;II, IV", "100;100,4", [("Mokomoji", "2"), ("Mokomoji", "4")]),
        ("Tarpstotis\nMokomosios st., 3 kelias", "100;100,4", [("Mokomoji", "3")]),
        ("Tarpstotis\nMokomosios st. lyginis iešmynas", ";", [("Mokomoji", "")]),
        ("Stotis;Kelias\nMokomosios;iešmas Nr. 7", ";", [("Mokomoji", "")]),
        ("Tarpstotis / stotis;Kelias\nLiepynė;2", "10,7;11", [("Liepynė st.", "2")]),
        ("Tarpstotis;Kelias\nLiepynės st.;2", "10,7;11", [("Liepynė st.", "2")]),
        ("Tarpstotis;Kelias\nLiepynė;2", "10,7;11", [("Liepynė", "II")]),
        ("Tarpstotis;Kelias\nUosinė–Klevynė;nelyginis", "15;16", [("Klevynė", "I")]),
    ],
)
def test_stations_are_told_from_sections(read, place, km, places):
    found = read(text_of(place=place, km=f"Nuo km;Iki km\n{km}"))
    assert [plain(each)[:2] for each in found.warnings] == places


def test_a_row_for_some_trains_needs_no_place(read):
    text = text_of(place="Tarpstotis;Traukinio Nr.\n;2341, 2343", km="Nuo km;Iki km\n;")
    assert [(w.train, w.way) for w in read(text).warnings] == [("2341", None), ("2343", None)]


def test_two_tables_on_one_sheet_each_have_their_header(read):
    second = "Stotis;Kelias;Km nuo;Km iki;Greitis;Nuo;Iki\nMokomoji;3;100;100,2;15;2027-01-05;"
    found = read(f"{HEADER}\n{ROW}\n\nStotyse\n{second}")
    assert [plain(each)[:2] for each in found.warnings] == [("Liepynė", "II"), ("Mokomoji", "3")]


def cells(line):
    return [cell or None for cell in line.split(";")]


def test_every_visible_sheet_is_read_with_or_without_a_header(read_book_of):
    found = read_book_of(
        {
            "Pirmas": [cells(HEADER), cells(ROW)],
            "Tęsinys": [cells(OTHER)],
            "Pušynė": [cells(HEADER)[2:], cells(ROW)[2:]],
            "Atšaukti": [cells(HEADER), cells(OTHER.replace("Eglynė", "Rytinė"))],
            "Paaiškinimai": [["Greitis rašomas taip: 40 km/h"]],
            "Senas": Hidden([cells(HEADER), cells(OTHER.replace("Eglynė", "Vakarinė"))]),
        }
    )
    assert [place_name(each) for each in found.warnings] == ["Liepynė", "Eglynė", "Pušynė"]
    assert [place_name(each) for each in found.cancelled] == ["Rytinė"]
    assert "hidden: Sheet “Senas”" in report(found) and "Paaiškinimai" in report(found)


def test_a_sheet_of_rows_in_another_layout_is_refused(read_book_of):
    shifted = [None, None, None, None, *cells(OTHER)]
    with pytest.raises(BadInput, match=r"Sheet “Dar”, row 1.*fits no header"):
        read_book_of({"Pirmas": [cells(HEADER), cells(ROW)], "Dar": [shifted]})


def test_a_struck_row_is_cancelled_and_a_struck_value_is_in_doubt(read_book_of):
    found = read_book_of({"a": [cells(HEADER), cells(ROW), [*map(struck, cells(OTHER))]]})
    assert (len(found.warnings), len(found.cancelled)) == (1, 1)
    assert "struck through: Row 3: Eglynė" in report(found)
    for cell in (struck("40"), Cell([struck("40"), " 25"])):
        with pytest.raises(BadInput, match=r"Prekinių greitis “40.*struck through"):
            read_book_of({"a": [cells(HEADER), [*cells(ROW)[:4], cell, *cells(ROW)[5:]]]})


def test_merged_headers_and_cells_of_dates_and_times(read_book_of):
    def tall(name):
        return Cell(name, down=2)

    top = [tall("Tarpstotis"), tall("Kelias"), tall("Nuo km"), tall("Iki km")]
    for name in ("Greitis", "Pradžia", "Pabaiga"):
        top += [Cell(name, across=2), None]
    lower = [*[None] * 4, "prekinių", "keleivinių", "data", "laikas", "data", "laikas"]
    day = date(2027, 1, 5)
    row = ["Liepynė", 2, 4.25, 6.9, 40, 70, day, time(9), day, Cell(16.3, format="0.00")]
    rows = [[Cell("Įspėjimai", across=11)], [*top, tall("Sąlygos")], lower, [*row, PLAIN[-1]]]
    found = read_book_of({"a": [*rows, [Cell("Parengė Vardenis", across=11)]]})
    assert [plain(each) for each in found.warnings] == [PLAIN]


def test_a_comment_is_named_or_refused(tmp_path):
    def read(comment):
        row = [Cell("Liepynė", comment=comment), *cells(ROW)[1:]]
        return read_list(xlsx(tmp_path / "c.xlsx", {"a": [cells(HEADER), row]}), BOOK)

    assert "Row 2, a comment: Skambino meistras" in report(read("Skambino meistras"))
    with pytest.raises(BadInput, match="a comment, “Nuo ryto 15 km/h”"):
        read("Nuo ryto 15 km/h")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("Pastabos\nkasdien", "warning's end"),
        ("Dienos\nDarbo dienomis", "warning's end"),
        ("Pastabos\nDarbai iki sausio 31 d.", "warning's end"),
        ("Sąlygos\nGalios iki 2027.02.01", "warning's end"),
        ("Pastabos\nPratęsta neribotam laikui", "warning's end"),
        ("Pastabos\nPrailginta", "warning's end"),
        ("Pastabos\n3 dienas", "warning's end"),
        ("Pastabos\npo darbų 60 km/h", "warning's end"),
        ("Pastabos\nDarbai iki 18 val.", "warning's end"),
        ("Pastabos\nGalioja, kol bus baigti darbai", "warning's end"),
        ("Pastabos\nTaip pat tarpstotyje Mokomoji–Eglynė", "another place"),
        ("Pastabos\nRuožas pailgintas iki 9 km", "another place"),
        ("Pastabos\nabiem keliais", "more tracks"),
        ("Pastabos\ntaip pat nelyginiame", "more tracks"),
        ("Pastabos\nir I", "more tracks"),
        ("Pastabos\nGalioja ir I keliui", "more tracks"),
        ("Pastabos\nNe greičiau kaip 10 km/h", "another speed"),
    ],
)
def test_a_remark_that_says_more_than_the_columns_is_refused(read, words, cause):
    with pytest.raises(BadInput, match=cause):
        read(text_of(words=words))


@pytest.mark.parametrize(
    "remark", ["Darbai I kelyje", "Tuštiems vagonams 15 km/h", "Darbai iki sausio 5 d.", "40 km/h"]
)
def test_a_remark_that_agrees_with_the_columns_is_a_remark(read, remark):
    assert plain(*read(text_of(words=f"Pastabos\n{remark}")).warnings) == (*PLAIN[:-1], remark)


def test_points_in_a_remark_do_not_hide_behind_one_track(read):
    place, words = "Stotis;Kelias\nMokomoji;3", "Pastabos\nTaip pat iešmai Nr. 5, 7"
    with pytest.raises(BadInput, match="another place"):
        read(text_of(place=place, km="Nuo km;Iki km\n;", words=words))


def test_a_remark_that_may_bear_on_place_or_time_is_named(read):
    assert "Kept as words" in report(read(text_of(words="Pastabos\nGal dar parai")))
    assert report(read(text_of())) == ""


def test_a_gauge_is_read_from_a_title_and_never_passed_over(read):
    book = read_book(book_text("kazlu-ruda"))
    table = text_of(place="Tarpstotis\nKazlų Rūda–Vinčai", km="Nuo km;Iki km\n4;5")
    (titled,) = read(f"1435 mm vėžės įspėjimai\n{table}", book).warnings
    assert (titled.way.neighbour, titled.way.gauge) == ("Marijampolė", 1435)
    assert "Read as 1520 mm" in report(read(table, book))
    with pytest.raises(BadInput, match="speaks of a gauge"):
        read(table.replace("Valomas balastas", "1435 mm vėžė"), book)


@pytest.mark.parametrize("place", ["Stotyje", "Mūsų stotyje", "Stoties keliuose"])
def test_a_station_with_no_name_is_not_taken_for_a_distant_one(read, place):
    with pytest.raises(BadInput, match="Which station"):
        read(text_of(place=f"Tarpstotis;Kelias\n{place};2"))
