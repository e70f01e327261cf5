"""The dispatcher's orders, and changes in how a section is worked."""

import re

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, read_reason, read_words, shown
from budetojas.station.book import Gauge, Section
from budetojas.traffic.events import DispatcherOrder, MainTrack, WorkingChange
from budetojas.traffic.names import Restriction, Working


def read_order(text: str) -> str:
    return read_words(text, limit=20)


def read_order_number(text: str) -> str:
    """As `read_order`, but a word, or keys that were meant for a confirmation, will not do."""
    if not re.search("[1-9]", text):
        raise BadInput(_("Type the order's number, such as 45."))
    return read_order(text)


def read_road(section: Section, text: str) -> str:
    for road in section.roads:
        if fold(road) == fold(text):
            return road
    raise BadInput(
        _(
            "{section} has no main track “{name}”. Its tracks: {roads}.",
            section=section.to,
            name=shown(text),
            roads=", ".join(section.roads),
        )
    )


def working_change(
    section: Section,
    working: Working,
    order: str = "",
    road: str | None = None,
    lifts: Restriction | None = None,
) -> WorkingChange:
    """For one main track or, with no `road`, for the whole section.

    `normal` lifts one restriction: `lifts`, or else the latest.
    """
    if lifts and working != "normal":
        raise BadInput(_("Only a return to normal working lifts a restriction."))
    roads = [read_road(section, road)] if road else sorted(section.roads)
    if working == "telephone" and section.block == "telephone":
        working, lifts = "normal", "no-communications"
    return WorkingChange(
        ways=tuple(MainTrack.of(section, name) for name in roads),
        working=working,
        order=read_order_number(order) if order else "",
        lifts=(lifts,) if lifts else None,
    )


def dispatcher_order(order: str, text: str, gauge: Gauge = 1520) -> DispatcherOrder:
    return DispatcherOrder(gauge=gauge, order=read_order_number(order), text=read_reason(text))
