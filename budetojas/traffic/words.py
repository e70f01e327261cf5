"""The officer's words for what the journal holds."""

from collections.abc import Iterable

from budetojas.basics.clock import hhmm
from budetojas.basics.language import N_, _
from budetojas.station.book import Section
from budetojas.station.crossings import LineStation
from budetojas.traffic.events import (
    DISPATCHER,
    Authority,
    BookInForce,
    CrossingWork,
    DispatcherOrder,
    Entry,
    Event,
    Followup,
    LineAnswer,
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
from budetojas.traffic.main_track_state import Claim
from budetojas.traffic.names import INWARD_MOVES, Message
from budetojas.traffic.station_events import StationEvent
from budetojas.traffic.station_words import station_event_words
from budetojas.traffic.warning_words import warning_words

WORKINGS = {
    "normal": N_("normal working"),
    "automatic": N_("automatic block"),
    "semi-automatic": N_("semi-automatic block"),
    "telephone": N_("telephone working"),
    "closed": N_("closed to traffic"),
    "no-communications": N_("signalling and communications lost"),
}

LIFTS = {
    "closed": N_("reopened to traffic"),
    "telephone": N_("telephone working ended"),
    "no-communications": N_("signalling and communications restored"),
}

DELIVERIES = {
    "paper": N_("on paper"),
    "dictation": N_("dictated"),
    "electronic": N_("sent electronically"),
    "radio-order": N_("by radio"),
    "signal": N_("without a blank"),
}

CROSSING_STEPS = {
    "closed": N_("Level crossing {crossing} closed for {train}"),
    "driver-told": N_("Driver of {train} told that level crossing {crossing} is closed"),
    "reopened": N_("Level crossing {crossing} reopened after {train}"),
    "officer-told": N_("{crossing}'s officer told to close the level crossings for {train}"),
}

MESSAGES: dict[Message, str] = {
    "ask": N_("request to send {train}"),
    "consent": N_("consent to {train}"),
    "departed": N_("{train} departed"),
    "arrived": N_("{train} arrived"),
    "passed": N_("{train} passed"),
    "ask-returning": N_("request to send {train} and bring it back"),
    "consent-returning": N_("consent to {train}, which goes back"),
    "returned": N_("{train} returned"),
}

_PARTS = {
    "signal": N_("proceed signal"),
    "calling-on": N_("calling-on signal"),
    "reverse-head": N_("the signal's reverse head"),
    "key-token": N_("key token"),
    "spoken-leave": N_("the officer's spoken leave"),
    "radio-order": N_("radio order"),
    "written-permit": N_("written permit"),
}

_FOLLOWUPS = {
    "cancellation": N_("{subject} cancelled"),
    "given-up": N_("The driver has given up {subject}"),
    "reprint": N_("Copy of {subject} made"),
    "read-back": N_("Telephonogram Nr. {subject} read back by {by}"),
    "receipt": N_("The driver has confirmed {subject}"),
    "warning-lifted": N_("Warning Nr. {subject} cancelled"),
}

_NOTICES = {
    "A": N_("notice A: after this train, one is awaited in return"),
    "B": N_("notice B: another train follows this one"),
    "C": N_("notice C: a train is awaited"),
}

_REPORTS = {
    "left": N_("{train} has left {neighbour}"),
    "reached": N_("{train} has reached {neighbour}"),
    "heard": N_("Consent heard for {train}, coming from {neighbour}"),
}

_ANSWERS = {
    "declined": N_("Declined: {what}"),
    "noted": N_("Noted: {what}"),
    "talked-over": N_("Talked over: {what}"),
}

_STAGES = {
    ("consented", True): N_("{neighbour} has consented to {train}"),
    ("consented", False): N_("{train} is awaited from {neighbour}"),
    ("authorised", True): N_("{train} holds authority towards {neighbour}"),
    ("cancelled", True): N_("{train} has not given up its cancelled authority towards {neighbour}"),
    ("moving", True): N_("{train} is in the section towards {neighbour}"),
    ("moving", False): N_("{train} is in the section from {neighbour}"),
}


def part_words(part: str) -> str:
    form, _slash, item = part.partition("/")
    if item:
        return _("{form}, item {item}", form=form, item=item)
    return _(_PARTS[part]) if part in _PARTS else part


def parts_words(parts: Iterable[str]) -> str:
    return " + ".join(map(part_words, parts))


def name_words(name: str) -> str:
    """An authority's stored name, such as `radio-order Nr. 3`, in the officer's language."""
    parts, number_sign, number = name.partition(" Nr. ")
    return parts_words(parts.split(" + ")) + number_sign + number


def claim_words(claim: Claim, way: MainTrack) -> str:
    train = _("the banker of {train}", train=claim.train) if claim.is_banker else claim.train
    said = _(_STAGES[claim.stage, claim.outward], train=train, neighbour=way)
    return sentence(said + (_(", and is to come back") if claim.returns else ""))


def road_words(way: MainTrack, line: str) -> str:
    return str(way) + (f" ({way.road})" if line == "double" else "")


def order_words(order: str) -> str:
    """What follows the name of a working, if it has an order."""
    return _(", order {order}", order=order) if order else ""


def notice_words(letter: str) -> str:
    return _(_NOTICES[letter])


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def entry_words(entry: Entry) -> str:
    """One line for an entry, without its note."""
    if isinstance(entry.event, Shift):
        return _("{officer} takes over duty", officer=entry.officer)
    if isinstance(entry.event, Strike):
        return _("Entry {entry} struck out", entry=entry.corrects)
    if isinstance(entry.event, NumbersSpent):
        return _(
            "{series}: numbers up to {number} are spent", series=entry.series, number=entry.number
        )
    return event_words(entry.event)


def gauged(text: str, section: Section | MainTrack) -> str:
    """A name in the genitive does not tell the 1435 mm section from its namesake."""
    return text if section.gauge == 1520 or "1435" in text else f"{text}, 1435 mm"


def event_words(event: Event) -> str:
    if isinstance(event, StationEvent):
        return station_event_words(event)
    match event:
        case Movement():
            return _movement_words(event)
        case NeighbourReport(kind="reached", banker="returning"):
            train = _("the banker of {train}", train=event.train)
            return sentence(_(_REPORTS[event.kind], train=train, neighbour=event.way))
        case NeighbourReport():
            said = _(_REPORTS[event.kind], train=event.train, neighbour=event.way)
            return gauged(said, event.way)
        case Authority():
            return _authority_words(event)
        case Followup():
            return sentence(
                _(_FOLLOWUPS[event.kind], subject=name_words(event.subject), by=event.by)
            )
        case WorkingChange():
            return _working_words(event)
        case PostPassed():
            return _("{train} has passed block post {post}", train=event.train, post=event.post)
        case Renumbering():
            return _("{was} goes on as {train}", was=event.was, train=event.train)
        case BookInForce():
            return _("The station book in force is recorded")
        case Settlement():
            return _settlement_words(event)
        case DispatcherOrder():
            return _("Dispatcher's order {order}: {text}", order=event.order, text=event.text)
        case Telephonogram():
            return event.text
        case Reported():
            told = (_("dispatcher") if name == DISPATCHER else name for name in event.to)
            return _("{train} reported: {told}", train=event.train, told=", ".join(told))
        case TrackChange() if event.holds:
            said = _("Track {track} holds {holds}", track=event.track, holds=event.holds)
            return said + (
                event.leave and _("; the dispatcher's leave: {leave}", leave=event.leave)
            )
        case TrackChange():
            return _("Track {track} is clear", track=event.track)
        case Route(kind="route"):
            return _("Route set for {train} on track {track}", train=event.train, track=event.track)
        case Route():
            return _("Route of {train} released", train=event.train)
        case CrossingWork():
            return _(
                CROSSING_STEPS[event.step], crossing=LineStation(event.crossing), train=event.train
            )
        case Notice():
            trains = ", ".join(filter(None, (event.train, event.next_train)))
            said = _(
                "From {neighbour}, {what}", neighbour=event.way, what=notice_words(event.letter)
            )
            return said + (f" ({trains})" if trains else "")
        case LineWarning():
            return warning_words(event)
        case OffLine():
            values = {"vehicle": event.train, "neighbour": event.way}
            return _("{vehicle} is off the line in the section to {neighbour}", **values)
        case Restoration():
            said = _(
                "Journal restored from {source}; entries known to be lost: {lost}",
                source=event.source,
                lost=event.lost,
            )
            return said + ("" if event.complete else _("; later ones may be lost unseen"))
        case SpokenWarning():
            return _(
                "Driver of {train} warned by voice: {text}", train=event.train, text=event.text
            )
        case LineAnswer():
            return _(_ANSWERS[event.kind], what=event.text)
        case Shift() | Strike() | NumbersSpent():  # only their entry has the words
            return event.kind


def remarks_words(entry: Entry) -> list[str]:
    """The note and the reason of an entry, marked for what they are."""
    remarks = [entry.note] if entry.note else []
    if source := entry.source:
        remarks.append(_("{station}, entry {entry}", station=source.station, entry=source.entry))
    if entry.irregular:
        clauses = ", ".join(entry.against)
        remarks.append(_("IRREGULAR ({clauses}): {reason}", clauses=clauses, reason=entry.reason))
    elif entry.reason:
        remarks.append(_("reason: {reason}", reason=entry.reason))
    return remarks


def entry_with_remarks(entry: Entry) -> str:
    return "; ".join([entry_words(entry), *remarks_words(entry)])


def _working_words(change: WorkingChange) -> str:
    roads = ", ".join(way.road for way in change.ways)
    lifted = change.lifts if change.working == "normal" else None
    what = ", ".join(_(LIFTS[name]) for name in lifted or ()) or _(WORKINGS[change.working])
    return f"{change.ways[0]} ({roads}): {what}{order_words(change.order)}"


def _settlement_words(settlement: Settlement) -> str:
    now = settlement.track or next(map(str, settlement.ways.values()), "")
    if not now:
        return _("In the station book, {name} is gone with all that it held", name=settlement.name)
    if now == settlement.name:
        return _("In the station book, {name} has changed and keeps all that it held", name=now)
    return _("In the station book, {name} is now {now}", name=settlement.name, now=now)


def _movement_words(move: Movement) -> str:
    train = _("the banker of {train}", train=move.train) if move.banker else move.train
    wording = {
        "arrival": N_("{train} arrived from {came} on track {track}"),
        "departure": N_("{train} left track {track} for {went}"),
        "pass": N_("{train} passed on track {track} from {came} to {went}"),
    }[move.kind]
    came, went = move.came, move.went
    return sentence(_(wording, train=train, track=move.track, came=came, went=went))


def _authority_words(authority: Authority) -> str:
    train = authority.train
    train = _("the banker of {train}", train=train) if authority.holder == "banker" else train
    arrow = "←" if authority.move in INWARD_MOVES else "→"
    name = sentence(name_words(authority.name))
    said = " ".join(filter(None, (f"{name}:", train, arrow, str(authority.way))))
    if authority.form == "E-21" and authority.until:
        said += _(", until {time}", time=hhmm(authority.until))
    return said + (_(", written by hand") if authority.by_hand else "")
