"""Composes, numbers and registers telephonograms."""

from dataclasses import dataclass
from datetime import datetime

from budetojas.basics.clock import day_of, local
from budetojas.basics.errors import BadInput, Objection, Refused
from budetojas.basics.language import _
from budetojas.basics.user_input import read_train, read_words
from budetojas.blanks.wording import TelephonogramWording, load_wording, say
from budetojas.post.authorities.fields import read_place
from budetojas.post.post import NO_REMARKS, Post, Recorded, Remarks
from budetojas.post.recording.movements import way_of
from budetojas.station.book import Section
from budetojas.traffic.events import MainTrack, Telephonogram
from budetojas.traffic.guards.finding import is_wrong_track
from budetojas.traffic.names import Banker, Message
from budetojas.traffic.reports import owed_by_telephonogram

_FROM_THE_DEPARTURE_STATION = ("ask", "ask-returning", "departed", "returned")


@dataclass(frozen=True)
class PhoneCall:
    """A telephonogram to send or, with the sender's number, one that was received."""

    message: Message
    train: str
    section: Section
    received: int | None = None
    sender: str = ""
    wrong_track: bool = False
    banker: Banker | None = None
    km: str = ""


def register(post: Post, call: PhoneCall, remarks: Remarks = NO_REMARKS) -> Recorded:
    with post.writing():
        at = remarks.at or post.clock()
        gram = compose(post, call, at)
        if not gram.sent:
            return post.record(gram, remarks)
        return post.record(gram, remarks, at=at, series=_series(call, at), number=gram.number)


def compose(post: Post, call: PhoneCall, at: datetime) -> Telephonogram:
    """The telephonogram as it would be registered now. What the journal knows is filled in."""
    section, train, sent = call.section, read_train(call.train), call.received is None
    if section.listening:
        message = _("This post only listens to 1435 mm telephonograms. Log the consent as heard.")
        raise Refused([Objection("320/E 2.1.2", message)])
    if call.received is not None and not 0 < call.received < 1_000_000:
        raise BadInput(_("A telephonogram's number starts from 1. Check it."))
    way, outward = _course(post, call, train)
    road = post.state.road(way)
    # A new request replaces the train's earlier one, and takes no banker or kilometre from it.
    ask = None if call.message.startswith("ask") else road.ask(train, outward=outward)
    owed = owed_by_telephonogram(post.state, train, way, call.message) if sent else None
    claims = road.claims_of(train, outward=outward)
    known = owed or ask or next(iter(claims), None)
    banker = call.banker or (known.banker if known else None)
    if call.message == "returned" and not sent:
        banker = "returning" if road.banker_of(train, outward=False) else call.banker
    message, asked_km = call.message, ask.km if ask else ""
    if message == "consent" and ask and ask.returns:
        message = "consent-returning"
    gram = Telephonogram(
        message=message,
        train=train,
        way=way,
        sent=sent,
        outward=outward,
        number=call.received or post.journal.next_number(_series(call, at)),
        banker=None if call.message == "arrived" and banker == "returning" else banker,
        km=read_place(call.km, section) if call.km else asked_km,
        text="",
    )
    return gram.model_copy(update={"text": _words(post, call, gram, owed.at if owed else at)})


def _series(call: PhoneCall, at: datetime) -> str:
    """Outgoing numbers restart at midnight, for each section separately."""
    return f"telephonogram/{call.section.gauge}/{call.section.to}/{day_of(at)}"


def _course(post: Post, call: PhoneCall, train: str) -> tuple[MainTrack, bool]:
    """The main track that the message is about, and whether its train leaves this station."""
    sent, section = call.received is None, call.section
    ways = [road.way for road in post.state.roads_of(section)]
    if sent:
        for way in ways:
            if owed := owed_by_telephonogram(post.state, train, way, call.message):
                return way, owed.outward
    if call.message == "passed":
        outward = any(post.state.road(way).claim(train, "moving", outward=True) for way in ways)
    else:
        outward = (call.message in _FROM_THE_DEPARTURE_STATION) == sent
    if call.message.startswith("consent") and not call.wrong_track:
        for way in ways:
            if post.state.road(way).ask(train, outward=outward):
                return way, outward
    return way_of(post, train, section, outward=outward, wrong_track=call.wrong_track), outward


def _words(post: Post, call: PhoneCall, gram: Telephonogram, happened: datetime) -> str:
    wording = load_wording("telephonograms", TelephonogramWording, post.home.wording)
    wrong = is_wrong_track(call.section, gram.way, outward=gram.outward)
    bankers = {"through": wording.banker_through, "returning": wording.banker_returning, None: ""}
    banker_is_back = gram.message == "returned" and gram.banker == "returning"
    message = say(
        wording.banker_returned if banker_is_back else wording.messages[gram.message],
        train=gram.train,
        banker=bankers[gram.banker],
        limit=say(wording.limit, km=gram.km) if gram.km else "",
        wrong_track=say(wording.wrong_track, road=gram.way.road) if wrong else "",
        time=f"{local(happened):%H val. %M min}",
    )
    ends = (post.book.genitive, call.section.genitive)
    sender, receiver = ends if gram.sent else reversed(ends)
    return say(
        wording.frame,
        number=str(gram.number),
        receiver=receiver,
        sender=sender,
        message=message,
        officer=post.state.officer if gram.sent else call.sender and read_words(call.sender),
    )
