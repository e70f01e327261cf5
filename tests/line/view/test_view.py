"""The line's view, from real posts' pulses and entries."""

import json
from datetime import timedelta
from itertools import pairwise
from random import Random

import pytest

from budetojas.basics.language import language, speaking
from budetojas.line.pulse import MOST_STANDING, Pulse, pulse_of
from budetojas.line.view.board import Board
from budetojas.line.view.notices import notices
from budetojas.line.view.order import routes
from budetojas.line.view.strokes import MOST_CALLS, Calls
from budetojas.post.post import Remarks
from budetojas.post.recording.amendments import correct, strike
from budetojas.tui.watch.viewer import Viewer
from tests.officer import Officer

SOUTH = ("Šeštokai", "Kalvarija", "Marijampolė")


@pytest.fixture
def south(open_post):
    return [Officer(open_post(station)) for station in SOUTH]


@pytest.fixture
def board(clock):
    board = Board(clock())
    board.link_is(True, clock())
    return board


def hear(board, *officers):
    for post in (officer.post for officer in officers):
        board.take_pulse(Pulse.model_validate_json(pulse_of(post).model_dump_json()), post.clock())
        for entry in post.journal.after(0):
            board.take_entry(post.book.name, entry)


def screen(board, clock, keys="", size=(78, 22)):
    viewer = Viewer(board, clock)
    for key in keys.split():
        viewer.lines(*size)
        viewer.press(key)
    return [line.plain for line in viewer.lines(*size)]


def under(rows, station):
    """The rows of the stretch that begins at a station."""
    first = next(index for index, row in enumerate(rows) if row.startswith(station)) + 1
    last = next(index for index in range(first, len(rows)) if rows[index][:1].strip())
    return "\n".join(rows[first:last])


def test_a_pulse_has_its_alarms_in_both_languages_and_leaves_the_language_alone(officer):
    officer.issue("2341", "Ąžuolynė", exit_signal="failed")
    officer.working("Ąžuolynė", "closed")
    with speaking("lt"):
        (alarm,) = pulse_of(officer.post).picture.alarms
        assert language() == "lt"
    assert alarm.en == officer.post.scene().alarms()[0].message != alarm.lt


def test_an_alarm_stands_over_every_page_and_outlasts_its_posts_silence(officer, board, clock):
    officer.issue("2341", "Ąžuolynė", exit_signal="failed")
    officer.working("Ąžuolynė", "closed")
    hear(board, officer)
    for keys in ("", "tab", "tab tab"):
        assert screen(board, clock, keys)[1].startswith("ALARM: Mokomoji: Stop 2341")
    clock.advance(hours=3)
    assert screen(board, clock)[1].startswith("ALARM: Mokomoji (silent): Stop 2341")


def test_a_desk_that_is_not_joined_says_how_to_join(keyboard):
    assert "line join" in keyboard.type("<ctrl+n>").prompt.question


def test_a_newer_pulse_is_read_as_far_as_it_can_be(post, board, clock):
    told = json.loads(pulse_of(post).model_dump_json()) | {"weather": "fog"}
    track = told["picture"]["sections"][0]["tracks"][0]
    track["speed"] = 40
    assert Pulse.model_validate(told) == pulse_of(post)
    track["working"] = "by-staff"
    board.take_pulse(Pulse.model_validate(told), clock())
    assert "unreadable" in "".join(screen(board, clock))


def test_a_pulse_is_bounded_and_says_when_it_is_cut(post, board, clock):
    post.state.tracks["2"] = ["[b]\x1b" + "x" * 500] * 100
    picture = pulse_of(post).picture
    assert len(picture.standing) == MOST_STANDING
    assert picture.standing[0].holds == "[b] " + "x" * 55 + "…"
    board.take_pulse(pulse_of(post), clock())
    assert "2: [b] xx" in "".join(screen(board, clock))
    assert "more than is shown" in "".join(screen(board, clock, "shift+tab"))


def test_the_shipped_line_is_in_order_with_its_branch(open_post, board, clock):
    hear(board, *(Officer(open_post(s)) for s in ("kaunas", "marijampole", "jiesia", "kazlu-ruda")))
    view = board.view(clock())
    main = (*SOUTH, "Vinčai", "Kazlų Rūda", "Mauručiai", "Jiesia", "Kaunas")
    assert view.routes == (main, ("Jiesia", "Rokai"))
    assert view.span("Kalvarija", "Marijampolė", 1435).stations == SOUTH
    assert view.span("Kalvarija", "Marijampolė", 1520).unheard == ("Kalvarija",)
    assert any(row.startswith("Rokai") for row in screen(board, clock))


@pytest.mark.parametrize("seed", range(5))
def test_any_network_has_each_stretch_on_one_route(seed):
    chance = Random(seed)
    steps = {(f"S{chance.randrange(max(n - 3, 0), n)}", f"S{n}") for n in range(1, 130)}
    steps |= {("S5", "S90"), ("S7", "S7"), ("X", "Y")}
    found = routes(frozenset(steps), frozenset({"Alone"}))
    drawn = sorted(sorted(step) for route in found for step in pairwise(route))
    assert drawn == sorted(sorted(step) for step in steps - {("S7", "S7")})
    assert ("Alone",) in found and ("X", "Y") in found


