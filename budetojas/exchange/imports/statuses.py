"""Reads whether a row of a warnings list or a timetable still holds."""

import re
from contextlib import suppress
from datetime import datetime

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import shown, unaccented
from budetojas.exchange.tables.cells import is_blank, read_end

_HOLDS = re.compile(
    r"galioja(nt\w+)?|aktyv\w+|nauj\w+|pratest\w+|pakeist\w+|patvirtint\w+|planuojam\w+|numat\w+"
    r"|vykdom\w+|kursuoja|taip|yes|true|active|valid|new|planned|in force|runs"
)
_CANCELLED = re.compile(
    r"(?:(?:ispejimas|apribojimas|traukinys) )?"
    r"(?:atsaukt\w+|panaikint\w+|ne(?:be)?galioja(?:nt\w+)?|ne(?:be)?kursuoja|nuimt\w+|cancell?ed|lifted)"
    r"[.!]*(?:,? \(?(?:nuo )?(?P<when>\d[^)]*?)\)?)?"
    r"(?:,? \(?(?:pagal )?(?:tel(?:egram\w+|\.)|isakym\w+|nr\.)(?: ?nr\.)? ?[\w/-]*\d\)?\.?)?"
)
_OVER = re.compile(r"(pa|uz)?baigt\w+|pasibaig\w+|neaktyv\w+|ne|no|false|inactive|expired|ended")
_HEADING = re.compile(
    r"(atsaukti|panaikinti|nuimti|pasibaige|baigti|ne(be)?galiojantys|cancell?ed)"
    r"( (ispejimai|apribojimai|traukiniai|warnings|trains))?:?|archyvas|archive"
)


def is_cancelled(text: str) -> bool:
    """A remark that says this and no more. `Panaikintas šviesoforas` says more, and
    `Negalioja 2026-12-24` may be of that one day."""
    words = unaccented(text[:100])
    if (match := _CANCELLED.fullmatch(words)) and not (
        match["when"] and re.match(r"ne|\w+ti\b", words)
    ):
        with suppress(BadInput):
            return not match["when"] or bool(read_end(match["when"]))
    return False


def starts_as_cancelled(text: str) -> bool:
    """`Atšauktas 12-19`, whether or not the rest can be read."""
    return bool(re.match(r"(atsaukt|panaikint)(as|a),? (nuo )?\d[\d\W]*$", unaccented(text[:100])))


def heads_cancelled_rows(text: str) -> bool:
    return bool(_HEADING.fullmatch(unaccented(text[:100])))


def read_status(text: str) -> datetime | bool:
    """Whether the row is cancelled, or from when. A date alone is the end of that day."""
    words = unaccented(text)
    if is_blank(text) or _HOLDS.fullmatch(words):
        return False
    match = _CANCELLED.fullmatch(words)
    if match and not (match["when"] and words.startswith("ne") and " nuo " not in words):
        return read_end(match["when"] or "") or True
    if _OVER.fullmatch(words):
        return True
    raise BadInput(_("“{text}” is not a status. Write galioja or atšauktas.", text=shown(text)))
