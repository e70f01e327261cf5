"""Applies entries to the state. Nothing here refuses: whatever was recorded has happened."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

from budetojas.traffic import (
    claims,
    layout,
    level_crossings,
    light_vehicles,
    loads,
    reports,
    restrictions,
    station_records,
    station_tracks,
)
from budetojas.traffic.events import (
    Authority,
    BookInForce,
    CrossingWork,
    DispatcherOrder,
    Entry,
    Followup,
    LineAnswer,
    LineEvent,
    LineWarning,
    MainTrack,
    Movement,
    NeighbourReport,
    Notice,
    NumbersSpent,
    OffLine,
    PostPassed,
    Renumbering,
    Reported,
    Restoration,
    Route,
    Settlement,
    Shift,
    SpokenWarning,
    Strike,
    Telephonogram,
    TrackChange,
    WorkingChange,
)
from budetojas.traffic.names import Banker, Message, same_train
from budetojas.traffic.renumbering import later_numbers, renumber
from budetojas.traffic.reports import owed_by_telephonogram as owed_by_telephonogram
from budetojas.traffic.state import OwedReport, Registered, Slip, State, Unconfirmed
from budetojas.traffic.station_events import StationEvent

_REPORTED_AS: dict[str, Message] = {"arrival": "arrived", "departure": "departed", "pass": "passed"}
_KEPT_AFTER_ITS_END = timedelta(days=30)


def effective_entries(entries: Iterable[Entry]) -> list[Entry]:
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
    if isinstance(event := entry.event, StationEvent):
        station_records.apply(state, entry, event)
    else:
        _apply(state, entry, event)
    loads.take_note(state, entry)
    state.last_entered = entry.entered
    _forget_the_past(state, entry.at)
    layout.catch_up(state)


def _apply(state: State, entry: Entry, event: LineEvent) -> None:
    match event:
        case Shift():
            state.officer = entry.officer
            if event.book:
                layout.take_book(state, event.book)
        case BookInForce():
            layout.take_book(state, event)
        case Settlement():
            layout.settle(state, event)
        case Renumbering():
            renumber(state, event)
        case PostPassed():
            if passing := reports.before_post(state.road(event.way), event.train):
                passing.past_post = True
        case Movement():
            _move(state, entry, event)
        case Authority():
            _hand_out(state, entry, event)
        case SpokenWarning():
            _tell_driver(state, entry, event)
        case OffLine():
            light_vehicles.take_off(state, entry, event)
        case Notice():
            _take_notice(state, entry, event)
        case LineWarning():
            _register(state, entry, event)
        case Followup():
            _follow_up(state, event)
        case Telephonogram():
            reports.telephone(state, entry, event)
        case NeighbourReport():
            reports.hear(state, entry, event)
        case WorkingChange():
            restrictions.change_working(state, entry, event)
        case Reported():
            state.owed = [
                owed
                for owed in state.owed
                if owed.entry != event.entry or owed.whom not in event.to
            ]
        case TrackChange():
            station_tracks.change(state, entry, event)
        case Route():
            station_tracks.set_route(state, entry, event)
        case CrossingWork():
            level_crossings.work(state, event)
        case Strike() | DispatcherOrder() | Restoration() | NumbersSpent() | LineAnswer():
            pass  # these are only recorded


def _move(state: State, entry: Entry, move: Movement) -> None:
    def owe(
        message: Message, way: MainTrack | None, outward: bool, banker: Banker | None = None
    ) -> None:
        ways = filter(None, (way,) if way else (move.came, move.went))
        if not all(state.road(each).is_cut_off for each in ways):
            state.owed.append(
                OwedReport(entry.id, move.train, entry.at, message, outward, way, banker)
            )

    message = _REPORTED_AS[move.kind]
    if move.came:
        if state.book and not move.banker:
            station_tracks.keep_earlier_run(state, entry, move)
        light_vehicles.bring_in(state, entry, move.came)
        road = state.road(move.came)
        at = entry.at if state.book else None  # format 1 did not weigh the time
        claim = claims.coming_in(road, move.train, banker=move.banker, at=at)
        # A train that outruns word of its departure still leaves its banker in the section.
        if claim and claim.stage == "consented":
            claims.approach(road, entry, None)
        came_back = claims.come_in(state, road, move, at)
        restrictions.end_invitation(state, road, entry)
        banker: Banker | None = "returning" if move.banker else None
        if not (claim and claim.told_in):
            owe("returned" if came_back else message, move.came, came_back, banker)
        message = "returned" if came_back and not move.went else message
    if move.went:
        if move.came:  # it stands for a moment, so that it is not taken for an earlier run
            station_tracks.stand(state, move.train, move.track)
        inbound = claim if move.came else None
        claim = claims.go_out(state, state.road(move.went), entry, move)
        if inbound and not claim.told:  # it has passed, and knows only what it knew on the way here
            claim.warned, claim.told = max(inbound.warned, inbound.entry), inbound.told
        owe(message, move.went, True, claim.banker)
        may_return = claim.returns or claim.errand
        if may_return and reports.has_come_since(state, move.train, move.went, entry.at):
            claims.end(state, state.road(move.went), claim)  # its return was entered first
    owe(message, None, bool(move.went), "returning" if move.banker else None)
    if state.owed and state.owed[-1].entry == entry.id:
        state.owed += [replace(state.owed[-1], station=name) for name in move.on_the_way]
    station_tracks.move(state, entry, move)


def _hand_out(state: State, entry: Entry, authority: Authority) -> None:
    first = authority.issued_with or entry.id
    if authority.form == "E-20" and authority.until:
        _hand_slip(state, first, authority, authority.until)
    if authority.issued_with:
        return
    if authority.move == "light-vehicle":
        light_vehicles.send_out(state, entry, authority)
    if authority.delivery not in ("paper", "signal") and not authority.by_hand:
        binding = authority.delivery != "radio-order"
        state.undelivered[first] = Unconfirmed(first, entry.train, authority.name, binding)
    if authority.move != "warn" and not claims.is_spent(state, authority, entry.at):
        claims.authorise(state, entry, authority)


def _hand_slip(state: State, entry: int, paper: Authority, until: datetime) -> None:
    road, km = state.road(paper.way), paper.fields.get("km", "")
    gone = None if state.track_of(paper.train) else road.last_sent(paper.train)
    claim = road.claim(paper.train, "authorised", outward=True) or gone
    slip = Slip(entry, paper.way, until, paper.warnings, paper.others, km, paper.back_by)
    slip.authority = claim.authority if claim else None
    state.slips[paper.train] = slip
    if gone and (
        paper.delivery != "paper" or paper.by_hand
    ):  # no paper reaches a train that has left
        claims.hand_slip(gone, slip)


def _tell_driver(state: State, entry: Entry, spoken: SpokenWarning) -> None:
    for _road, claim in state.claims():
        if same_train(claim.train, spoken.train):
            claim.told = (*claim.told, *(spoken.about or ()))
            claim.warned = entry.id if spoken.about is None else claim.warned


def _register(state: State, entry: Entry, warning: LineWarning) -> None:
    registered = Registered.of(entry)
    if extended := state.warnings.pop(warning.extends or 0, None):
        registered.renumbered = extended.renumbered
    elif warning.train:
        registered.renumbered = later_numbers(state, warning.train, entry.at)
    if entry.number == 1:  # the first of its month
        long_ago = min(entry.at, warning.starts) - _KEPT_AFTER_ITS_END
        state.warnings = {
            key: old
            for key, old in state.warnings.items()
            if not (old.warning.ends and old.warning.ends < long_ago)
        }
    state.warnings[entry.id] = registered


def _take_notice(state: State, entry: Entry, notice: Notice) -> None:
    """A train can have brought a notice only after all of ours had arrived there."""
    road = state.road(notice.way)
    was_brought = same_train(road.last_arrival, notice.train) or entry.irregular or not state.book
    if notice.letter == "A" and not was_brought:  # its train's arrival has been struck out
        return
    if state.book and restrictions.is_outdated(state, notice, entry.at):
        return
    road.turn_since = entry.at
    road.turn, road.last_arrival = "theirs" if notice.letter == "B" else "ours", ""
    road.invited, road.announced = notice.letter == "C", notice.next_train
    restrictions.end_invitation(state, road, entry)
    if notice.train and was_brought:
        for claim in list(road.claims):
            if claim.outward and claim.stage == "moving" and not claim.returns:
                claims.reach(state, road, claim.train)


def _follow_up(state: State, followup: Followup) -> None:
    held = state.authorities.get(followup.entry)
    if followup.kind in ("receipt", "cancellation"):
        state.undelivered.pop(followup.entry, None)
    if followup.kind == "cancellation":
        state.slips = {train: s for train, s in state.slips.items() if s.entry != followup.entry}
    if followup.kind == "given-up":
        light_vehicles.give_up(state, followup.entry)
    if followup.kind == "read-back":
        state.unconfirmed.pop(followup.entry, None)
    elif followup.kind == "warning-lifted":
        state.warnings.pop(followup.entry, None)
    elif followup.kind == "cancellation" and held:
        claims.cancel(state, held)
    elif followup.kind == "given-up" and held:
        claims.give_up(state, held)


def _forget_the_past(state: State, now: datetime) -> None:
    """Keeps the state small. Warnings go far later, lest a clock that jumps ahead lose one."""
    if state.crossings:  # a reopened one is kept while its train is about, so as not to ask again
        about = level_crossings.trains_about(state)
        state.crossings = [c for c in state.crossings if c.is_closed or c.train in about]
    state.authorities = {k: a for k, a in state.authorities.items() if not a.until or a.until > now}
    state.slips = {train: slip for train, slip in state.slips.items() if slip.until > now}
