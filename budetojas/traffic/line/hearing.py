"""Pairs what one post has said of its trains with what the other has entered of it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.rules.figures import SAME_RUN
from budetojas.traffic.line.account import Account
from budetojas.traffic.line.side import ENDINGS, Copy, Side, Word


@dataclass(frozen=True)
class End:
    """One end of a section, as its journal has it."""

    station: str
    account: Account
    side: Side
    as_of: datetime | None  # by its own clock, the journal had nothing further then
    listens: bool = False  # it stands beside the section, where a return is an arrival like another

    def would_have(self, made: datetime, grace: timedelta) -> bool:
        """Whether it has had the time to enter what the other end entered at that moment."""
        has_begun = not self.account.begins or self.account.begins <= made
        return has_begun and self.as_of is not None and made + grace <= self.as_of


class Hearing:
    """One direction of the talk between two ends."""

    def __init__(self, speaker: End, hearer: End) -> None:
        self.speaker, self.hearer = speaker, hearer
        self.heard: dict[Word, list[Word]] = {}  # by the speaker's word
        self.withdrawn: dict[Word, Word] = {}  # the speaker's undone word, by the hearer's
        self.unfounded: list[Word] = []  # the hearer's, of which the speaker has nothing
        self.voided: dict[Word, Word] = {}  # the hearer's undone word, by the speaker's
        told = [word for word in hearer.side.words if not word.first_hand]
        for word in sorted(told, key=lambda word: not word.copy.entry.source):
            (self._void if word.undone else self._pair)(word)
        said = (word for word in speaker.side.words if word.first_hand and not word.undone)
        self.said = [word for word in said if not self._is_entered_anew(word)]
        self.arrivals = paired(self._departures(), _arrivals(hearer.side), self._is_known_as)

    def _is_entered_anew(self, lost: Word) -> bool:
        others = self.speaker.side.of(lost.names) if lost.copy.given_up else ()
        anew = (word for word in others if not (word.copy.given_up or word.undone))
        return any(word.step == lost.step and self._is_one_run(word, lost) for word in anew)

    def _departures(self) -> list[Word]:
        return [word for word in self.said if word.step == "departed"]

    def _is_known_as(self, sent: Word, arrival: Word) -> bool:
        """Whether the hearer had that departure under the number that came in."""
        return any(told.current & arrival.current for told in self.heard.get(sent, ()))

    def _pair(self, told: Word) -> None:
        fitting = list(self._fitting(told))
        standing = [said for said in fitting if not said.undone and self._is_free(said, told)]
        voided = [said for said in fitting if said.undone and have_one_number(said, told)]
        if voided and not any(have_one_number(said, told) for said in standing):
            self.withdrawn[told] = voided[-1]
        elif standing:
            best = min(standing, key=lambda said: (said.copy.given_up, self._distance(said, told)))
            self.heard.setdefault(best, []).append(told)
            self.unfounded += [told] if best.copy.given_up else []
        elif undone := [said for said in fitting if said.undone]:
            self.withdrawn[told] = min(undone, key=lambda said: self._distance(said, told))
        else:
            self.unfounded.append(told)

    def _void(self, told: Word) -> None:
        """A typed word that is struck out may have been a slip, unless it is that very consent."""
        for said in self._fitting(told):
            if is_source(said, told) or (told.step == "consent" and have_one_number(said, told)):
                self.voided[said] = told

    def _fitting(self, told: Word) -> Iterator[Word]:
        for said in self.speaker.side.of(told.names):
            both_end = self.hearer.listens and {said.step, told.step} <= ENDINGS
            if not (said.first_hand and (said.step == told.step or both_end)):
                continue
            if is_source(said, told) or (
                self._is_one_run(said, told) and not self.may_be_newer(said, told)
            ):
                yield said

    def may_be_newer(self, said: Word, told: Word) -> bool:
        """The word was struck out or declined, and may since have been given anew, unseen."""
        ended = said.undone or self.hearer.account.answers.get(said.latest.hash)
        made = told.copy.entry.entered
        if not ended or ended.entry.entered > made or have_one_number(said, told):
            return False
        return not self.speaker.would_have(made, timedelta())

    def _is_one_run(self, said: Word, told: Word) -> bool:
        """A number may run twice. The hearer's own words show where one run gave way to another."""
        first, last = sorted((said.at, told.at))
        if last - first >= SAME_RUN:
            return False
        others = (word for word in self.hearer.side.of(told.names) if not word.undone)
        between = [word for word in others if first < word.at < last]
        if told.step in ENDINGS and not self.hearer.listens:  # it may enter its pass late
            between = [word for word in between if word.step == "departed" and word.first_hand]
        else:
            between = [word for word in between if word.step in ENDINGS]
        return not between or have_one_number(said, told)

    def _is_free(self, said: Word, told: Word) -> bool:
        """It may be entered as a report and as a telephonogram. A second one is another word."""
        alike = [each for each in self.heard.get(said, ()) if bool(each.gram) == bool(told.gram)]
        if told.gram:
            return all(have_one_number(each, told) for each in alike)
        adds_a_banker = all(each.leaves_a_banker != told.leaves_a_banker for each in alike)
        return adds_a_banker or told.step == "consent"  # a listener may log that twice

    def _distance(self, said: Word, told: Word) -> tuple[bool, bool, bool, timedelta]:
        unlike = not is_source(said, told), not have_one_number(said, told)
        return *unlike, said in self.heard, abs(said.at - told.at)

    def answer(self, said: Word) -> Copy | None:
        """The hearer's entry that declined, noted or struck it out."""
        struck = self.voided[said].undone if said in self.voided else None
        return self.hearer.account.answers.get(said.latest.hash, struck)

    def unheard(self) -> Iterator[Word]:
        """The speaker's words that the hearer lacks, and that nothing has overtaken."""
        for said in self.said:
            if said not in self.heard and not self.is_overtaken(said):
                yield said

    def untold(self) -> Iterator[Word]:
        """The departures that the hearer has, but without their telephonograms."""
        for said, heard in self.heard.items():
            is_running = said.step == "departed" and said not in self.arrivals
            if is_running and said.gram and not any(told.gram for told in heard):
                yield said

    def is_overtaken(self, said: Word) -> bool:
        """Only the hearer's own record of the arrival overtakes a departure."""
        if said.step == "departed":
            return said in self.arrivals
        if said.step in ENDINGS:
            return False
        made, side = said.copy.entry.id, self.speaker.side
        later = [word for word in side.of(said.names) if word.copy.entry.id > made]
        later += (word for word in self.hearer.side.of(said.names) if word.at > said.at)
        steps = {word.step for word in later if word.first_hand and not word.undone}
        if said.step == "ask" and side.last_asked[said.way.road] > made:
            return True
        changed = (each for each in side.rulings if each.copy.entry.id > made and not each.undone)
        has_changed = any(each.road == said.way.road and each.at > said.at for each in changed)
        return has_changed or bool(steps - {"ask"} if said.step == "consent" else steps)

    def loose_ends(self) -> Iterator[Word]:
        """Every word that could yet lead to an offer or a dispute, with time or with the state."""
        yield from (*self.unfounded, *self.withdrawn, *self.strangers(), *self.unheard())
        for said in self.said:
            is_untold = said.gram and not any(told.gram for told in self.heard.get(said, ()))
            is_out = said.step == "departed" and said not in self.arrivals
            if is_untold or is_out or said.leaves_a_banker:
                yield said

    def strangers(self) -> list[Word]:
        """The hearer's arrivals of trains that the speaker has not sent."""
        known = set(self.arrivals.values())
        return [word for word in _arrivals(self.hearer.side) if word not in known]


