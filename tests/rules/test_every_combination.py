"""Every combination of facts, walked as boxes, and what the rulebooks demand of them all."""

import random
from collections import Counter
from dataclasses import dataclass
from functools import cache
from math import prod

import pytest

from budetojas.rules.advice import Advice, advise, exactly, provisions
from budetojas.rules.rulebook import rulebook
from tests.situations import situations

VALUES = {name: tuple(fact.answers) for name, fact in rulebook().facts.items()}
BLOCKS = ("automatic", "semi-automatic")
TRAINS = ("depart", "special-vehicle")
SHOWS_PROCEED = (
    "clear",
    "unseen",
    "head-past-clear",
    "group-indicator",
    "group-repeater",
    "group-faulty",
)


@dataclass(frozen=True)
class Box:
    facts: dict
    advice: Advice

    def values(self, fact):
        return {self.facts[fact]} if fact in self.facts else set(VALUES[fact])

    def always(self, **facts):
        """Whether these facts hold throughout the box."""
        return all(self.values(fact) <= _many(wanted) for fact, wanted in facts.items())

    def may(self, **facts):
        """Whether they hold anywhere in it."""
        return all(self.values(fact) & _many(wanted) for fact, wanted in facts.items())

    def gives(self, *names):
        """Whether any alternative has one of these authorities. `E-15` stands for either item."""
        parts = {part for parts in self.advice.authorities for part in parts}
        return not set(names).isdisjoint(parts | {part.partition("/")[0] for part in parts})

    def needs(self, *grounds):
        return set(grounds) <= {ground.id for ground in self.advice.grounds}

    def enters(self, **facts):
        """Whether something is let into the section where these facts may hold."""
        moves = ("depart", "shunt-out", "special-vehicle", "trolley-as-train")
        return self.advice.verdict == "proceed" and self.may(**{"move": moves, **facts})


def _many(wanted):
    return {wanted} if isinstance(wanted, str) else set(wanted)


def advice_in(facts):
    return advise({"block": "automatic", "line": "single", **facts})


@cache
def boxes():
    return [Box(facts, advice_in(facts)) for facts in situations()]


@cache
def decided():
    return [provisions(exactly(facts)) for facts in situations()]


def fits(provision, facts):
    return all(facts[fact] in values for fact, values in provision.when.items())


def test_the_boxes_add_up_to_the_whole_space():
    sizes = (prod(len(VALUES[fact]) for fact in VALUES.keys() - box) for box in situations())

    assert sum(sizes) == prod(map(len, VALUES.values()))


def test_no_two_boxes_overlap():
    def apart(group, asked):
        """Boxes are apart if a fact that they all fix splits them into groups that are."""
        if len(group) == 1:
            return True
        fact = min(set.intersection(*map(set, group)) - asked, default=None)
        if fact is None:
            return False
        parts = ([box for box in group if box[fact] == value] for value in VALUES[fact])
        return all(apart(part, asked | {fact}) for part in parts if part)

    assert apart(situations(), set())


def test_one_rule_decides_throughout_each_box():
    for box, (rule, _additions) in zip(boxes(), decided(), strict=True):
        reaching = ([r for r in stage if box.may(**r.when)] for stage in rulebook().stages)
        first = next(filter(None, reaching), None)
        if first is None:
            assert box.advice.verdict == "no-rule", box.facts
        else:
            assert first == [rule], box.facts
            assert box.always(**rule.when), box.facts


def test_an_addition_applies_to_all_of_a_box_or_to_none_of_it():
    for box, (rule, additions) in zip(boxes(), decided(), strict=True):
        reaching = [a for a in rulebook().additions if box.may(**a.when) and a.extends(rule)]
        assert reaching == additions, box.facts
        assert all(box.always(**addition.when) for addition in additions), box.facts


def test_every_rule_addition_ground_and_note_is_reached():
    book = rulebook()
    reached = {item.name for rule, additions in decided() for item in (rule, *additions)}
    names = Counter(item.name for item in (*book.rules, *book.additions))

    assert [name for name, count in names.items() if count > 1] == []
    assert names.keys() - reached == set()
    assert {ground.id for box in boxes() for ground in box.advice.grounds} == set(book.grounds)
    notes = {note for box in boxes() for note in box.advice.head_notes}
    by_an_exception = book.notes["occupied-track"]  # which no rule gives
    assert notes | {by_an_exception} == set(book.notes.values())


def test_each_box_has_an_authority_or_says_why_not():
    for box in boxes():
        advice = box.advice
        assert advice.clauses, box.facts
        if advice.verdict == "proceed":
            assert advice.authorities and all(advice.authorities), box.facts
        else:
            assert advice.says, box.facts
            assert not (advice.authorities or advice.grounds or advice.head_notes), box.facts


