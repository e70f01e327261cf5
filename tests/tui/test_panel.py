"""The panel: where things are drawn, and that nothing in use is lost where room is short."""

import asyncio
import re
from datetime import timedelta
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from budetojas.basics.language import speaking
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.station import faults, securing, shunting, works
from budetojas.station.book_files import book_text, read_book
from budetojas.traffic.guards import Snapshot
from budetojas.traffic.main_track_state import Claim
from budetojas.traffic.state import State
from budetojas.traffic.station_events import FaultFound, Works
from budetojas.traffic.station_state import OpenFault, OpenWorks, Parted, Shoe
from budetojas.tui.app import DeskApp
from budetojas.tui.frame import Frame
from budetojas.tui.key import Key
from budetojas.tui.widgets.diagram import diagram
from budetojas.tui.widgets.panel.whole import whole_panel
from tests.keyboard import Keyboard
from tests.officer import Clock

NOW = Clock()()
YARD = book_text("mokomoji") + "".join(
    f'\n[[tracks]]\nname = "{number}"\nsiding = {str(number > 20).lower()}\n'
    for number in range(6, 102)
)
LONG_NAMES = (
    book_text("mokomoji")
    .replace('"Beržynė"', '"Beržynė [b]prie labai ilgo 駅 pavadinimo"')
    .replace('"Liepynė"', '"Liepynė[/] prie kito ilgo pavadinimo"')
    .replace('name = "3"', 'name = "Privažiuojamasis elevatoriaus 3"')
)
SHIPPED = ("mokomoji", "marijampole", "jiesia", "kaunas", "uosine")
BOOKS = {"yard": YARD, "long": LONG_NAMES, **{name: book_text(name) for name in SHIPPED}}


@cache
def book_of(name):
    return read_book(BOOKS[name], name)


def empty(name):
    return Snapshot(book_of(name), State(), NOW)


def drawn(scene, width=118, rows=9):
    return [line.plain for line in diagram(scene, width, rows)]


def row_with(rows, words):
    (row,) = (row for row in rows if words in row)
    return row


def pane(keyboard, name, size):
    return [line.plain for line in Frame(keyboard.desk, *size).whole()[name]]


def test_arrows_point_the_way_that_trains_run(officer, post):
    officer.hear("left", "2341", "Beržynė")
    officer.hear("left", "2342", "Liepynė")
    officer.depart("2343", "Ąžuolynė", "1")
    officer.depart("2344", "Eglynė", "3")
    rows = drawn(post.scene())
    assert re.match("Beržynė I .*─2341>─+┬.*┬─+2343>─.* Ąžuolynė", row_with(rows, "2341"))
    assert re.match("Eglynė .*─<2344─+┼.*┼─+<2342─.* Liepynė II", row_with(rows, "2342"))


def test_following_trains_are_drawn_in_their_order(officer, post, clock):
    for ours, theirs in (("2341", "2351"), ("2343", "2353")):
        officer.depart(ours, "Ąžuolynė", "1")
        officer.hear("left", theirs, "Beržynė")
        clock.advance(minutes=5)
    assert re.search("2353>!?─2351>.*2343>─2341>", row_with(drawn(post.scene()), "2341"))


def test_a_consent_an_authority_and_a_train_that_is_let_in(officer, post):
    officer.get_consent("2345", "Pušynė")
    officer.issue("2341", "Ąžuolynė", exit_signal="failed")
    officer.issue("2343", "Eglynė", "3", move="receive")
    rows = drawn(post.scene())
    assert "·(2345>)·" in row_with(rows, "Pušynė")
    assert re.search(r"\[2341K?>\]", row_with(rows, "Ąžuolynė"))
    assert re.match(r"Eglynė.*\[2343>\].* 3 ─+\[2343>\]", row_with(rows, "Eglynė"))


def test_each_fault_is_at_its_device(post):
    book = post.book
    post.record(faults.of_exit_signal(book.track("1"), "dark", "odd"))
    post.record(faults.of_exit_signal(book.track("2"), "dark", "even"))
    post.record(faults.of_entry_signal(book.section("Eglynė"), "dark"))
    post.record(faults.of_entry_signal(book.section("Pušynė"), "dark"))
    post.record(faults.of_block(book.section("Vakarinė"), "dead"))
    post.record(faults.of_points("[b]12[/]", "no detection"))
    rows = drawn(post.scene())
    assert re.search("─┬⊗ 1 ─+┬─", row_with(rows, " 1 "))
    assert re.search("─┼─ 2 ─+⊗┼─", row_with(rows, " 2 "))
    assert "─⊗┼─ 3 " in row_with(rows, "Eglynė")
    assert "─┼⊗·" in row_with(rows, "Pušynė")
    assert re.search("┴─+⊗ BLOCK─", row_with(rows, "Vakarinė"))
    assert rows[-1] == "⊗ points [b]12[/]"


