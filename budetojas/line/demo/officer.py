"""A simulated officer, who receives and sends trains through the same calls as a real one.

Word passes between posts only as offers. An officer looks at a neighbour's state only for what
the block system, the driver or the dispatcher would tell: whether the way is clear.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime, timedelta

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.errors import Refused
from budetojas.line.demo.paperwork import Paperwork, authorise
from budetojas.post.authorities.issuing import Request
from budetojas.post.post import Post
from budetojas.post.recording.movements import movement, track_change
from budetojas.post.recording.telephonograms import PhoneCall, register
from budetojas.station.book import Section, Track
from budetojas.station.parts import Direction, Gauge
from budetojas.traffic.events import Telephonogram
from budetojas.traffic.main_track_state import Claim, MainTrackState
from budetojas.traffic.names import BLOCK_SYSTEMS, same_train

SPEED = 20
"""Once the desk is open, trains run so many times as fast."""

STOP = 3
"""The minutes for which a train stands at a station."""

_ASK_AGAIN = timedelta(minutes=2)


def heading(post: Post, train: str) -> Direction:
    """A train goes on the way that it came. One that starts here goes by its number."""
    last = post.state.last_move(train)
    if last and last.came:
        return post.book.section(last.came.neighbour, last.came.gauge).end
    return "even" if train.endswith(tuple("02468")) else "odd"


def standing(post: Post) -> list[tuple[str, Track]]:
    tracks = post.state.tracks.items()
    return [(train, post.book.track(name)) for name, trains in tracks for train in trains]


def free_track(post: Post, gauge: Gauge, direction: Direction) -> Track | None:
    """A station takes one train of a gauge each way, so that trains can always cross there."""
    if any(t.gauge == gauge and heading(post, train) == direction for train, t in standing(post)):
        return None
    state = post.state
    promised = {held.track for held in state.authorities.values()}
    usable = (t for t in post.book.tracks if t.gauge == gauge and not t.siding)
    return next((t for t in usable if not (state.standing_on(t.name) or t.name in promised)), None)


class Officer:
    def __init__(self, post: Post, line: Mapping[str, Post]) -> None:
        self.post = post
        self.fast_from: datetime | None = None  # until then, trains take their real time
        self._line = line
        self._paperwork = Paperwork(post)
        self._asked: dict[str, datetime] = {}  # when each neighbour was last asked

    def work(self) -> None:
        self._paperwork.do()
        self.move_trains()

    def move_trains(self) -> None:
        """What the guards refuse now is tried again the next time."""
        sections, state = self.post.book.sections, self.post.state
        for section, road in [(each, road) for each in sections for road in state.roads_of(each)]:
            with suppress(Refused):
                self._consent(section, road)
            with suppress(Refused):
                self._receive(section, road)
        for train, track in standing(self.post):
            with suppress(Refused):
                self._send(train, track)

    def _has_passed(self, minutes: int, since: datetime) -> bool:
        due = since + timedelta(minutes=minutes)
        if self.fast_from and due > (start := max(since, self.fast_from)):
            due = start + (due - start) / SPEED
        return self.post.clock() >= due

    def _onward(self, gauge: Gauge, direction: Direction) -> Section | None:
        own = (s for s in self.post.book.sections if (s.gauge, s.leaving) == (gauge, direction))
        return next((section for section in own if section.to in self._line), None)

    def _far_roads(self, section: Section) -> Iterator[MainTrackState]:
        """The section as each other station on it knows it."""
        for name in (*section.through, section.to):
            other = self._line[name]
            for each in other.book.sections:
                is_same = name in section.through or each.to == self.post.book.name
                if each.gauge == section.gauge and is_same:
                    yield from other.state.roads_of(each)

    def _is_clear(self, section: Section) -> bool:
        """On a double line, only of trains on our own main track."""
        roads = (*self.post.state.roads_of(section), *self._far_roads(section))
        own = [r for r in roads if section.line == "single" or r.way.road == section.roads[0]]
        return not any(not claim.leftover for road in own for claim in road.claims)

    def _consent(self, section: Section, road: MainTrackState) -> None:
        ask = next((ask for ask in road.asks if not ask.outward), None)
        if ask is None or self._was_answered(ask.train, road) or not self._is_clear(section):
            return
        if ask.returns or free_track(self.post, section.gauge, section.end):
            register(self.post, PhoneCall("consent", ask.train, section))

    def _was_answered(self, train: str, road: MainTrackState) -> bool:
        """A request stands again once its consent is voided, but is not answered twice."""
        entries = sorted(self.post.journal.of_train(train, 20), key=lambda entry: entry.id)
        grams = (entry.event for entry in entries if isinstance(entry.event, Telephonogram))
        steps = [gram.step for gram in grams if gram.way == road.way]
        return steps[-1:] == ["consent"]

    def _receive(self, section: Section, road: MainTrackState) -> None:
        coming = (c for c in road.claims if c.stage == "moving" and not c.outward)
        claim = next((c for c in coming if not self._is_to_go_back(section, c)), None)
        if claim is None or not self._has_come(section, claim):
            return
        post, train = self.post, claim.train
        let_in = post.state.live_receptions(train)
        track = free_track(post, section.gauge, section.end)
        if let_in:
            track = post.book.track(let_in[0].track)
        elif track and section.gauge == 1435 and not section.listening:
            authorise(post, Request(train, section, track, {"move": "receive"}))
            return
        if track:
            went = self._onward(section.gauge, section.end) if section.listening else None
            post.record(movement(post, train, track, came=section, went=went))

    def _is_to_go_back(self, section: Section, claim: Claim) -> bool:
        """Or has gone back. Its driver knows, even where this post was not told."""
        there = self._line[section.to].state
        if (last := there.last_move(claim.train)) and last.kind == "arrival":
            return True
        sent = (c for _road, c in there.claims() if c.outward)
        own = (c for c in sent if same_train(c.train, claim.train) and not c.is_banker)
        return claim.returns or any(c.returns or c.pushing_back for c in own)

    def _has_come(self, section: Section, claim: Claim) -> bool:
        onward = self._onward(section.gauge, section.end)
        if section.listening and onward:
            ahead = self._line[onward.to].state.last_move(claim.train)
            if ahead and ahead.at >= claim.since - CLOCK_SLACK:
                return True  # the real officer has taken it in before its time
        behind = (c for name in section.through for _r, c in self._line[name].state.claims())
        is_behind = any(same_train(c.train, claim.train) and not c.outward for c in behind)
        return self._has_passed(section.running_time, claim.since) and not is_behind

    def _send(self, train: str, track: Track) -> None:
        post, last = self.post, self.post.state.last_move(train)
        if last and not self._has_passed(STOP, last.at):
            return
        section = self._onward(track.gauge, heading(post, train))
        if section is None:
            post.record(track_change(track))  # the end of its run: it is shunted away
            return
        road = post.state.roads_of(section)[0]
        if road.claim(train, "authorised", outward=True):
            post.record(movement(post, train, track, went=section))
        elif road.worked_by(section) in BLOCK_SYSTEMS:
            if self._may_go(section):
                post.record(movement(post, train, track, went=section))
        elif (
            road.claim(train, "consented", outward=True) and road.worked_by(section) == "telephone"
        ):
            authorise(post, Request(train, section, track))
        elif road.worked_by(section) == "telephone" and self._may_go(section):
            self._ask(train, section, road)

    def _may_go(self, section: Section) -> bool:
        there = self._line[section.to]
        return self._is_clear(section) and bool(free_track(there, section.gauge, section.leaving))

    def _ask(self, train: str, section: Section, road: MainTrackState) -> None:
        """A request that the neighbour has not entered is made again after a while."""
        now, far = self.post.clock(), list(self._far_roads(section))
        if any(each.ask(train, outward=False) for each in far):
            return
        theirs = (ask.train for each in far for ask in each.asks if ask.outward)
        if not all(
            road.ask(each, outward=False) and self._was_answered(each, road) for each in theirs
        ):
            return  # the neighbour has asked first
        is_new = not road.ask(train, outward=True)
        if is_new or now - self._asked.get(road.way.key, now) > _ASK_AGAIN:
            register(self.post, PhoneCall("ask", train, section))
            self._asked[road.way.key] = now
