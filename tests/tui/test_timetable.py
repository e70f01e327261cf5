"""The timetable at the desk: next trains, the graph, and what follows from them."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from budetojas.basics.shipped import shipped
from budetojas.post.archive.exporting import export_day
from budetojas.post.demo import demo_post
from budetojas.post.home import Home
from budetojas.post.queries.overview import day_summary, next_trains, train_graph
from budetojas.post.station.timetable import save_timetable, stored_timetable
from budetojas.station.timetable import Call, Timetable
from budetojas.tui.widgets.graph import graph_lines
from tests.officer import pdf_text

TODAY = date(2026, 12, 20)


def at(minutes):
    """Minutes after the tests' 03:00."""
    return timedelta(hours=3, minutes=minutes)


@pytest.fixture(autouse=True)
def _timetable(post):
    calls = [
        Call(
            train="2341", arrives=at(2), departs=at(10), came="Beržynė", went="Ąžuolynė", track="2"
        ),
        Call(
            train="42/41",
            arrives=at(20),
            departs=at(20),
            came="Liepynė",
            went="Eglynė",
            track="1",
            passes=True,
        ),
        Call(train="2343", departs=at(30), track="3"),
        Call(train="2345", arrives=at(50), came="Eglynė"),
    ]
    save_timetable(post.home, Timetable.daily(calls))


def listed(post):
    return [(each.train, each.step, each.delay) for each in next_trains(post, 2)]


def test_the_next_trains_follow_the_journal_and_show_their_delay(post, officer, clock):
    assert listed(post) == [("2341", "arrival", 0), ("42/41", "pass", 0)]
    officer.hear("left", "2341", "Beržynė")
    assert listed(post)[0] == ("2341", "arrival", 7)  # nine minutes' running, due in two
    clock.advance(minutes=14)
    officer.arrive("2341", "Beržynė")
    assert listed(post)[0] == ("2341", "departure", 4)
    officer.depart("2341", "Ąžuolynė")
    officer.move("42", "Liepynė", "Eglynė", "1")
    assert [train for train, _, _ in listed(post)] == ["2343", "2345"]
    clock.advance(days=1, minutes=-14)
    assert listed(post)[0] == ("2341", "arrival", 0)


def test_a_timetabled_train_is_recorded_in_three_keys(keyboard, post):
    keyboard.type("⇥«03:20 42/41 Liepynė»⏎")
    move = post.entry(2).event
    assert (move.kind, move.train, move.track, move.went.neighbour) == (
        "pass",
        "42/41",
        "1",
        "Eglynė",
    )
    assert keyboard.pressed == 3


def test_its_e15_takes_at_most_fifteen(keyboard, officer, post):
    officer.arrive("2341", "Beržynė")
    keyboard.type(
        "⇥«03:10 2341 → Ąžuolynė»<f2>«Through the section»«has failed»«block section is free»"
        "«E-15, item 1 – on paper»<yes>145⏎<yes><yes><issue>"
    )
    assert keyboard.pressed <= 15
    assert "Nr. 2341 mašinistui važiuoti iš 2 kelio" in post.entry(3).event.blank.text


def test_an_unknown_neighbour_is_asked_once(keyboard):
    assert keyboard.type("⇥«03:30 2343 → ?, track 3»").prompt.question == "Towards which neighbour?"
    assert keyboard.choose("Liepynė").desk.line.text == "2343 to Liepynė 3"
    assert keyboard.type("⎋⇥«03:30 2343 → Liepynė»").desk.line.text == "2343 to Liepynė 3"


def test_e21_lists_the_trains_due_by_when_they_enter_the_section(officer):
    rows = officer.blank("12", "Eglynė", move="light-vehicle", fields={"until": "04:00"}).rows
    assert [row[:3] for row in rows] == [
        ("42/41", "03", "20"),
        ("2343", "03", "30"),  # its way is not known, so it may come
        ("2345", "03", "35"),
    ]


