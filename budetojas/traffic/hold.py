"""Whatever puts or allows a vehicle on a place holds it."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from typing import Literal, NamedTuple

from budetojas.station.book import Direction
from budetojas.traffic.main_track import MainTrack
from budetojas.traffic.main_track_state import Claim
from budetojas.traffic.names import WorkedBy
from budetojas.traffic.station_state import OpenShunting, OpenWorks, Parted, Shoe

PlaceKind = Literal[
    "main-track", "first-block", "entry-signal", "station-track", "crossing", "approaches"
]

HoldKind = Literal[
    "consent",
    "authority",  # to leave, not yet used; a cancelled one too, until it is given up
    "train",  # in the section, or passing through the station
    "reception",  # an authority to come in; on a main track, of a train not otherwise known there
    "light-vehicle",
    "closure",
    "standing",  # a train or wagons on a station track
    "route",  # over a gauge crossing, recorded or implied by an authority
    "approach",  # a train that has left towards a gauge crossing
    "works",
    "shoes",
    "shunting",
    "parted",  # what a train that was not complete may have left behind
]

Place = tuple[PlaceKind, str]
Order = tuple[datetime, int]

BY_NUMBER = "by number"
"""The run of a paper or a route in the station, which is known only by its train's number."""

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)


class Hold(NamedTuple):
    place: Place
    kind: HoldKind
    run: int | str  # holds of one run never conflict
    train: str = ""
    way: MainTrack | None = None
    order: Order = (LONG_AGO, 0)
    paper: int | None = None  # the entry of the unused authority that it stands on
    heading: Direction | None = None
    outward: bool | None = None
    means: WorkedBy | None = None  # how the track was worked when it was sent
    comes_back: bool = False  # it or its banker will run the other way
    pushing_back: bool = False
    past_post: bool = False
    errand: bool = False  # it is sent into a closed section to work or assist
    may_assist: bool = False  # and it is not known to be only a works train
    reach: float | None = None  # how far it may go: the greater, the further from here
    to_far_end: bool = False  # its errand takes it through the whole section
    assists: frozenset[int] = frozenset()  # the stalled run, and those that it shields
    in_its_turn: bool = False  # the notices let the neighbour send it
    clear_at: datetime | None = None  # with no communications, when the next train may follow
    exception: str = ""  # why a reception's track may be occupied
    track: str = ""
    claim: Claim | None = None
    shunts_out: bool = False  # it is shunting that goes beyond the station's limit
    record: OpenWorks | Shoe | OpenShunting | Parted | None = None


def spread(holds: Iterable[Hold]) -> Iterator[Hold]:
    """What holds a station track named `1+1A` holds each of those two."""
    for hold in holds:
        kind, name = hold.place
        if kind == "station-track" and "+" in name:
            yield from (hold._replace(place=(kind, part)) for part in name.split("+"))
        else:
            yield hold
