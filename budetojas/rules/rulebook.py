"""Loads the rules from `data/rules`, and refuses any that is uncited or unclear."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field

from budetojas.basics.errors import Fault
from budetojas.basics.shipped import shipped
from budetojas.basics.values import Phrase, Value

Verdict = Literal["proceed", "forbidden", "no-rule"]
Means = Literal["block", "telephone", "closed", "no-communications", "station", "push-back"]
"""How an authority works the section. `station` and `push-back` send no train into it."""

Signal = Literal["signal", "calling-on", "reverse-head", "key-token", "spoken-leave"]
"""Authorities that have no set words to print or speak."""

FormName = Literal[
    "E-13", "E-14", "E-15", "E-16", "E-17", "E-20", "E-21", "E-22", "written-permit", "radio-order"
]
"""The papers that a rule may name. A bilingual form goes by the name of its Lithuanian one."""

SIGNALS: tuple[Signal, ...] = get_args(Signal)
FORMS: tuple[FormName, ...] = get_args(FormName)

_AUTHORITY = re.compile("|".join([*SIGNALS, *(rf"{form}(/\d)?" for form in FORMS)]))
_ONE_OR_MANY = BeforeValidator(lambda value: [value] if isinstance(value, str) else value)

Clauses = Annotated[tuple[str, ...], Field(min_length=1)]
Conditions = dict[str, Annotated[frozenset[str], _ONE_OR_MANY]]


class Answer(Phrase):
    group: str | None = None


class Fact(Value):
    name: str
    required: bool = False
    question: Phrase
    clauses: Clauses
    groups: dict[str, Phrase] = Field(default_factory=dict)
    answers: dict[str, Answer]


class Ground(Value):
    id: str
    clause: str
    text: Phrase
    numbered: bool = False
    from_journal: bool = False
    covers: tuple[str, ...] = ()
    only_with: str | None = None


class Provision(Value):
    """What rules and additions have in common."""

    name: str
    clauses: Clauses
    when: Conditions
    grounds: tuple[str, ...] = ()
    words: dict[str, str] = Field(default_factory=dict)
    notes: tuple[str, ...] = ()


class Rule(Provision):
    verdict: Verdict = "proceed"
    means: Means | None = None
    authorities: tuple[tuple[str, ...], ...] = ()
    says: Phrase | None = None


class Addition(Provision):
    means: Annotated[frozenset[Means], _ONE_OR_MANY]
    form: str | None = None
    adds: tuple[str, ...] = ()
    banker_words: dict[str, str] = Field(default_factory=dict)

    def extends(self, rule: Rule) -> bool:
        forms = {part.partition("/")[0] for parts in rule.authorities for part in parts}
        return (
            rule.verdict == "proceed" and rule.means in self.means and self.form in {None, *forms}
        )


@dataclass(frozen=True)
class Rulebook:
    edition: str
    sources: Mapping[str, str]
    facts: Mapping[str, Fact]
    grounds: Mapping[str, Ground]
    notes: Mapping[str, str]
    stages: tuple[tuple[Rule, ...], ...]
    additions: tuple[Addition, ...]

    @property
    def rules(self) -> list[Rule]:
        return [rule for stage in self.stages for rule in stage]


@cache
def rulebook() -> Rulebook:
    return load_rulebook(shipped("data/rules"))


def load_rulebook(folder: Path) -> Rulebook:
    def read(path: str | Path) -> dict[str, Any]:
        return tomllib.loads((folder / path).read_text(encoding="utf-8"))

    try:
        editions = read("editions.toml")
        book = Rulebook(
            edition=editions["edition"],
            sources=editions["rulebooks"],
            facts={name: Fact(name=name, **fact) for name, fact in read("facts.toml").items()},
            grounds={key: Ground(id=key, **item) for key, item in read("grounds.toml").items()},
            notes=read("head-notes.toml"),
            stages=tuple(_stage(read(path)) for path in sorted(folder.glob("decisions/*.toml"))),
            additions=tuple(Addition(**item) for item in read("additions.toml")["addition"]),
        )
        if faults := list(_faults(book)):
            raise ValueError("; ".join(faults))
    except (OSError, ValueError, KeyError) as error:
        raise Fault(f"The rules in {folder} do not load: {error}") from error
    return book


def _stage(file: Mapping[str, Any]) -> tuple[Rule, ...]:
    """The rules of one file, each with what the file says for them all."""
    return tuple(
        Rule.model_validate(
            {"means": file.get("means")}
            | rule
            | {key: file.get(key, {}) | rule.get(key, {}) for key in ("when", "words")}
        )
        for rule in file["rule"]
    )


def _faults(book: Rulebook) -> Iterator[str]:
    def unknown(name: str, kind: str, used: Iterable[str], known: Iterable[str]) -> Iterator[str]:
        return (f"“{name}”: unknown {kind} {item}" for item in set(used) - set(known))

    for item in (*book.rules, *book.additions):
        cited = (clause.partition(" ")[0] for clause in item.clauses)
        yield from unknown(item.name, "rulebook", cited, book.sources)
        yield from unknown(item.name, "ground", item.grounds, book.grounds)
        yield from unknown(item.name, "head note", item.notes, book.notes)
        for fact, values in item.when.items():
            known = book.facts[fact].answers if fact in book.facts else ()
            yield from unknown(item.name, f"value of {fact}:", values, known)
    for addition in book.additions:
        parts = [*addition.adds, *filter(None, [addition.form])]
        yield from unknown(addition.name, "authority", parts, filter(_AUTHORITY.fullmatch, parts))
    for ground in book.grounds.values():
        if ground.only_with and not _AUTHORITY.fullmatch(ground.only_with):
            yield f"“{ground.id}”: unknown authority {ground.only_with}"
    for rule in book.rules:
        parts = [part for parts in rule.authorities for part in parts]
        yield from unknown(rule.name, "authority", parts, filter(_AUTHORITY.fullmatch, parts))
        if rule.verdict == "proceed":
            is_complete = bool(parts and rule.means)
        else:
            is_complete = bool(rule.says and not parts)
        if not is_complete:
            yield f"“{rule.name}”: give authorities and a means, or a verdict and what it says"
    for stage in book.stages:
        for one, other in combinations(stage, 2):
            if all(values & other.when.get(fact, values) for fact, values in one.when.items()):
                yield f"“{one.name}” and “{other.name}” fit the same facts"
