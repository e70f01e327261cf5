"""`line watch` against a real hub."""

import os

import pytest

from budetojas.basics.clock import system_clock
from budetojas.cli import runner
from budetojas.line.invitation import read_invitation
from budetojas.line.joining import sync
from budetojas.line.subjects import journal_subject, pulse_subject
from budetojas.line.view import feed
from tests.line.hubs import ask, until
from tests.officer import Officer

F1, OTHER_PAGE_COLOURS_LANGUAGE = "\x1bOP", "\t\t\x14\x1b[24~"


@pytest.fixture
def clock():
    return system_clock


@pytest.fixture
def posts(hub, open_post):
    opened = {name: open_post(name) for name in ("kalvarija", "marijampole", "kaunas")}
    for post in opened.values():
        hub.join(post)
    return opened


@pytest.fixture
def viewer(hub):
    return hub.invite("Dispečeris", viewer=True)


def heard(snapshot):
    return {each["station"] for each in snapshot.json["stations"] if each["heard"]}


def test_a_viewer_reads_the_whole_line_and_a_post_its_neighbours(hub, posts, viewer, cli, capsys):
    Officer(posts["kalvarija"]).depart("2202", "Marijampolė", "3")
    sync(posts["kalvarija"])
    whole = cli("line watch", viewer)
    assert (heard(whole), whole.json["read_as"]) == ({"Kalvarija", "Marijampolė", "Kaunas"}, None)
    (section,) = (each for each in whole.json["sections"] if each["differences"])
    assert section["main_tracks"][0]["trains"][0]["train"] == "2202"
    assert [(run["from"], run["arrived"]) for run in whole.json["graph"]] == [("Kalvarija", None)]

    own = cli("line watch --home", posts["marijampole"].home.path)
    assert (heard(own), own.json["read_as"]) == ({"Kalvarija", "Marijampolė"}, "Marijampolė")
    assert "viewer's invitation" in cli("line watch").json["error"]
    assert runner.run(["line", "watch", str(viewer)]) == 2
    assert "needs a terminal" in capsys.readouterr().err
    hub.stop()
    assert "does not answer" in cli("line watch", viewer).json["error"]


def test_only_the_end_of_a_long_journal_is_read(posts, viewer, cli, monkeypatch):
    monkeypatch.setattr(feed, "MOST_ENTRIES", 2)
    for train, track in (("2201", "1"), ("2203", "3"), ("2205", "6")):
        Officer(posts["marijampole"]).arrive(train, "Vinčai", track)
    sync(posts["marijampole"])
    assert [run["train"] for run in cli("line watch", viewer).json["graph"]] == ["2203", "2205"]


def test_it_reconnects_and_counts_each_bad_message_once(hub, posts, viewer, monkeypatch):
    async def send_rubbish(client):
        await client.nats.request(journal_subject("Kaunas"), b"rubbish")
        await client.nats.request(pulse_subject("Kaunas"), b"rubbish")
        await client.send_pulse(feed.Pulse(station="Kaunas", at=system_clock(), head=(9, "")))

    monkeypatch.setattr(feed, "RETRY_SECONDS", 0.1)
    with feed.following(read_invitation(viewer)) as board:
        until(lambda: board.link.is_up)
        ask(posts["kaunas"].home.invitation, send_rubbish)
        until(lambda: board.set_aside == 2)
        hub.stop()
        until(lambda: not board.link.is_up)
        assert not any(station.is_live for station in board.view(system_clock()).stations.values())
        hub.start()
        until(lambda: board.link.is_up)
        for station, neighbour in (("kalvarija", "Marijampolė"), ("marijampole", "Vinčai")):
            Officer(posts[station]).depart("2202", neighbour, "3")
            sync(posts[station])
        until(lambda: len(board.strokes(system_clock())) == 2)
        assert board.set_aside == 2


@pytest.mark.skipif(os.name == "nt", reason="Windows has no pty")
def test_the_screen_in_a_terminal_of_any_size(posts, viewer, terminal):
    screen = terminal("line", "watch", viewer, "--lang", "en")
    tiny = terminal("line", "watch", viewer, columns=12, rows=3)
    screen.wait_for("Kalvarija").send(OTHER_PAGE_COLOURS_LANGUAGE)
    screen.wait_for("Šeštokai: Stotis neprijungta").send(F1).wait_for("sutikimas")
    tiny.wait_for("Q").send(OTHER_PAGE_COLOURS_LANGUAGE + F1)
    assert [each.send("q").exit_status() for each in (screen, tiny)] == [0, 0]
