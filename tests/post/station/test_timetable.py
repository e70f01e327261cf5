import json
from datetime import date

import pytest

from budetojas.basics.errors import BadInput, Fault
from budetojas.post.home import Home
from budetojas.post.station.timetable import import_timetable, planned, remember
from budetojas.station.book_files import book_text, read_book
from tests.feeds import tables, zipped

DAY = date(2026, 12, 20)
BOOK = read_book(book_text("mokomoji"))
OUT, BACK = "far 07:00, here 08:00, other 09:00", "other 10:00, here 11:00, far 12:00"


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path / "post")


def take_table(home, rows):
    (path := home.path.parent / "t.csv").write_text("train,arrives,departs,from\n" + rows, "utf-8")
    return import_timetable(home, BOOK, path)


def take_feed(home, trips):
    return import_timetable(home, BOOK, zipped(home.path.parent, tables(trips)))


def sides(home, book=BOOK):
    return [(call.came, call.went) for call in planned(home, book, DAY)]


def test_a_day_follows_the_stored_file(home):
    assert planned(home, BOOK, DAY) == []
    for train in "123":
        take_table(home, f"{train},08:00")
        assert [call.train for call in planned(home, BOOK, DAY)] == [train]


def test_a_faulty_import_leaves_the_old_timetable(home):
    take_table(home, "1,08:00")
    with pytest.raises(BadInput):
        take_feed(home, {"2": "azu 08:00, here 08:61"})
    assert [call.train for call in planned(home, BOOK, DAY)] == ["1"]


@pytest.mark.parametrize("text", ["", '{"format": 2}', '{"zone": "Mars"}', '{"services": [{'])
def test_a_damaged_file_is_mended_by_an_import(home, text):
    take_table(home, "1,08:00")
    assert json.loads((home.path / "timetable.json").read_bytes())["format"] == 1
    for name in ("timetable.json", "directions.json"):
        (home.path / name).write_text(text)
    with pytest.raises(Fault, match="Import it again"):
        planned(home, BOOK, DAY)
    take_table(home, "1,08:00")
    assert sides(home) == [(None, None)]


def test_an_answer_survives_an_import_until_one_says_otherwise(home):
    assert take_table(home, "1,08:00,08:05\n2,09:00").undirected == 2
    remember(home, BOOK, "1", came="eglyne")
    remember(home, BOOK, "1", went="Pušynė")
    assert take_table(home, "1,08:10,08:15\n2,09:00").undirected == 1
    assert sides(home) == [("Eglynė", "Pušynė"), (None, None)]
    take_table(home, "1,08:10,08:15,Liepynė")
    assert sides(home) == [("Liepynė", "Pušynė")]


def test_an_answer_corrects_the_timetable_and_an_earlier_answer(home):
    take_table(home, "1,08:00,,Liepynė")
    for name in ("Eglynė", "Pušynė", "Liepynė"):
        remember(home, BOOK, planned(home, BOOK, DAY)[0], came=name)
        assert sides(home) == [(name, None)]


def test_an_answer_teaches_every_train_with_that_adjacent_stop(home):
    take_feed(home, {"1": OUT, "2": BACK})
    remember(home, BOOK, "1", came="Eglynė")
    assert sides(home) == [("Eglynė", None), (None, "Eglynė")]
    take_feed(home, {"7": OUT})
    assert sides(home) == [("Eglynė", None)]


def test_one_trains_detour_does_not_move_a_neighbour(home):
    take_feed(home, {"1": "egl 07:00, here 08:00", "2": "egl 08:00, here 09:00"})
    remember(home, BOOK, "1", came="Pušynė")
    assert sides(home) == [("Pušynė", None), ("Eglynė", None)]


def test_one_number_in_both_directions_is_told_apart_by_the_call(home):
    take_feed(home, {"42/41": OUT, "42/41 ": BACK})
    remember(home, BOOK, "42/41", came="Pušynė")
    assert sides(home) == [(None, None), (None, None)]
    remember(home, BOOK, planned(home, BOOK, DAY)[0], came="Eglynė", went="Pušynė")
    assert sides(home) == [("Eglynė", "Pušynė"), ("Pušynė", "Eglynė")]


def test_only_the_books_neighbours_are_kept_and_given(home):
    take_table(home, "1,08:00,,Liepynė")
    with pytest.raises(BadInput, match="no section"):
        remember(home, BOOK, "1", came="Roma")
    assert sides(home, read_book(book_text("kaunas"))) == [(None, None)]
