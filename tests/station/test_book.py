import pytest

from budetojas.basics.errors import BadInput
from budetojas.station.book_files import book_text, read_book, settle_examples, shipped_books
from budetojas.station.genitives import likely_genitive

TEXT = book_text("mokomoji")
BOOK = read_book(TEXT)


@pytest.mark.parametrize(
    ("to", "line", "block", "leaving", "minutes", "key_token", "km"),
    [
        ("Ąžuolynė", "single", "automatic", "odd", 12, True, [100, 112]),
        ("Beržynė", "double", "automatic", "even", 9, True, [88, 100]),
        ("Eglynė", "single", "semi-automatic", "even", 15, True, [0, 14]),
        ("Liepynė", "double", "semi-automatic", "odd", 10, False, [0, 11]),
        ("Pušynė", "single", "telephone", "odd", 18, False, [0, 16]),
    ],
)
def test_the_training_station(to, line, block, leaving, minutes, key_token, km):
    section = BOOK.section(to)
    assert (section.line, section.block, section.leaving) == (line, block, leaving)
    assert (section.running_time, section.key_token, sorted(section.km)) == (minutes, key_token, km)
    assert [(t.name, t.exit_signal) for t in BOOK.tracks] == [(n, n != "5") for n in "12345"]


@pytest.mark.parametrize("name", shipped_books())
def test_every_shipped_book_sets_up_a_post(open_post, name):
    assert open_post(name).state.officer


def test_a_name_matches_without_case_or_diacritics_but_never_loosely():
    assert BOOK.section("AZUOLYNE").to == "Ąžuolynė"
    with pytest.raises(BadInput, match="Its sections: Ąžuolynė, Beržynė"):
        BOOK.section("Azuol")


def test_a_name_on_both_gauges_is_settled_by_the_gauge_or_the_track():
    jiesia = read_book(book_text("Jiesia"))
    assert jiesia.section("kaunas", 1435).block == "telephone"
    assert jiesia.route("kaunas", "iii eu")[0].gauge == 1435
    with pytest.raises(BadInput, match="gauge"):
        jiesia.section("kaunas")


@pytest.mark.parametrize(
    ("good", "bad", "message"),
    [
        ('block = "telephone"', 'block = "phone"', r"sections 5 \(Pušynė\), block: is 'phone'"),
        ("running_time = 15\n", "", r"sections 3 \(Eglynė\), running_time: is missing"),
        ("running_time = 15", "running_time = -5", "running_time: is -5, but must be at least 1"),
        ("running_time = 15", 'running_time = "long"', "must be a whole number"),
        (
            "exit_signal = false",
            "exit_sginal = false",
            r"tracks 5 \(5\), exit_sginal: is not a known",
        ),
        (
            'line = "single"\nblock = "telephone"',
            'line = "double"\nblock = "telephone"\ngauge = 1435',
            "single line",
        ),
        ('name = "4"', 'name = "3"', "tracks has 3 twice"),
        ('to = "Eglynė"', 'to = "BERZYNE"', "sections has Beržynė twice"),
        ("km = [0, 14]", "km = [14, 14]", r"\(Eglynė\): km must give"),
        ('name = "Mokomoji"', "name = „Mokomoji“", "line 4.*straight quotes"),
        ('name = "Mokomoji"', 'name = " "', "name: This cannot be empty"),
        ('russian = "Ритине"', "", "needs the key russian"),
    ],
)
def test_a_broken_book_names_the_place_and_the_cause(good, bad, message):
    assert good in TEXT
    with pytest.raises(BadInput, match=message):
        read_book(TEXT.replace(good, bad))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1257"])
def test_a_book_saved_on_windows_reads_like_a_clean_one(tmp_path, encoding):
    text = book_text("kazlu-ruda")
    path = tmp_path / "book.toml"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert read_book(book_text(str(path))) == read_book(text)


def test_a_huge_file_is_refused(tmp_path):
    path = tmp_path / "book.toml"
    path.write_text("#" * 1_000_001)
    with pytest.raises(BadInput, match="1 MB"):
        book_text(str(path))


def test_real_values_replace_the_examples_and_keep_the_facts():
    text = book_text("jiesia").replace('["exit_signal"]', '["name"]', 2)
    given = {0: {"running_time": 7}, 2: {"running_time": 7}}
    book = read_book(settle_examples(text, {1520: [{"name": "7"}]}, given, {"IV": {"length": 800}}))
    assert [track.name for track in book.tracks] == ["IV", "III EU", "V EU", "7"]
    assert (book.track("IV").length, book.track("IV").examples) == (800, ("exit_signal",))
    assert [section.running_time for section in book.sections[:3]] == [7, 9, 7]
    assert book.sections[0].examples == ()
    assert book.sections[2].examples == ("main_tracks", "block", "key_token")
    assert len(book.bans) == 2


def test_the_two_ends_of_a_shipped_section_agree():
    books = {book.name: book for book in map(read_book, map(book_text, shipped_books()))}
    ends = [
        (section, books[section.to].section(book.name, section.gauge))
        for book in books.values()
        for section in book.sections
        if book.crossings and section.to in books and not section.listening
    ]
    assert len(ends) == 22
    for here, there in ends:
        assert (here.km, here.roads, here.leaving) == (there.km[::-1], there.roads[::-1], there.end)
        for key in ("line", "block", "running_time", "key_token", "examples"):
            assert getattr(here, key) == getattr(there, key)


def test_a_track_is_found_in_the_other_numerals_unless_the_book_has_both():
    jiesia = read_book(book_text("jiesia"))
    assert [jiesia.track(name).name for name in ("1", "4", "3 eu")] == ["I", "IV", "III EU"]
    assert BOOK.track("ii").name == "2"
    both = read_book(book_text("jiesia").replace('name = "II"', 'name = "1"'))
    assert [both.track(name).name for name in ("1", "I")] == ["1", "I"]
    assert [jiesia.find_track(name) for name in ("3", "-1", "1.", "")] == [None] * 4


def test_the_other_numerals_are_recorded_as_the_book_has_them(cli):
    cli("init jiesia")
    cli("shift Vardenis")
    cli("warnings add --section Jiesia --track 2 --speed-freight 25 --from-km 44 --to-km 45")
    assert [warning["track"] for warning in cli("warnings list").json] == ["II"]


@pytest.mark.parametrize(
    ("name", "genitive"),
    [
        ("Šiauliai", "Šiaulių"),
        ("Panevėžys", "Panevėžio"),
        ("Kaišiadorys", "Kaišiadorių"),
        ("Naujoji Vilnia", "Naujosios Vilnios"),
        ("Senieji Trakai", "Senųjų Trakų"),
        ("Kazlų Rūda", "Kazlų Rūdos"),
        ("Alytus", "Alytaus"),
        ("Pravieniškės", "Pravieniškių"),
    ],
)
def test_the_genitive_that_is_offered(name, genitive):
    assert likely_genitive(name) == genitive
