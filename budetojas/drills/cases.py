"""Situations and signal aspects to practise on, drawn from the same data as the real thing."""

from dataclasses import dataclass
from itertools import groupby
from random import Random

from budetojas import reference
from budetojas.basics.language import _
from budetojas.blanks.form import find_form
from budetojas.blanks.template import Piece, pieces
from budetojas.rules.advice import (
    Advice,
    advise_as_asked,
    exactly,
    next_question,
    provisions,
)
from budetojas.rules.rulebook import Ground, Rule, rulebook
from budetojas.traffic.words import parts_words, sentence

CHOICES = 5


@dataclass(frozen=True)
class Fragment:
    """Words of a blank. Those with a number are for the trainee to strike or leave."""

    text: str
    number: int | None = None
    struck: bool = False


@dataclass(frozen=True)
class Case:
    card: str
    facts: dict[str, str]  # only those that matter
    advice: Advice
    rivals: tuple[Advice, ...]  # the right answer among wrong ones, shuffled
    grounds: tuple[Ground, ...]  # likewise
    fragments: tuple[Fragment, ...]

    @property
    def told(self) -> list[str]:
        """The situation, leaving out what any situation would be taken to have."""
        facts = rulebook().facts
        usual = {"gauge": "1520", "place": "station", "working": "normal", "wrong_track": "no"}
        usual |= {
            "block_post": "no",
            "other_track": "open",
            "electrified": "no",
            "centralised": "no",
        }
        told = (name for name in facts if self.facts.get(name) not in (None, usual.get(name)))
        return [str(facts[name].answers[self.facts[name]]) for name in told]


@dataclass(frozen=True)
class AspectCase:
    card: str
    item: reference.Item
    rivals: tuple[reference.Item, ...]


def verdict_words(advice: Advice) -> str:
    if advice.verdict != "proceed":
        return (
            _("It is forbidden")
            if advice.verdict == "forbidden"
            else _("No rule: ask the dispatcher")
        )
    return sentence(_(" or ").join(map(parts_words, advice.authorities)))


def rule_cards() -> dict[str, Rule]:
    """Every rule, but for those about situations that cannot arise."""
    return {rule.name: rule for stage in rulebook().stages[1:] for rule in stage}


def aspect_cards() -> dict[str, reference.Item]:
    aspects = (item for item in reference.items() if item.lights and item.signal)
    return {f"{item.clause} {item.name.en}": item for item in aspects}


def case_of(card: str, chance: Random) -> Case:
    facts = _situation(rule_cards()[card], chance)
    advice = advise_as_asked(facts)
    rivals = {verdict_words(advice): advice}
    for rule in chance.sample(list(rule_cards().values()), len(rule_cards())):
        if len(rivals) < CHOICES:
            rival = advise_as_asked(_situation(rule, chance))
            rivals.setdefault(verdict_words(rival), rival)
    related = {key for ground in advice.grounds for key in ground.covers}
    wrong = [
        g for g in rulebook().grounds.values() if g not in advice.grounds and g.id not in related
    ]
    grounds = [*advice.grounds, *chance.sample(wrong, max(2, CHOICES - len(advice.grounds)))]
    return Case(
        card,
        facts,
        advice,
        tuple(chance.sample(list(rivals.values()), len(rivals))),
        tuple(chance.sample(grounds, len(grounds))) if advice.grounds else (),
        _fragments(advice),
    )


def aspect_case_of(card: str, chance: Random) -> AspectCase:
    """No wrong answer may be another meaning of the same lights."""
    item = aspect_cards()[card]
    right = {other.meaning for other in aspect_cards().values() if other.lights == item.lights}
    others = {
        other.meaning: other for other in aspect_cards().values() if other.meaning not in right
    }
    rivals = [item, *chance.sample(list(others.values()), CHOICES - 2)]
    return AspectCase(card, item, tuple(chance.sample(rivals, len(rivals))))


def _situation(rule: Rule, chance: Random) -> dict[str, str]:
    """Facts that this very rule decides. What it leaves open is usually the ordinary case."""
    while True:
        facts = {name: chance.choice(sorted(values)) for name, values in rule.when.items()}
        if "depart" in rule.when.get("move", ()) and chance.random() >= 0.3:
            facts["move"] = "depart"
        if facts.get("gauge") == "1435":
            facts |= {"block": "telephone", "line": "single", "wrong_track": "no"}
        while fact := next_question(exactly(facts)):
            answers = list(fact.answers)
            facts[fact.name] = (
                chance.choice(answers) if fact.required or chance.random() < 0.3 else answers[0]
            )
        if provisions(exactly(facts))[0] is rule:
            return facts


def _fragments(advice: Advice) -> tuple[Fragment, ...]:
    """The item to be filled on the first blank, if it has words to choose between."""
    papers = (paper for parts in advice.authorities for paper in advice.papers(parts))
    paper = next((each for each in papers if each.form in ("E-13", "E-14", "E-15")), None)
    if paper is None:
        return ()

    def choices(piece: Piece) -> tuple[str, ...]:
        return tuple(repr(condition) for condition in piece.conditions if condition[0] != "item")

    form = find_form(paper.form)
    found: list[Fragment] = []
    for line in (each["text"] for each in form.sheet if "text" in each):
        own = [
            piece
            for piece in pieces(line + " ")
            if all(
                paper.words["item"] in values for name, values in piece.conditions if name == "item"
            )
        ]
        for conditions, group in groupby(own, choices):
            runs = [piece.filled({**form.defaults, **paper.words}, {}) for piece in group]
            text = "".join(run.text or "___" for run in runs)
            is_choice = bool(conditions) and any(char.isalpha() for char in text)
            number = 1 + sum(bool(fragment.number) for fragment in found)
            found.append(Fragment(text, number if is_choice else None, runs[0].struck))
        found.append(Fragment(" "))
    return tuple(found)
