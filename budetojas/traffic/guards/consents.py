"""An authority never exceeds its consent, and a consent does not last for ever."""

from budetojas.basics.clock import day_and_time
from budetojas.basics.errors import Objection
from budetojas.basics.language import _
from budetojas.basics.user_input import read_km
from budetojas.rules.figures import CONSENT_IS_OLD, CONSENT_LAPSES
from budetojas.station.book import Section
from budetojas.traffic.events import Authority
from budetojas.traffic.guards.finding import Findings, Reminder, Snapshot
from budetojas.traffic.main_track_state import Claim, MainTrackState

CLAUSE = "TNN 18.3.1"


def has_lapsed(scene: Snapshot, road: MainTrackState, consent: Claim) -> bool:
    """Two changes since it was given mean that the telephone was out of use in between."""
    return scene.moment - consent.since >= CONSENT_LAPSES or road.changes_since(consent) > 1


def may_be_renewed(scene: Snapshot, road: MainTrackState, consent: Claim) -> bool:
    is_old = scene.moment - consent.since >= CONSENT_IS_OLD
    return consent.leftover or is_old or has_lapsed(scene, road, consent)


def check(scene: Snapshot, section: Section, consent: Claim, authority: Authority) -> Findings:
    agreed = consent.returns, consent.banker == "returning"
    if agreed != (authority.run == "returning", authority.run == "banker-returning"):
        yield Objection(
            CLAUSE, _("The consent differs on what is to come back. Void it, and ask again.")
        )
    elif authority.banker and not consent.banker:
        yield Reminder(CLAUSE, _("The consent says nothing of a banker. Tell the neighbour."))
    if any(agreed) and _is_beyond(section, authority.fields.get("km", ""), consent.km):
        message = _(
            "The consent is only as far as {km} km. Keep within it, or void it and ask again.",
            km=consent.km,
        )
        yield Objection(CLAUSE, message)
    if CONSENT_IS_OLD <= scene.moment - consent.since < CONSENT_LAPSES:
        message = _(
            "The consent was given at {time}. Have the neighbour confirm that it still stands.",
            time=day_and_time(consent.since),
        )
        yield Reminder(CLAUSE, message)


def _is_beyond(section: Section, km: str, limit: str) -> bool:
    """Where the book does not say which way the kilometres run, only the same one is safe."""
    if not (km and limit):
        return False
    further = read_km(km) - read_km(limit)
    if section.kilometres_rise is None:
        return further != 0
    return further > 0 if section.kilometres_rise else further < 0
