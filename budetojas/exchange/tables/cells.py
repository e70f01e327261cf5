"""Reads the value in one cell of a table, or the same typed at the desk."""

import re
from datetime import datetime

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, read_km, shown
from budetojas.exchange.sheets.sheet import Fraction
from budetojas.exchange.tables.dates import read_date_time

SLOWEST, FASTEST = 5, 200

_NO_END = (
    "(iki)?atsaukimo|ikiatsaukiant|ikiats|neterminuotai|untilcancell?ed"
    "|(iki)?atskir[ou](nurodym|pranesim)[ou]|iki(darbupabaigos|pasalinimo)"
)
_YES = {"taip", "t", "yes", "y", "true", "tiesa", "1", "x", "+"}
_NO = {"ne", "n", "no", "false", "netiesa", "0"}


def is_blank(text: str) -> bool:
    """Empty, or a dash."""
    return not text.strip().strip("-‐‑‒–—−")


def as_typed(text: str) -> str:
    """A whole number without a spreadsheet's dress, `3,0` or `3E+00`; other text as it is."""
    match = re.fullmatch(r"([0-9]+)(?:[.,]0{1,2})?", _plain(text))
    return match[1] if match else text


def as_shown(text: str) -> str:
    """A number with the decimals that its cell shows: 14.1 may stand for `14.10`."""
    if isinstance(text, Fraction) and re.fullmatch(r"[0-9]+(\.[0-9]+)?", text):
        whole, _point, decimals = text.partition(".")
        return f"{whole}.{decimals:0<{text.decimals}}".removesuffix(".")
    return text


def read_kilometre(text: str) -> float:
    """As `read_km`, and also `km 56+536`, `56 km + 536 m` or `56,5360`."""
    words = _plain(text).removeprefix("km").strip()
    words = re.sub(r"^([0-9]+) ?(?:km ?\+?|\+) ?([0-9]{3})(?: ?m\.?)?$", r"\1+\2", words)
    if short := re.fullmatch(r"([0-9]+) ?km ?\+? ?([0-9]{1,2}) ?m\.?", words):
        words = f"{short[1]}+{short[2]:0>3}"
    try:
        return read_km(re.sub(r"(?<=[.,][0-9]{3})0+$", "", words))
    except BadInput:
        return read_km(text)  # so that the message quotes what was written


def read_speed(text: str) -> int | None:
    if is_blank(text):
        return None
    match = re.fullmatch(r"([0-9]{1,3})(?:[.,]0+)?\s*(?:km\s*/?\s*(?:h|val\.?))?", _plain(text))
    if not match or not SLOWEST <= int(match[1]) <= FASTEST:
        raise BadInput(
            _(
                "“{text}” is not a speed. Give whole km/h from {least} to {most}, or none.",
                text=shown(text),
                least=SLOWEST,
                most=FASTEST,
            )
        )
    return int(match[1])


def read_start(text: str) -> datetime:
    """In UTC. A date alone is the start of that day."""
    return read_date_time(text)


def read_end(text: str) -> datetime | None:
    """In UTC, or None for until cancelled. A date alone is the end of that day."""
    if is_blank(text) or re.fullmatch(_NO_END, fold(text)):
        return None
    return read_date_time(text, end_of_day=True)


def read_yes(text: str) -> bool:
    word = text.strip().lower()
    if word not in _YES | _NO and not is_blank(word):
        raise BadInput(_("“{text}” is not an answer. Write taip or ne.", text=shown(text)))
    return word in _YES


def _plain(text: str) -> str:
    """In lower case, with single spaces, and `1,042E+02` written out."""
    words = " ".join(text.lower().split())
    if re.fullmatch(r"[0-9]([.,][0-9]{1,20})?e[+-][0-9]{2}", words):
        return f"{float(words.replace(',', '.')):.12g}"
    return words
