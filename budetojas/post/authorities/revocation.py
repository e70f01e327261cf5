"""What the officer must say and know on cancelling an authority."""

from budetojas.basics.clock import day_of, hhmm
from budetojas.basics.language import N_, _, speaking
from budetojas.basics.values import Value
from budetojas.blanks.dictation import spelt
from budetojas.blanks.wording import load_wording, say
from budetojas.post.post import Post, Remarks
from budetojas.post.recording.amendments import first_of_set, papers_of_set
from budetojas.traffic.events import Authority, Entry, Movement, NeighbourReport
from budetojas.traffic.names import Move, same_train
from budetojas.traffic.words import name_words, part_words

_REPLACED_WITHOUT_A_STOP: frozenset[Move] = frozenset({"warn", "light-vehicle"})


class RevocationWording(Value):
    words: str
    stop: str
    await_another: str


def revocation(post: Post, entry: int) -> str:
    """The words for the driver. Nothing for a paper that is taken back by hand, or for a signal."""
    first, authority = first_of_set(post, entry)
    if authority.delivery in ("paper", "signal") or not authority.train:
        return ""
    papers = (paper.event for paper in papers_of_set(post, entry))
    blanks = [paper.blank for paper in papers if isinstance(paper, Authority) and paper.blank]
    wording = load_wording("revocation", RevocationWording, post.home.wording)
    with speaking("lt"):
        names = [f"{part_words(b.form)} Nr. {_spelt_out(str(b.number))}" for b in blanks]
    return say(
        wording.words,
        train=_spelt_out(authority.train),
        station=post.book.genitive,
        officer=post.state.officer,
        date=str(day_of(first.at)),
        time=hhmm(first.at),
        papers=", ".join(names),
        then=wording.await_another if authority.move in _REPLACED_WITHOUT_A_STOP else wording.stop,
    )


def _spelt_out(code: str) -> str:
    return f"{code} [{spelt(code)}]"


def has_overrun(post: Post, entry: int) -> bool:
    return first_of_set(post, entry)[1].facts.get("exit_signal") == "stopped-past"


def forgotten_train(post: Post, entry: int) -> str:
    """A caution, where only the cancelled authority said that its train is in the section."""
    authority = first_of_set(post, entry)[1]
    train = authority.train
    running = (c for c in post.state.road(authority.way).claims if c.stage == "moving")
    if any(same_train(claim.train, train) and not claim.unseen for claim in running):
        return ""
    if has_overrun(post, entry):
        message = N_(
            "If {train} still stands past the exit signal, its route is held only until this is "
            "entered as given up. Put that entry off, or strike it out, until the train has moved."
        )
    elif authority.move == "push-back":
        message = N_("If {train} is in the section, record its departure. Nothing else holds it.")
    elif authority.move == "receive" and not post.state.track_of(train):
        message = N_(
            "If {train} still stands at the signal, record that it has left {neighbour}. "
            "Nothing else keeps the section for it."
        )
    else:
        return ""
    return _(message, train=train, neighbour=authority.way)


def keep_in_section(post: Post, entry: int) -> Entry:
    """Records a train that was let in or was to push back, so that it holds its section itself."""
    first, authority = first_of_set(post, entry)
    train, way = authority.train, authority.way
    event: Movement | NeighbourReport
    if authority.move == "receive":
        event = NeighbourReport(kind="left", train=train, way=way)
    else:
        event = Movement(kind="departure", train=train, track=authority.track, went=way)
    with post.writing(), speaking("lt"):
        reason = _("It is in the section, and {name} is cancelled", name=name_words(authority.name))
        is_objected_to = post.review(event, first.at).objections
        return post.record(event, Remarks(first.at, reason=reason if is_objected_to else "")).entry
