"""Refuses a row whose words for the driver say more than its columns, by which slips are made."""

import re
from collections.abc import Iterator
from datetime import timedelta

from budetojas.basics.clock import day_of, local
from budetojas.basics.language import _
from budetojas.basics.user_input import unaccented
from budetojas.exchange.imports.statuses import is_cancelled, starts_as_cancelled
from budetojas.exchange.imports.warning_terms import FOR_SOME
from budetojas.exchange.tables.dates import MONTH_NAMES
from budetojas.exchange.tables.relevance import text_may_matter
from budetojas.exchange.tables.row import Row
from budetojas.station.book import Book
from budetojas.traffic.events import LineWarning
from budetojas.traffic.warnings import is_for_both_tracks, speeds, speeds_in

_REPEATED = (
    r"kasdien|kasnakt|kas (dien|nakt|par[aą]|savait)|kiekvien\w+ (\w+ )?(dien|nakt|par[aą]|savait)"
    r"|kiekviena \w+dieni|dienomis|naktimis|dieniais|savaitgaliais|daily|every (day|night)"
    r"|\b([2-9]|\d\d) (dien[ao]s|par[ao]s)\b"
)
_MORE_TRACKS = (
    r"\b(abu|abi|abiem|abieju\w*|visi|visais|visiems|visuose|both|all) (\w+ )?(kel[iy]|krypt|track)"
    r"|\b(ir|bei|taip pat|also) (\w+ )?([ivx]+|\d+|gretim\w+|kit\w+|(ne)?lygin\w+)(-\w+)? kel[iy]"
    r"|\b(ir|bei|taip pat) ((ne)?lygin|gretimame|i{1,2}\b(?! \w))"
)
_OPEN_END = (
    r"\biki (atsauk|atskir|kito|darbu pab)|\bkol\b|neribot\w* laik|neterminuot|further notice"
    r"|\bpo darbu\b.*\d ?km ?/"
)
_ALSO = r"\b(ir|bei|taip pat|also)\b"
_OF_PLACE_OR_TIME = (
    r"\d|iesm|stot|\bkel[iy]|krypt|lygin|\bii\b|\bpar[aou]|savait|menes|laik|\biki\b|\bnuo\b"
)
_ASIDE = r"pastab|koment|papildom|remark|comment|note"  # a column where anything may be written
_BOTH_GAUGES = r"\b(abi|abiem|abieju\w*|abiejose) vez"


def gauges_in(text: str) -> set[int]:
    """Those that it names as gauges, and not as any other number."""
    words = unaccented(text)
    found = re.findall(r"(?<![\d.,+])(1520|1435)(?![\d.,+]\d|\d)", words)
    is_meant = re.search(r"\d ?mm\b|\bvez[eiė]|gauge", words) or words.strip() in found
    return set(map(int, found)) if is_meant else set()


def check_remarks(book: Book, row: Row, warnings: list[LineWarning]) -> None:
    texts = [(row.heading("conditions"), row.text("conditions")), *row.free_texts("remarks")]
    of_days = [*row.free_texts("other_limit"), (row.heading("period"), row.text("period"))]
    for name, text in (*texts, *of_days):
        causes: list[str] = []
        for warning in warnings:
            if _outlasts(unaccented(text), warning):
                causes.append(
                    _("It speaks of the warning's end. Put that in the column for the end.")
                )
            if (name, text) in texts:
                causes += _contradictions(book, row, text, warning)
        for cause in dict.fromkeys(causes):
            row.refuse_cell(name, text, cause)
        is_doubtful = _may_matter(text) or re.search(_ASIDE, unaccented(name))
        if (name, text) in texts and warnings and is_doubtful and not causes:
            row.note(_("Kept as words for the driver; it sets no place, time or speed"), name, text)


def _may_matter(text: str) -> bool:
    """No list of wordings is complete, so what might be one of them is named."""
    return text_may_matter(text) or bool(re.search(_OF_PLACE_OR_TIME, unaccented(text)))


