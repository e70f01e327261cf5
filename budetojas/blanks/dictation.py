"""A blank as it is dictated: the unstruck words, with numbers and codes spelt out after each."""

import re
import unicodedata
from string import ascii_uppercase

from budetojas.basics.files import load_shipped
from budetojas.basics.values import Value
from budetojas.blanks.blank import Blank

_CODE = re.compile(r"(?:\w+[-/+])*\w*\d\w*(?:[-/+,]\w+)*|\b[A-Z]{1,4}\b(?= (?:[A-Z]{1,4} )?keli)")
"""Anything with a digit in it, and capitals that name a track."""

_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


class _Spelling(Value):
    digits: tuple[str, ...]
    letters: tuple[str, ...]
    signs: dict[str, str]
    marks: dict[str, str]
    roman: str


def dictation(blank: Blank) -> str:
    return _CODE.sub(lambda code: f"{code[0]} [{spelt(code[0])}]", blank.text)


def spelt(code: str) -> str:
    """`ER20` is Echo Romeo du nulis. A Roman track number is a number, not letters."""
    spelling = load_shipped("data/wording/spelling.toml", _Spelling)
    if code in _ROMAN:
        return f"{spelling.roman} {spelling.digits[_ROMAN.index(code) + 1]}"
    words = (
        dict(zip("0123456789", spelling.digits, strict=True))
        | dict(zip(ascii_uppercase, spelling.letters, strict=True))
        | spelling.signs
        | spelling.marks
    )
    characters = unicodedata.normalize("NFD", code.upper())
    return " ".join(words.get(char, char) for char in characters if char != "-")
