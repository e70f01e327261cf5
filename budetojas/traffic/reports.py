"""What telephonograms and the neighbours' other word do to the state."""

from datetime import datetime

from budetojas.basics.clock import CLOCK_SLACK, day_of
from budetojas.basics.user_input import without_letters
from budetojas.rules.figures import SAME_RUN
from budetojas.traffic import claims, light_vehicles
from budetojas.traffic.events import Entry, MainTrack, NeighbourReport, Telephonogram
from budetojas.traffic.main_track_state import Ask, Claim, MainTrackState
from budetojas.traffic.names import Banker, Message, same_train
from budetojas.traffic.state import OwedReport, State, Unconfirmed
from budetojas.traffic.station_state import Parted

_WORDS_REMEMBERED = 8


def telephone(state: State, entry: Entry, gram: Telephonogram) -> None:
    road, train, outward = state.road(gram.way), gram.train, gram.outward
    if gram.sent:
        state.unconfirmed[entry.id] = Unconfirmed(entry.id, train, str(gram.number))
    if gram.step in ("ask", "consent"):
        road.claims = [claim for claim in road.claims if not claim.leftover]
    if gram.step == "ask":
        returns = gram.message == "ask-returning"
        road.asks = [ask for ask in road.asks if ask.outward != outward]
        accepted = gram.number if entry.source else 0
        road.asks.append(Ask(train, outward, returns, gram.banker, gram.km, accepted))
    elif gram.step == "consent":
        road.asks = [ask for ask in road.asks if ask is not road.ask(train, outward=outward)]
        claims.promise(road, entry, gram)
    elif gram.sent:
        _report(state, entry, gram)
    else:
        road.last_words = (*road.last_words, word_of(gram, entry.at))[-_WORDS_REMEMBERED:]
        if gram.step == "departed":
            _approach(state, road, entry, gram.banker)
        elif gram.step == "arrived":
            _reach(state, road, entry)
        else:
            back = going_back(road, gram)
            if back is None and entry.irregular:  # its departure was never registered
                back = road.claim(train, "consented", outward=False)
            claims.end(state, road, back)
            if back and not (state.book or back.is_banker):  # format 1 took its banker as back too
                claims.end(state, road, road.banker_of(train, outward=False))


def _report(state: State, entry: Entry, gram: Telephonogram) -> None:
    if owed := owed_by_telephonogram(state, gram.train, gram.way, gram.message):
        state.owed.remove(owed)
    elif gram.step != "departed":
        is_banker = gram.step == "returned" and gram.banker == "returning"
        if still_out := claims.coming_in(state.road(gram.way), gram.train, banker=is_banker):
            still_out.told_in = entry.id


def word_of(gram: Telephonogram, at: datetime) -> str:
    """What tells a received telephonogram from every other of its section."""
    return f"{day_of(at)} {gram.number} {gram.message} {without_letters(gram.train)}"


def going_back(road: MainTrackState, gram: Telephonogram) -> Claim | None:
    """The neighbour's train or banker that its "returned" is about."""
    if gram.banker == "returning":
        return road.banker_of(gram.train, outward=False)
    return road.claim(gram.train, "moving", outward=False)


def before_post(road: MainTrackState, train: str) -> Claim | None:
    """The train, if it is in the section and has yet to pass the block post."""
    moving = (c for c in road.claims if c.stage == "moving" and not (c.is_banker or c.past_post))
    return next((claim for claim in moving if same_train(claim.train, train)), None)


def owed_by_telephonogram(
    state: State, train: str, way: MainTrack, message: Message
) -> OwedReport | None:
    """The report that such a telephonogram makes. A pass may be told as arrival or departure."""
    for owed in state.owed:
        told_plainly = "departed" if owed.outward else "arrived"
        fitting = (owed.message, told_plainly) if owed.message == "passed" else (owed.message,)
        if message in fitting and same_train(owed.train, train) and owed.way == way:
            return owed
    return None


def is_withheld_by(parted: Parted, owed: OwedReport) -> bool:
    """It is that train's arrival, even if that was since corrected or entered anew."""
    is_anew = same_train(parted.train, owed.train) and not owed.is_leaving
    return (
        parted.way == owed.way and not parted.outward and (parted.movement == owed.entry or is_anew)
    )


def hear(state: State, entry: Entry, report: NeighbourReport) -> None:
    road = state.road(report.way)
    if report.kind == "left":
        _approach(state, road, entry, report.banker)
    elif report.kind == "reached" and report.banker:
        claims.end(state, road, road.banker_of(report.train, outward=False))
    elif report.kind == "reached" and report.returns:
        claims.end(state, road, road.claim(report.train, "moving", outward=False))
    elif report.kind == "reached":
        light_vehicles.bring_in(state, entry, report.way)
        _reach(state, road, entry)
    elif not road.claims_of(report.train, outward=False):
        claims.new_claim(road, entry, outward=False).stage = "consented"


def _approach(state: State, road: MainTrackState, entry: Entry, banker: Banker | None) -> None:
    """Word that is entered after its train has come in leaves only a returning banker there."""
    is_late = has_come_since(state, entry.train, road.way, entry.at)
    if not is_late or (banker == "returning" and not road.banker_of(entry.train, outward=False)):
        claims.approach(road, entry, banker)
        if is_late:
            claims.end(state, road, road.claim(entry.train, "moving", outward=False))


def has_come_since(state: State, train: str, way: MainTrack, left: datetime) -> bool:
    """Whether the train that left the neighbour at that time is known to have come in."""
    if state.road(way).claim(train, "consented", "moving", outward=False):
        return False
    last = state.last_move(train)
    if last is None or last.came_at is None or last.came != way:
        return False
    return left + CLOCK_SLACK <= last.came_at < left + SAME_RUN


def _reach(state: State, road: MainTrackState, entry: Entry) -> None:
    """Word entered against a guard also ends a run whose departure was never recorded."""
    claim = road.claim(entry.train, "moving", outward=True)
    if claim:
        road.last_reached, road.has_delivered = (entry.train, entry.at), True
    if claim is None and state.book and entry.event.kind == "reached":  # its own train is home
        claim = road.claim(entry.train, "moving", outward=False)
    if claim is None and entry.irregular:
        claim = road.claim(entry.train, "authorised", "consented", "cancelled", outward=True)
    claims.end(state, road, claim)
