"""Finds items by a few letters of either language, by clause number or by sound pattern."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cache, cached_property, lru_cache

from budetojas.basics.user_input import digits
from budetojas.reference.catalogue import heading, items, terms
from budetojas.reference.declension import case_forms
from budetojas.reference.item import Item, Phrase

_RULEBOOKS = {"st", "tnn", "320"}
_320E = re.compile(r"\b320 ?/? ?e(?![^\W0-9])", re.IGNORECASE)
_MAIN_TEXT = re.compile(r"(st)? *§ *[0-9][0-9.,]*", re.IGNORECASE)
_SOUNDS = str.maketrans("-–_.•", "———··", " ")
_MARKS = re.compile("[\u0300-\u036f]")
_WORD = re.compile(r"[0-9]+(?:[.,/-][0-9]+)*|[^\W0-9_]+")
_NUMBER = re.compile(r"[0-9]+(?:[.,-][0-9]+)*")
_TOP_ROW_CLAUSE = re.compile(r"(?<!\S)[ąčęėįšųū„“]+(?:[.,][ąčęėįšųū„“]+)+(?!\S)")
_ENDING = re.compile(r"(?<=\w{4})(?:iai|ai|[aeiouy]s|[aeiouys]|ing)$")

# What one word of the query scores, by where it is found.
_CLAUSE, _UNDER_CLAUSE, _NAME, _HEADING, _MEANING = 100, 50, 12, 10, 4
# The share of that score for a word that stands in another case.
_OTHER_CASE = 0.95


class _Indexed:
    def __init__(self, place: int, item: Item):
        self.place, self.item = place, item
        self.rulebook, *self.numbers = _words(
            f"{_320E.sub('320', item.clause)} {item.printed_as or ''}"
        )

    @cached_property
    def texts(self) -> tuple[tuple[int, str], ...]:
        """Each text with its score. A search by clause never needs them."""
        item = self.item
        also_on = (terms().signals[signal] for signal in item.also_on)
        return (
            (_NAME, _text(item.name)),
            (
                _HEADING,
                _text(heading(item), terms().kinds[item.kind], item.keywords, self.rulebook),
            ),
            (_MEANING, _text(item.meaning, *also_on)),
        )


def lookup(words: str) -> list[Item]:
    """The items that match every word, best first. No words at all match everything.

    The best signal or limit that fits the words as typed always leads, so that an answer which
    officers and programs rely on is not displaced by a supplement or by another case form.
    """
    if not words.strip():
        return list(items())
    if by_sound := [item for item in items() if item.sound == words.translate(_SOUNDS)]:
        return by_sound
    wanted, candidates = _query(words)
    found = _ranked(candidates, wanted, _score_in_any_case)
    leader = _ranked([each for each in found if not each.item.supplement], wanted, _score)[:1]
    return [each.item for each in dict.fromkeys([*leader, *found])]


def _query(words: str) -> tuple[list[str], Sequence[_Indexed]]:
    """The words to match, and the items of the rulebook that is named, or else all of them."""
    typed = _TOP_ROW_CLAUSE.sub(lambda clause: digits(clause[0]), words)
    wanted = _words(_320E.sub("320 ", typed))
    candidates: Sequence[_Indexed] = _index()
    if _MAIN_TEXT.fullmatch(words.strip()):
        candidates = [each for each in candidates if "§" in each.item.clause]
    others = [word for word in wanted if word not in _RULEBOOKS]
    # Without a number beside it, "st" is only the start of a word.
    if any(map(_NUMBER.fullmatch, others)) and (books := _RULEBOOKS.intersection(wanted)):
        return others, [each for each in candidates if each.rulebook in books]
    return wanted, candidates


def _ranked(
    candidates: Sequence[_Indexed],
    wanted: list[str],
    score: Callable[[_Indexed, str, bool], float],
) -> list[_Indexed]:
    """Those that match every word: the best first, and equals in the catalogue's order."""
    alone = len(wanted) == 1
    scored = ((each, [score(each, word, alone) for word in wanted]) for each in candidates)
    totals = {each: sum(scores) for each, scores in scored if scores and all(scores)}
    return sorted(totals, key=lambda each: (-totals[each], each.place))


def _score_in_any_case(indexed: _Indexed, word: str, alone: bool) -> float:
    as_typed = _score(indexed, word, alone)
    if not (forms := case_forms(word)):
        return as_typed
    declined = (score for score, text in indexed.texts if not forms.isdisjoint(text.split()))
    return max(as_typed, next(declined, 0) * _OTHER_CASE)


def _score(indexed: _Indexed, word: str, alone: bool) -> float:
    # Among other words, a whole number is a speed or a size rather than a chapter.
    if _NUMBER.fullmatch(word) and (alone or not word.isdigit()):
        number = re.sub("[,-]", ".", word)
        if number in indexed.numbers:
            return _CLAUSE
        if any(own.startswith(f"{number}.") for own in indexed.numbers):
            return _UNDER_CLAUSE
        if not word.isdigit():
            return 0
    shapes = _shapes(word)
    hits = (
        score * share for score, text in indexed.texts for shape, share in shapes if shape in text
    )
    return max(hits, default=0)


@lru_cache
def _shapes(word: str) -> tuple[tuple[str, float], ...]:
    """How a word may stand in a text, each way with its share of the score."""
    if _NUMBER.fullmatch(word):
        return ((f" {word} ", 1),)
    declined = f" {_ENDING.sub('', word)}"
    inside = ((word, 0.25),) if len(word) > 3 and word.isalpha() else ()
    return ((f" {word} ", 1), (f" {word}", 0.9), (declined, 0.7), *inside)


def _words(text: str) -> list[str]:
    text = re.sub("(?<=[0-9])(?=[¹²³])", ".", text)
    return _WORD.findall(_MARKS.sub("", unicodedata.normalize("NFKD", text.casefold())))


def _text(*parts: Phrase | str) -> str:
    return " " + "".join(map(_spaced, parts))


@cache
def _spaced(part: Phrase | str) -> str:
    """Its words in both languages, with a space after each."""
    return " ".join(_words(part if isinstance(part, str) else f"{part.lt} {part.en}")) + " "


@cache
def _index() -> tuple[_Indexed, ...]:
    return tuple(_Indexed(place, item) for place, item in enumerate(items()))