def test_works_shoes_and_shunting_are_on_their_tracks(post, clock):
    book, until = post.book, clock() + timedelta(hours=1)
    works.start(post, works.Possession(book.track("1"), "Petraitis", until))
    later = until + timedelta(days=3)
    works.start(post, works.Possession(book.section("Rytinė"), "Petraitis", later, order="41"))
    post.record(securing.laying(post, book.track("2"), "11,12", "Jonaitis"))
    post.record(securing.laying(post, book.track("3"), "21-40", "Jonaitis"))
    post.record(shunting.shunting([book.track("4")], "Jonaitis"))
    rows = drawn(post.scene())
    assert re.search(" 1 x+ WORKS 04:00 x", row_with(rows, " 1 "))
    assert re.match("Rytinė +CLOSED 41 x+ WORKS 12-23 x", row_with(rows, "Rytinė"))
    assert "─▲11,12─" in row_with(rows, " 2 ")
    assert "─▲×20─" in row_with(rows, " 3 ")
    assert "~ SHUNTING ~" in row_with(rows, " 4 ")
    clock.advance(minutes=61)
    assert "WORKS 04:00!" in row_with(drawn(post.scene()), " 1 ")


def test_part_of_a_train_stays_in_its_section():
    scene = empty("mokomoji")
    (road,) = scene.state.roads_of(scene.book.section("Eglynė"))
    scene.state.parted.append(Parted(2, 1, "2341", road.way, False, NOW))
    assert re.match("Eglynė .*─PART OF 2341─+┼", row_with(drawn(scene), "2341"))


def test_each_gauge_has_its_own_rails():
    rows = drawn(empty("jiesia"), 78, 6)
    assert re.fullmatch(r"Kaunas 1435 +PHONE +═+╦═ III EU [═╦]+ PHONE +Kazlų Rūda 1435 *", rows[4])
    assert ["═" in row for row in rows[1:]] == [False, False, False, True, True]


def test_a_station_with_one_end_has_one_throat():
    first, *_others = drawn(empty("kaunas"), 78, 6)
    assert re.fullmatch(r"─ I ─+┬─+ .*Jiesia I *", first)


def test_a_block_post_has_no_points():
    rows = drawn(empty("uosine"), 78, 3)
    assert [re.sub("─+", "─", " ".join(row.split())) for row in rows if row] == [
        "Klevynė I SEMI ─ I ─ SEMI Mokomoji I",
        "Klevynė II SEMI ─ II ─ SEMI Mokomoji II",
    ]


def test_a_yard_folds_to_the_tracks_in_use():
    scene = empty("yard")
    scene.state.tracks |= {"57": ["2341"], "101": ["2342"]}
    rows = drawn(scene, 78, 6)
    assert re.search(" 57 ─+2341─", rows[3]) and re.search(" 101 ─+2342─", rows[4])
    assert rows[5].strip() == "Folded tracks: 1 line, 96 station  Ctrl+O"


def test_what_is_on_a_track_that_the_book_has_lost_is_listed():
    scene = empty("mokomoji")
    scene.state.tracks["9"] = ["2341"]
    (road,) = scene.state.roads_of(book_of("jiesia").section("Rokai"))
    road.claims.append(Claim("2342", True, "moving", NOW, "normal"))
    assert re.match("9:2341  2342 .*Rokai", drawn(scene)[-1])


@st.composite
def scenes(draw):
    """A scene, and for each thing in it the words that it alone is shown by."""
    scene = empty(draw(st.sampled_from(sorted(BOOKS))))
    state, signs = scene.state, []
    tracks = st.sampled_from([track.name for track in scene.book.tracks])
    roads = st.sampled_from([road.way.key for _section, road in scene.roads()])
    kinds = st.sampled_from(["stands", "runs", "shoe", "works", "section works", "points"])
    for index in range(draw(st.integers(0, 45))):
        kind, number = draw(kinds), str(7000 + index)
        track, road = draw(tracks), state.roads[draw(roads)]
        if kind == "stands":
            state.tracks.setdefault(track, []).append(number)
        elif kind == "runs":
            stage = draw(st.sampled_from(["consented", "authorised", "cancelled", "moving"]))
            since = NOW - timedelta(hours=draw(st.integers(0, 1)))
            road.claims.append(Claim(number, draw(st.booleans()), stage, since, "normal"))
        elif kind == "shoe" and len(state.shoes_on(track)) < 2:
            state.shoes[number] = Shoe(index, number, track, "Jonaitis", NOW)
        elif kind == "points":
            fault = FaultFound(device="points", name=number, text="x")
            state.faults[index] = OpenFault(index, fault, NOW)
        elif kind.endswith("works"):
            place = {"track": track} if kind == "works" else {"ways": (road.way,)}
            going = Works(manager="Jonaitis", until=NOW + timedelta(minutes=index), **place)
            state.works[index], number = OpenWorks(index, going, NOW), f"03:{index:02}"
        else:
            continue
        signs.append(number)
    for index, track in enumerate(draw(st.lists(tracks, unique=True, max_size=8)), 100):
        fault = FaultFound(device="exit-signal", tracks=(track,), end="odd", text="x")
        state.faults[index] = OpenFault(index, fault, NOW)
    return scene, signs


