"""The facts of a situation: those that the post knows, and those that the officer must tell."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from budetojas.basics.errors import Objection, Refused
from budetojas.basics.language import _
from budetojas.rules.advice import Facts, exactly, next_question
from budetojas.rules.figures import SAME_RUN
from budetojas.rules.rulebook import Fact, rulebook
from budetojas.station.book import Section, Track
from budetojas.traffic import faults
from budetojas.traffic.claims import coming_in
from budetojas.traffic.events import MainTrack
from budetojas.traffic.guards import Snapshot
from budetojas.traffic.guards.finding import is_wrong_track
from budetojas.traffic.main_track_state import Claim, MainTrackState
from budetojas.traffic.names import INWARD_MOVES, Move, move_of

_BOOK, _JOURNAL = "Stoties knyga", "E-2"
_WILL_NOT_CLEAR = ["failed", "head-past-stop", "stopped-past"]


def _yes(condition: object) -> str:
    return "yes" if condition else "no"


@dataclass(frozen=True)
class Situation:
    scene: Snapshot
    section: Section
    track: Track
    answers: Facts
    train: str = ""

    @property
    def way(self) -> MainTrack:
        if running := self._running:
            return running[0].way
        outward = self._move != "receive"
        wrong_track = self.answers.get("wrong_track") == "yes"
        return MainTrack.of(
            self.section, self.section.road(outward=outward, wrong_track=wrong_track)
        )

    def possible(self) -> dict[str, frozenset[str]]:
        """What each fact can be, given the book, the journal and the answers so far."""
        known = {name: frozenset(values) for name, values, _source in self._known}
        return known | exactly({**self._from_faults, **self.answers})

    def question(self) -> Fact | None:
        """The next thing that only the officer can tell."""
        if "move" in self.answers and self._road_is_open_to_choice():
            return rulebook().facts["wrong_track"]
        return next_question(self.possible())

    def choices(self, fact: Fact) -> list[str]:
        possible = self.possible().get(fact.name, fact.answers)
        return [value for value in fact.answers if value in possible]

    def facts(self) -> dict[str, str]:
        """Everything known or answered. A question still open takes its first possible answer."""
        return dict(self._facts)

    @cached_property
    def _facts(self) -> dict[str, str]:
        if fact := self.question():
            answers = {**self.answers, fact.name: self.choices(fact)[0]}
            return replace(self, answers=answers)._facts
        return {name: next(iter(vs)) for name, vs in self.possible().items() if len(vs) == 1}

    def check_answers(self) -> None:
        """Refuses an answer that contradicts the book or the journal."""
        if (
            self._exit_signal_is_faulty
            and self.answers.get("exit_signal", "failed") not in _WILL_NOT_CLEAR
        ):
            message = _(
                "The exit signal of track {track} is in the inspection journal, and is no "
                "authority. Leave exit_signal out, or record that it is back in use.",
                track=self.track.name,
            )
            raise Refused([Objection("TNN 18.3.3", message)])
        contradictions = [
            Objection(
                source,
                _(
                    "{name}={value} is not so here: it is {known}. Leave the fact out, "
                    "or put the record right first.",
                    name=name,
                    value=self.answers[name],
                    known=" | ".join(values),
                ),
            )
            for name, values, source in self._known
            if self.answers.get(name, values[0]) not in values
        ]
        if contradictions:
            raise Refused(contradictions)

    @cached_property
    def _from_faults(self) -> Facts:
        """What an open fault answers by itself, unless the train is past that signal already."""
        state, found = self.scene.state, {}
        if self._exit_signal_is_faulty and not self._running:
            found["exit_signal"] = "failed"
        is_inside = state.track_of(self.train) or state.receptions(self.train)
        if faults.of_entry_signal(state, self.way, self.scene.happened) and not is_inside:
            found["stop_signal"] = "entry"
        return found

    @property
    def _exit_signal_is_faulty(self) -> bool:
        scene = self.scene
        fault = faults.of_exit_signal(scene.state, self.track.name, self.section, scene.happened)
        return self.track.exit_signal and fault is not None

    @property
    def _move(self) -> Move:
        return move_of(self.answers)

    def _road_is_open_to_choice(self) -> bool:
        stays_inside = self._move == "pass-route-signal"
        is_settled = "wrong_track" in self.answers or stays_inside or self._running
        return self.section.line == "double" and not is_settled

    @cached_property
    def _running(self) -> tuple[MainTrackState, Claim] | None:
        """The run that the authority is for, if the section has it already."""
        move, state = self._move, self.scene.state
        if self.train:
            for road in state.roads_of(self.section):
                if move == "receive":
                    claim = road.banker_of(self.train, outward=True) or coming_in(road, self.train)
                else:
                    claim = road.last_sent(self.train)
                if claim and move in INWARD_MOVES:
                    return road, claim
                is_recent = claim and self.scene.now - claim.since < SAME_RUN
                if claim and is_recent and move == "depart" and not state.track_of(self.train):
                    return road, claim
        return None

    def _working(self, road: MainTrackState) -> str:
        """TNN 18.7.4 goes by how a train was sent, and 320/E 3.1 stops a closed section too."""
        if road.is_cut_off and self.section.gauge == 1435:
            return "no-communications"
        running = self._running if self._move == "push-back" else None
        sent_under = running[1].working if running else road.working
        if "no-communications" in (sent_under, road.working):
            return sent_under
        by_nature = self.section.block == "telephone" and road.working == "normal"
        if by_nature and self.answers.get("working") == "telephone":
            return "telephone"
        return road.working

    @cached_property
    def _known(self) -> list[tuple[str, list[str], str]]:
        return list(self._look_up())

    def _look_up(self) -> Iterator[tuple[str, list[str], str]]:
        section, state = self.section, self.scene.state
        road = state.road(self.way)
        from_book = {
            "block": section.block,
            "line": section.line,
            "gauge": str(section.gauge),
            "place": self.scene.book.kind,
            "direction": section.leaving,
            "block_post": _yes(section.block_post),
            "electrified": _yes(section.electrified),
            "centralised": _yes(section.centralised),
        }
        if section.line == "single":
            from_book["wrong_track"] = "no"
        else:
            here = self._move in INWARD_MOVES
            from_book["wrong_track_limit"] = section.wrong_track_limit(here=here) or "limit-sign"
        if not section.key_token:
            from_book["key_token"] = "no"
        if not section.shunting_signal:
            from_book["shunting_signal"] = "no"
        yield from ((name, [value], _BOOK) for name, value in from_book.items())

        signals = rulebook().facts["exit_signal"].answers
        yield (
            "exit_signal",
            [s for s in signals if (s != "absent") == self.track.exit_signal],
            _BOOK,
        )

        if self._exit_signal_is_faulty:
            yield "exit_signal", _WILL_NOT_CLEAR, _JOURNAL

        if self._running:
            outward = self._move != "receive"
            wrong_track = is_wrong_track(section, road.way, outward=outward)
            yield "wrong_track", [_yes(wrong_track)], _JOURNAL
        yield "working", [self._working(road)], _JOURNAL
        yield "turn", [road.turn], _JOURNAL
        closed = any(r.working == "closed" and r is not road for r in state.roads_of(section))
        yield "other_track", ["closed" if closed else "open"], _JOURNAL