def test_a_1435_mm_train_is_placed_by_the_listening_station(south, board, clock):
    sender, listener, receiver = south
    sender.get_consent("802", "Marijampolė", gauge=1435)
    hear(board, *south)
    assert "(▼802) ≠" in under(screen(board, clock), "Šeštokai")
    sender.issue("802", "Marijampolė", "V EU")
    sender.depart("802", "Marijampolė", "V EU")
    receiver.phone("departed", "802", "Šeštokai", received=2, gauge=1435, reason="pavėluotai")
    hear(board, *south)
    assert "┃  ▼802 03:00" in under(screen(board, clock), "Šeštokai")
    listener.move("802", came="Šeštokai", went="Marijampolė", track="I EU")
    hear(board, *south)
    rows = screen(board, clock)
    assert "▼802" in under(rows, "Kalvarija")
    assert "┃" in under(rows, "Šeštokai") and "802" not in under(rows, "Šeštokai")


def test_where_the_ends_differ_the_stricter_word_is_shown_and_both_are_told(south, board, clock):
    _sestokai, kalvarija, marijampole = south
    kalvarija.depart("2202", "Marijampolė", "3")
    marijampole.working("Kalvarija", "closed")
    hear(board, *south)
    stretch = under(screen(board, clock), "Kalvarija")
    assert "▼2202 ≠" in stretch and "CLOSED" in stretch
    assert [n.text for n in notices(board.view(clock())) if n.kind == "difference"] == [
        "Kalvarija: normal working. Marijampolė: closed to traffic.",
        "Kalvarija has 2202 in the section, Marijampolė has not.",
    ]


def test_silence_has_its_age_and_never_looks_like_a_free_line(south, board, clock):
    hear(board, *south)
    assert "│" in under(screen(board, clock), "Šeštokai")
    clock.advance(minutes=7)
    hear(board, *south[1:])
    rows = screen(board, clock)
    assert any(row.startswith("Šeštokai") and "silent 7 min ?" in row for row in rows)
    assert "│" not in under(rows, "Šeštokai") and "not known" in under(rows, "Šeštokai")
    assert "│" in under(rows, "Kalvarija")
    board.link_is(False, clock(), "The hub does not answer.")
    text = "\n".join(screen(board, clock))
    assert "│" not in text and "Nothing here is current. The hub does not answer." in text


def test_the_graph_joins_two_journals_and_follows_corrections_and_strikes(south, board, clock):
    sestokai, kalvarija, _marijampole = south
    start = clock()
    left = sestokai.depart("2202", "Kalvarija").entry
    clock.advance(minutes=15)
    came = kalvarija.arrive("2202", "Šeštokai", "3").entry

    def runs():
        hear(board, *south)
        return [(s.origin, s.left, s.goal, s.arrived) for s in board.strokes(clock())]

    assert runs() == [("Šeštokai", start, "Kalvarija", clock())]
    assert "2202" in under(screen(board, clock, "tab"), "Šeštokai")
    later = start + timedelta(minutes=2)
    correct(sestokai.post, left.id, left.event, Remarks(later, reason="laikas"))
    assert runs() == [("Šeštokai", later, "Kalvarija", clock())]
    strike(kalvarija.post, came.id, "neatvyko")
    assert runs() == [("Šeštokai", later, "Kalvarija", None)]


def test_the_graph_goes_by_a_listening_station_that_logs_the_train_late(south, board, clock):
    sender, listener, receiver = south
    sender.depart("802", "Marijampolė", "V EU", reason="be leidimo")
    clock.advance(minutes=30)
    receiver.arrive("802", "Šeštokai", "5 EU", reason="be sutikimo")
    clock.advance(seconds=20)
    listener.move("802", came="Šeštokai", went="Marijampolė", track="I EU")
    hear(board, *south)
    assert [(s.origin, s.goal) for s in board.strokes(clock())] == list(pairwise(SOUTH))


def test_a_journal_keeps_a_bounded_number_of_calls_and_forgets_an_abandoned_history(officer):
    entry, calls = officer.depart("2341", "Ąžuolynė").entry, Calls("Mokomoji")
    for number in range(1, 3 * MOST_CALLS):
        calls.take(entry.model_copy(update={"id": number}))
    assert len(calls.by_entry) == MOST_CALLS
    calls.take(entry.model_copy(update={"id": 2 * MOST_CALLS + 1}))
    assert list(calls.by_entry) == [2 * MOST_CALLS, 2 * MOST_CALLS + 1]


def test_130_posts_scroll_and_every_page_fits_any_screen(south, board, clock):
    south[1].depart("2202", "Marijampolė", "3")
    pulse = pulse_of(south[1].post)
    for number in range(130):
        ends = {"odd": f"Stotis {number - 1}", "even": f"Stotis {number + 1}"}
        sections = [s.model_copy(update={"to": ends[s.leaving]}) for s in pulse.picture.sections]
        picture = pulse.picture.model_copy(update={"sections": sections})
        own = pulse.model_copy(update={"station": f"Stotis {number}", "picture": picture})
        board.take_pulse(own, clock())
    hear(board, *south)
    assert "Stotis 129" not in "".join(screen(board, clock))
    assert "Stotis 129" in "".join(screen(board, clock, "end"))
    for width, height in ((1, 1), (9, 2), (18, 4), (78, 22), (130, 5), (158, 48)):
        for keys in ("", "tab minus left end", "shift+tab pagedown"):
            rows = screen(board, clock, keys, (width, height))
            assert 0 < len(rows) <= height and max(map(len, rows)) <= width