@settings(max_examples=120)
@given(scenes(), st.integers(68, 200), st.integers(3, 20), st.sampled_from(["en", "lt"]))
def test_everything_is_on_the_panel_or_counted(made, width, most_rows, language):
    scene, signs = made
    with speaking(language):
        lines, whole = diagram(scene, width, most_rows), whole_panel(scene, width)
    text = "\n".join(line.plain for line in lines)
    counted = re.search(r"(\d+) MORE IN USE|NETILPO: (\d+)", text)
    missing = sum(sign not in text for sign in signs) + len(scene.state.faults) - text.count("⊗")
    missing -= sum(f.fault.name not in text for f in scene.state.faults.values())  # counted twice
    assert missing == (int(counted[1] or counted[2]) if counted else 0)
    assert len(lines) <= most_rows
    assert max(line.cell_length for line in (*lines, *whole)) <= width
    whole_text = "\n".join(line.plain for line in whole)
    assert [sign for sign in signs if sign not in whole_text] == []


def test_long_names_keep_their_ends_and_are_not_markup():
    rows = drawn(empty("long"), 98, 6)
    assert rows[1].startswith("Beržynė [b]prie… II")
    assert "Liepynė[/] prie… II" in row_with(rows, "Privažiuo… 3")


@pytest.mark.parametrize("size", [(70, 24), (80, 24)])
def test_a_small_desk_keeps_six_entries_and_the_whole_station(keyboard, officer, size):
    for train in ("2341", "2343", "2345", "2347", "2349"):
        officer.move(train, "Beržynė", "Liepynė", "1", reason="test")
        officer.hear("reached", train)
    officer.arrive("2351", "Beržynė")
    officer.hear("left", "814", "Liepynė")
    assert len(pane(keyboard, "page", size)) - 2 >= 6
    rows = pane(keyboard, "diagram", size)
    assert len(rows) == 6 and "Folded" not in rows[-1]


def test_a_wide_desk_lists_all_that_waits_and_keeps_the_card_for_f1(keyboard, officer):
    for train in range(2341, 2353, 2):
        officer.move(str(train), "Beržynė", "Ąžuolynė", "1", reason="test")
    side = " ".join(" ".join(pane(keyboard, "side-panel", (160, 50))).split())
    assert len(officer.duties()) > 6
    assert [duty for duty in officer.duties() if duty not in side] == []
    assert "850m" not in side
    assert "850m" in "".join(pane(keyboard.type("<f1>"), "side-panel", (160, 50)))


def test_the_station_stays_in_its_place_while_a_task_is_open(keyboard):
    before = pane(keyboard, "wide-diagram", (160, 50))
    assert pane(keyboard.type("<f2>"), "wide-diagram", (160, 50)) == before


@pytest.mark.parametrize("language", ["en", "lt"])
def test_the_key_bar_has_warnings_and_the_station_at_80_columns(keyboard, language):
    with speaking(language):
        (bar,) = pane(keyboard, "keys", (80, 24))
    assert re.findall(r"F\d+|\^\w", bar) == ["F1", "F2", "F3", "F4", "F6", "F8", "F9", "^K"]


def test_the_whole_panel_scrolls_to_the_last_track_and_leaves_a_task_open(tmp_path, clock):
    async def screens(app):
        async with app.run_test(size=(80, 24)) as pilot:
            await pilot.pause()
            for keys in (["f7", "ctrl+o"], ["pagedown"] * 7, ["escape"]):
                for name in keys:
                    app.take(Key(name))
                await pilot.pause()
                yield "\n".join(strip.text for strip in app.screen._compositor.render_strips())

    async def collect(app):
        return [screen async for screen in screens(app)]

    with Post.set_up(Home(tmp_path / "yard"), YARD, clock) as post:
        app = DeskApp(lambda: Keyboard(post.home, clock, post).desk)
        with app.held:
            top, bottom, after = asyncio.run(collect(app))
    assert "Beržynė" in top and " 101 " not in top
    assert " 101 " in bottom
    assert "THE PANEL" not in after and app.desk.conversation.name == "Take over duty"
