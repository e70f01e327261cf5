"""The rows of the two blanks that are tables: the E-20 slip and the E-21 certificate."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from budetojas.basics.clock import day_of, hhmm, local
from budetojas.basics.language import _, speaking
from budetojas.basics.user_input import without_letters
from budetojas.blanks.wording import PurposeWording, Tongues, load_wording, say
from budetojas.rules.causes import main_clause
from budetojas.station.book import Section
from budetojas.traffic.events import LineWarning
from budetojas.traffic.journey import Journey, Other
from budetojas.traffic.state import Registered, State
from budetojas.traffic.warning_words import kilometres_words, spot_words
from budetojas.traffic.warnings import is_for_both_tracks, speeds
from budetojas.traffic.words import WORKINGS, claim_words

Row = tuple[str, ...]

_BY_HAND = "________"  # a time that the officer has yet to write in


@dataclass(frozen=True)
class SlipWording:
    """The lines of a slip, in each language of its form. The post's own come before ours."""

    own: Mapping[str, Tongues]
    tongues: Sequence[str] = ("lt",)

    def line(self, name: str, **values: str) -> str:
        wording = self.own.get(name) or load_wording("purposes", PurposeWording, None).slip[name]
        return " / ".join(say(wording.in_(tongue), **values) for tongue in self.tongues)


def slip_rows(warnings: list[Registered], wording: SlipWording | None = None) -> list[Row]:
    """Kilometres, validity, speed, speed where there is no red sign to stop at, conditions."""
    rows: list[Row] = []
    for warning in (registered.warning for registered in warnings):
        end = f"{local(warning.ends):%m-%d %H:%M}" if warning.ends else "atšaukimo"
        validity = f"nuo {local(warning.starts):%m-%d %H:%M} iki {end}"
        both = speeds(warning)
        limit = "/".join(str(speed or "–") for speed in both) if any(both) else ""
        limits = ("", limit) if warning.red_sign else (limit, "")
        subject = _subject(warning, wording or SlipWording({}), limited=any(both))
        rows.append((_place(warning), validity, *limits, subject))
    return rows


def _place(warning: LineWarning) -> str:
    with speaking("lt"):
        spot, kilometres = spot_words(warning), kilometres_words(warning)
        if warning.way and warning.way.road and is_for_both_tracks(warning):
            spot.append(_("track {track}", track=warning.way.road))
    if spot:
        return ", ".join([*spot, f"{kilometres} km"] if kilometres else spot)
    return kilometres or ("Visas tarpstotis" if warning.way else "Visas maršrutas")


def _subject(warning: LineWarning, wording: SlipWording, *, limited: bool) -> str:
    """What the driver is warned of. It is never empty."""
    cause = wording.line(main_clause(warning.cause)) if warning.cause else ""
    conditions = " ".join(warning.conditions.split())
    if not conditions.strip("-–—"):
        unsaid = "red-sign" if warning.red_sign else "speed" if limited else "watchful"
        conditions = wording.line(unsaid) if not (cause and limited) else ""
    return f"{cause} {conditions}".strip()


def journey_rows(
    journey: Journey, others: list[Other], wording: SlipWording, now: datetime
) -> list[Row]:
    """What the journal implies: the train's own stop and return, and what else is out there."""
    rows: list[Row] = []
    until = _time(journey.back_by, now) if journey.back_by else _BY_HAND
    if journey.trolley and journey.km:
        rows.append((journey.km, "", "", "", wording.line("trolley-stops", until=until)))
    elif journey.km or journey.back_by:
        stop = wording.line("stop") if journey.km else ""
        back = wording.line("back-by", until=until) if journey.back_by else ""
        rows.append((journey.km, "", "", "", f"{stop} {back}".strip()))
    for other in others:
        place = f"iki {other.km}" if other.km else "Visas tarpstotis"
        text = wording.line(other.meeting, train=other.train, road=other.road)
        rows.append((place, "", "", "", text))
    return rows


def _time(moment: datetime, now: datetime) -> str:
    return hhmm(moment) if day_of(moment) == day_of(now) else f"{local(moment):%m-%d %H:%M}"


def certificate_rows(state: State, section: Section, due: list[tuple[str, str]]) -> list[Row]:
    """The trains that the journal knows of, and then those that are due."""
    rows: list[Row] = []
    for road in state.roads_of(section):
        if road.working != "normal":
            rows.append(("", "", "", f"{road.way.road}: {_(WORKINGS[road.working])}"))
        for claim in road.claims:
            left = f"{local(claim.since):%H %M}".split() if claim.stage == "moving" else ("", "")
            track = f"{road.way.road}: " if section.line == "double" else ""
            rows.append((claim.train, *left, track + claim_words(claim, road.way)))
    known = {without_letters(row[0]) for row in rows}
    rows += [
        (train, *time.split(":"), "") for train, time in due if without_letters(train) not in known
    ]
    return rows or [("", "", "", _("No train is known to be due."))]