def test_without_a_radio_there_is_no_radio_order_but_still_an_authority():
    offered = [box for box in boxes() if box.gives("radio-order") and box.may(radio="no")]

    assert offered
    for box in offered:
        left = advice_in({**box.facts, "radio": "no"}).authorities
        assert left and all("radio-order" not in parts for parts in left), box.facts


# Each is (where it applies, what must hold there).
INVARIANTS = {
    "E-15 only on automatic block, and into the section only while it works (323/EV 13)": (
        lambda box: box.gives("E-15"),
        lambda box: (
            box.always(block="automatic", gauge="1520")
            and (
                box.always(working="normal")
                or box.always(working="telephone", move="pass-route-signal")
            )
        ),
    ),
    "E-14 only on semi-automatic block, and into the section only while it works (323/EV 12)": (
        lambda box: box.gives("E-14"),
        lambda box: (
            box.always(block="semi-automatic", gauge="1520")
            and (
                box.always(working="normal")
                or box.always(working="telephone", move="pass-route-signal")
            )
        ),
    ),
    "no E-15 onto the wrong track (323/EV 11.1.5)": (
        lambda box: box.gives("E-15") and box.enters(),
        lambda box: box.always(wrong_track="no"),
    ),
    "item 2 only with a signal that shows proceed (323/EV 27, 30)": (
        lambda box: box.gives("E-14/2", "E-15/2"),
        lambda box: box.always(exit_signal=SHOWS_PROCEED),
    ),
    "no train leaves on a signal that does not clear (TNN 18.3.3)": (
        lambda box: box.gives("signal", "reverse-head") and box.enters(move=TRAINS),
        lambda box: box.always(exit_signal=SHOWS_PROCEED) or box.needs("auxiliary-button"),
    ),
    "no E-13 on a block section without the telephone order (Rinkinys 4.1)": (
        lambda box: box.gives("E-13") and box.may(gauge="1520", block=BLOCKS),
        lambda box: box.needs("telephone-order"),
    ),
    "no E-13 onto a single line or the wrong track without consent (TNN 18.3.1)": (
        lambda box: box.gives("E-13") and not box.always(line="double", wrong_track="no"),
        lambda box: box.needs("consent"),
    ),
    "no E-13 onto the right track before the previous train is in (TNN 18.3.1)": (
        lambda box: box.gives("E-13") and box.may(line="double", wrong_track="no"),
        lambda box: box.needs("previous-arrived"),
    ),
    "an E-13 for the wrong track says so (Rinkinys 4.1/2.12)": (
        lambda box: box.gives("E-13") and box.may(wrong_track="yes"),
        lambda box: "Netaisyklinguoju keliu." in box.advice.head_notes,
    ),
    "under telephone working nothing enters on the block's authority (TNN 18.4.1)": (
        lambda box: box.enters(working="telephone", gauge="1520"),
        lambda box: all("E-13" in parts for parts in box.advice.authorities),
    ),
    "a closed section is entered only on E-22, by order (Rinkinys 4.2/3)": (
        lambda box: box.enters(working="closed"),
        lambda box: (
            all("E-22" in parts for parts in box.advice.authorities)
            and box.needs("closure-order", "errand-order")
        ),
    ),
    "E-22 only for a closed section or for pushing back out of contact (323/EV 18)": (
        lambda box: box.gives("E-22"),
        lambda box: box.always(working="closed") or box.always(move="push-back", radio="no"),
    ),
    "with communications lost a train enters only on E-17 (323/EV 9)": (
        lambda box: box.enters(working="no-communications"),
        lambda box: all("E-17" in parts for parts in box.advice.authorities),
    ),
    "E-17 only with communications lost, and never on 1435 mm (323/EV 9, 320/E 3.1)": (
        lambda box: box.gives("E-17"),
        lambda box: box.always(working="no-communications", gauge="1520"),
    ),
    "E-17 on a single line goes with E-16, in this station's turn (Rinkinys 4.2/1)": (
        lambda box: box.gives("E-17") and box.may(line="single"),
        lambda box: (
            box.gives("E-16")
            and (box.always(turn="ours") or box.always(turn="first", direction="odd"))
        ),
    ),
    "E-17 on a double line keeps the interval (TNN 18.4.5)": (
        lambda box: box.gives("E-17") and box.may(line="double"),
        lambda box: box.needs("interval-passed") and not box.gives("E-16"),
    ),
    "a calling-on signal sends a train only onto an automatic double line (TNN 18.3.3)": (
        lambda box: box.gives("calling-on") and not box.always(move="receive"),
        lambda box: box.always(block="automatic", line="double", wrong_track="no"),
    ),
    "item 1 onto an automatic single line needs the order and the lock (Rinkinys 4.1/1.11)": (
        lambda box: box.gives("E-15/1") and box.enters(line="single"),
        lambda box: box.needs("stop-signal-order", "direction-locked"),
    ),
    "a station's semi-automatic single line needs the neighbour's consent (TNN 18.4.4)": (
        lambda box: box.enters(
            block="semi-automatic", line="single", working="normal", place="station"
        ),
        lambda box: box.needs("block-consent") or box.needs("consent"),
    ),
    "a key token is handed out only if there is one (323/EV 11.1.2, 11.2.5)": (
        lambda box: box.gives("key-token"),
        lambda box: box.always(key_token="yes", block=BLOCKS, working="normal"),
    ),
    "a returning banker has the key token or its own E-13 (Rinkinys 4.1/1.9, 3.13)": (
        lambda box: box.enters(move=TRAINS, run="banker-returning"),
        lambda box: all(
            "key-token" in parts or parts.count("E-13") == 2 for parts in box.advice.authorities
        ),
    ),
    "a station sends a returning train only by the dispatcher's leave (Rinkinys 4.1/1.10)": (
        lambda box: box.enters(move=TRAINS, run="returning", place="station"),
        lambda box: box.needs("returning-permission") or box.needs("errand-order"),
    ),
    "the wrong track needs the dispatcher's order (TNN 18.5.4)": (
        lambda box: box.enters(move=TRAINS, wrong_track="yes"),
        lambda box: box.needs("wrong-track-order") or box.needs("errand-order"),
    ),
    "the officer's word alone lets out only shunting on the right track (TNN 17.3.8)": (
        lambda box: box.gives("spoken-leave"),
        lambda box: (
            box.advice.means == "block"
            and box.always(move="shunt-out", line="double", wrong_track="no", working="normal")
        ),
    ),
    "shunting out needs the dispatcher (TNN 17.3.8)": (
        lambda box: box.enters(move="shunt-out"),
        lambda box: box.needs("dispatcher-agrees"),
    ),
    "an open 1435 mm section is entered by radio order or E-13, with consent (320/E 2.1.4)": (
        lambda box: box.enters(gauge="1435", working=("normal", "telephone")),
        lambda box: (
            box.needs("consent")
            and box.always(place="station")
            and {part for parts in box.advice.authorities for part in parts}
            == ({"radio-order"} if box.may(radio="yes", move=TRAINS) else {"E-13"})
        ),
    ),
    "light vehicles keep off automatic block, central control and wires (TNN 18.8.4)": (
        lambda box: box.gives("E-21"),
        lambda box: box.always(
            block=("semi-automatic", "telephone"), centralised="no", electrified="no"
        ),
    ),
    "a written permit only receives a train, as a last resort (Rinkinys 4.2/4)": (
        lambda box: box.gives("written-permit"),
        lambda box: box.always(move="receive") and box.needs("no-other-authority"),
    ),
}


