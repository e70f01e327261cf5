"""Finds a train number among the words of a name or an id."""

import re
from contextlib import suppress

from budetojas.basics.errors import BadInput
from budetojas.basics.user_input import read_train

_LETTER = r"[^\W\d_]"
_NUMBER = r"[0-9]+(?:/[0-9]+)*"
_WITH_CATEGORY = re.compile(rf"{_LETTER}{{1,4}}\.? ?({_NUMBER})")  # IC 145
_AMONG_WORDS = re.compile(rf"(?<![^\W_])({_LETTER}*)({_NUMBER})({_LETTER}*)(?![^\W_])")
_DATE_OR_TIME = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]+(?:[:.][0-9]+)+")
_ID = re.compile(r"(?!(?:T|TRIP|ID)[^A-Z])(?:[A-Z]{1,4}[-_ ]?)?([1-9][0-9]{0,4})([-_.:# ].*)?")
_LONG_NUMBER = re.compile(r"(?<![0-9])[0-9]{3,5}(?![0-9])")


def is_short(number: str) -> bool:
    """Of one or two digits, as the numbers of lines are."""
    return len(number) <= 2


def plain_number(text: str) -> str | None:
    """`33332/3` is short for 33332/33333, and would otherwise be taken for train 3 as well."""
    with suppress(BadInput):
        number = read_train(re.sub(" ?/ ?", "/", " ".join(text.split())))
        first, _slash, ending = number.partition("/")
        return _pair(first, ending) or number
    if match := re.fullmatch(r"([1-9][0-9]{0,4})/(0[0-9]*)", text):
        return _pair(match[1], match[2])
    return None


def number_in_name(name: str) -> str | None:
    """The one number of `6103 Žilvinas`, `IC 145/144` or `33869 SKA2`, if there is just one."""
    name = re.sub(" ?/ ?", "/", " ".join(name.split()))
    if match := _WITH_CATEGORY.fullmatch(name):
        return plain_number(match[1])
    free, joined = set(), set()
    for lead, digits, tail in _AMONG_WORDS.findall(_DATE_OR_TIME.sub(" ", name)):
        number = plain_number(digits) or ""  # what is too long still stands in the way
        if not (lead or tail):
            free.add(number)
        elif not (lead and tail) and not is_short(number):  # SKA2 and K71P are lines
            joined.add(number)
    if "" in free:
        return None
    long = {number for number in free if not is_short(number)}
    found = long or (set() if free and joined else free | joined)
    return found.pop() if len(found) == 1 else None


def number_in_id(id_: str) -> str | None:
    """What may be a train number in `6101`, `IC6101` or `6101_20261221`."""
    match = _ID.fullmatch(re.sub("[0-9]{4}-[0-9]{2}-[0-9]{2}", "", id_))
    return match[1] if match and not _LONG_NUMBER.search(match[2] or "") else None


def _pair(first: str, ending: str) -> str | None:
    if 0 < len(ending) < len(first):
        for second in (int(first) + 1, int(first) - 1):
            if len(str(second)) == len(first) and str(second).endswith(ending):
                return f"{first}/{second}"
    return None
