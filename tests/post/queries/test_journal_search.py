from datetime import date

import pytest

from budetojas.post.queries import search
from budetojas.post.queries.journal_pages import train_entries, train_register
from budetojas.post.queries.search_terms import Search, read_search
from budetojas.post.recording.amendments import cancel, strike
from budetojas.traffic.events import Movement, TrackChange
from budetojas.tui.key import Key
from budetojas.tui.widgets.entry_line import entry_line


def found(post, page=0, **parts):
    return list(search.whole_page(post, Search(**parts), page).entries)


def on_show(keyboard):
    return [row.entries[0].id for row in keyboard.desk.view.register(keyboard.desk.post).rows]


def hint(keyboard):
    return entry_line(keyboard.desk, 78)[1].plain


@pytest.fixture
def worked(post, officer, clock):
    officer.arrive("2341", "Beržynė", note="Iešmas Nr. 5 užstrigo")  # 2
    officer.issue("2341", "Ąžuolynė", exit_signal="failed")  # 3
    cancel(post, 3, "100% klaida")  # 4
    clock.advance(days=1)
    officer.working("Pušynė", "closed")  # 5
    officer.arrive("2355", "Beržynė", track="3", note="iešmas 15, a_b")  # 6
    return post


@pytest.mark.parametrize(
    ("parts", "entries"),
    [
        ({"neighbour": "Beržynė"}, [2, 6]),
        ({"neighbour": "Pušynė"}, [5]),
        ({"neighbour": "Beržynė", "gauge": 1435}, []),
        ({"neighbour": "Beržynė", "day": date(2026, 12, 21)}, [6]),
        ({"neighbour": "Beržynė", "train": "2341"}, [2]),
        ({"form": "E-15"}, [3, 4]),
        ({"form": "E-15R"}, []),
        ({"form": "E-15", "words": "klaida"}, [4]),
        ({"words": "IESMAS 5"}, [2]),
        ({"words": "arrived"}, [2, 6]),
        ({"words": "atvyko"}, [2, 6]),
        ({"words": "pavardene"}, [1, 2, 3, 4, 5, 6]),
        ({"words": "%"}, [4]),
        ({"words": "_"}, [6]),
        *(({"words": key}, []) for key in ("genitive", "kind", "reason", "note", ".*")),
    ],
)
def test_what_is_found(worked, parts, entries):
    assert found(worked, **parts) == entries


def test_a_form_finds_its_bilingual_blank(worked):
    permit = worked.entry(3).event
    blank = permit.blank.model_copy(update={"form": "E-15R"})
    entry = worked.enter(permit.model_copy(update={"blank": blank}))
    assert (found(worked, form="E-15"), found(worked, form="E-15R")) == ([3, 4, 7], [entry.id])


@pytest.mark.parametrize(
    ("sought", "names"),
    [
        ("3270", ["3270", "3270SV"]),
        ("3270SV", ["3270", "3270SV"]),
        ("8002", ["8001/8002", "8002"]),
        ("8001", ["8001/8002"]),
        ("8001/8002", ["8001/8002", "8002"]),
        ("327", []),
    ],
)
def test_a_run_is_found_under_each_of_its_names(post, sought, names):
    for name in ("3270", "3270SV", "32701", "13270", "8001/8002", "8002", "18002/3"):
        post.enter(Movement(kind="arrival", train=name, track="1"))
    assert [entry.train for entry in train_entries(post, sought)] == names
    assert [row.cells[1] for row in train_register(post, sought).rows] == names
    assert len(found(post, train=sought, words="arrived")) == len(names)


@pytest.mark.parametrize(
    ("typed", "parts"),
    [
        ("čęėą", {"train": "2341"}),
        ("3270sv", {"train": "3270SV"}),
        ("8001/8002", {"train": "8001/8002"}),
        ("15", {"train": "15"}),
        ("e-ąį", {"form": "E-15"}),
        ("berzyne", {"neighbour": "Beržynė"}),
        ("iešmas 5", {"words": "iešmas 5"}),
        ("2341 atvyko", {"words": "2341 atvyko"}),
        ("įvyko", {"words": "įvyko"}),
        ('"2341"', {"words": "2341"}),
    ],
)
def test_the_typed_line_is_read(post, typed, parts):
    assert read_search(post.book, typed) == Search(**parts)


@pytest.fixture
def long(post, monkeypatch):
    """Entries 2 to 301, of which every third holds wagons."""
    for name, value in (("MOST_READ", 50), ("_BATCH", 25), ("MOST_SIFTED", 70)):
        monkeypatch.setattr(search, name, value)
    with post.writing():
        for index in range(300):
            post.enter(TrackChange(track="1", holds="" if index % 3 else "wagons"))
    return post


def test_the_pages_hold_every_match_once(long):
    pages = [found(long, page, words="wagons") for page in (3, 2, 1, 0)]
    assert [len(page) for page in pages] == [0, 20, 40, 40]
    assert [entry for page in pages for entry in page] == list(range(2, 302, 3))


def test_the_desk_looks_a_stretch_at_a_time_and_says_how_far(keyboard, long):
    keyboard.type("/takes over⏎")
    assert on_show(keyboard) == [] and "2026-12-20 03:00 only" in hint(keyboard)
    keyboard.type("<pageup>" * 7)
    assert on_show(keyboard) == [1] and "first entry" in hint(keyboard)
    keyboard.type("/wagons⏎<pageup><pageup><pageup>")
    assert max(on_show(keyboard)) == 179 and "page 2" in keyboard.desk.view.title(long)
    assert on_show(keyboard.type("<pagedown>")) == list(range(182, 302, 3))


def test_keys_that_came_while_it_looked_start_no_more_steps(keyboard, long):
    keyboard.type("/takes over⏎")
    for _repeat in range(10):
        keyboard.desk.press(Key("pageup", at=5.0))
    assert keyboard.desk.view.search.found(long).before == 202


def test_the_desk_searches_and_keeps_up_with_the_journal(keyboard, worked, officer):
    assert "words “iešmas 5”" in hint(keyboard.type("/iešmas 5"))
    assert on_show(keyboard.type("⏎")) == [2]
    keyboard.type("/berzyne⏎")
    assert keyboard.desk.view.title(worked) == "Search: neighbour Beržynė"
    strike(worked, 6, "wrong")
    officer.arrive("2357", "Beržynė", track="4")
    rows = keyboard.desk.view.register(worked).rows
    assert [(row.cells[0], row.struck) for row in rows] == [("2", False), ("6", True), ("8", False)]
    keyboard.type("⎋<f6>search«Search by»«Ąžuolynė»15⏎⏎⏎")
    assert on_show(keyboard) == [3] and keyboard.desk.view.register(worked).rows[0].struck
    assert keyboard.type("⎋").desk.view.is_home


def test_the_command(on_duty):
    cli = on_duty
    cli("arrive 2341 --from berzyne --track 1 --note iešmas")
    cli("arrive 2342 --from eglyne --track 2 --note iešmas")
    assert [e["train"] for e in cli("journal --words IESMAS").json] == ["2341", "2342"]
    assert [e["id"] for e in cli("journal --words iesmas --neighbour egl").json] == [3]
    assert cli("journal --train 2341 --date 2020-01-01").json == []
    assert cli("journal --words iesmas --page 1").json == []
    for flag, value in (
        ("--form", "E-99"),
        ("--neighbour", "x"),
        ("--words", " "),
        ("--train", ""),
    ):
        assert cli("journal", flag, value).status == 2
