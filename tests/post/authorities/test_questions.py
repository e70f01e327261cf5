"""The officer is asked what could change the authority, and nothing that the post knows."""

import pytest

from budetojas.post.authorities.situation import Situation


def next_asked(post, section, **answers):
    fact = Situation(post.scene(), *post.book.route(section, "2"), answers).question()
    return fact and fact.name


def test_the_exit_signal_is_asked_about_until_it_settles_the_rule(post):
    through = {"move": "depart", "run": "through"}
    assert next_asked(post, "Ąžuolynė", **through) == "exit_signal"
    assert next_asked(post, "Ąžuolynė", **through, exit_signal="failed") == "first_block"
    assert next_asked(post, "Ąžuolynė", **through, exit_signal="clear") is None


def test_the_run_is_asked_about_where_it_only_changes_the_e13(post):
    """323/EV 24: a returning train goes to a kilometre and back."""
    assert next_asked(post, "Pušynė", move="depart") == "run"


@pytest.mark.parametrize("move", ["depart", "receive", "push-back"])
def test_a_move_on_a_double_line_is_first_asked_which_main_track_it_takes(post, move):
    assert next_asked(post, "Beržynė", move=move) == "wrong_track"


def test_passing_a_route_signal_takes_no_main_track(post):
    """323/EV 13.6: the permit reaches only to the exit signal."""
    assert next_asked(post, "Beržynė", move="pass-route-signal") is None
