"""Two neighbouring posts, worked at random, never let two trains onto one track."""

from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import HealthCheck, Phase, note, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    precondition,
    rule,
    run_state_machine_as_test,
)

from budetojas.basics.errors import Refused
from budetojas.post.recording import amendments
from budetojas.traffic.guards import authorities, telephonograms
from tests.traffic.line_model import EAST, RUNS, WEST
from tests.traffic.recovery import clear_the_line, offer, run_a_train_each_way
from tests.traffic.two_posts import REPORTS, TwoPosts, set_up

LINES = {
    "telephone": ("single", "telephone"),
    "block": ("single", "semi-automatic"),
    "double": ("double", "semi-automatic"),
}

DEPTH = {  # the least that the walk must get done on each line, not counting the final recovery
    "permits": 20,
    "arrivals": 10,
    "trains back": 3,
    "bankers back": 3,
    "cancelled and given up": 1,
    "cancelled and kept": 1,
    "voided": 5,
    "restarts": 3,
    "refusals": 100,
}
FURTHER_DEPTH = {
    "telephone": {},
    "block": {"normal working": 2, "departures by signal": 1},
    "double": {"normal working": 2, "wrong-track permits": 8},
}

# Hypothesis favours small and repeated values, which would leave most trains at the platform.
# A rule therefore draws one seed, and throws its own dice with it.
dice = st.randoms(use_true_random=True)


class Officers(RuleBasedStateMachine):
    """Each rule is one careless step, after a few of the steps that were due anyway."""

    def __init__(self, template, totals):
        super().__init__()
        self.folder = TemporaryDirectory(dir=template.parent)
        self.pair = TwoPosts(template, Path(self.folder.name))
        self.line = self.pair.line
        self.totals = totals
        self.sound = True

    def take(self, step, *arguments, **more):
        self.sound = False
        step(*arguments, **more)
        self.line.check()
        self.sound = True
        self.totals["steps"] += 1

    def carry_on(self, dice):
        """Whatever is due is done in any order, so messages overtake trains and one another."""
        agenda = self.pair.agenda
        for _step in range(dice.randrange(4)):
            if agenda:
                self.take(*agenda.pop(dice.randrange(len(agenda))))
            else:
                self.take(clear_the_line, self.pair)
                self.press_for(dice.choice(self.line.paths()), dice)
        if self.line.rivals() and not dice.randrange(3):
            self.press_for(dice.choice(self.line.rivals()), dice)

    def press_for(self, path, dice):
        """Offers a train, and goes straight on towards its permit until something is held up."""
        agenda, due = self.pair.agenda, len(self.pair.agenda)
        self.take(offer, self.pair, path, dice.choice(RUNS))
        while len(agenda) > due and agenda[-1][0] != self.pair.depart and dice.randrange(8):
            self.take(*agenda.pop())

    @rule(dice=dice)
    def ask(self, dice):
        self.carry_on(dice)
        self.take(self.pair.send, "ask", dice.choice(self.line.paths()), dice.choice(RUNS))

    @rule(dice=dice)
    def send_any_message(self, dice):
        self.carry_on(dice)
        paths = [message.path for message in self.pair.messages[-3:]] or self.line.paths()
        self.take(self.pair.send, dice.choice(("consent", *REPORTS)), dice.choice(paths))

    @rule(dice=dice)
    def permit_any_train(self, dice):
        self.carry_on(dice)
        asked = [message.path for message in self.pair.messages[-2:]]
        path = dice.choice(dice.choice([asked or self.line.paths(), self.line.paths()]))
        self.take(self.pair.permit, path, dice.choice(RUNS))

    @rule(dice=dice)
    def send_any_train(self, dice):
        self.carry_on(dice)
        self.take(self.pair.depart, dice.choice(self.line.paths()))

    @rule(dice=dice)
    def lose_or_find_a_message(self, dice):
        self.carry_on(dice)
        if under_way := [message for message in self.pair.messages if not message.copy]:
            delivery = (self.pair.deliver, dice.choice(under_way))
            if delivery in self.pair.agenda:
                self.pair.agenda.remove(delivery)
            else:
                self.take(*delivery)

    @rule(dice=dice)
    def void_a_telephonogram(self, dice):
        self.carry_on(dice)
        if self.pair.messages:
            message = dice.choice(self.pair.messages[-4:])
            if dice.randrange(3):
                self.take(self.pair.void, message, agreed=dice.choice((True, False)))
            else:
                self.take(self.pair.void_copy, message)

    @rule(dice=dice)
    def cancel_or_take_back(self, dice):
        self.carry_on(dice)
        if not self.line.permits:
            self.press_for(dice.choice(self.line.paths()), dice)
        if self.line.permits:
            permit = dice.choice(self.line.unused_permits() or self.line.permits)
            if permit.cancelled:
                self.take(self.pair.take_back, permit)
            else:
                self.take(self.pair.cancel, permit, given_up=dice.choice((True, False)))

    @precondition(lambda self: self.pair.has_block)
    @rule(dice=dice)
    def change_the_working(self, dice):
        self.carry_on(dice)
        if dice.randrange(2):
            self.take(clear_the_line, self.pair)
        how = "telephone" if self.pair.on_block else "normal"
        for station in dice.choice(([WEST], [EAST], [WEST, EAST], [WEST, EAST])):
            self.take(self.pair.change_working, station, how)
        self.take(self.pair.depart, dice.choice(self.line.paths()))

    @rule(dice=dice)
    def restart(self, dice):
        self.carry_on(dice)
        self.take(self.pair.restart, dice.choice((WEST, EAST)))

    def teardown(self):
        try:
            self.totals.update(self.pair.done)
            self.totals["examples"] += 1
            if self.sound:
                clear_the_line(self.pair)
                run_a_train_each_way(self.pair)
        finally:
            note("\n".join(self.pair.story))
            self.pair.close()
            self.folder.cleanup()


