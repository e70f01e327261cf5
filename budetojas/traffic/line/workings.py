"""Holds two journals' closures, telephone working and lost communications against each other."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.language import _
from budetojas.rules.figures import SAME_RUN
from budetojas.traffic.events import Entry, MainTrack, Strike, WorkingChange
from budetojas.traffic.line.disputes import disagreement
from budetojas.traffic.line.hearing import End
from budetojas.traffic.line.meeting import GRACE, Meeting
from budetojas.traffic.line.news import Dispute, Offer
from budetojas.traffic.line.offering import offer_of
from budetojas.traffic.line.side import Copy, Ruling
from budetojas.traffic.line.wording import reason_words, ruling_words
from budetojas.traffic.names import Restriction
from budetojas.traffic.restrictions import DECIDING
from budetojas.traffic.words import WORKINGS

CLAUSE = "TNN 18.1.1"


@dataclass(frozen=True)
class History:
    """What one journal has on one restriction of one main track."""

    end: End
    rulings: list[Ruling]

    @property
    def latest(self) -> Ruling | None:
        return next((each for each in reversed(self.rulings) if not each.undone), None)

    @property
    def in_force(self) -> bool:
        return bool(self.latest and self.latest.in_force)

    @property
    def orders(self) -> list[str]:
        """Those that have imposed it. The last is the one that counts, or that was lifted."""
        return [each.order for each in self.rulings if each.in_force and not each.undone]


@dataclass(frozen=True)
class Difference:
    way: MainTrack
    restriction: Restriction
    ours: History
    theirs: History
    to_us: Ruling | None  # theirs, that we have yet to enter or to strike out
    to_them: Ruling | None


def compare(meeting: Meeting) -> tuple[list[Offer], list[Dispute]]:
    found = list(_differences(meeting))
    return list(_offers(meeting, found)), list(_disputes(meeting, found))


def _differences(meeting: Meeting) -> Iterator[Difference]:
    section = meeting.section
    for road in meeting.state.roads_of(section):
        for restriction in DECIDING:
            ours = _our_history(meeting, road.way, restriction)
            theirs = _history(meeting, meeting.theirs, road.way, restriction)
            if ours.in_force:  # what the neighbour has lost no longer bears ours out
                kept = [each for each in theirs.rulings if not each.copy.given_up]
                theirs = replace(theirs, rulings=kept)
            if _differ(ours, theirs):
                due = _due(theirs, ours), _due(ours, theirs)
                yield Difference(road.way, restriction, ours, theirs, *due)
            elif _are_lifted_unalike(ours, theirs, meeting.now):
                due = _lifted_anew(theirs, ours), _lifted_anew(ours, theirs)
                yield Difference(road.way, restriction, ours, theirs, *due)


def _history(meeting: Meeting, end: End, way: MainTrack, restriction: Restriction) -> History:
    """A track that our book lacks may be either of ours."""
    others = set(meeting.section.roads) - {way.road}
    own = (each for each in end.side.rulings if each.restriction == restriction)
    return History(end, [each for each in own if each.road not in others])


def _our_history(meeting: Meeting, way: MainTrack, restriction: Restriction) -> History:
    """The state decides what is in force, since its order may be older than the entries read."""
    history = _history(meeting, meeting.ours, way, restriction)
    held = meeting.state.road(way).restriction(restriction)
    if held and not history.in_force:
        at = held.renewed
        entry = Entry.model_construct(id=held.entry, at=at, entered=at, event=Strike())
        ruling = Ruling(restriction, way.road, True, held.order, Copy(entry, f"{held.entry:06}"))
        return replace(history, rulings=[*history.rulings, ruling])
    return replace(history, rulings=[]) if history.in_force and not held else history


def _differ(one: History, other: History) -> bool:
    if not (one.in_force and other.in_force):
        return one.in_force != other.in_force
    orders = {one.orders[-1].casefold(), other.orders[-1].casefold()}
    return len(orders) > 1 and "" not in orders


def _are_lifted_unalike(one: History, other: History, now: datetime) -> bool:
    """Both have lifted what one order imposed, but under different numbers."""
    liftings = [each.latest for each in (one, other) if each.latest and not each.in_force]
    orders = {each.order.casefold() for each in liftings if now - each.at < SAME_RUN}
    is_one_restriction = one.orders and one.orders[-1:] == other.orders[-1:]
    return bool(is_one_restriction) and len(orders - {""}) > 1


def _lifted_anew(speaker: History, hearer: History) -> Ruling | None:
    """The speaker's lifting, if the hearer's is one that the speaker has since put right."""
    undone = {each.order for each in speaker.rulings if each.undone and not each.in_force}
    return speaker.latest if hearer.latest and hearer.latest.order in undone else None


def _due(speaker: History, hearer: History) -> Ruling | None:
    """The speaker's ruling that the hearer lacks or, if it is undone, the one that it still has."""
    said, has = speaker.latest, hearer.latest
    if undone := _undone_twin(speaker, has):
        return undone
    if said is None or any(_is_taken_from(said, each) for each in hearer.rulings):
        return None
    if not said.in_force:
        return _lifting(speaker, hearer)
    if hearer.in_force:
        earlier = [each.order for each in speaker.rulings if each.in_force]
        return said if hearer.orders[-1] in earlier and said.order not in hearer.orders else None
    return None if _lifting(hearer, speaker) else said


