"""What a book takes from the register."""

from datetime import date

import pytest

from budetojas.basics.errors import BadInput
from budetojas.exchange.rinf.book import draft_book
from budetojas.exchange.rinf.file import read_register
from budetojas.station.book_files import read_book
from tests.registers import SAMPLE, point, register, road, siding, stretch, track

ENDED = 'ValidityDateStart="2015-01-01" ValidityDateEnd="2024-04-30"'
COMING = 'ValidityDateStart="2024-05-02"'


@pytest.fixture
def draft(tmp_path):
    def read(text, station="A"):
        path = tmp_path / "rinf.xml"
        path.write_text(text, "utf-8")
        book, notes = draft_book(read_register(path, date(2024, 5, 1)), station)
        return read_book(book), " ".join(notes)

    return read


def with_tracks(*tracks):
    return register(point("A", 0, *tracks), point("B", 9), stretch("A", "B", 9))


def test_a_section_runs_past_a_halt_with_the_kilometres_of_its_own_line(draft):
    book, notes = draft(SAMPLE, "zalioji giria")
    broad, standard = book.sections
    assert (broad.to, broad.km, broad.roads) == ("Siline", (20.5, 10), ("II", "I"))
    assert (broad.line, broad.electrified, standard.electrified) == ("double", True, False)
    assert (standard.gauge, standard.km, standard.roads) == (1435, (0, 3), ("II EU",))
    assert "state border" in notes
    assert draft(SAMPLE, "Siline")[0].sections[0].roads == ("I", "II")


def test_all_that_the_register_lacks_is_an_example(draft):
    book, _notes = draft(SAMPLE, "zalioji giria")
    lacking = {"to", "genitive", "leaving", "running_time", "centralised"}
    assert book.examples == ("name", "genitive")
    assert set(book.sections[0].examples) == lacking | {"block", "key_token"}
    assert set(book.sections[1].examples) == lacking | {"border"}
    assert [(t.name, t.gauge, t.siding, t.length, t.examples) for t in book.tracks] == [
        ("I", 1520, False, None, ("exit_signal",)),
        ("2", 1520, False, None, ("exit_signal",)),
        ("5", 1520, True, 240, ("siding", "exit_signal")),
        ("III EU", 1435, False, None, ("exit_signal",)),
    ]


@pytest.mark.parametrize("typed", ["Žalioji Giria", "ŽALIOJI-GIRIA", "z\u030caliojigiria"])
def test_typed_diacritics_are_kept(draft, typed):
    book, _notes = draft(SAMPLE, typed)
    assert (book.name, book.genitive) == ("Žalioji Giria", "Žaliosios Girios")
    assert book.examples == ("genitive",)


def test_a_name_that_the_register_shortens_is_found_in_full(draft):
    text = register(point("Sen.Trakai", 0), point("B", 9), stretch("Sen.Trakai", "B", 9))
    assert draft(text, "Senieji Trakai")[0].sections[0].to == "B"


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("Silyne", "Did you mean Siline"),
        ("giria", "Did you mean Zalioji Giria"),
        ("Stotelė", "halt.*Siline, Zalioji Giria"),
        ("Valstybės siena", "not a station.*Zalioji Giria"),
        ("Xyz", "No station of the register"),
        (" ", "cannot be empty"),
    ],
)
def test_a_name_that_is_no_station_is_refused_with_the_near_ones(draft, typed, message):
    with pytest.raises(BadInput, match=message):
        draft(SAMPLE, typed)


def test_namesakes_are_told_apart_by_their_codes(draft):
    twins = point("B", 0, code="LT1"), point("B", 18, code="LT2")
    text = register(*twins, point("A", 9), stretch("LT1", "A", 9), stretch("A", "LT2", 9))
    with pytest.raises(BadInput, match=r"B \(LT1\), B \(LT2\)"):
        draft(text, "B")
    assert draft(text, "LT2")[0].sections[0].km == (18, 9)
    assert [section.to for section in draft(text)[0].sections] == ["B LT1", "B LT2"]


