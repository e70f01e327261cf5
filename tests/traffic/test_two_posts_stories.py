"""Short stories of two posts that the random walk must not be left to find by luck."""

import pytest

from tests.traffic.line_model import EAST, WEST, Path
from tests.traffic.two_posts import TwoPosts, set_up

RIGHT = Path("2002", WEST)
WRONG = Path("2002", WEST, wrong_track=True)
OPPOSING = Path("2001", EAST)  # on its right track, which is the wrong track of 2002


@pytest.fixture
def pair(tmp_path):
    set_up(tmp_path / "template", "double", "semi-automatic")
    pair = TwoPosts(tmp_path / "template", tmp_path / "posts")
    yield pair
    pair.close()


def agree(pair, path, run):
    for kind in ("ask", "consent"):
        pair.send(kind, path, run)
        pair.deliver(pair.messages[-1])


def test_word_of_a_departure_that_comes_after_its_train_is_refused(pair):
    pair.permit(RIGHT, "through")
    pair.depart(RIGHT)
    pair.send("departed", RIGHT)
    pair.come_in(*pair.line.vehicles)
    pair.deliver(*pair.messages)
    assert "2002 has come in already" in pair.story[-1]
    assert list(pair.posts[EAST].state.claims()) == []


def test_a_banker_holds_the_track_though_its_train_came_before_word_of_the_departure(pair):
    agree(pair, WRONG, "banker-returning")
    pair.permit(WRONG, "banker-returning")
    pair.depart(WRONG)
    train, banker = pair.line.vehicles
    pair.come_in(train)
    pair.permit(OPPOSING, "through")
    assert pair.line.valid_permit(OPPOSING) is None

    pair.come_in(banker)
    pair.send("returned", WRONG)
    pair.deliver(pair.messages[-1])
    pair.permit(OPPOSING, "through")
    assert pair.line.valid_permit(OPPOSING)


@pytest.mark.parametrize(
    ("consented", "run"),
    [
        ("through", "banker-returning"),
        ("banker-through", "banker-returning"),
        ("through", "returning"),
        ("banker-returning", "through"),
        ("returning", "through"),
    ],
)
def test_what_is_to_come_back_must_be_what_the_neighbour_consented_to(pair, consented, run):
    agree(pair, WRONG, consented)
    pair.permit(WRONG, run)
    assert pair.line.permits == []
    pair.permit(WRONG, consented)
    assert pair.line.valid_permit(WRONG)


def test_a_new_request_takes_no_banker_from_the_one_that_it_replaces(pair):
    pair.send("ask", WRONG, "banker-returning")
    pair.deliver(*pair.messages)
    agree(pair, WRONG, "through")
    assert ["stumtuvu" in m.entry.event.text for m in pair.messages] == [True, False, False]


def test_an_unanswered_request_for_the_wrong_track_does_not_put_the_train_on_it(pair):
    pair.send("ask", WRONG)
    pair.deliver(*pair.messages)
    pair.permit(RIGHT, "through")
    pair.depart(RIGHT)
    pair.come_in(*pair.line.vehicles)
    assert pair.line.vehicles == []
