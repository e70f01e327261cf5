"""Judges whether words that no column reads may change a place, time, speed, day or status.

The patterns are matched against text in lower case and without diacritics. They only choose
between refusing a file and naming a cell in its report, so neither mistake loses anything unseen.
"""

import re
from collections.abc import Iterable, Sequence

from budetojas.basics.user_input import unaccented

SET_ASIDE = "#"
"""What starts with this is named in the report, and never makes a file refused."""

_LONGEST = 2000  # characters of a cell that are looked at

_DATE = r"\b\d{4}[-./]\d\d?[-./]\d|\b\d\d?[./]\d\d?[./]\d{4}"
_TIME = r"\b\d\d?:\d\d\b"
_SPEED = r"\d ?km ?/ ?(h|val)"
_PLACE = r"\d ?km\b(?! ?/)|\bkm ?\d|\d\+\d{3}|\d ?pk\b"
DAYS = r"dienomis|dieniais|savaitgal|svenci|svent(e|in)|isskyrus|weekday|weekend|holiday|except"
_STATUS = (
    r"atsauk(t|iam)|panaikin|negalioj|\bgalioja\b|prates|pakeist|kursuo|nevaziuo|nevyks|nestoj"
    r"|\btik\b|sustoti|uzdaryt|nuimt|pasibaig|sezon|cancel|\bonly\b"
)
_MEANING = re.compile("|".join((_SPEED, _PLACE, DAYS, _STATUS, r"\bgreit(is|i|i[ou])\b")))
_MOMENT = re.compile(rf"{_DATE}|{_TIME}|\b[01]\d[-.][0-3]\d\b")

_DECISIVE_NAME = re.compile(
    rf"atsauk|panaikin|prates|busena|status|galioj|greit|kursuo|piket|\bpk\b|cancel|valid|{DAYS}"
)
_HARMLESS_NAME = re.compile(
    r"^eil|\b(nr|no|id|tel)\b|numer|number|\bga(ut|v)|registr|\biras|isdav|isduo|pateik|sudar|pareng"
    r"|numatom|pagrindas|nuostol|sukur|atnaujin|telegram|dokument|paraisk|prasym|isakym|paras|atsaking|vadov|meistr|telefon"
    r"|kontakt|padalin|tarnyb|imon|rangov|ilgis|trukm|stovi|stovej|vagon\w* (sk|kiek)|^vagon\w*$"
    r"|mase|svoris|asiu|peron|platform|marsrut|kategor|tipas|rusis|vezej|operator|pavadin|linija"
    r"|ruozas|krypt|galin|pradin|paskirt|lokomotyv|masinist|received|created|updated|author|route"
    r"|length|origin|destination|dwell|\btype\b"
)
_DOUBTFUL_NAME = re.compile(
    r"\b(km|m|nuo|iki|val|min|kel|prek|from|to|until)\b|metr|\bdat[aeo]|laik|\bdien|savait|keli[aou]"
    r"|stot|viet|pradz|pabaig|iesm|traukin|vaziuo|vaziav|atvyk|isvyk|tusc|time|\bday|track|station"
    r"|speed|start|\bend"
)
_CLOSING = re.compile(
    r"\W*(is viso|viso\b|total|pareng[eė]|sudare|patikrino|patvirtino|tvirtinu|suderin|gavau|gavo\b"
    r"|susipazin|perdave|prieme|prepared|approved|signed|checked)"
)
_SIGNATURE = re.compile(
    r"paras|meistr|virsinink|vadov|budetoj|inzinier|tvarkdar|dispecer|specialist|pavard|signature|_{3}"
)


def _plain(text: str) -> str:
    return unaccented(text[:_LONGEST])


def is_set_aside(text: str) -> bool:
    return text.lstrip().startswith(SET_ASIDE)


def is_closing(text: str) -> bool:
    """It starts a total or a signature."""
    return bool(_CLOSING.match(_plain(text)))


def is_signature(text: str) -> bool:
    return is_closing(text) or bool(_SIGNATURE.search(_plain(text)))


def text_may_matter(text: str) -> bool:
    """For a footnote, a comment or a remark. A signature may have its date, a total anything."""
    words = _plain(text)
    if is_set_aside(text) or re.match(r"\W*(is viso|viso\b|total)", words):
        return False
    return bool(_MEANING.search(words) or (_MOMENT.search(words) and not is_signature(text)))


def title_may_matter(text: str) -> bool:
    """A title may well name a line's kilometres and the list's date."""
    pattern = rf"{_SPEED}|\b(utc|gmt|mph)\b"
    return not is_set_aside(text) and bool(re.search(pattern, _plain(text)))


def heading_may_matter(text: str) -> bool:
    """For the name of a sheet, or a heading, that sets some rows apart from others."""
    pattern = (
        r"\bsen(i|as|a|os|iej\w+)\b|istorij|pavyzd|projekt|juodrast|vasar[ao]|ziem|\bold\b|draft"
    )
    return not is_set_aside(text) and bool(re.search(rf"{pattern}|{_STATUS}", _plain(text)))


def looks_like_a_record(cells: Sequence[str]) -> bool:
    """For a row that no header stands above: a place with a speed, or numbers with a time."""
    texts = [_plain(cell) for cell in cells]
    whole = " | ".join(texts)
    if is_set_aside(whole) or is_closing(whole):
        return False
    numbers = sum(bool(re.fullmatch(r"\d+([.,+/]\d+)?", text)) for text in texts)
    moments = sum(bool(re.match(f"{_DATE}|{_TIME}", text)) for text in texts)
    is_restriction = re.search(_SPEED, whole) and re.search(_PLACE, whole)
    return bool(is_restriction) or (numbers > 0 and moments > 0 and numbers + moments > 2)


def column_may_matter(name: str, values: Iterable[str], suspect: str) -> bool:
    """By its name or else by its values. `suspect` is what this table's values are like."""
    words = _plain(name)
    if is_set_aside(name):
        return False
    if _DECISIVE_NAME.search(words):
        return True
    if _HARMLESS_NAME.search(words):
        return False
    if _DOUBTFUL_NAME.search(words):
        return True
    values = list(values)
    if is_serial(values):
        return False
    return any(text_may_matter(v) or (suspect and re.fullmatch(suspect, _plain(v))) for v in values)


def is_serial(values: Sequence[str]) -> bool:
    """1, 2, 3 and so on, perhaps starting afresh under each heading."""
    numbers = [value.strip().rstrip(".") for value in values]
    if not all(number.isascii() and number.isdigit() and len(number) < 6 for number in numbers):
        return False
    counted = [int(number) for number in numbers]
    steps = zip([0, *counted], counted, strict=False)
    return all(n in (1, before + 1) for before, n in steps) and counted[1:2] != [1]
