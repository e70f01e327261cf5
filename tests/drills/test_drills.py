from random import Random

import pytest

from budetojas.drills import cases
from budetojas.drills.schedule import Schedule
from budetojas.post.output.print_entries import reprint
from tests.officer import pdf_text

FAILED_SIGNAL = "1.11 the exit signal has failed"


def test_every_rule_and_aspect_makes_a_case_with_one_right_answer():
    chance = Random(1)
    for card, rule in cases.rule_cards().items():
        case = cases.case_of(card, chance)
        answers = [cases.verdict_words(rival) for rival in case.rivals]
        assert case.advice.clauses[0] == rule.clauses[0]
        assert len(set(answers)) == len(answers) > 2
        assert case.advice in case.rivals
        assert not case.grounds or set(case.advice.grounds) < set(case.grounds)
    for card in cases.aspect_cards():
        case = cases.aspect_case_of(card, chance)
        assert [rival.meaning for rival in case.rivals].count(case.item.meaning) == 1


def test_a_missed_card_comes_back_sooner_than_a_known_one(tmp_path):
    schedule, chance, cards = Schedule(), Random(1), [str(n) for n in range(100)]
    schedule.mark("0", right=True)
    schedule.mark("1", right=False)
    schedule.write(tmp_path / "drills.json")
    schedule, drawn = Schedule.read(tmp_path / "drills.json"), []
    for _turn in range(30):
        drawn.append(schedule.next(cards, chance))
        schedule.mark(drawn[-1], right=True)
    assert drawn.index("1") <= 2
    assert drawn.index("0") >= 15


@pytest.fixture
def posed(keyboard, monkeypatch):
    """Poses the ordinary case of one rule."""

    def pose(card):
        practice = keyboard.type("<f11>").desk.practice
        monkeypatch.setattr(practice.chance, "random", lambda: 0.99)
        monkeypatch.setattr(Schedule, "next", lambda *arguments: card)
        return keyboard.type("«Situations»")

    return pose


def numbers(keyboard, *words):
    lines = [line for line in keyboard.panel if isinstance(line, str) and line[0].isdigit()]
    return " ".join(line[0] for line in lines if any(word in line for word in words))


def test_the_trainee_chooses_authority_grounds_and_strike_outs_and_is_marked(posed):
    keyboard = posed(FAILED_SIGNAL)
    assert "• The signal has failed and will not clear" in keyboard.panel
    keyboard.choose("E-15, item 1 or radio order")
    keyboard.type(
        numbers(keyboard, "At least one block", "without a proceed signal", "block is turned") + "⏎"
    )
    assert "[2 išleidžiamojo] ([3 maršruto])" in keyboard.panel[0]
    assert "[6 išleidžiamojo]" in keyboard.panel[0]
    keyboard.type("3 6⏎")
    assert [line[0] for line in keyboard.panel[:3]] == ["✓"] * 3
    assert "Rinkinys 4.1/1.11" in keyboard.panel[3]
    assert keyboard.desk.conversation.talk.title == "Practice: 1 right of 1"


def test_a_wrong_answer_is_marked_with_the_right_one(posed, post):
    keyboard = posed(FAILED_SIGNAL)
    keyboard.type(str(1 + (keyboard.prompt.labels[0] == "E-15, item 1 or radio order")) + "⏎⏎")
    assert keyboard.panel[0].text == "✗ E-15, item 1 or radio order"
    assert Schedule.read(post.home.path / "drills.json").cards[FAILED_SIGNAL].streak == 0


def test_a_case_worked_at_the_desk_with_partners_who_answer(posed, post, clock):
    keyboard = posed("3.9 the exit signal will not clear")
    desk = keyboard.type("«E-13»⏎⏎«Work this»").desk
    train, order = desk.practice.exercise.train, desk.practice.exercise.order
    assert f"order Nr. {order}, telephone working" in desk.practice.briefing()[1]
    keyboard.type(f"<f4>«Eglynė»«Telephone»{order}⏎<yes>")
    keyboard.type(
        f"<f3>«Send one…»«Eglynė»«Request to send ___»{train}⏎«No banker»<yes>⎋"
    ).desk.tick()
    assert f"Laukiu traukinio Nr. {train}" in keyboard.message
    keyboard.type("<f5>«authority»«E-13 – on paper»<yes><issue>").desk.tick()
    assert "Right: E-13 (Rinkinys 4.1/3.9)" in keyboard.message
    permit = desk.post.journal.head()[0]
    assert "EISMUI NEGALIOJA" in pdf_text(reprint(desk.post, permit))
    keyboard.type(f"{train} to egl⏎")
    clock.advance(seconds=30)
    for _turn in range(2):
        desk.tick()
    assert "atvyko" in keyboard.message
    assert "normal working" in keyboard.message

    keyboard.type("<f11>«End»")
    assert desk.post is post
    assert post.journal.head()[0] == 1
    assert not post.home.printed.exists()


def test_aspects_are_drilled_too(keyboard):
    keyboard.type("<f11>«Signal aspects»")
    assert keyboard.panel[1].lights
    assert keyboard.choose(keyboard.prompt.shown()[0]).panel[1].clause.startswith("ST ")
    assert keyboard.desk.practice.asked == 1
