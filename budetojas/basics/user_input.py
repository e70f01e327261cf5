"""Reads what people type: names, train numbers, kilometres and free text."""

import re
import unicodedata
from functools import lru_cache

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _

NAME_LIMIT = 60
TEXT_LIMIT = 2000

_TOP_ROW = str.maketrans("ąčęėįšųū„“ĄČĘĖĮŠŲŪ", "123456789012345678")
_ACCENTS = re.compile("[\u0300-\u036f]")
_LETTERS = re.compile(r"(?<=[0-9])[A-Z]{1,4}(?=[*)]?$)")
_HIDDEN = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
)


def digits(text: str) -> str:
    """What the top row of a Lithuanian keyboard was meant to type: `ąčę“` is 1230."""
    return text.translate(_TOP_ROW)


@lru_cache(maxsize=1024)
def fold(name: str) -> str:
    """A name without case, diacritics or punctuation, for matching."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace("ł", "l"))
    return "".join(letter for letter in letters if letter.isalnum())


def unaccented(text: str) -> str:
    """In lower case, without diacritics and with single spaces, for matching words in a text."""
    letters = unicodedata.normalize("NFKD", " ".join(text.casefold().split()))
    return _ACCENTS.sub("", letters)


def read_train(text: str) -> str:
    """Letters after the number are capitals, so that `234l` is not taken for a train."""
    match = re.fullmatch(r"0*([1-9][0-9]{0,4}(/[1-9][0-9]{0,4})?[A-Z]{0,4})", text.strip())
    if not match:
        said = _("“{text}” is not a train number. Use 1 to 5 digits, like 2341.", text=shown(text))
        if re.fullmatch(r"[0-9/]+ ?[a-zA-Z]{1,4}", text.strip()):
            said += " " + _("Any letters follow it in capitals, like 3270SV.")
        raise BadInput(said)
    return match[1]


@lru_cache(maxsize=2048)  # a busy day's page asks thousands of times
def without_letters(train: str) -> str:
    """Also of a banker, `3270SV*`, and of a train in doubt, `(3270SV)`."""
    return _LETTERS.sub("", train)


@lru_cache(maxsize=2048)
def letters_of(train: str) -> str:
    return "".join(_LETTERS.findall(train))


def read_count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,6}", text.strip()):
        raise BadInput(_("“{text}” is not a whole number. Use digits only.", text=shown(text)))
    return int(text)


def read_km(text: str) -> float:
    """A place on the line: `56`, `56,5`, `56.536` or `56+536`."""
    match = re.fullmatch(
        r"([0-9]{1,4})(?:[.,]([0-9]{1,3})|\s*\+\s*([0-9]{3}))?(?:\s*km)?", text.strip(), re.I
    )
    if not match:
        raise BadInput(
            _("“{text}” is not a kilometre. Write it like 105, 105,4 or 105+400.", text=shown(text))
        )
    return float(f"{match[1]}.{match[2] or match[3] or 0}")


def km_text(km: float) -> str:
    return f"{km:.3f}".rstrip("0").rstrip(".").replace(".", ",")


def read_text(text: str, limit: int = TEXT_LIMIT) -> str:
    """Free text, kept as it was typed."""
    if len(text) > limit:
        raise BadInput(
            _("The text has {size} characters. Shorten it to {limit}.", size=len(text), limit=limit)
        )
    if hidden := _HIDDEN.search(text):
        code = f"U+{ord(hidden[0]):04X}"
        raise BadInput(_("The text holds the control character {code}. Remove it.", code=code))
    return text


def read_words(text: str, limit: int = NAME_LIMIT) -> str:
    """One line of text that must not be empty, such as a name or a reason."""
    words = " ".join(unicodedata.normalize("NFC", read_text(text, limit)).split())
    if not words:
        raise BadInput(_("This cannot be empty. Type it in."))
    return words


def read_reason(text: str) -> str:
    return read_words(text, TEXT_LIMIT)


def shown(text: str, limit: int = NAME_LIMIT) -> str:
    """Unchecked text made safe and short enough to quote in a message."""
    text = _HIDDEN.sub("?", text)
    return text if len(text) <= limit else text[:limit] + "…"
