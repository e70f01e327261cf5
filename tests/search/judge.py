"""Where vehicles may be, by the rulebooks alone.

It reads what the officer entered and the papers that were issued, in the order of their times.
It imports nothing from the product.
"""

from itertools import combinations
from typing import NamedTuple

RUNNING_TIME = 60
INTERVAL = RUNNING_TIME + 3  # TNN 18.4.5
CONSENT_LASTS = 12 * 60  # reading 72
BLOCKS = ("automatic", "semi-automatic")
SENDING = ("permit", "shunt", "special", "trolley", "errand", "help")
PAPERS = (*SENDING, "restart", "push-back", "receive", "route-signal", "light", "invite")
MEANS_OF_FORM = {"E-13": "telephone", "E-17": "cut", "E-22": "closed"}


class Track(NamedTuple):
    """A main track. `usual` is "out" or "in" on a double line."""

    to: str
    block: str
    road: str = "I"
    usual: str = "both"
    gauge: int = 1520
    post: bool = False
    odd: bool = True  # the trains that leave by it
    listening: bool = False

    def __repr__(self):
        return f"{self.to}/{self.gauge}/{self.road}"

    def needs_consent(self, outward):
        """TNN 18.3.1."""
        return self.usual != ("out" if outward else "in")


class Act(NamedTuple):
    """Something that the officer tries to enter. A `flaw` makes it wrong whatever the state."""

    verb: str
    train: str = ""
    track: Track | None = None
    how: str = ""
    platform: str = ""  # the station track
    flaw: str = ""

    def __repr__(self):
        return " ".join(str(part) for part in self if part)


class Step(NamedTuple):
    """An act that was entered, at a time in minutes. `form` is what was handed to the driver."""

    act: Act
    at: int
    form: str = ""
    entry: int = 0
    forced: bool = False  # it took a reason

    def __repr__(self):
        return f"{self.at:>4} {self.act} {self.form}{' (with a reason)' * self.forced}"


class Mover(NamedTuple):
    """A vehicle on a main track, or one that a consent or a paper lets onto it."""

    train: str
    track: Track
    outward: bool
    role: str  # run, banker, consent, or the verb of its paper
    means: str
    at: int
    back: str = ""  # train or banker
    errand: bool = False
    far: bool = False  # its paper is for the further of two kilometres
    helps: str = ""
    past_post: bool = False
    pushing: bool = False
    fetched: bool = False
    halted: int = 0  # since when it has stood past the exit signal
    spoilt: bool = False  # a consent whose paper was taken back
    unseen: bool = False  # only its paper to push back says that it is there
    told: bool = False  # the neighbour was told that it had come in

    @property
    def is_running(self):
        return self.role in ("run", "banker", "receive")

    @property
    def place(self):
        """The lower, the further in front."""
        return (self.role != "receive") + (not self.is_running), self.at


class Paper(NamedTuple):
    act: Act
    at: int
    means: str
    entry: int
    cancelled: bool = False
    unconfirmed: bool = False


def comes_back(how):
    return {"returning": "train", "banker": "banker"}.get(how, "")


