"""Finds the open fault, works or shunting that a further entry is about."""

from collections.abc import Mapping
from typing import TypeVar

from budetojas.basics.clock import CLOCK_SLACK, day_and_time
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.post.post import Remarks
from budetojas.traffic.station_state import OpenFault, OpenShunting, OpenWorks, Shoe

_Open = TypeVar("_Open", OpenFault, OpenWorks, OpenShunting)


def still_open(records: Mapping[int, _Open], entry: int, remarks: Remarks, lacking: str) -> _Open:
    """`lacking` says that the entry is none of them."""
    if entry not in records:
        listed = _("Open: {entries}.", entries=", ".join(map(str, records)) or "–")
        raise BadInput(f"{lacking} {listed}")
    check_is_later(records[entry], remarks)
    return records[entry]


def check_is_later(record: OpenFault | OpenWorks | OpenShunting | Shoe, remarks: Remarks) -> None:
    if remarks.at and remarks.at + CLOCK_SLACK <= record.since:
        message = _(
            "That is before entry {entry}, at {time}. Check the time.",
            entry=record.entry,
            time=day_and_time(record.since),
        )
        raise BadInput(message)