def is_source(said: Word, told: Word) -> bool:
    source = told.copy.entry.source
    return source is not None and source.hash in (said.copy.hash, said.latest.hash)


def have_one_number(one: Word, other: Word) -> bool:
    grams = one.telephonogram, other.telephonogram
    return bool(grams[0] and grams[1] and grams[0].number == grams[1].number)


def _arrivals(side: Side) -> list[Word]:
    return [w for w in side.words if w.step == "arrived" and w.first_hand and not w.undone]


def unended(side: Side) -> list[Word]:
    """A journal's own departures whose trains it still has in the section."""
    words = [word for word in side.words if not word.undone]
    sent = [word for word in words if word.step == "departed" and word.first_hand]
    endings = (w for w in words if w.step == ("returned" if w.first_hand else "arrived"))
    ended = paired(sent, endings)
    return [word for word in sent if word not in ended]


def paired(
    departures: Iterable[Word],
    endings: Iterable[Word],
    fits: Callable[[Word, Word], bool] = lambda sent, ending: True,
) -> dict[Word, Word]:
    """The ending of each departure: that of its number's latest run that had begun by then.

    Where one of the runs has had another number, `fits` tells them apart.
    """
    waiting: dict[str, list[Word]] = {}
    for word in departures:
        for name in word.names:
            waiting.setdefault(name, []).append(word)
    found: dict[Word, Word] = {}
    for ending in sorted(endings, key=lambda word: word.at):
        runs = [word for name in ending.names for word in waiting.get(name, ())]
        runs = [word for word in runs if word not in found and word.at < ending.at + CLOCK_SLACK]
        if ending.is_under_a_former_number:
            runs = [word for word in runs if word.current & ending.names]
        if any(word.renumbered for word in runs):
            runs = [word for word in runs if fits(word, ending)] or runs
        if runs:
            found[max(runs, key=lambda word: (word.at <= ending.at, word.at))] = ending
    return found
