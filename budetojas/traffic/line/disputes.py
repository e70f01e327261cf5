"""Finds where two journals disagree on a train. Both ends find the same, from the same entries."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.language import _
from budetojas.rules.figures import SAME_RUN
from budetojas.traffic.line.hearing import Hearing, have_one_number, unended
from budetojas.traffic.line.meeting import GRACE, Meeting
from budetojas.traffic.line.news import Dispute
from budetojas.traffic.line.side import ENDINGS, Copy, Step, Word
from budetojas.traffic.line.wording import reason_words, word_words

Stance = tuple[Copy | None, str]
"""What one journal has, and its entry."""

_CLAUSES: dict[Step, str] = {
    "ask": "TNN 18.3.1",
    "consent": "TNN 18.3.1",
    "departed": "TNN 18.3.13",
    "arrived": "TNN 18.2.14",
    "returned": "TNN 18.2.14",
}


def disagreement(meeting: Meeting, ours: Stance, theirs: Stance) -> str:
    def side(station: str, account: Stance) -> str:
        copy, said = account
        if copy:
            station = _("{station}, entry {entry}", station=station, entry=copy.entry.id)
        return f"{station}: {said}."

    return _(
        "The journals disagree. {ours} {theirs} Ring {neighbour}, and put the wrong one right.",
        ours=side(meeting.ours.station, ours),
        theirs=side(meeting.theirs.station, theirs),
        neighbour=meeting.section,
    )


def disputes(meeting: Meeting) -> Iterator[Dispute]:
    """A station that only listens is heard by nobody."""
    for hearing in (meeting.inward,) if meeting.far else (meeting.inward, meeting.outward):
        yield from _Judge(meeting, hearing).disputes()


def _unrecorded(found: Dispute) -> Dispute:
    step = _("If {train} has left, type its departure with its time.", train=found.train)
    return replace(found, text=f"{found.text} {step}", binds=True, is_unrecorded=True)


class _Judge:
    def __init__(self, meeting: Meeting, hearing: Hearing) -> None:
        self._meeting, self._hearing = meeting, hearing
        self._is_inward = hearing is meeting.inward
        self._unheard = [word for word in hearing.unheard() if self._is_recent(word)]
        self._rivals: set[Word] = set()  # those that a dispute names already

    def disputes(self) -> Iterator[Dispute]:
        yield from self._details()
        yield from self._unfounded()
        yield from self._withdrawn()
        yield from self._declined()

    def _is_recent(self, word: Word) -> bool:
        return self._meeting.now - word.at < SAME_RUN

    def _dispute(self, word: Word, said: Stance, told: Stance, *, binds: bool = False) -> Dispute:
        meeting = self._meeting
        ours, theirs = (told, said) if self._is_inward else (said, told)
        own = ours[0].entry.id if ours[0] else None
        way, text = meeting.way(word.way.road), disagreement(meeting, ours, theirs)
        key, binds = word.copy.hash[:6], binds and self._is_inward and not meeting.far
        return Dispute(key, way, word.latest.entry.train, _CLAUSES[word.step], text, own, binds)

    def _has(self, word: Word) -> Stance:
        return word.latest, word_words(word, self._meeting.section)

    def _details(self) -> Iterator[Dispute]:
        """The same word, but under another number, on another track, or on other terms."""
        for said, heard in self._hearing.heard.items():
            for told in filter(self._is_recent, heard):
                if said.incomplete:
                    lacking = _("{train} came in NOT complete", train=said.copy.entry.train)
                    yield self._dispute(
                        told, (said.incomplete, lacking), self._has(told), binds=True
                    )
                elif self._meeting.on_other_terms(said, told):
                    binds = told.step == "consent"
                    yield self._dispute(told, self._has(said), self._has(told), binds=binds)
                elif said.gram and told.gram and not have_one_number(said, told):
                    yield self._dispute(told, self._has(said), self._has(told))
        for sent, came in self._hearing.arrivals.items():
            if self._is_recent(came) and self._meeting.on_other_tracks(sent, came):
                yield self._dispute(came, self._has(sent), self._has(came))

    def _unfounded(self) -> Iterator[Dispute]:
        """What the hearer has and the speaker lacks. Beside a word that it missed, it misheard."""
        hearing = self._hearing
        strangers = [word for word in hearing.strangers() if self._is_recent(word)]
        come = {name for word in strangers for name in word.names}
        light = hearing.speaker.account.light_vehicles | hearing.hearer.account.light_vehicles
        for told in (*filter(self._is_recent, hearing.unfounded), *strangers):
            if told.names & light or (told.step == "departed" and told.names & come):
                continue
            binds = not told.first_hand and (told.step == "consent" or told.step in ENDINGS)
            if rival := self._rival(told):
                self._rivals.add(rival)
                yield self._dispute(told, self._has(rival), self._has(told), binds=binds)
            elif late := self._timed_after(told):  # under its own key, since it is a new entry
                found = self._dispute(late, self._has(late), self._has(told))
                step = _(
                    "The departure is timed after the arrival. Correct the time that is wrong."
                )
                yield replace(found, text=f"{found.text} {step}")
            elif self._is_overdue(told):
                lacking = _("nothing of the kind")
                found = self._dispute(told, (None, lacking), self._has(told), binds=binds)
                yield _unrecorded(found) if self._is_ours_and_running(told) else found

    def _is_ours_and_running(self, told: Word) -> bool:
        """The neighbour has a train of ours in the section, whose departure we lack."""
        is_of_ours = told.step == "departed" and not self._is_inward
        return is_of_ours and not self._has_moved_on(told)

    def _timed_after(self, arrival: Word) -> Word | None:
        """That train's departure, if it was entered late and without its true time."""
        hearing = self._hearing
        said = hearing.speaker.side.of(arrival.names) if arrival.first_hand else ()
        sent = (word for word in said if word.step == "departed" and word in hearing.said)
        whole = hearing.hearer.account.side(arrival.way.neighbour, arrival.way.gauge)
        own = (word for word in whole.words if word.first_hand and not word.undone)
        if any(word.step == "departed" and word.at > arrival.at for word in own):
            return None  # it may have gone back, under any number, and be on its next trip
        return next((w for w in sent if w.at > arrival.at and w not in hearing.arrivals), None)

    def _rival(self, told: Word) -> Word | None:
        if told.first_hand:  # an arrival, so of a train that was sent before it
            sent = (w for w in self._hearing.said if w.step == "departed" and self._is_recent(w))
            waiting = (word for word in sent if word not in self._hearing.arrivals)
            words = [word for word in waiting if word.at < told.at + CLOCK_SLACK]
        else:
            missed = (*self._unheard, *(self._hearing.untold() if told.gram else ()))
            alike = (w for w in missed if w.step == told.step and self._is_near(w, told))
            words = [word for word in alike if not self._hearing.may_be_newer(word, told)]
        free = (word for word in words if word not in self._rivals)
        return min(free, key=lambda word: abs(word.at - told.at), default=None)

    def _is_near(self, said: Word, told: Word) -> bool:
        """An arrival that nobody entered at the other end is common, and not always misheard."""
        if said.step not in ENDINGS:
            return True
        entered = abs(said.latest.entry.entered - told.copy.entry.entered)
        return min(abs(said.at - told.at), entered) <= GRACE

    def _is_overdue(self, told: Word) -> bool:
        """A telephonogram is registered before it is read out, so only the clocks can differ."""
        if told.step in ("ask", "consent") and self._has_moved_on(told):
            return False
        grace: timedelta = CLOCK_SLACK if told.gram and not told.first_hand else GRACE
        return self._hearing.speaker.would_have(told.copy.entry.entered, grace)

    def _has_moved_on(self, told: Word) -> bool:
        later = (w for w in self._hearing.hearer.side.of(told.names) if w.at > told.at)
        return any(word.step in ENDINGS and not word.undone for word in later)

    def _withdrawn(self) -> Iterator[Dispute]:
        """It is first offered to be struck out. A permission that was acted on cannot wait."""
        hearer = self._hearing.hearer
        for told, said in self._hearing.withdrawn.items():
            assert said.undone
            if not self._is_recent(told) or told.step == "ask":
                continue
            is_declined = said.undone.hash in hearer.account.answers
            is_used = told.step in ENDINGS or (told.step == "consent" and self._is_used(told))
            if (is_declined or is_used) and (told.step in ENDINGS or not self._has_moved_on(told)):
                what = _("struck out: {what}", what=self._has(said)[1])
                binds = told.step != "departed"
                yield self._dispute(told, (said.undone, what), self._has(told), binds=binds)

    def _is_used(self, consent: Word) -> bool:
        papers = (each for each in self._hearing.hearer.side.papers if each.names & consent.names)
        return any(p.copy.entry.id > consent.copy.entry.id and not p.given_up for p in papers)

    def _declined(self) -> Iterator[Dispute]:
        hearing = self._hearing
        for said in (*self._unheard, *filter(self._is_recent, hearing.untold())):
            answer = hearing.answer(said)
            if not answer or said in self._rivals or answer.entry.event.kind == "noted":
                continue
            if said.step in ENDINGS:
                is_open = any(word.names & said.names for word in self._awaited(said.step))
            else:
                is_open = said.step == "departed" and said in unended(hearing.speaker.side)
            if is_open:
                refused = _("declined") + reason_words(answer.entry.reason)
                yield self._dispute(said, self._has(said), (answer, refused))

    def _awaited(self, step: Step) -> list[Word]:
        """The departures that the hearer still has in the section, and that this step ends."""
        side = self._hearing.hearer.side
        if step == "arrived":
            return unended(side)
        latest = (side.last(word.names) for word in side.words if not word.first_hand)
        return [word for word in latest if word and word.step == "departed"]