def _undone_twin(speaker: History, has: Ruling | None) -> Ruling | None:
    for ruling in reversed(speaker.rulings):
        if not (has and ruling.undone):
            break
        is_replaced = speaker.latest and speaker.latest.copy == ruling.undone
        if (ruling.in_force, ruling.order) == (has.in_force, has.order) and not is_replaced:
            return ruling
    return None


def _lifting(lifter: History, holder: History) -> Ruling | None:
    """The ruling by which one journal has lifted what the other has in force."""
    held = holder.latest
    if held is None:
        return None
    entered = [each for each in holder.rulings if not (each.in_force or each.undone)]
    imposed: list[Ruling] = []  # with none, it was imposed before the entries that are read
    for ruling in lifter.rulings:
        if ruling.in_force:
            imposed.append(ruling)
        elif not ruling.undone and ruling.at + CLOCK_SLACK > held.at:
            is_its = not imposed or any(_is_the_same(each, held, ruling) for each in imposed)
            is_spent = any(_is_taken_from(ruling, e) or _is_taken_from(e, ruling) for e in entered)
            if is_its and not (is_spent or (ruling.at < held.at and entered)):
                return ruling
    return None


def _is_the_same(imposing: Ruling, held: Ruling, lifting: Ruling) -> bool:
    """By its source or its order. So is one under a misheard order, if both came at one time and
    stood for long enough to be talked over."""
    if _is_taken_from(held, imposing) or _is_taken_from(imposing, held):
        return True
    is_misheard = abs(imposing.at - held.at) <= GRACE < lifting.at - held.at
    return imposing.order == held.order or is_misheard


def _is_taken_from(ruling: Ruling, original: Ruling) -> bool:
    source = ruling.copy.entry.source
    return source is not None and source.hash == original.copy.hash


def _offers(meeting: Meeting, found: list[Difference]) -> Iterator[Offer]:
    by_entry: dict[str, list[Difference]] = {}
    for each in found:
        if each.to_us and not meeting.is_answered(copy := each.to_us.undone or each.to_us.copy):
            by_entry.setdefault(copy.hash, []).append(each)
    for same in by_entry.values():
        first = max(same, key=lambda each: bool(each.to_us and each.to_us.in_force))
        ruling, ways = first.to_us, tuple(dict.fromkeys(each.way for each in same))
        assert ruling
        said = ruling_words(ruling, meeting.section, ", ".join(sorted(way.road for way in ways)))
        if ruling.undone and first.ours.latest:
            said = _("struck out: {what}", what=said) + reason_words(ruling.undone.entry.reason)
            offer = offer_of(meeting, ruling.undone, first.way, "", said)
            yield replace(offer, strikes=first.ours.latest.copy.entry.id, binds=not ruling.in_force)
        else:
            change = ruling.copy.entry.event
            assert isinstance(change, WorkingChange)
            offer = offer_of(meeting, ruling.copy, first.way, "", said)
            ways = tuple(sorted(ways, key=lambda way: way.road))
            assurance = _("The dispatcher has given you this order too") if change.order else ""
            event = change.model_copy(update={"ways": ways})
            own = first.ours.latest
            if own and not (own.in_force or ruling.in_force):
                offer = replace(offer, strikes=own.copy.entry.id)
            yield replace(offer, event=event, binds=ruling.in_force, assurance=assurance)


def _disputes(meeting: Meeting, found: list[Difference]) -> Iterator[Dispute]:
    for each in found:
        if not (_has_lasted(each) or _is_crossed(each, found)):
            continue
        histories = each.ours, each.theirs
        rulings = [history.latest for history in histories]
        hashes = sorted(ruling.copy.hash[:3] for ruling in rulings if ruling)
        text = disagreement(meeting, *(_stands(meeting, each, history) for history in histories))
        entry = rulings[0].copy.entry.id if rulings[0] else None
        yield Dispute("".join(hashes) + each.restriction[0], each.way, "", CLAUSE, text, entry)


def _has_lasted(difference: Difference) -> bool:
    """An order reaches both ends within minutes. One that is declined will not."""
    sides = (
        (difference.to_us, difference.ours.end),
        (difference.to_them, difference.theirs.end),
    )
    due = [(ruling.undone or ruling.copy, end) for ruling, end in sides if ruling]
    return not due or any(
        copy.hash in end.account.answers or end.would_have(copy.entry.entered, GRACE)
        for copy, end in due
    )


def _is_crossed(difference: Difference, found: list[Difference]) -> bool:
    """Each end has imposed something else on the track."""

    def imposed_by_them(each: Difference) -> bool | None:
        due = [r for r in (each.to_us, each.to_them) if r and r.in_force and not r.undone]
        return due[0] is each.to_us if due else None

    own = imposed_by_them(difference)
    others = (imposed_by_them(each) for each in found if each.way == difference.way)
    return own is not None and (not own) in others


def _stands(meeting: Meeting, difference: Difference, history: History) -> tuple[Copy | None, str]:
    ruling, section = history.latest, meeting.section
    if ruling:
        roads = (each.road for each in history.rulings if each.copy == ruling.copy)
        return ruling.copy, ruling_words(ruling, section, ", ".join(sorted(set(roads))))
    return None, _("nothing of “{what}”", what=_(WORKINGS[difference.restriction]))
