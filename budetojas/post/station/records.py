"""Finds the open fault, works or shunting that a further entry is about."""

from collections.abc import Mapping
from datetime import datetime
from typing import TypeVar

from budetojas.basics.clock import CLOCK_SLACK, day_and_time
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.post.post import Remarks
from budetojas.traffic.station_state import OpenFault, OpenShunting, OpenWorks

_Open = TypeVar("_Open", OpenFault, OpenWorks, OpenShunting)


def still_open(records: Mapping[int, _Open], entry: int, remarks: Remarks, lacking: str) -> _Open:
    """`lacking` says that the entry is none of them."""
    if entry not in records:
        listed = _("Open: {entries}.", entries=", ".join(map(str, records)) or "–")
        raise BadInput(f"{lacking} {listed}")
    check_is_after(entry, records[entry].since, remarks)
    return records[entry]


def check_is_after(entry: int, moment: datetime, remarks: Remarks) -> None:
    if remarks.at and remarks.at + CLOCK_SLACK <= moment:
        message = _(
            "That is before entry {entry}, at {time}. Check the time.",
            entry=entry,
            time=day_and_time(moment),
        )
        raise BadInput(message)
