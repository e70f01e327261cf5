"""The dispatcher's orders, and changes in how a section is worked."""

import re

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.typed import fold, read_reason, read_words, shown
from budetojas.station.book import Gauge, Section
from budetojas.traffic.events import DispatcherOrder, Way, WorkingChange
from budetojas.traffic.names import Working


def read_order(text: str) -> str:
    return read_words(text, limit=20)


def read_order_number(text: str) -> str:
    """As `read_order`, but it cannot be passed by keys that were meant for a confirmation."""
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
    section: Section, working: Working, order: str = "", road: str | None = None
) -> WorkingChange:
    """For one main track or, with no `road`, for the whole section."""
    roads = [read_road(section, road)] if road else sorted(section.roads)
    if working == "telephone" and section.block == "telephone":
        working = "normal"
    return WorkingChange(
        ways=tuple(Way.of(section, name) for name in roads),
        working=working,
        order=read_order(order) if order else "",
    )


def dispatcher_order(order: str, text: str, gauge: Gauge = 1520) -> DispatcherOrder:
    return DispatcherOrder(gauge=gauge, order=read_order(order), text=read_reason(text))