def test_tracks_that_share_a_number_get_names_of_their_own(draft):
    names = ["Pirmas kelynas, kelias Nr.3", "AIK2,kelias Nr. III", "AIK2, kelias Nr.XVII(17)"]
    names += ["Kelias Nr.4", "Kelias Nr.4", "Kelias Nr.4'", "Kelias G", "AIK2, kelias Nr.4"]
    book, notes = draft(with_tracks(*map(track, names)))
    assert [t.name for t in book.tracks] == ["3", "III AIK2", "XVII", "4", "4' bis", "G", "4 AIK2"]
    assert "4' bis" in notes and "III AIK2" in notes


def test_tracks_of_two_gauges_of_none_and_of_another(draft):
    tracks = track("1", "40", "30"), track("2EU", ""), track("3", "10"), siding("9", 0)
    book, notes = draft(with_tracks(*tracks))
    assert [(t.name, t.gauge, "gauge" in t.examples, t.length) for t in book.tracks] == [
        ("1", 1520, False, None),
        ("1 EU", 1435, False, None),
        ("2 EU", 1435, True, None),
        ("9", 1520, True, None),
    ]
    assert "“3” is left out" in notes


def test_a_gauge_with_no_track_gets_an_example(draft):
    book, _notes = draft(with_tracks(track("1EU", "30")))
    assert book.track("1").examples == ("name", "exit_signal")


def test_a_section_given_both_whole_and_by_halts_is_one(draft):
    points = point("A", 0), point("H", 4, kind=70), point("B", 9)
    book, notes = draft(
        register(*points, stretch("A", "H", 4), stretch("H", "B", 5), stretch("A", "B", 9))
    )
    assert ([section.to for section in book.sections], notes) == (["B"], "")


def test_a_line_that_doubles_at_a_block_post_is_in_doubt(draft):
    points = point("A", 0), point("Postas", 4, kind=120), point("B", 9)
    legs = stretch("A", "Postas", 4), stretch("Postas", "B", 5, road("I"), road("II"))
    book, notes = draft(register(*points, *legs))
    assert book.sections[0].line == "single"
    assert {"line", "main_tracks"} < set(book.sections[0].examples)
    assert "lies Postas" in notes and "has 1–2" in notes


@pytest.mark.parametrize(
    ("there", "km", "note"),
    [("9,0", (1, 9), ""), (1, None, "do not add up"), (355, None, "do not add up")],
)
def test_kilometres_must_fit_the_length(draft, there, km, note):
    book, notes = draft(register(point("A", 1), point("B", there), stretch("A", "B", 8)))
    assert (book.sections[0].km, "km" in book.sections[0].examples) == (km, not km)
    assert note in notes and bool(note) == bool(notes)


def test_a_kilometre_in_metres_is_taken_if_the_length_bears_it_out(draft):
    book, notes = draft(register(point("A", 9), point("B", 17846), stretch("A", "B", 8.85)))
    assert book.sections[0].km == (9, 17.846)
    assert "read as metres" in notes


def test_only_what_is_valid_on_the_day_counts(draft):
    text = register(
        point("A", 0, track("7"), valid=ENDED),
        point("A", 0, track("1"), track("8").replace("<OPTrack>", f"<OPTrack {COMING}>")),
        point("B", 9),
        point("C", 5, valid=COMING),
        stretch("A", "B", 9, road("I"), road("II"), valid=ENDED),
        stretch("A", "B", 9),
        stretch("A", "C", 5),
    )
    book, notes = draft(text)
    assert [track.name for track in book.tracks] == ["1"]
    assert [(section.to, section.line) for section in book.sections] == [("B", "single")]
    assert "towards C is left out" in notes
    with pytest.raises(BadInput, match="not valid on 2024-05-01"):
        draft(text, "C")
    with pytest.raises(BadInput, match=r"“30.04.2024” as a date"):
        draft(text.replace("2024-04-30", "30.04.2024"))


def test_a_station_with_no_line_is_refused(draft):
    with pytest.raises(BadInput, match="no 1520 or 1435 mm line"):
        draft(register(point("A", 0), point("H", 4, kind=70), stretch("A", "H", 4)))


def test_a_station_of_320e_is_told_of_its_shipped_book(draft):
    text = register(point("Jiesia", 0), point("B", 9), stretch("Jiesia", "B", 9))
    assert "set up jiesia without the register" in draft(text, "Jiesia")[1]
