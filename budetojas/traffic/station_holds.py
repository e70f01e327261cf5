"""The holds of works, shoes, shunting and parted trains, and of simultaneous movements."""

from collections.abc import Iterator

from budetojas.station.book import Book
from budetojas.traffic.hold import Hold, HoldKind, Place
from budetojas.traffic.main_track import MainTrack
from budetojas.traffic.state import State
from budetojas.traffic.station_state import OpenShunting, OpenWorks, Parted, Shoe


def station_holds(book: Book, state: State) -> Iterator[Hold]:
    for going in state.works.values():
        if track := going.works.track:
            yield _hold(("station-track", track), "works", going)
        for way in going.works.ways:
            yield _hold(("main-track", way.key), "works", going)._replace(way=way)
    for first, *_others in state.shoes_by_track():
        yield _hold(("station-track", first.track), "shoes", first)
    for shunt in state.shunting.values():
        yield from (_hold(("station-track", t), "shunting", shunt) for t in shunt.shunting.tracks)
        yield from _on_crossings(book, shunt)
    for parted in state.parted:
        hold = _hold(("main-track", parted.way.key), "parted", parted)
        hold = hold._replace(way=parted.way, run=parted.run or hold.run)
        if parted.left:
            hold = hold._replace(outward=True, order=(parted.left, parted.movement))
        yield hold
        for index, ban in enumerate(book.bans):  # 320/E 2.3 waits for all of the train
            if not parted.outward and ban.of.covers(parted.way.neighbour, parted.way.gauge):
                yield hold._replace(place=("crossing", str(index)), train=parted.train)


def _hold(place: Place, kind: HoldKind, record: OpenWorks | Shoe | OpenShunting | Parted) -> Hold:
    order = record.since, record.entry
    return Hold(place, kind, f"{kind} {record.entry}", order=order, record=record)


def _on_crossings(book: Book, shunt: OpenShunting) -> Iterator[Hold]:
    """It takes the side of the traffic that the ban forbids. Sidings are left out (320/E 2.3.3)."""
    sidings = {track.name for track in book.tracks if track.siding}
    if sidings.issuperset(shunt.shunting.tracks):
        return
    for index, ban in enumerate(book.bans):
        if ban.shunting_end and shunt.shunting.end in (None, ban.shunting_end):
            side = MainTrack(neighbour="", genitive="", road="", gauge=ban.at.gauge)
            yield _hold(("crossing", str(index)), "shunting", shunt)._replace(way=side)


def where_it_stands(state: State, own: Hold) -> Iterator[Hold]:
    """A train leaves the track that the journal has it on, whichever track is named."""
    stands = state.track_of(own.train)
    if stands and stands != own.track:
        yield own._replace(place=("station-track", stands))


def on_approaches(book: Book, own: Hold, *, inward: bool) -> Iterator[Hold]:
    """Each pair of movements that the book forbids at one time is a place, which both need."""
    for index, pair in enumerate(book.simultaneous):
        sides = (pair.receiving_from, pair.and_from) if inward else (pair.and_sending_to,)
        if own.way and own.way.gauge == pair.gauge and own.way.neighbour in sides:
            yield own._replace(place=("approaches", str(index)))
