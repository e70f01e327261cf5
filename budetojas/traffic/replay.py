"""Applies entries to the state. Nothing here refuses: whatever was recorded has happened."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

from budetojas.traffic import claims
from budetojas.traffic.events import (
    DISPATCHER,
    Authority,
    CrossingWork,
    Entry,
    Followup,
    LineWarning,
    Movement,
    NeighbourReport,
    Notice,
    Reported,
    Route,
    Shift,
    SpokenWarning,
    Telephonogram,
    TrackChange,
    Way,
    WorkingChange,
)
from budetojas.traffic.names import Banker, Message
from budetojas.traffic.state import (
    Ask,
    Claim,
    CrossingState,
    Moved,
    OwedReport,
    Registered,
    SetRoute,
    Slip,
    State,
    Unconfirmed,
)

_TRAINS_REMEMBERED = 600
_KEPT_AFTER_ITS_END = timedelta(days=30)


def standing(entries: Iterable[Entry]) -> list[Entry]:
    """The entries that count, each correction in the place of what it corrects."""
    places: dict[int, Entry] = {}
    first: dict[int, int] = {}
    for entry in entries:
        if entry.corrects:
            first[entry.id] = first.get(entry.corrects, entry.corrects)
        place = first.get(entry.id, entry.id)
        places[place] = entry.model_copy(update={"id": place}) if entry.corrects else entry
    return list(places.values())


def apply(state: State, entry: Entry) -> None:
    match event := entry.event:
        case Shift():
            state.officer = entry.officer
        case Movement():
            _move(state, entry, event)
        case Authority():
            _hand_out(state, entry, event)
        case SpokenWarning():
            for _road, claim in state.claims():
                claim.warned = entry.id if claim.train == event.train else claim.warned
        case Notice():
            _take_notice(state, event)
        case LineWarning():
            long_ago = min(entry.at, event.starts) - _KEPT_AFTER_ITS_END
            state.warnings = {
                key: old
                for key, old in state.warnings.items()
                if key != event.extends and not (old.warning.ends and old.warning.ends < long_ago)
            }
            state.warnings[entry.id] = Registered.of(entry)
        case Followup():
            _follow_up(state, event)
        case Telephonogram():
            _telephone(state, entry, event)
        case NeighbourReport():
            _hear(state, entry, event)
        case WorkingChange():
            for road in map(state.road, event.ways):
                road.working, road.order, road.asks = event.working, event.order, []
                road.turn = road.turn if event.working == "no-communications" else "first"
        case Reported():
            state.owed = [
                owed
                for owed in state.owed
                if owed.entry != event.entry
                or (owed.way.neighbour if owed.way else DISPATCHER) not in event.to
            ]
        case TrackChange():
            for trains in state.tracks.values():
                trains[:] = [train for train in trains if train != event.holds]
            state.tracks[event.track] = [event.holds] if event.holds else []
        case Route():
            state.routes = [route for route in state.routes if route.train != event.train]
            if event.kind == "route":
                state.routes.append(SetRoute(event.train, event.way, event.track))
        case CrossingWork():
            done = CrossingState(event.crossing, event.train, event.step)
            state.crossings = [c for c in state.crossings if replace(c, step=done.step) != done]
            state.crossings.append(done)
    state.last_entered = entry.entered
    _forget_the_past(state, entry.at)


def _move(state: State, entry: Entry, move: Movement) -> None:
    def owe(message: Message, way: Way | None, outward: bool, banker: Banker | None = None) -> None:
        ways = filter(None, (way,) if way else (move.came, move.went))
        if any(state.road(each).working != "no-communications" for each in ways):
            state.owed.append(
                OwedReport(entry.id, move.train, entry.at, message, outward, way, banker)
            )

    state.moved.pop(move.train, None)
    state.moved[move.train] = Moved(move.kind, entry.at, move.track)
    if len(state.moved) > _TRAINS_REMEMBERED:
        del state.moved[next(iter(state.moved))]
    standing_as = f"{move.train}*" if move.banker else move.train
    for trains in state.tracks.values():
        trains[:] = [train for train in trains if train != standing_as]
    if move.kind == "arrival":
        state.tracks.setdefault(move.track, []).append(standing_as)
    state.routes = [route for route in state.routes if route.train != move.train]

    message: Message = "passed" if move.kind == "pass" else "arrived" if move.came else "departed"
    if move.came:
        # A train that outruns word of its departure still leaves its banker in the section.
        if state.road(move.came).claim(move.train, "consented", outward=False):
            claims.approach(state.road(move.came), entry, None)
        came_back = claims.come_in(state, state.road(move.came), move)
        banker: Banker | None = "returning" if move.banker else None
        owe("returned" if came_back else message, move.came, came_back, banker)
        message = "returned" if came_back and not move.went else message
    if move.went:
        claim = claims.go_out(state, state.road(move.went), entry, move)
        owe(message, move.went, True, claim.banker)
    owe(message, None, bool(move.went), "returning" if move.banker else None)


def _hand_out(state: State, entry: Entry, authority: Authority) -> None:
    first, blank = authority.issued_with or entry.id, authority.blank
    if blank and blank.form.startswith("E-20") and authority.until:
        state.slips[entry.train] = Slip(first, authority.way, authority.until, authority.warnings)
    if authority.issued_with:
        return
    if authority.delivery not in ("paper", "signal") and not authority.by_hand:
        binding = authority.delivery != "radio-order"
        state.undelivered[first] = Unconfirmed(first, entry.train, authority.name, binding)
    if authority.move == "notice":
        state.road(authority.way).turn = "theirs"
    elif authority.move != "warn":
        claims.authorise(state, entry, authority)


def _take_notice(state: State, notice: Notice) -> None:
    """A train can have brought a notice only after all of ours had arrived there."""
    road = state.road(notice.way)
    road.turn = "theirs" if notice.letter == "B" else "ours"
    for claim in list(road.claims) if notice.train else ():
        if claim.outward and claim.stage == "moving" and not claim.returns:
            claims.reach(state, road, claim.train)


def _follow_up(state: State, followup: Followup) -> None:
    held = state.authorities.get(followup.entry)
    road = state.road(held.way) if held else None
    held_by_it = (
        [claim for claim in road.claims if claim.authority == followup.entry] if road else []
    )
    if followup.kind in ("receipt", "cancellation"):
        state.undelivered.pop(followup.entry, None)
    if followup.kind == "cancellation":
        state.slips = {train: s for train, s in state.slips.items() if s.entry != followup.entry}
    if followup.kind == "read-back":
        state.unconfirmed.pop(followup.entry, None)
    elif followup.kind == "warning-lifted":
        state.warnings.pop(followup.entry, None)
    elif followup.kind == "cancellation" and held:
        held.cancelled = True
        for claim in held_by_it:
            claim.stage = "cancelled" if claim.stage == "authorised" else claim.stage
    elif followup.kind == "given-up" and held and road:
        road.claims = [c for c in road.claims if not (c in held_by_it and c.stage == "cancelled")]
        del state.authorities[followup.entry]


def _telephone(state: State, entry: Entry, gram: Telephonogram) -> None:
    road, train, outward = state.road(gram.way), gram.train, gram.outward
    returns = gram.message.endswith("-returning")
    if gram.sent:
        state.unconfirmed[entry.id] = Unconfirmed(entry.id, train, str(gram.number))
        if owed := owed_by_telephonogram(state, gram.train, gram.way, gram.message):
            state.owed.remove(owed)
    if gram.step == "ask":
        road.asks = [ask for ask in road.asks if ask.outward != outward]
        road.asks.append(Ask(train, outward, returns, gram.banker, gram.km))
    elif gram.step == "consent":
        road.asks = [ask for ask in road.asks if ask is not road.ask(train, outward=outward)]
        claim = Claim(train, outward, "consented", entry.at, road.working, returns)
        claim.banker, claim.consent, claim.consent_number = gram.banker, entry.id, gram.number
        road.claims.append(claim)
    elif gram.sent:
        return
    elif gram.step == "departed":
        claims.approach(road, entry, gram.banker)
    elif gram.step == "arrived":
        claims.reach(state, road, train)
    else:
        banker_only = gram.banker == "returning"
        claims.release(
            state, road, train, lambda c: not c.outward and (c.is_banker or not banker_only)
        )


def owed_by_telephonogram(
    state: State, train: str, way: Way, message: Message
) -> OwedReport | None:
    """The report that such a telephonogram makes. A pass may be told as arrival or departure."""
    for owed in state.owed:
        told_plainly = "departed" if owed.outward else "arrived"
        fitting = (owed.message, told_plainly) if owed.message == "passed" else (owed.message,)
        if (owed.train, owed.way) == (train, way) and message in fitting:
            return owed
    return None


def _hear(state: State, entry: Entry, report: NeighbourReport) -> None:
    road = state.road(report.way)
    if report.kind == "left":
        claims.approach(road, entry, None)
    elif report.kind == "reached":
        claims.reach(state, road, report.train)
    elif not road.claims_of(report.train, outward=False):
        road.claims.append(Claim(report.train, False, "consented", entry.at, road.working))


def _forget_the_past(state: State, now: datetime) -> None:
    """Keeps the state small. Warnings go far later, lest a clock that jumps ahead lose one."""
    if state.crossings:  # a reopened one is kept while its train is about, so as not to ask again
        about = {claim.train for _road, claim in state.claims()}
        state.crossings = [c for c in state.crossings if c.step != "reopened" or c.train in about]
    state.authorities = {k: a for k, a in state.authorities.items() if not a.until or a.until > now}
    state.slips = {train: slip for train, slip in state.slips.items() if slip.until > now}