def _contradictions(book: Book, row: Row, text: str, warning: LineWarning) -> Iterator[str]:
    words = unaccented(text)
    if starts_as_cancelled(text) and not is_cancelled(text):
        yield _("It speaks of the warning's end. Put that in the column for the end.")
    if _is_other_speed(words, warning):
        yield _("It gives another speed than the row does. Put the limit in the column for speed.")
    if re.search(_MORE_TRACKS, words) and _is_on_one_track(book, warning):
        yield _(
            "It speaks of more tracks than the row does. Name them all in the column for track."
        )
    if _is_other_place(words, warning):
        yield _("It speaks of another place too. Give that a row of its own.")
    gauge = warning.way.gauge if warning.way else warning.gauge
    names_another = gauges_in(text) - {gauge} or re.search(_BOTH_GAUGES, words)
    if names_another and gauge and book.gauges[1:] and not row.text("gauge"):
        yield _("It speaks of a gauge. Add a column “Vėžė”, with a row for each gauge.")


def _outlasts(words: str, warning: LineWarning) -> bool:
    """It repeats a single day's hours, or names a later end."""
    if warning.ends is None:
        return False
    is_one_day = warning.ends - warning.starts < timedelta(days=1)
    if is_one_day and re.search(_REPEATED, words):
        return True
    last = day_of(warning.ends)
    for year, month, day in re.findall(r"\biki (\d{4})[-./ ](\d\d?)[-./ ](\d\d?)", words):
        if (int(year), int(month), int(day)) > (last.year, last.month, last.day):
            return True
    for name, day in re.findall(r"\biki (?:\d{4} ?m\.? )?([a-z]+) (\d\d?)\b", words):
        months = [n for n, names in enumerate(MONTH_NAMES, 1) if name in names.split()]
        if months and (months[0], int(day)) != (last.month, last.day):
            return True
    hours = re.findall(r"\biki (\d\d?)(?:[:.](\d\d))? ?val|\biki (\d\d?):(\d\d)", words)
    ends = local(warning.ends)
    for hour, minute in (each[:2] if each[0] else each[2:] for each in hours):
        if is_one_day and (int(hour), int(minute or 0)) > (ends.hour or 24, ends.minute):
            return True
    is_extended = re.search("prates|prailg", words) and not re.search(r"\biki \d{4}[-./ ]\d", words)
    return bool(is_extended or re.search(_OPEN_END, words))


def _is_other_place(words: str, warning: LineWarning) -> bool:
    """Points in a station concern every train, so a row for one track must not hide them."""
    if warning.track and not (warning.way or warning.points) and "iesm" in words:
        return True
    if re.search(rf"{_ALSO} (\S+ ){{0,2}}(tarpstot|stotyje|stoties|st\.)", words):
        return True
    if warning.from_km is None or warning.to_km is None:
        return False
    reached = re.findall(r"\b(?:iki|ir|taip pat) (\d+)(?:[.,+]\d+)? ?km\b(?! ?/)", words)
    return any(not int(warning.from_km) <= int(km) <= warning.to_km + 1 for km in reached)


def _is_other_speed(words: str, warning: LineWarning) -> bool:
    """A speed for some trains only may differ. With none in the columns, the slip goes by words."""
    said, limits = speeds_in(words), [speed for speed in speeds(warning) if speed]
    if not (said and limits) or re.search(FOR_SOME, words):
        return False
    is_stated = warning.speed_freight or warning.speed_passenger
    return min(said) < min(limits) if is_stated else min(said) > max(limits)


def _is_on_one_track(book: Book, warning: LineWarning) -> bool:
    if warning.way is None:
        return bool(warning.track and not warning.points)
    section = book.section(warning.way.neighbour, warning.way.gauge)
    is_one_of_two = bool(warning.way.road) and section.line != "single"
    return is_one_of_two and not is_for_both_tracks(warning)
