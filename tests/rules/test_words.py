"""Which signal and which limit each paper names, model-written from the rulebooks.

`tests/blanks/test_striking_out.py` shows the sentence that each choice of words leaves standing.
"""

import pytest

from budetojas.rules.advice import advise

either_line = pytest.mark.parametrize("line", ["single", "double"])
either_block = pytest.mark.parametrize("block", ["automatic", "semi-automatic"])
STANDARD_GAUGE = {"gauge": "1435", "block": "telephone", "line": "single"}


def named(choices, **facts):
    """What each of the train's papers says for `choices`, in any of the alternatives."""
    advice = advise(facts)
    papers = (paper for parts in advice.authorities for paper in advice.papers(parts))
    return {
        paper.form: tuple(paper.words.get(choice) for choice in choices.split())
        for paper in papers
        if paper.holder == "train"
    }


@either_line
@pytest.mark.parametrize(
    ("exit_signal", "signal", "aspect"),
    [
        ("group-faulty", "group", "clear"),  # 323/EV 13.1
        ("absent", "none", "stop"),  # 13.2
        ("head-past-stop", "exit", "stop"),  # 13.3
        ("unseen", "exit", "clear"),  # 13.4
        ("head-past-clear", "exit", "clear"),  # 13.4
        ("failed", "exit", "stop"),  # 13.5
        ("reverted", "exit", "stop"),  # 13.5
        ("false-track-occupancy", "exit", "stop"),  # 13.5
        ("false-points-occupancy", "exit", "stop"),  # 13.5
    ],
)
def test_e15_and_its_radio_order_name_the_signal_at_hand(line, exit_signal, signal, aspect):
    papers = named("signal aspect limit", block="automatic", line=line, exit_signal=exit_signal)
    assert papers == dict.fromkeys(["E-15", "radio-order"], (signal, aspect, "block-signal"))


@either_line
@pytest.mark.parametrize(
    "facts", [{"exit_signal": "stopped-past"}, {"exit_signal": "failed", "first_block": "unknown"}]
)
def test_an_e15_that_no_radio_order_replaces_names_the_exit_signal(line, facts):
    """323/EV 13.7, and the notes to Rinkinys 4.1/1.11 and 2.11."""
    papers = named("signal limit", block="automatic", line=line, **facts)
    assert papers == {"E-15": ("exit", "block-signal")}


@either_line
@pytest.mark.parametrize(("block_post", "limit"), [("no", "entry-signal"), ("yes", "post-signal")])
@pytest.mark.parametrize(
    ("exit_signal", "signal", "aspect"),
    [
        ("reverted", "exit", "stop"),  # 323/EV 12.1
        ("head-past-clear", "exit", "clear"),  # 12.2
        ("group-faulty", "group", "clear"),  # 12.3
    ],
)
def test_e14_and_its_radio_order_name_the_signal_at_hand_and_reach_to_the_next(
    line, block_post, limit, exit_signal, signal, aspect
):
    facts = {"line": line, "block_post": block_post, "exit_signal": exit_signal}
    papers = named("signal aspect limit", block="semi-automatic", **facts)
    assert papers == dict.fromkeys(["E-14", "radio-order"], (signal, aspect, limit))


def test_a_block_posts_e14_names_its_own_signal_and_the_kilometre():
    """323/EV 12.4."""
    facts = {"block": "semi-automatic", "line": "single", "place": "block-post", "run": "returning"}
    assert named("signal limit", **facts) == {"E-14": ("post", "km")}


@pytest.mark.parametrize(("block", "form"), [("automatic", "E-15"), ("semi-automatic", "E-14")])
def test_a_permit_past_a_route_signal_reaches_only_to_the_exit_signal(block, form):
    """323/EV 12.5 and 13.6."""
    papers = named("signal limit", block=block, line="single", move="pass-route-signal")
    assert papers == {form: ("route", "exit-signal")}


@either_line
@pytest.mark.parametrize(
    ("block", "state"),
    [("automatic", "out-of-use"), ("semi-automatic", "out-of-use"), ("telephone", "none")],
)
@pytest.mark.parametrize(
    ("facts", "limit"),
    [
        ({"run": "through"}, "entry-signal"),
        ({"run": "banker-through"}, "entry-signal"),
        ({"run": "banker-returning"}, "entry-signal"),
        ({"run": "returning"}, "km"),
        ({"move": "special-vehicle", "run": "returning"}, "km"),
        ({"move": "shunt-out"}, "km"),
    ],
)
def test_e13_sends_what_comes_back_to_a_kilometre_and_the_rest_to_the_entry_signal(
    line, block, state, facts, limit
):
    """323/EV 24. Only a line that has a block can have it out of use."""
    papers = named("limit block", block=block, line=line, working="telephone", **facts)
    assert papers == {"E-13": (limit, state)}


@either_block
def test_only_the_returning_bankers_own_e13_names_a_kilometre(block):
    advice = advise(
        {"block": block, "line": "single", "run": "banker-returning", "key_token": "no"}
    )
    (parts,) = advice.authorities
    limits = [(paper.holder, paper.words["limit"]) for paper in advice.papers(parts)]
    assert limits == [("train", "entry-signal"), ("banker", "km")]


def test_a_1435_mm_train_is_sent_past_no_signal_to_the_station_limit_sign():
    """320/E 2.1.5."""
    assert named("signal limit", **STANDARD_GAUGE) == {"radio-order": ("none", "limit-sign")}
    assert named("block limit", radio="no", **STANDARD_GAUGE) == {"E-13": ("none", "limit-sign")}


@pytest.mark.parametrize("working", ["normal", "telephone", "closed"])
def test_a_1435_mm_train_is_received_past_no_signal_onto_a_track(working):
    """320/E 2.1.6."""
    papers = named("signal limit", move="receive", working=working, **STANDARD_GAUGE)
    assert papers == {"radio-order": ("none", "station-track")}


@pytest.mark.parametrize("signal", ["entry", "route"])
def test_a_reception_names_the_signal_that_stands_at_stop(signal):
    """323/EV 19."""
    facts = {"block": "automatic", "line": "single", "move": "receive", "stop_signal": signal}
    papers = named("signal limit", **facts)
    assert papers == dict.fromkeys(["written-permit", "radio-order"], (signal, "station-track"))


@pytest.mark.parametrize(
    "errand", ["works", "breakdown", "fire", "assisting", "assisting-place-unknown"]
)
def test_e22_into_a_closed_section_names_a_kilometre(errand):
    """323/EV 18.1."""
    papers = named("limit", block="automatic", line="single", working="closed", errand=errand)
    assert papers["E-22"] == ("km",)


@pytest.mark.parametrize(("radio", "form"), [("yes", "radio-order"), ("no", "E-22")])
def test_a_train_that_pushes_back_is_sent_only_back(radio, form):
    """323/EV 18.2."""
    papers = named("limit", block="automatic", line="single", move="push-back", radio=radio)
    assert papers == {form: ("back",)}


@pytest.mark.parametrize(
    ("facts", "warning"),
    [
        ({"working": "closed", "errand": "assisting-place-unknown"}, "place-unknown"),  # 14.9
        ({"move": "trolley-as-train", "stops": "yes"}, "trolley-stops"),  # 323/EV 14.10
    ],
)
def test_a_slip_that_goes_with_a_permit_says_why(facts, warning):
    assert named("slip", block="telephone", line="single", **facts)["E-20"] == (warning,)
