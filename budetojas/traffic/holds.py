"""Lists the holds of a state."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from math import inf

from budetojas.basics.user_input import read_km, without_letters
from budetojas.rules.figures import FOLLOWING_MARGIN
from budetojas.station.book import Ban, Book, Direction, Gauge, Section
from budetojas.traffic.hold import BY_NUMBER, LONG_AGO, Hold, HoldKind, Order, Place, spread
from budetojas.traffic.main_track_state import Claim, MainTrackState, means_of
from budetojas.traffic.names import WITHOUT_A_ROUTE, same_train
from budetojas.traffic.state import OpenAuthority, SetRoute, State
from budetojas.traffic.station_holds import on_approaches, station_holds, where_it_stands

_KINDS: dict[str, HoldKind] = {"consented": "consent", "moving": "train"}
_OPPOSITE: dict[Direction, Direction] = {"odd": "even", "even": "odd"}


def holds(book: Book, state: State, now: datetime) -> list[Hold]:
    gone = state.authorities_used()
    waiting = [
        held
        for held in state.authorities.values()
        if held.entry not in gone and not (held.until and held.until <= now)
    ]
    sections = {(section.to, section.gauge): section for section in book.sections}
    found = list(_standing(book, state, sections))
    for road in state.roads.values():
        section = sections.get((road.way.neighbour, road.way.gauge))
        if section and (road.claims or road.restrictions):
            found += road_holds(section, road, book)
            found += _first_block(section, road)
    for held in waiting:
        if section := sections.get((held.way.neighbour, held.way.gauge)):
            found += _paper_holds(book, state, section, held)
    found += station_holds(book, state)
    for index, ban in enumerate(book.bans):
        found += _crossing_holds(state, index, ban)
    return list(spread(found))


def has_turn(section: Section, road: MainTrackState) -> bool:
    """Whether the written notices let this station send the next train (Rinkinys 4.2/1)."""
    return road.turn == "ours" or (road.turn == "first" and section.leaving == "odd")


def road_holds(section: Section, road: MainTrackState, book: Book | None = None) -> Iterator[Hold]:
    place: Place = ("main-track", road.way.key)
    if closure := road.restriction("closed"):
        yield Hold(place, "closure", "closure", "", road.way, (closure.since, closure.entry))
    for claim in road.claims:
        yield claim_hold(section, road, claim, book)


def claim_hold(
    section: Section, road: MainTrackState, claim: Claim, book: Book | None = None
) -> Hold:
    kind = _KINDS.get(claim.stage, "authority")
    is_closed = claim.working == "closed"
    by_number = book.errand_of(claim.train) if book and is_closed and not claim.outward else None
    passed_on = section.listening and claim.outward  # the station that sent it answers for that
    interval = timedelta(minutes=section.running_time) + FOLLOWING_MARGIN
    at_the_end = bool(claim.km and section.km and read_km(claim.km) == section.km[1])
    to_far_end = claim.errand and claim.outward and (claim.pushes_on or at_the_end)
    by_notices = claim.working == "no-communications" and section.line == "single"
    return Hold(
        ("main-track", road.way.key),
        kind,
        claim.run,
        claim.train,
        road.way,
        claim.order,
        paper=claim.unused_authority,
        heading=_heading(section, outward=claim.outward),
        outward=claim.outward,
        means=means_of(claim.working, section),
        comes_back=claim.returns or (claim.banker == "returning" and kind != "train"),
        pushing_back=claim.pushing_back,
        past_post=claim.past_post and section.block_post is not None,
        errand=is_closed and (claim.errand or passed_on or by_number is not None),
        may_assist=is_closed and (claim.errand or by_number == "assisting"),
        reach=inf if to_far_end else _reach(section, claim.km),
        to_far_end=to_far_end,
        assists=_assisted(road, claim) if claim.assists else frozenset(),
        in_its_turn=by_notices and not claim.outward and not has_turn(section, road),
        clear_at=None if claim.halted else claim.last_started + interval,
        claim=claim,
    )


def _reach(section: Section, km: str) -> float | None:
    if not km or section.kilometres_rise is None:
        return None
    return read_km(km) if section.kilometres_rise else -read_km(km)


def _heading(section: Section, *, outward: bool) -> Direction:
    return section.leaving if outward else _OPPOSITE[section.leaving]


def _assisted(road: MainTrackState, helper: Claim) -> frozenset[int]:
    """Trains behind a stalled one cannot meet the help, unless it pushes that one back at them."""
    moving = [claim for claim in road.claims if claim.stage == "moving"]
    named = [claim for claim in moving if same_train(claim.train, helper.assists)]
    if helper.pushes_on:
        return frozenset(claim.run for claim in named)
    shielded = [
        claim
        for claim in moving
        if not claim.outward and any(not n.outward and n.order < claim.order for n in named)
    ]
    return frozenset(claim.run for claim in named + shielded)


def _first_block(section: Section, road: MainTrackState) -> Iterator[Hold]:
    place: Place = ("first-block", road.way.key)
    for claim in road.claims:
        if claim.outward and means_of(claim.working, section) == "automatic":
            paper = claim.unused_authority
            order = claim.order
            if claim.halted and claim.halted_at:
                order = claim.halted_at, claim.restart or claim.entry
            kind: HoldKind = "authority" if paper or claim.halted else "train"
            yield Hold(place, kind, claim.run, claim.train, road.way, order, paper, claim=claim)


def _standing(
    book: Book, state: State, sections: dict[tuple[str, Gauge], Section]
) -> Iterator[Hold]:
    for track, trains in state.tracks.items():
        for train in trains:
            run = without_letters(train)
            last = state.moved.get(run)
            came = last.came if last and last.kind == "arrival" else None
            section = came and sections.get((came.neighbour, came.gauge))
            heading = _heading(section, outward=False) if section else None
            place: Place = ("station-track", track)
            yield Hold(place, "standing", run, train, heading=heading, track=track)
            if came and book.kind == "block-post":  # it has not yet left the section behind
                yield Hold(("main-track", came.key), "standing", run, train, came, track=track)


def _paper_holds(book: Book, state: State, section: Section, held: OpenAuthority) -> Iterator[Hold]:
    """What an unused authority holds besides its claim on the main track."""
    own = Hold(("station-track", held.track), "authority", BY_NUMBER, held.train, held.way)
    own = own._replace(
        order=_order(held),
        paper=held.entry,
        heading=section.leaving,
        track=held.track,
        shunts_out=held.move == "shunt-out",
    )
    if held.move == "light-vehicle":
        yield own._replace(place=("main-track", held.way.key), kind="light-vehicle")
    elif held.move == "receive":
        yield from _reception(book, state, section, held, own)
    elif held.move not in WITHOUT_A_ROUTE:
        if held.track:
            yield own
            yield from where_it_stands(state, own)
        if held.run:
            yield own._replace(place=("entry-signal", held.way.key))
            yield from on_approaches(book, own, inward=False)


def _reception(
    book: Book, state: State, section: Section, held: OpenAuthority, own: Hold
) -> Iterator[Hold]:
    heading = _heading(section, outward=False)
    own = own._replace(kind="reception", heading=heading, exception=held.exception)
    if held.signal == "route" and state.track_of(held.train):  # it is in the station already
        yield own._replace(run=without_letters(held.train))
        return
    yield own
    yield from on_approaches(book, own, inward=True)
    if held.signal != "route":
        yield own._replace(place=("entry-signal", held.way.key))
    road = state.road(held.way)
    known = [claim for claim in road.claims if same_train(claim.train, held.train)]
    if any(claim.stage == "moving" for claim in known):
        return
    awaited = road.claim(held.train, "consented", outward=False)
    run = awaited.run if awaited else state.receptions(held.train)[0].entry
    stranger = Claim(held.train, False, "moving", own.order[0], held.working, run=run)
    stranger.past_post = True
    hold = claim_hold(section, road, stranger, book)
    yield hold._replace(
        kind="reception", order=own.order, paper=held.entry, claim=None, track=held.track
    )


def _crossing_holds(state: State, index: int, ban: Ban) -> Iterator[Hold]:
    """Each ban of the station book is a crossing, which both its sides need."""
    place: Place = ("crossing", str(index))
    for route, action in _routes(state):
        where = route.way.neighbour, route.way.gauge, route.track
        is_for_its_return = action is None and state.road(route.way).last_sent(route.train)
        lets_in = action == "reception" or is_for_its_return
        is_cause = ban.of.covers(*where) and (ban.after == "route" or lets_in)
        if is_cause or (ban.at.covers(*where) and action in (None, *ban.forbids)):
            order = first_route(state, route.train, route.track) or _order(route)
            paper = route.entry if action else None
            yield Hold(
                place, "route", BY_NUMBER, route.train, route.way, order, paper, track=route.track
            )
    if ban.after == "route":
        return
    for road, claim in state.claims():
        if not claim.outward and ban.of.covers(road.way.neighbour, road.way.gauge):
            hold = Hold(place, "consent", claim.run, claim.train, road.way, claim.order)
            if ban.after == "consent":
                yield hold._replace(claim=claim)
            elif claim.stage == "moving":
                yield hold._replace(kind="approach", claim=claim)


def _routes(state: State) -> Iterator[tuple[SetRoute, str | None]]:
    """Routes recorded as set, which may lead either way, and those that authorities stand on.

    A shunt that has gone out keeps its route until it is back.
    """
    yield from ((route, None) for route in state.routes)
    gone = state.authorities_used()
    for held in state.authorities.values():
        is_live = held.entry not in gone or held.move == "shunt-out"
        if is_live and held.move not in WITHOUT_A_ROUTE:
            route = SetRoute(held.train, held.way, held.track, held.since, held.entry)
            yield route, "reception" if held.move == "receive" else "departure"


def first_route(state: State, train: str, track: str) -> Order | None:
    """When the train's route over that track was first set."""
    routes = (route for route, _action in _routes(state) if route.track == track)
    return min((_order(route) for route in routes if same_train(route.train, train)), default=None)


def _order(given: OpenAuthority | SetRoute) -> Order:
    return given.since or LONG_AGO, given.entry
