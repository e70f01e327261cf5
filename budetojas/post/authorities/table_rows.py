"""The rows of the two blanks that are tables: the E-20 slip and the E-21 certificate."""

from budetojas.basics.clock import local
from budetojas.basics.language import _
from budetojas.station.book import Section
from budetojas.traffic.state import Registered, State
from budetojas.traffic.warnings import speeds
from budetojas.traffic.words import WORKINGS, claim_words, kilometres_words

Row = tuple[str, ...]


def slip_rows(warnings: list[Registered]) -> list[Row]:
    """Kilometres, validity, speed, speed where there is no red sign to stop at, conditions."""
    rows: list[Row] = []
    for warning in (registered.warning for registered in warnings):
        end = f"{local(warning.ends):%m-%d %H:%M}" if warning.ends else "atšaukimo"
        validity = f"nuo {local(warning.starts):%m-%d %H:%M} iki {end}"
        limit = "/".join(map(str, speeds(warning)))
        limits = ("", limit) if warning.red_sign else (limit, "")
        conditions = " ".join(warning.conditions.split())
        rows.append((kilometres_words(warning), validity, *limits, conditions))
    return rows


def certificate_rows(state: State, section: Section, due: list[tuple[str, str]]) -> list[Row]:
    """The trains that the journal knows of, and then those that are due."""
    rows: list[Row] = []
    for road in state.roads_of(section):
        if road.working != "normal":
            rows.append(("", "", "", f"{road.way.road}: {_(WORKINGS[road.working])}"))
        for claim in road.claims:
            left = f"{local(claim.since):%H %M}".split() if claim.stage == "moving" else ("", "")
            rows.append((claim.train, *left, claim_words(claim, road.way)))
    known = {row[0] for row in rows}
    rows += [(train, *time.split(":"), "") for train, time in due if train not in known]
    return rows or [("", "", "", _("No train is known to be due."))]