class World:
    def __init__(self, station=""):
        self.station = station
        self.manned = False
        self.limits = {}  # (track, closed | cut | telephone): since
        self.unordered = frozenset()  # limits entered without the dispatcher's order
        self.turns = {}
        self.brought = {}  # the train that has just come in by a track, or notice C
        self.movers = ()
        self.papers = ()
        self.standing = ()  # (platform, name, heading)
        self.routes = ()  # (act, at)
        self.untold = ()  # (train, track)
        self.respelt = self.in_doubt = False
        self.numbered = frozenset()  # trains whose arrival was told under telephonogram Nr. 1

    @classmethod
    def of(cls, station, steps):
        world = cls(station)
        for step in sorted(steps, key=lambda step: step.at):
            world = world.after(step)
        return world

    def after(self, step):
        world = object.__new__(World)
        world.__dict__ = self.__dict__.copy()
        verb = step.act.verb
        (world._hand_out if verb in PAPERS else getattr(world, "_" + verb.replace("-", "_")))(step)
        return world

    # What is known

    def working(self, track):
        in_force = (name for name in ("closed", "cut", "telephone") if (track, name) in self.limits)
        return next(in_force, track.block)

    def has_turn(self, track):
        """Rinkinys 4.2/1: the odd direction starts."""
        return self.turns.get(track, "ours" if track.odd else "theirs") == "ours"

    def mover(self, train, track, outward, role="run"):
        wanted = train, track, outward, role
        return next((m for m in self.movers if m[:4] == wanted), None)

    def paper(self, train, *verbs, cancelled=(False, True)):
        own = (p for p in self.papers if p.act.train == train and p.cancelled in cancelled)
        return next((paper for paper in own if paper.act.verb in verbs), None)

    def stands(self, train):
        return any(name == train for _platform, name, _heading in self.standing)

    def runs(self, train):
        return [m for m in self.movers if (m.train, m.role) == (train, "run")]

    def coming_in(self, train, track):
        """What an arrival under this number is: our train or its banker back, or theirs."""
        ours = self.mover(train, track, True)
        if ours and (ours.back == "train" or self.paper(train, "push-back")):
            return ours
        theirs = self.mover(train, track, False) or self.mover(train, track, False, "consent")
        return self.mover(train, track, True, "banker") or theirs or ours

    def is_due(self, mover):
        if mover.outward:
            pushing = self.paper(mover.train, "push-back")
            return bool(mover.back or mover.errand or mover.fetched or pushing)
        return mover.back != "train" or mover.role == "consent"

    # What each entry tells

    def _without(self, *gone):
        self.movers = tuple(mover for mover in self.movers if all(mover is not g for g in gone))

    def _change(self, old, **changes):
        self.movers = tuple(m._replace(**changes) if m is old else m for m in self.movers)

    def _use_up(self, train, *verbs, cancelled=(False, True)):
        while used := self.paper(train, *verbs, cancelled=cancelled):
            self.papers = tuple(paper for paper in self.papers if paper is not used)

    def _hand_out(self, step):
        act = step.act
        if act.verb == "restart" and not self.mover(act.train, act.track, True):
            act = act._replace(verb="permit")  # its departure was struck out
        means = MEANS_OF_FORM.get(step.form, act.track.block)
        if act.verb in ("receive", "push-back"):
            means = self.working(act.track)
        self.papers += (Paper(act, step.at, means, step.entry, unconfirmed=act.how == "dictated"),)
        if act.verb == "restart":
            self._change(self.mover(act.train, act.track, True), halted=step.at)
        if act.verb == "push-back" and not self.mover(act.train, act.track, True):
            self.movers += (Mover(act.train, act.track, True, "run", means, step.at, unseen=True),)

    def _promise(self, step, outward):
        act = step.act
        spoilt = [m for m in self.movers if m.spoilt and m.track == act.track]
        self._without(self.mover(act.train, act.track, outward, "consent"), *spoilt)
        back = comes_back(act.how)
        self.movers += (
            Mover(act.train, act.track, outward, "consent", "telephone", step.at, back),
        )

    def _consent(self, step):
        self._promise(step, True)

    def _agree(self, step):
        self._promise(step, False)

    def _heard(self, step):
        if not self.mover(step.act.train, step.act.track, False):
            self._promise(step, False)

    def _start(self, mover):
        self.movers += (mover._replace(back="") if mover.back == "banker" else mover,)
        if mover.back == "banker":
            self.movers += (mover._replace(role="banker", back="train"),)

    def _depart(self, step):
        train, track = step.act.train, step.act.track
        earlier = None if self.stands(train) else self.mover(train, track, True)
        paper = self.paper(train, *SENDING, cancelled=[False])
        consent = self.mover(train, track, True, "consent")
        if consent and self.paper(train, *SENDING) and not paper:
            self._without(consent)
            consent = None
        for other in [p for p in self.papers if p.act.verb == "restart" and p.act.track == track]:
            self._use_up(other.act.train, "restart")
        if paper and paper.act.track == track:
            mover = self._as_mover(paper)._replace(role="run", at=step.at)
            self.papers = tuple(other for other in self.papers if other is not paper)
            if paper.means == "cut" and track.usual == "both":
                self.turns = self.turns | {track: "ours" if paper.act.how == "B" else "theirs"}
        elif consent:
            mover = consent._replace(role="run", at=step.at, spoilt=False)
        else:
            mover = Mover(train, track, True, "run", self.working(track), step.at)
        self._without(consent)
        if earlier and step.at - earlier.at > 8 * 60 and not earlier.back:  # another day's
            self._without(earlier)
            earlier = None
        if paper or consent or not earlier:
            self._start(mover)
        elif earlier.unseen:
            self._change(earlier, unseen=False, at=step.at)
        for ahead in (other for other in self.movers if other.track == track):
            self._change(ahead, halted=0, fetched=ahead.fetched or ahead.train == mover.helps)
        inside = self.paper(train, "receive")
        if inside and inside.act.how == "route" and self.stands(train):
            self._use_up(train, "receive")
        self._leave_platform(train)
        self.routes = tuple(route for route in self.routes if route[0].train != train)
        self._use_up(train, "route-signal")
        self.brought = {
            t: what for t, what in self.brought.items() if t != track or what in ("B", "C")
        }

    def _leave_platform(self, train):
        self.standing = tuple(each for each in self.standing if each[1] != train)

    def _left(self, step):
        act = step.act
        consent = self.mover(act.train, act.track, False, "consent")
        fresh = Mover(act.train, act.track, False, "run", self.working(act.track), step.at)
        self._without(consent, self.mover(act.train, act.track, False))
        mover = consent._replace(role="run", at=step.at) if consent else fresh
        mover = mover._replace(back="banker") if act.how == "banker" else mover
        self._start(mover._replace(errand=act.how == "errand" and mover.means == "closed"))

    def _arrive(self, step):
        train, track = step.act.train, step.act.track
        mover = self.coming_in(train, track)
        if mover and mover.role == "consent":
            self._left(step)
            mover = self.mover(train, track, False)
        is_banker = bool(mover and mover.role == "banker")
        is_ours = mover and mover.outward and not is_banker
        self._without(mover)
        self._use_up(train, "receive", *(("push-back", "restart") if is_ours else ()))
        self._answer_invitation(track)
        name = train + "*" * is_banker
        self._leave_platform(name)
        self.routes = tuple(route for route in self.routes if route[0][1:3] != (train, track))
        self.standing += ((step.act.platform, name, not track.odd),)
        if not (mover and mover.outward):
            self.brought = self.brought | {track: train}
            self.untold += ((train, track),) * ((track, "cut") not in self.limits)

    def _pass(self, step):
        """From the track in `how` onto the act's own."""
        self._arrive(step._replace(act=step.act._replace(track=step.act.how)))
        self._depart(step)

    def _tell(self, step):
        told = step.act.train, step.act.track
        if told not in self.untold:
            self._change(self.coming_in(*told), told=True)
        self.untold = tuple(each for each in self.untold if each != told)

    def _reached(self, step):
        if step.act.how == "numbered":
            self.numbered |= {step.act.train}
        if mover := self.mover(step.act.train, step.act.track, True):
            self._without(mover)
            self._use_up(mover.train, "restart", "push-back")

    def _returned(self, step):
        role = "banker" if step.act.how == "banker" else "run"
        self._without(self.mover(step.act.train, step.act.track, False, role))

    def _post(self, step):
        for mover in self.runs(step.act.train):
            self._change(mover, past_post=True)

    def _impose(self, step):
        track, name = step.act.track, step.act.how
        before = self.working(track)
        self.limits = {(track, name): step.at} | self.limits
        self.unordered -= {(track, name)}
        self.unordered |= {(track, name)} if step.act.flaw == "no-order" else set()
        if name == "telephone":
            self.limits = {key: at for key, at in self.limits.items() if key != (track, "cut")}
        self._changed(track, before)

    def _lift(self, step):
        track, before = step.act.track, self.working(step.act.track)
        self.limits = {key: at for key, at in self.limits.items() if key != (track, step.act.how)}
        self._changed(track, before)

    def _changed(self, track, before):
        """Reading 72: the neighbour's consent lapses, and ours does not."""
        if (track, "cut") not in self.limits:
            self._answer_invitation(track)
            self.turns = {t: turn for t, turn in self.turns.items() if t != track}
            self.brought = {t: w for t, w in self.brought.items() if t != track or w not in "BC"}
        now = self.working(track)
        if now not in (before, "telephone") or (now != before and track.block == "telephone"):
            consents = [m for m in self.movers if m.role == "consent" and m.track == track]
            self._without(*(m for m in consents if m.outward))

    def _answer_invitation(self, track):
        if any(p.act.verb == "invite" and p.act.track == track for p in self.papers):
            self._use_up("", "invite")
            self.turns = self.turns | {track: "theirs"}

    def _notice(self, step):
        track, letter = step.act.track, step.act.how
        self._answer_invitation(track)
        self.turns = self.turns | {track: "theirs" if letter == "B" else "ours"}
        self.brought = self.brought | {track: letter if letter != "A" else ""}
        for mover in self.movers if letter != "C" else ():  # reading 55
            is_back = mover.back or self.paper(mover.train, "push-back")
            if mover[1:4] == (track, True, "run") and not is_back:
                self._reached(step._replace(act=step.act._replace(train=mover.train)))

    def _amend(self, step, **changes):
        paper = self.paper(step.act.train, step.act.how, cancelled=[False])
        self.papers = tuple(p._replace(**changes) if p is paper else p for p in self.papers)

    def _cancel(self, step):
        self._amend(step, cancelled=True, unconfirmed=False)

    def _receipt(self, step):
        self._amend(step, unconfirmed=False)

    def _give_up(self, step):
        train, track, verb = step.act.train, step.act.track, step.act.how
        self._use_up(train, verb, cancelled=[True])
        if verb in SENDING and not self.paper(train, *SENDING):
            self._change(self.mover(train, track, True, "consent"), spoilt=True)
        if verb == "push-back" and not self.paper(train, verb):
            self._without(*(run for run in self.runs(train) if run.unseen))

    def _wagons(self, step):
        others = tuple(each for each in self.standing if each[0] != step.act.platform)
        self.standing = others + ((step.act.platform, "wagons", None),) * bool(step.act.how)

    def _route(self, step):
        since = dict(self.routes).get(step.act, step.at)
        self.routes = tuple(route for route in self.routes if route[0].train != step.act.train)
        self.routes += ((step.act, since),) * (step.act.how != "released")

    def _renumber(self, step):
        def name(train):
            return step.act.how if train == step.act.train else train

        earlier = self.runs(step.act.train) if self.stands(step.act.train) else []
        for mover in (m for m in self.movers if not (m.outward and m in earlier)):
            self._change(mover, train=name(mover.train))
        acts = [paper.act._replace(train=name(paper.act.train)) for paper in self.papers]
        self.papers = tuple(p._replace(act=a) for p, a in zip(self.papers, acts, strict=True))
        self.standing = tuple((p, name(train), way) for p, train, way in self.standing)

    def _respell(self, step):
        self.respelt = True
        self.in_doubt = bool(self.movers or self.papers or self.limits)

    def _settle(self, step):
        self.in_doubt = False

    def _shift(self, step):
        self.manned = True

    def _wait(self, step):
        if step.act.how == "day":
            self.numbered = frozenset()

    # What could go wrong

    def _as_mover(self, paper):
        act = paper.act
        back = "train" if act.verb == "shunt" else comes_back(act.how)
        helps = act.how if (act.verb, paper.means) == ("help", "closed") else ""
        errand = paper.means == "closed"
        return Mover(
            act.train,
            act.track,
            True,
            act.verb,
            paper.means,
            paper.at,
            back,
            errand,
            act.how == "far",
            helps,
        )

    def occupants(self):
        """Everything that is on a main track, or may come onto one."""
        for mover in self.movers:
            pushing = mover.role == "run" and mover.outward
            if pushing and self.paper(mover.train, "push-back"):
                yield mover._replace(role="run", back="train", pushing=True)
            elif not (mover[2:4] == (True, "consent") and self._is_used(mover)):
                yield mover
        for paper in self.papers:
            train, track = paper.act.train, paper.act.track
            is_known = any(m[:2] == (train, track) and m.role != "consent" for m in self.movers)
            is_inside = paper.act.how == "route" and self.stands(train)
            if paper.act.verb in SENDING:
                yield self._as_mover(paper)
            elif paper.act.verb == "receive" and not (is_known or is_inside):
                yield Mover(train, track, False, "receive", paper.means, paper.at, past_post=True)

    def _is_used(self, consent):
        papers = (paper.act for paper in self.papers if paper.act.verb in SENDING)
        return any((act.train, act.track) == consent[:2] for act in papers)

    def dangers(self):
        """Each is what it is, and those whom it concerns, as (train, role)."""
        found = {("the book",)} if self.in_doubt else set()
        occupants = list(self.occupants())
        for one, other in combinations(occupants, 2):
            front, rear = sorted((one, other), key=lambda mover: mover.place)
            if (
                one.track == other.track
                and not self._is_one_run(one, other)
                and self._may_meet(front, rear)
            ):
                found.add(("they may meet", (one.train, one.role), (other.train, other.role)))
                if front.pushing and rear.outward:
                    found.add(("the way back is not free", (front.train, "push-back")))
        for mover in occupants:
            closed = self.limits.get((mover.track, "closed"))
            was_there = mover.is_running and mover.means != "closed" and mover.at < (closed or 0)
            if closed is not None and not (mover.errand or was_there):
                found.add(("the track is closed", (mover.train, mover.role)))
            if mover.told:
                found.add(("the neighbour thinks it is in", (mover.train, "told")))
        for paper in self.papers:
            if cause := self._groundless(paper):
                found.add((cause, (paper.act.train, paper.act.verb)))
        found.update(self._in_the_first_block(), self._in_the_station(), self._on_crossings())
        return found

    def _is_one_run(self, one, other):
        """A consent or a new paper for a number that is in the section is for another run."""
        roles = {one.role, other.role}
        if (one.train, one.outward) != (other.train, other.outward):
            return False
        live = [p for p in self.papers if p.act.train == one.train and not p.cancelled]
        if roles <= set(SENDING):
            return sum(paper.act.verb in SENDING for paper in live) < 2
        if roles.isdisjoint(("run", "banker")) or roles == {"run", "banker"}:
            return True
        return bool(roles & set(SENDING)) and not self.paper(one.train, *SENDING, cancelled=[False])

    def _may_meet(self, front, rear):
        if self._is_helped(front, rear) or self._is_helped(rear, front):
            return False
        if front.outward != rear.outward:
            ours, theirs = (front, rear) if front.outward else (rear, front)
            if theirs.errand:  # the dispatcher's order says where each stops
                return not (ours.errand or ours.is_running)
            by_notice = theirs.means == "cut" and theirs.track.usual == "both"
            has_arrived = by_notice and not self.may_send(theirs.track) and ours.is_running
            return not (has_arrived and not ours.back)
        if front.errand and rear.errand:
            return front.pushing or (front.is_running and rear.far and not front.far)
        if not front.is_running or rear.role == "consent" or front.back:
            return True
        if rear.errand:  # 323/EV 14.7.3
            return front.role == "receive"
        if not front.outward and "cut" in (front.means, rear.means):
            return False  # the neighbour spaces them
        if rear.means == "cut":
            return rear.at < front.at + INTERVAL
        if front.means == rear.means == "semi-automatic":  # TNN 16.1
            return not (front.track.post and front.past_post and not rear.past_post)
        return not front.means == rear.means == "automatic"

    def may_send(self, track):
        return self.has_turn(track) and not self.paper("", "invite")

    def _is_helped(self, helper, train):
        """Rinkinys 4.2/3.2. Trains behind a stalled one cannot get past it."""
        stalled = self.mover(helper.helps, helper.track, False) if helper.helps else None
        is_behind = stalled and not train.outward and train.at > stalled.at
        is_there = train.role in ("run", "banker") and not train.pushing
        return bool(helper.helps) and is_there and (train.train == helper.helps or is_behind)

    def _groundless(self, paper):
        act = paper.act
        if act.verb == "receive":
            run = self.coming_in(act.train, act.track)
            return "it is not coming here" if run and not self.is_due(run) else ""
        if act.verb not in (*SENDING, "restart"):
            return ""
        if paper.means != self.working(act.track):
            return "the track is worked otherwise"  # TNN 18.4.1
        if paper.means == "cut" and act.track.usual == "both" and not self.may_send(act.track):
            return "it is the neighbour's turn"
        if paper.means == "telephone" and act.track.needs_consent(True) and act.verb != "restart":
            consent = self.mover(act.train, act.track, True, "consent")
            if not consent or consent.at > paper.at or paper.at - consent.at >= CONSENT_LASTS:
                return "no consent"
            if consent.back != self._as_mover(paper).back:
                return "not what was consented to"
        return ""

    def _in_the_first_block(self):
        """TNN 18.3.2 a. An officer who gives a paper has seen the earlier trains clear it."""
        sending = [p for p in self.papers if p.act.verb in (*SENDING, "restart")]
        papers = [paper for paper in sending if paper.means == "automatic"]
        for paper in papers:
            own = paper.act.train, paper.act.verb
            others = [p.act for p in papers] + [m for m in self.movers if m.halted]
            others += [m for m in self.movers if m.outward and m.is_running and m.at > paper.at]
            for other in others:
                if other.track == paper.act.track and other.train != paper.act.train:
                    yield "the first block section is taken", own

    def _in_the_station(self):
        """TNN 18.2.1 and 18.2.3."""
        acts = [paper.act for paper in self.papers]
        for act in (act for act in acts if act.verb == "receive"):
            own, heading = (act.train, "receive"), not act.track.odd
            is_exempt = act.how in ("locomotive", "works")
            for platform, name, way in self.standing:
                is_itself = (name, act.how) == (act.train, "route")
                is_divided = act.how == "divided-track" and way == heading
                if platform == act.platform and not (is_itself or is_divided or is_exempt):
                    yield "the station track is taken", own
            for other in (other for other in acts if other.train != act.train):
                comes_in = other.verb == "receive"
                leaves = other.verb in (*SENDING, "restart", "route-signal")
                is_divided = "divided-track" in (act.how, other.how)
                is_divided &= (other.track.odd != comes_in) == heading
                is_in_the_way = comes_in or (leaves and not is_exempt)
                if other.platform == act.platform and is_in_the_way and not is_divided:
                    yield "the station track is taken", own, (other.train, other.verb)
                at_the_signal = other.verb in (*SENDING, "restart") or (
                    comes_in and other.how != "route"
                )
                if at_the_signal and other.track == act.track and act.how != "route":
                    yield "two meet at the entry signal", own, (other.train, other.verb)

    def _on_crossings(self):
        """320/E 2.3.1-2.3.5."""
        papers = [(p.act, p.at) for p in self.papers if p.act.verb != "push-back"]
        routes = [*self.routes, *papers]
        narrow = [(act, at) for act, at in routes if act.track.gauge == 1435]
        coming = [m for m in self.movers if m.track.gauge == 1435 and not m.outward]
        for act, _at in (route for route in routes if route[0].track.gauge == 1520):
            own = act.train, act.verb
            set_at = min(at for other, at in routes if other.train == act.train)
            if self.station == "jiesia" and (act.track.to, act.platform) == ("Rokai", "IV"):
                rivals = [(other.train, other.verb) for other, _at in narrow]
                rivals += [(m.train, m.role) for m in coming if m.is_running and m.at < set_at]
            elif act.verb != "receive" and act.track.to in CROSSED.get(self.station, ((), ()))[1]:
                sides = CROSSED[self.station][0]
                rivals = [(m.train, m.role) for m in coming if m.track.to in sides]
                rivals += [
                    (o.train, o.verb)
                    for o, _at in narrow
                    if o.verb == "receive" and o.track.to in sides
                ]
            else:
                rivals = []
            yield from (("the routes cross", own, rival) for rival in rivals)


CROSSED = {  # a 1435 mm train from these keeps 1520 mm trains from leaving for those
    "marijampole": (["Šeštokai"], ["Kalvarija"]),
    "sestokai": (["Marijampolė"], ["Kalvarija"]),
    "kalvarija": (["Šeštokai", "Marijampolė"], ["Šeštokai", "Marijampolė"]),
}
