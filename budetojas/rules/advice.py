"""What the rules prescribe for a situation, and what must still be asked to know it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, TypeVar, cast

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import shown
from budetojas.basics.values import Phrase
from budetojas.rules.rulebook import (
    SIGNALS,
    Addition,
    Fact,
    FormName,
    Ground,
    Means,
    Provision,
    Rule,
    Verdict,
    rulebook,
)

Facts = Mapping[str, str]
Possible = Mapping[str, frozenset[str]]
"""The values that each fact may still have. A fact that is left out may have any."""

Authorities = tuple[str, ...]
"""What is needed together, such as `("signal", "E-15/2")`."""

P = TypeVar("P", bound=Provision)

_UNCOVERED = Rule(
    name="no rule",
    clauses=("TNN 18.1.1",),
    when={},
    verdict="no-rule",
    says=Phrase(
        lt="Šių aplinkybių nenumato nė vienas punktas. Kreipkitės į traukinių eismo tvarkdarį.",
        en="No clause covers these circumstances. Ask the dispatcher.",
    ),
)


@dataclass(frozen=True)
class Paper:
    """One blank or radio order to hand out, with the choice of words that are not struck."""

    form: FormName
    holder: Literal["train", "banker"]
    words: Mapping[str, str]


@dataclass(frozen=True)
class Advice:
    verdict: Verdict
    authorities: tuple[Authorities, ...]
    grounds: tuple[Ground, ...]
    clauses: tuple[str, ...]
    head_notes: tuple[str, ...]
    says: Phrase | None
    means: Means | None
    facts: Facts
    words: Mapping[str, str] = field(repr=False)
    banker_words: Mapping[str, str] = field(repr=False)

    def papers(self, chosen: Authorities) -> list[Paper]:
        """The papers of one alternative. A second copy of a form is the banker's."""
        papers = []
        for index, part in enumerate(chosen):
            if part in SIGNALS:
                continue
            name, _slash, item = part.partition("/")
            form = cast("FormName", name)  # a rule that names any other does not load
            words = {**self.words, "item": item} if item else self.words
            if part in chosen[:index]:
                papers.append(Paper(form, "banker", {**words, **self.banker_words}))
            else:
                papers.append(Paper(form, "train", words))
        return papers

    def grounds_for(self, chosen: Authorities) -> list[Ground]:
        return [ground for ground in self.grounds if ground.only_with in (None, *chosen)]


def read_facts(facts: Facts) -> dict[str, str]:
    """Checks facts as they were typed."""
    known = rulebook().facts
    checked = {}
    for typed_name, typed_value in facts.items():
        name, value = typed_name.lower().replace("-", "_"), typed_value.lower().replace("_", "-")
        if name not in known:
            raise BadInput(
                _(
                    "There is no fact “{name}”. Facts: {all}.",
                    name=shown(name),
                    all=", ".join(known),
                )
            )
        if value not in known[name].answers:
            values = ", ".join(known[name].answers)
            raise BadInput(
                _(
                    "{name} cannot be “{value}”. Use: {all}.",
                    name=name,
                    value=shown(value),
                    all=values,
                )
            )
        checked[name] = value
    return checked


def advise(facts: Facts) -> Advice:
    """The advice for `facts`. One that is left out takes its first value."""
    given = read_facts(facts)
    every = rulebook().facts
    for fact in every.values():
        if fact.required and fact.name not in given:
            example = f"{fact.name}={'|'.join(fact.answers)}"
            raise BadInput(
                _("The fact {name} is needed. Add {example}.", name=fact.name, example=example)
            )
    used = {name: given.get(name) or next(iter(fact.answers)) for name, fact in every.items()}
    rule, additions = _provisions_for(tuple(used.items()))
    applied: list[Provision] = [rule, *additions]
    grounds = [rulebook().grounds[key] for key in _once(item.grounds for item in applied)]
    covered = {key for ground in grounds for key in ground.covers}
    added = tuple(part for addition in additions for part in addition.adds)
    return Advice(
        verdict=rule.verdict,
        authorities=tuple(
            parts + added
            for parts in rule.authorities
            if used["radio"] == "yes" or "radio-order" not in parts
        ),
        grounds=tuple(ground for ground in grounds if ground.id not in covered),
        clauses=_once(item.clauses for item in applied),
        head_notes=tuple(rulebook().notes[key] for key in _once(item.notes for item in applied)),
        says=rule.says,
        means=rule.means if rule.verdict == "proceed" else None,
        facts=used,
        words={key: value for item in applied for key, value in item.words.items()},
        banker_words={key: value for item in additions for key, value in item.banker_words.items()},
    )


def advise_as_asked(facts: Facts) -> Advice:
    """For the answers to `next_question`. A required fact that it did not ask cannot matter."""
    return advise({"block": "automatic", "line": "single", **facts})


def exactly(facts: Facts) -> dict[str, frozenset[str]]:
    return {name: frozenset([value]) for name, value in facts.items()}


def provisions(possible: Possible) -> tuple[Rule, list[Addition]]:
    """The rule that decides and what adds to it, once `next_question` has no more to ask."""
    rule = next(iter(_contenders(possible)), _UNCOVERED)
    return rule, _fitting((a for a in rulebook().additions if a.extends(rule)), possible)


@lru_cache(maxsize=256)
def _provisions_for(facts: tuple[tuple[str, str], ...]) -> tuple[Rule, list[Addition]]:
    """The guide drafts the same authority again after every answer."""
    return provisions(exactly(dict(facts)))


def next_question(possible: Possible) -> Fact | None:
    """The first fact that could still change which provisions apply.

    The guide has no tree of its own. It does not ask for `radio` where that only removes an
    alternative: the officer then simply chooses another.
    """
    return _next_question(frozenset(possible.items()))


@lru_cache(maxsize=256)
def _next_question(known: frozenset[tuple[str, frozenset[str]]]) -> Fact | None:
    """The guide asks its way down from the top after every answer."""
    possible = dict(known)
    doubts = _doubts(_contenders(possible), possible) or _doubts(provisions(possible)[1], possible)
    return next((fact for fact in rulebook().facts.values() if fact.name in doubts), None)


def clauses_within_reach(possible: Possible) -> tuple[str, ...]:
    """The leading clause of each rule that might yet decide, for the guide's help."""
    rules = []
    for stage in rulebook().stages:
        fitting = _fitting(stage, possible)
        rules += fitting
        if any(not _doubts([rule], possible) for rule in fitting):
            break
    return _once(rule.clauses[:1] for rule in rules)


def _contenders(possible: Possible) -> list[Rule]:
    """The rules that may fit, of the first file that has any."""
    return next(filter(None, (_fitting(stage, possible) for stage in rulebook().stages)), [])


def _fitting(items: Iterable[P], possible: Possible) -> list[P]:
    return [
        item
        for item in items
        if all(not values.isdisjoint(possible.get(f, values)) for f, values in item.when.items())
    ]


def _doubts(items: Iterable[Provision], possible: Possible) -> set[str]:
    """The facts on which it still depends whether these provisions fit."""
    every = rulebook().facts
    return {
        fact
        for item in items
        for fact, values in item.when.items()
        if not values.issuperset(possible.get(fact) or every[fact].answers)
    }


def _once(groups: Iterable[Iterable[str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(item for group in groups for item in group))
