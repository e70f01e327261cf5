"""The places that the station book describes, against those that the journal has in use.

A place is named `MainTrack.key` (with no road, for the section as a whole) or `track:NAME`. The
journal takes over each change of the book at once, except at a place in use. There the two differ
until the officer says what became of it, and no authority is given meanwhile.
"""

from dataclasses import replace
from functools import lru_cache
from typing import TypeVar

from budetojas.station.book import Book, Section
from budetojas.traffic import station_records
from budetojas.traffic.events import BookInForce, MainTrack, Settlement
from budetojas.traffic.restrictions import restrict
from budetojas.traffic.state import LightVehicle, OpenAuthority, OwedReport, SetRoute, State

_OnMainTrack = TypeVar("_OnMainTrack", SetRoute, OwedReport, LightVehicle)

_TRACK = "track:"


def track_place(name: str) -> str:
    return _TRACK + name


def is_track(place: str) -> bool:
    return place.startswith(_TRACK)


def name_of(place: str) -> str:
    """The station track's name, or the section's label."""
    if is_track(place):
        return place.removeprefix(_TRACK)
    return str(way_of(place))


def way_of(place: str) -> MainTrack:
    for gauge in (1520, 1435):
        neighbour, found, road = place.rpartition(f"/{gauge}/")
        if found:
            return MainTrack.model_validate(
                {"neighbour": neighbour, "gauge": gauge, "road": road, "genitive": neighbour}
            )
    raise ValueError(place)


def places_of(section: Section) -> list[str]:
    return [MainTrack.of(section, road).key for road in ("", *section.roads)]


@lru_cache(maxsize=4)
def book_in_force(book: Book) -> BookInForce:
    return BookInForce(contents=book.model_dump_json(exclude_defaults=True), layout=layout_of(book))


@lru_cache(maxsize=4)
def layout_of(book: Book) -> dict[str, str]:
    """For each place, all that the guards rely on there."""
    layout = {track_place(track.name): str(track.gauge) for track in book.tracks}
    for section in book.sections:
        bans = [
            f"{ban.clause} {ban.after} {'+'.join(ban.forbids)}"
            for ban in book.bans
            if any(side.covers(section.to, section.gauge) for side in (ban.of, ban.at))
        ]
        has = {"post": section.block_post, "listening": section.listening}
        flags = [flag for flag in has if has[flag]]
        traits = ", ".join([_roads(section), section.block, section.leaving, *flags, *bans])
        whole, *roads = places_of(section)
        layout |= {whole: ""} | dict.fromkeys(roads, traits)
    return layout


def _roads(section: Section) -> str:
    return "|".join(section.roads)


def has_same_roads(state: State, place: str, section: Section) -> bool:
    """Whether the section's main tracks have the names and directions that the place knew."""
    known = state.layout.get(place, "")
    return (
        known.startswith(f"{_roads(section)}, ") if known else way_of(place).road in section.roads
    )


def in_use(state: State) -> set[str]:
    ways = [road.way for road in state.roads.values() if road.claims or road.restrictions]
    ways += [vehicle.way for vehicle in state.light_vehicles if vehicle.awaits_word]
    tracks = [track for track, trains in state.tracks.items() if trains]
    for warning in (registered.warning for registered in state.warnings.values()):
        if warning.ends and state.last_entered and warning.ends < state.last_entered:
            continue
        if warning.way:
            ways.append(warning.way)
        elif warning.track:
            tracks.append(warning.track)
    gone = state.authorities_used()
    routes: list[SetRoute | OpenAuthority] = [*state.routes]
    routes += (held for held in state.authorities.values() if held.entry not in gone)
    ways += [route.way for route in routes]
    tracks += [route.track for route in routes if route.track]
    ways += station_records.ways_in_use(state)
    tracks += station_records.tracks_in_use(state)
    return {way.key for way in ways} | set(map(track_place, tracks))


def unsettled(state: State, layout: dict[str, str]) -> list[str]:
    """The places in use that a book with this layout drops or changes."""
    if layout == state.layout:
        return []
    return sorted(
        place
        for place in in_use(state)
        if place not in layout or state.layout.get(place, layout[place]) != layout[place]
    )


