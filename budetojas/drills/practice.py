"""A throwaway post, with a neighbour and a dispatcher who answer."""

from dataclasses import dataclass, field
from datetime import timedelta
from itertools import count
from pathlib import Path
from random import Random

from budetojas.basics.clock import Clock
from budetojas.basics.errors import Refused
from budetojas.basics.language import _
from budetojas.drills.cases import Case
from budetojas.drills.schedule import Schedule
from budetojas.post.authorities.situation import Situation
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.recording.amendments import read_back
from budetojas.post.recording.shifts import take_over
from budetojas.post.recording.telephonograms import PhoneCall, register
from budetojas.rules.advice import advise
from budetojas.station.book import Section, Track
from budetojas.station.book_files import book_text
from budetojas.traffic.duties import NextTelephonogram, duties
from budetojas.traffic.events import Authority, NeighbourReport, TrackChange
from budetojas.traffic.words import WORKINGS, event_words, parts_words

NEIGHBOUR = "Kaimynas"
RUN = timedelta(seconds=20)
"""A practice train crosses its section in this time."""

_WORKABLE = ("depart", "shunt-out", "special-vehicle", "trolley-as-train", "pass-route-signal")
_FROM_THE_JOURNAL = ("working", "turn", "other_track")


@dataclass
class Exercise:
    case: Case
    train: str
    section: Section
    track: Track
    working: str  # what the dispatcher orders, if not "normal"
    order: int
    since: int  # the journal's last entry when it was set
    marked: bool = False


@dataclass
class Practice:
    folder: Path
    clock: Clock
    progress: Path | None = None  # where the schedule outlives the practice
    chance: Random = field(default_factory=Random)
    exercise: Exercise | None = None
    right: int = 0
    asked: int = 0

    def __post_init__(self) -> None:
        self.schedule = Schedule.read(self.progress)
        self._homes = (Home(self.folder / str(number)) for number in count())
        self._numbers = count(11)
        self.post = self._fresh_post()

    def close(self) -> None:
        self.post.close()

    def mark(self, card: str, *, right: bool) -> None:
        self.asked, self.right = self.asked + 1, self.right + right
        self.schedule.mark(card, right=right)
        self.schedule.write(self.progress)

    def setting_for(self, case: Case) -> tuple[Section, Track] | None:
        """Where on the training station the case can be worked, if anywhere."""
        facts = case.facts
        if case.advice.verdict != "proceed" or facts.get("move") not in _WORKABLE:
            return None
        if facts.get("turn", "first") != "first" or facts.get("other_track") == "closed":
            return None
        own = {name: value for name, value in facts.items() if name not in _FROM_THE_JOURNAL}
        scene = self.post.scene()
        for section in scene.book.sections:
            for track in scene.book.tracks[1:]:
                try:
                    Situation(scene, section, track, own).check_answers()
                except Refused:
                    continue
                return section, track
        return None

    def set_exercise(self, case: Case) -> None:
        """Starts from an empty station, with the train standing ready."""
        setting = self.setting_for(case)
        assert setting
        section, track = setting
        self.post.close()
        self.post = self._fresh_post()
        train = str(2000 + 2 * self.chance.randrange(100, 450) + (section.leaving == "odd"))
        entry = self.post.record(TrackChange(track=track.name, holds=train)).entry
        working = case.facts.get("working", "normal")
        if case.advice.means == "telephone":
            working = "normal" if section.block == "telephone" else "telephone"
        self.exercise = Exercise(
            case, train, section, track, working, next(self._numbers), entry.id
        )

    def briefing(self) -> list[str]:
        """What the trainee is to do, and what the dispatcher says."""
        if not (exercise := self.exercise):
            return []
        values = {
            "train": exercise.train,
            "track": exercise.track.name,
            "neighbour": exercise.section,
        }
        lines = [_("Exercise: send {train} from track {track} towards {neighbour}", **values)]
        if exercise.working not in ("normal", "no-communications"):
            working = _(WORKINGS[exercise.working])
            lines.append(
                _(
                    "Dispatcher: order Nr. {order}, {working} (F4)",
                    order=exercise.order,
                    working=working,
                )
            )
        elif exercise.working == "no-communications":
            lines.append(_("Nobody answers: signalling and communications are lost (F4)"))
        if any(ground.numbered for ground in exercise.case.advice.grounds):
            lines.append(
                _(
                    "Dispatcher: order Nr. {order} lets {train} go",
                    order=exercise.order + 100,
                    train=exercise.train,
                )
            )
        return lines

    def answer(self) -> str:
        """Lets the partners take one step, and tells what it was."""
        return self._mark_exercise() or self._neighbour() or self._dispatcher()

    def _fresh_post(self) -> Post:
        post = Post.set_up(next(self._homes), book_text("mokomoji"), self.clock)
        take_over(post, "Mokinys (pratybos)")
        return post

    def _mark_exercise(self) -> str:
        exercise = self.exercise
        if not exercise or exercise.marked:
            return ""
        for entry in self.post.journal.after(exercise.since):
            if isinstance(given := entry.event, Authority) and given.train == exercise.train:
                exercise.marked = True
                due = exercise.case.advice
                words = advise(given.facts).words
                right = given.parts in due.authorities and all(
                    words.get(key) == value for key, value in due.words.items() if key in words
                )
                self.mark(exercise.case.card, right=right)
                verdict = (
                    _("Right: {what} ({clause}).")
                    if right
                    else _("Wrong: it takes {what} ({clause}).")
                )
                return verdict.format(
                    what=parts_words(given.parts if right else due.authorities[0]),
                    clause=due.clauses[0],
                )
        return ""

    def _neighbour(self) -> str:
        post = self.post
        for entry in list(post.state.unconfirmed):
            read_back(post, entry, NEIGHBOUR)
        scene = post.scene()
        for step in (duty.step for duty in duties(scene)):
            if not isinstance(step, NeighbourReport | NextTelephonogram):
                continue
            section, road = scene.at(step.way)
            running = road.claim(step.train, "moving", outward=True)
            if running and scene.now < running.since + RUN:
                continue
            if isinstance(step, NeighbourReport):
                return event_words(post.record(step).entry.event)
            if not step.sent and (running or step.message.startswith("consent")):
                call = PhoneCall(step.message, step.train, section, next(self._numbers), NEIGHBOUR)
                return event_words(register(post, call).entry.event)
        return ""

    def _dispatcher(self) -> str:
        """Once the train is out of the section, the exercise ends with the return to normal."""
        exercise, state = self.exercise, self.post.state
        if not (exercise and exercise.marked) or any(state.claims()):
            return ""
        self.exercise = None
        if all(road.working == "normal" for road in state.roads_of(exercise.section)):
            return ""
        order = next(self._numbers)
        return _(
            "Dispatcher: order Nr. {order}, {working} (F4)",
            order=order,
            working=_(WORKINGS["normal"]),
        )