def test_an_import_at_the_desk_reports_how_it_went(keyboard, post):
    before = stored_timetable(post.home)
    example = shipped("data/examples/timetable.csv")
    for path, outcome, answer in (
        ("nowhere.csv", "not changed", "<yes>"),
        (example, "is read", "«Keep the old one»"),
        (example, "is read", "«Take it»"),
    ):
        keyboard.type(f"<f9>import a«Import a timetable»{path}⏎")
        keyboard.desk.services[-1]._thread.join()
        assert outcome in keyboard.desk.news()[0].text
        assert stored_timetable(post.home) == before
        assert keyboard.type(f"<f5>«The timetable»{answer}").desk.news() == []
    assert stored_timetable(post.home) != before


@pytest.mark.parametrize("hour", range(0, 24, 3))
def test_the_demos_timetable_is_alive_at_any_hour(tmp_path, clock, hour):
    clock.advance(hours=hour, minutes=-175)
    with demo_post(Home(tmp_path / "demo"), clock) as demo:
        assert listed(demo) == [("2341", "departure", 0), ("814", "arrival", 3)]
        clock.advance(hours=5)
        assert len(next_trains(demo, 9)) == 9


@pytest.fixture
def worked(post, officer, clock):
    clock.advance(days=-1)
    officer.working("Liepynė", "closed", road="I")
    clock.advance(days=1, minutes=8)
    officer.arrive("2341", "Beržynė")
    officer.working("Ąžuolynė", "telephone")
    officer.depart("2341", "Ąžuolynė", reason="it left without")
    clock.advance(minutes=20)
    officer.phone("arrived", "2341", "Ąžuolynė", received=1)
    officer.working("Ąžuolynė", "normal")
    officer.issue("2342", "Beržynė", exit_signal="failed")
    return train_graph(post, clock() - timedelta(minutes=28), clock() + timedelta(minutes=152))


def test_a_train_that_turns_back_is_not_drawn_as_far_as_the_neighbour(post, officer, clock):
    start, running = clock(), post.book.section("Eglynė").running_time
    officer.depart("8002", "Eglynė")
    clock.advance(minutes=running)
    officer.arrive("8002", "Eglynė", reason="it came back")
    bands = train_graph(post, start, start + timedelta(hours=1)).bands
    out, back = (each for band in bands for each in band.strokes if each.train == "8002")
    turned = start + timedelta(minutes=running / 2)
    assert (out.here, out.there, back.there, back.here) == (start, turned, turned, clock())
    assert out.depth == back.depth == 0.5


def test_the_graph_has_planned_and_actual_runs_and_the_spells(worked):
    def minutes(*moments):
        return tuple((moment - worked.start) // timedelta(minutes=1) for moment in moments)

    bands = {band.section.to: band for band in worked.bands}
    assert [(s.planned, *minutes(s.here, s.there)) for s in bands["Ąžuolynė"].strokes] == [
        (True, 10, 22),
        (False, 8, 28),
    ]
    assert [(s.working, *minutes(s.start, s.end)) for s in bands["Ąžuolynė"].spells] == [
        ("telephone", 8, 28)
    ]
    assert [(s.working, *minutes(s.start, s.end)) for s in bands["Liepynė"].spells] == [
        ("closed", 0, 28)
    ]


@pytest.mark.parametrize("width", [20, 77, 157])
def test_the_graph_fits_its_width_and_reads_without_colour(worked, width):
    lines = [line.plain for line in graph_lines(worked, width)]
    assert max(map(len, lines)) <= max(width, 23)
    assert any(line.startswith("Liepynė") and "xx" in line for line in lines)
    assert any(line.startswith("Ąžuolynė") and "t" in line[11:] for line in lines)
    assert list(graph_lines(replace(worked, bands=worked.bands[-1:]), width)) != []


def test_the_nightly_pdf_ends_with_the_graph_and_the_days_summary(worked, post):
    assert day_summary(post, TODAY) == [
        "Trains: 1",
        "Late by 5 minutes or more: 1 (2341 +6)",
        "Blanks and radio orders: 1 (E-15: 1)",
        "Irregular entries: 1 (Nr. 2)",
    ]
    text = pdf_text(export_day(post, TODAY).folder / "journal.pdf")
    for words in ("Traukinių eismo grafikas", "Vėlavo 5 min. ar daugiau: 1", "NUTRAUKTA"):
        assert words in text