def barred(state: State, layout: dict[str, str]) -> dict[str, str]:
    """The book's places that take no authority, each with the unsettled place that is the cause.

    While a place is missing, any new one of its kind may be it under another name.
    """
    found: dict[str, str] = {}
    for place in unsettled(state, layout):
        if place in layout:
            found[place] = place
        else:
            new = (other for other in layout if other not in state.layout)
            found |= {other: place for other in new if is_track(other) == is_track(place)}
    return found


def take_book(state: State, book: BookInForce) -> None:
    state.book, state.book_layout = book.contents, book.layout


def catch_up(state: State) -> None:
    """Takes over whatever of the recorded book is not in doubt."""
    if state.layout == state.book_layout:
        return
    doubted = barred(state, state.book_layout)
    layout = {place: traits for place, traits in state.book_layout.items() if place not in doubted}
    for place in unsettled(state, state.book_layout):
        layout[place] = state.layout.get(place, "")
    state.layout = layout


def settle(state: State, settlement: Settlement) -> None:
    aside = {
        old: new.model_copy(update={"road": f"{old}?"}) for old, new in settlement.ways.items()
    }
    for place in settlement.places:
        if is_track(place):
            _move_track(state, name_of(place), settlement.track)
        else:
            _move_way(state, place, aside.get(place))
    for old, new in settlement.ways.items():  # in two steps, since two may change places
        _move_way(state, aside[old].key, new)
    now = {*settlement.places, *(way.key for way in settlement.ways.values())}
    now.add(track_place(settlement.track))
    state.layout = {place: traits for place, traits in state.layout.items() if place not in now}
    state.layout |= {place: traits for place, traits in state.book_layout.items() if place in now}


def _move_track(state: State, old: str, new: str) -> None:
    station_records.move_track(state, old, new)
    standing = state.tracks.pop(old, [])
    if new:
        state.tracks[new] = state.tracks.get(new, []) + standing
    for held in state.authorities.values():
        held.track = new if held.track == old else held.track
    routes = (route for route in state.routes if new or route.track != old)
    state.routes = [replace(r, track=new) if r.track == old else r for r in routes]
    for key, registered in list(state.warnings.items()):
        if registered.warning.station and registered.warning.track == old:
            _move_warning(state, key, {"track": new} if new else None)


def _move_warning(state: State, key: int, place: dict[str, object] | None) -> None:
    if place is None:
        del state.warnings[key]
    else:
        old = state.warnings[key]
        state.warnings[key] = replace(old, warning=old.warning.model_copy(update=place))


def _move_way(state: State, old: str, new: MainTrack | None) -> None:
    """All that was on it is now on `new` or, with none, is forgotten."""
    for way in {way for way in station_records.ways_in_use(state) if way.key == old}:
        station_records.move_way(state, way, new)
    road = state.roads.pop(old, None)
    if road and new:
        there = state.road(new)
        road.claims = sorted(road.claims + there.claims, key=lambda claim: claim.order)
        restrictions = {r.working: r for r in (*road.restrictions, *there.restrictions)}
        road.way, state.roads[new.key] = new, road
        restrict(road, tuple(restrictions.values()))
    for key, held in list(state.authorities.items()):
        if held.way.key == old and new:
            held.way = new
        elif held.way.key == old:
            del state.authorities[key]
    for key, registered in list(state.warnings.items()):
        if registered.warning.way and registered.warning.way.key == old:
            _move_warning(state, key, {"way": new} if new else None)
    state.light_vehicles = _moved(state.light_vehicles, old, new)
    state.routes = _moved(state.routes, old, new)
    state.owed = _moved(state.owed, old, new)
    for train, slip in state.slips.items():
        if slip.way.key == old and new:
            state.slips[train] = replace(slip, way=new)


def _moved(items: list[_OnMainTrack], old: str, new: MainTrack | None) -> list[_OnMainTrack]:
    elsewhere = [item for item in items if not (item.way and item.way.key == old)]
    if new is None:
        return elsewhere
    return [item if item in elsewhere else replace(item, way=new) for item in items]
