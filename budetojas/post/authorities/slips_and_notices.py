"""Papers that authorise no movement: the E-20 slip and notice C."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from budetojas.basics.clock import day_and_time, read_coming
from budetojas.basics.errors import BadInput, Objection, Refused
from budetojas.basics.language import _
from budetojas.basics.user_input import read_train
from budetojas.post.authorities.delivery import deliveries
from budetojas.post.authorities.drafts import Draft, Issued, commit, papers_of
from budetojas.post.authorities.fields import read_place
from budetojas.post.authorities.filling import Filling, Variant
from budetojas.post.authorities.issuing import handed_by
from budetojas.post.post import Post, Remarks
from budetojas.post.recording.movements import way_of
from budetojas.rules.advice import Paper
from budetojas.rules.figures import SLIP_VALIDITY
from budetojas.rules.rulebook import FormName
from budetojas.station.book import Section
from budetojas.traffic.events import Authority, MainTrack, Notice
from budetojas.traffic.guards import Reminder, Review, reminders
from budetojas.traffic.guards.authorities import check_competence
from budetojas.traffic.journey import Journey
from budetojas.traffic.names import Delivery, Move, NoticeLetter


@dataclass(frozen=True)
class SlipOrNotice:
    """A slip for a train or, with no train, notice C."""

    section: Section
    train: str | None = None
    wrong_track: bool = False
    by: Delivery = "paper"
    variant: Variant | None = None
    handed_by: str = ""
    note: str = ""
    track: str = ""  # the one that the train leaves from, if the journal does not know
    km: str = ""  # a works train's stop, and its time of return as HH:MM (323/EV 14.7)
    until: str = ""


def send(post: Post, dispatch: SlipOrNotice, seen: Draft | None = None) -> Issued:
    with post.writing():
        return commit(
            post, draft(post, dispatch), dispatch.section, Remarks(note=dispatch.note), seen
        )


def draft(post: Post, dispatch: SlipOrNotice) -> Draft:
    if objections := Review.of(check_competence(post.scene(), None)).objections:
        raise Refused(objections)
    is_slip, section = dispatch.train is not None, dispatch.section
    train = read_train(dispatch.train) if dispatch.train is not None else ""
    form: FormName
    move: Move
    if is_slip:
        form, move, clause, fields = "E-20", "warn", "323/EV 14", {}
    else:
        form, move, clause, fields = "E-16", "notice", "323/EV 10", {"notice": "C"}
    way = way_of(post, train, section, outward=True, wrong_track=dispatch.wrong_track)
    journey = journey_of(post, dispatch) if is_slip else None
    if journey and journey.km:
        fields = {"km": journey.km}
    common = Authority(
        train=train,
        way=way,
        track=journey.track if journey else "",
        back_by=journey.back_by if journey else None,
        means="station",
        parts=(form,),
        facts={"move": move},
        clauses=(clause,),
        fields=fields,
        delivery=dispatch.by,
        handed_by=handed_by(post, dispatch.handed_by) if dispatch.by == "paper" else "",
    )
    filling = Filling(
        post,
        section,
        way,
        train,
        post.clock(),
        fields=fields,
        variant=dispatch.variant,
        journey=journey,
    )
    authorities = papers_of(common, filling, [Paper(form, "train", {})])
    found = post.review(authorities[0])
    objections = found.objections
    if dispatch.by not in deliveries([form]):
        message = _("{form} cannot be delivered so. Hand it over on paper.", form=form)
        objections += (Objection("323/EV 3", message),)
    return Draft(
        authorities,
        objections,
        (*filling.reminders, *found.reminders, *_doubts(post, dispatch, journey)),
    )


def _doubts(post: Post, slip: SlipOrNotice, journey: Journey | None) -> Iterator[Reminder]:
    if journey is None:
        return
    road, train = post.state.road(journey.way), journey.train
    if road.last_sent(train) and not post.state.track_of(train) and slip.by == "paper":
        message = _("{train} has left, so a paper cannot reach it. Dictate the slip.", train=train)
        yield Reminder("323/EV 15.5", message)
    elif road.working == "closed" and not road.claims_of(train, outward=True):
        message = _("This slip is for main track {road}, which is closed.", road=journey.way.road)
        yield Reminder("323/EV 14", message)
    if slip.track:
        yield from reminders.leaving_from(post.scene(), train, journey.track)
    if slip.until and journey.back_by and journey.back_by > post.clock() + SLIP_VALIDITY:
        message = _("Its time of return is taken to be {time}.", time=day_and_time(journey.back_by))
        yield Reminder("323/EV 14.7", message)


def journey_of(post: Post, slip: SlipOrNotice) -> Journey:
    """What the journal knows of the slip's train, with what the officer adds."""
    train, section = read_train(slip.train or ""), slip.section
    way = way_of(post, train, section, outward=True, wrong_track=slip.wrong_track)
    journey = post.scene().journey(train, way)
    if slip.track:
        journey = replace(
            journey, track=post.book.route(section.to, slip.track, section.gauge)[1].name
        )
    km = read_place(slip.km, section) if slip.km else ""
    authorised = post.state.road(way).claim(train, "authorised", outward=True)
    if km and authorised and authorised.km and journey.km and km != journey.km:
        raise BadInput(
            _(
                "{train} holds an authority to {km} km. Leave the stop out.",
                train=train,
                km=journey.km,
            )
        )
    return journey.stopping(km, read_coming(slip.until, post.clock()) if slip.until else None)


def received_notice(section: Section, letter: NoticeLetter, train: str, next_train: str) -> Notice:
    """Notices A and B come with a train, and B names the next."""
    return Notice(
        way=MainTrack.of(section, section.roads[0]),
        letter=letter,
        train=read_train(train) if letter != "C" else "",
        next_train=read_train(next_train) if letter == "B" else "",
    )