@pytest.fixture(scope="module")
def walk(tmp_path_factory):
    """Runs the machine on one kind of line, and counts what the officers got done."""
    templates = tmp_path_factory.mktemp("two-posts")
    for name, kind in LINES.items():
        set_up(templates / name, *kind)

    def run(name, examples, batch=0):
        totals = Counter()
        run_state_machine_as_test(
            seed(batch)(lambda: Officers(templates / name, totals)),
            settings=settings(
                max_examples=examples,
                deadline=None,
                stateful_step_count=25,
                phases=[Phase.generate],  # a failure prints its story; shrinking takes minutes
                report_multiple_bugs=False,
                suppress_health_check=list(HealthCheck),
            ),
        )
        return totals

    return run


@pytest.mark.parametrize("line", LINES)
def test_no_two_trains_hold_one_track_and_traffic_can_always_go_on(walk, line):
    """Walks on until it has been deep enough, and fails if it never gets there."""
    depth = Counter(DEPTH | FURTHER_DEPTH[line])
    totals = Counter()
    for batch in range(8):
        totals += walk(line, 6, batch)
        if totals >= depth:
            break
    assert depth - totals == Counter(), totals


def finds_nothing(*arguments):
    return ()


def test_the_machine_fails_without_the_occupancy_guard_on_consents(walk, monkeypatch):
    """On a single line the guard on permits would still hold. The wrong track has only this."""
    monkeypatch.setattr(telephonograms, "objections", finds_nothing)
    with pytest.raises(AssertionError, match="opposing trains"):
        walk("double", 60)


def test_the_machine_fails_without_the_consent_ground(walk, monkeypatch):
    monkeypatch.setitem(authorities._GROUNDS, "consent", lambda *arguments: ("Nr. 1", ""))
    with pytest.raises(AssertionError, match="a permit with no consent"):
        walk("telephone", 60)


def test_the_machine_fails_without_the_occupancy_guard_on_permits(walk, monkeypatch):
    monkeypatch.setattr(authorities, "objections", finds_nothing)
    with pytest.raises(AssertionError, match=r"(opposing|following) trains"):
        walk("double", 60)


def test_the_machine_fails_when_a_consent_cannot_be_voided(walk, monkeypatch):
    """Safe, but the section stays promised for ever."""

    def refuse(post, entry, agreed):
        if amendments.is_open_consent(post, entry):
            raise Refused([])

    monkeypatch.setattr(amendments, "_check_consent", refuse)
    with pytest.raises(AssertionError, match="stuck"):
        walk("telephone", 60)
