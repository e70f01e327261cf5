"""Reads where a warning starts and ends: kilometres, with their metres or pickets."""

import re
from dataclasses import dataclass

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import shown, unaccented
from budetojas.exchange.sheets.sheet import Fraction
from budetojas.exchange.tables.cells import as_shown, as_typed, is_blank, read_kilometre
from budetojas.exchange.tables.row import Row
from budetojas.station.book import Pickets

_PICKET_WORD = r"(?:pk|piket\w*|picket)\.?"
_WITH_PICKET = re.compile(
    rf"(?:km ?)?(\d{{1,4}})(?: ?km\.?,? ?|,? )(?:(\d\d?) ?{_PICKET_WORD}|{_PICKET_WORD} ?(\d\d?))"
)
_UNDER_PICKET_HEADER = re.compile(r"(\d{1,4}) ?[.,+/ ] ?(\d\d?)")
_BETWEEN = re.compile(r"[-‐‑‒–—−]|\biki\b")


@dataclass(frozen=True)
class Spot:
    """A point or, for a picket, the stretch that it may stand for."""

    low: float
    high: float
    written: str = ""  # of a picket


def read_spots(row: Row, pickets: Pickets | None) -> dict[str, Spot]:
    """Its ends, by the key of their column. Nothing if it gives none, or has a fault there."""
    if not any(row.text(f"{end}_{part}") for end in ("from", "to") for part in ("km", "m", "pk")):
        if not is_blank(picket := as_typed(row.text("picket_range"))):
            row.amended["km"] = f"{as_typed(row.text('km'))} km {picket.removesuffix('pk')} pk"
        both = row.read("km", lambda text: _range(text, row.heading("km"), pickets)) or []
        return dict(zip(("km", "km "), both, strict=False))
    if row.text("km"):
        row.refuse("km", _("The row gives its kilometres twice. Keep them in one place."))
    ends = {end: _end(row, end, pickets) for end in ("from", "to")}
    return {f"{end}_km": spot for end, spot in ends.items() if spot}


def _range(text: str, heading: str, pickets: Pickets | None) -> list[Spot]:
    if is_blank(text):
        return []
    ends = _BETWEEN.split(re.sub(r"^nuo ", "", text, flags=re.I), maxsplit=1)
    if len(ends) == 1:
        return [_spot(text, heading, pickets)]
    first, last = (end.strip() for end in ends)
    same_km = re.fullmatch(r"(\d+ ?km,? ?)(\d\d?)", first)  # 91 km 3-5 pk
    if same_km and re.fullmatch(rf"\d\d? ?{_PICKET_WORD}", last):
        first, last = f"{first} pk", same_km[1] + last
    return [_spot(first, heading, pickets), _spot(last, heading, pickets)]


def _end(row: Row, end: str, pickets: Pickets | None) -> Spot | None:
    key = f"{end}_km"
    metres = row.read(f"{end}_m", lambda text: _whole(text, "m", 1000))
    picket = row.read(f"{end}_pk", lambda text: _whole(text, _PICKET_WORD, 10))

    def read(text: str) -> Spot:
        if not text:
            raise BadInput(_("This cannot be empty. Type it in."))
        if metres is None and picket is None:
            return _spot(text, row.heading(key), pickets)
        km = read_kilometre(text)
        if km != int(km):
            raise BadInput(_("It has a fraction, and so has the next column. Keep one of them."))
        if picket is None:
            km = round(km + (metres or 0) / 1000, 3)
            return Spot(km, km)
        if (metres or 0) > 100:
            raise BadInput(_("A picket has only 100 metres. Give the picket or the metres."))
        return _picket(int(km), picket, pickets, "" if metres is None else f" {metres} m")

    return row.read(key, read)


def _whole(text: str, unit: str, most: int) -> int | None:
    if is_blank(text):
        return None
    match = re.fullmatch(rf"\+?([0-9]{{1,4}}) ?(?:{unit})?", unaccented(as_typed(text)))
    if not match or int(match[1]) > most:
        raise BadInput(
            _("“{text}” is not a whole number up to {most}.", text=shown(text), most=most)
        )
    return int(match[1])


def _spot(text: str, heading: str, pickets: Pickets | None) -> Spot:
    words = unaccented(as_shown(text))
    if match := _WITH_PICKET.fullmatch(words):
        return _picket(int(match[1]), int(match[2] or match[3]), pickets)
    if re.search(rf"\b{_PICKET_WORD}", unaccented(heading)) and not words.isdigit():
        match = _UNDER_PICKET_HEADER.fullmatch(text if isinstance(text, Fraction) else words)
        if isinstance(text, Fraction) and text.endswith(".1"):
            raise BadInput(_("As a number, this may be picket 1 or 10. Write it like 91 km 10 pk."))
        if match:
            return _picket(int(match[1]), int(match[2]), pickets)
    km = read_kilometre(text)
    return Spot(km, km)


def _picket(km: int, picket: int, pickets: Pickets | None, metres: str = "") -> Spot:
    """Picket 5 is the fifth hundred metres, of the 91st kilometre or of the one after post 91.

    Where the station book does not say which, it covers both.
    """
    if picket > 10:
        raise BadInput(_("A kilometre has 10 pickets, not {picket}. Put it right.", picket=picket))
    first = km if pickets == "from-post" else km - 1
    last = km - 1 if pickets == "ordinal" else km
    low, high = first + max(picket - 1, 0) / 10, last + max(picket, 1) / 10
    return Spot(round(max(low, 0), 3), round(max(high, 0), 3), f"{km} km {picket} pk{metres}")