@pytest.mark.parametrize("name", INVARIANTS)
def test_what_the_rulebooks_demand_holds_in_every_box(name):
    applies, holds = INVARIANTS[name]
    concerned = [box for box in boxes() if applies(box)]

    assert concerned
    assert [box.facts for box in concerned if not holds(box)] == []


def random_facts():
    """Full fact sets: some from the whole space, and some from each rule's own corner of it."""
    chance = random.Random(323)
    corners = [{}] * 2000 + [rule.when for rule in rulebook().rules] * 30
    for corner in corners:
        yield {fact: chance.choice(sorted(corner.get(fact, VALUES[fact]))) for fact in VALUES}


def test_advise_agrees_with_a_naive_reading_of_the_rules():
    book = rulebook()
    for facts in random_facts():
        fitting = [[rule for rule in stage if fits(rule, facts)] for stage in book.stages]
        assert max(map(len, fitting)) <= 1, facts
        rule = next((rules[0] for rules in fitting if rules), None)
        advice = advise(facts)
        if rule is None:
            assert (advice.verdict, advice.authorities) == ("no-rule", ()), facts
            continue
        additions = [
            addition
            for addition in book.additions
            if rule.verdict == "proceed"
            and rule.means in addition.means
            and fits(addition, facts)
            and (addition.form is None or addition.form in str(rule.authorities))
        ]
        added = [part for addition in additions for part in addition.adds]
        authorities = [(*parts, *added) for parts in rule.authorities]
        if facts["radio"] == "no":
            authorities = [parts for parts in authorities if "radio-order" not in parts]
        applied = [rule, *additions]
        grounds = {key for item in applied for key in item.grounds}
        grounds -= {covered for key in grounds for covered in book.grounds[key].covers}
        notes = {book.notes[key] for item in applied for key in item.notes}

        assert advice.verdict == rule.verdict, facts
        assert list(advice.authorities) == authorities, facts
        assert {ground.id for ground in advice.grounds} == grounds, facts
        assert set(advice.clauses) == {c for item in applied for c in item.clauses}, facts
        assert set(advice.head_notes) == notes, facts
