"""Finds items by a few letters of either language, by clause number or by sound pattern."""

import re
import unicodedata
from functools import cache, cached_property, lru_cache

from budetojas.basics.user_input import digits
from budetojas.reference.catalogue import heading, items, terms
from budetojas.reference.item import Item, Phrase

_RULEBOOKS = ("st", "tnn")
_SOUNDS = str.maketrans("-–_.•", "———··", " ")
_MARKS = re.compile("[\u0300-\u036f]")
_WORD = re.compile(r"[0-9]+(?:[.,/-][0-9]+)*|[^\W0-9_]+")
_NUMBER = re.compile(r"[0-9]+(?:[.,-][0-9]+)*")
_TOP_ROW_CLAUSE = re.compile(r"(?<!\S)[ąčęėįšųū„“]+(?:[.,][ąčęėįšųū„“]+)+(?!\S)")
_ENDING = re.compile(r"(?<=\w{4})(?:iai|ai|[aeiouy]s|[aeiouys]|ing)$")

# What one word of the query scores, by where it is found.
_CLAUSE, _UNDER_CLAUSE, _NAME, _HEADING, _MEANING = 100, 50, 12, 10, 4


class _Indexed:
    def __init__(self, item: Item):
        self.item = item
        self.rulebook, *self.numbers = _words(f"{item.clause} {item.printed_as or ''}")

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
    """The items that match every word, best first. No words at all match everything."""
    if not words.strip():
        return list(items())
    if by_sound := [item for item in items() if item.sound == words.translate(_SOUNDS)]:
        return by_sound
    wanted = _words(_TOP_ROW_CLAUSE.sub(lambda clause: digits(clause[0]), words))
    candidates = _index()
    # Without a number beside it, "st" is only the start of a word.
    if any(map(_NUMBER.fullmatch, wanted)) and (books := set(wanted) & set(_RULEBOOKS)):
        wanted = [word for word in wanted if word not in books]
        candidates = tuple(each for each in candidates if each.rulebook in books)
    alone = len(wanted) == 1
    scored = ((each.item, [_score(each, word, alone) for word in wanted]) for each in candidates)
    found = [(item, sum(scores)) for item, scores in scored if scores and all(scores)]
    return [item for item, _ in sorted(found, key=lambda hit: -hit[1])]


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
    return tuple(map(_Indexed, items()))
