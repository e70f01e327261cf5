"""Papers that authorise no movement: the E-20 slip and notice C."""

from dataclasses import dataclass

from budetojas.basics.errors import Objection, Refused
from budetojas.basics.language import _
from budetojas.basics.user_input import read_train
from budetojas.post.authorities.delivery import deliveries
from budetojas.post.authorities.drafts import Draft, Issued, commit, papers_of
from budetojas.post.authorities.filling import Filling, Variant
from budetojas.post.authorities.issuing import handed_by
from budetojas.post.post import Post, Remarks
from budetojas.post.recording.movements import way_of
from budetojas.rules.advice import Paper
from budetojas.rules.rulebook import FormName
from budetojas.station.book import Section
from budetojas.traffic.events import Authority, MainTrack, Notice
from budetojas.traffic.guards import Review
from budetojas.traffic.guards.authorities import check_competence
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
    common = Authority(
        train=train,
        way=way,
        track=post.state.track_of(train) or "",
        means="station",
        parts=(form,),
        facts={"move": move},
        clauses=(clause,),
        fields=fields,
        delivery=dispatch.by,
        handed_by=handed_by(post, dispatch.handed_by) if dispatch.by == "paper" else "",
    )
    filling = Filling(
        post, section, way, train, post.clock(), fields=fields, variant=dispatch.variant
    )
    authorities = papers_of(common, filling, [Paper(form, "train", {})])
    found = post.review(authorities[0])
    objections = found.objections
    if dispatch.by not in deliveries([form]):
        message = _("{form} cannot be delivered so. Hand it over on paper.", form=form)
        objections += (Objection("323/EV 3", message),)
    return Draft(authorities, objections, (*filling.reminders, *found.reminders))


def received_notice(section: Section, letter: NoticeLetter, train: str, next_train: str) -> Notice:
    """Notices A and B come with a train, and B names the next."""
    return Notice(
        way=MainTrack.of(section, section.roads[0]),
        letter=letter,
        train=read_train(train) if letter != "C" else "",
        next_train=read_train(next_train) if letter == "B" else "",
    )
