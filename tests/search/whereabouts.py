"""Where vehicles may be, by the rulebooks alone.

It reads what the officer entered and the papers that were issued, in the order of their times.
"""

from tests.search.acts import MEANS_OF_FORM, PAPERS, SENDING, Mover, Paper, comes_back


class Whereabouts:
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
        world = object.__new__(type(self))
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
        by_signal = not step.form and (act.verb == "permit" or act.how == "signal")
        paper = Paper(act, step.at, means, step.entry, False, act.how == "dictated", by_signal)
        self.papers += (paper,)
        if act.verb == "restart":
            self._change(self.mover(act.train, act.track, True), halted=step.at, went_on=step.at)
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
        elif earlier.halted:
            self._change(earlier, went_on=step.at)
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
        has_come = self.brought.get(track) == step.act.train or step.forced
        if letter == "A" and not has_come:  # no train, no notice
            return
        if letter != "C" and self.paper("", "invite", cancelled=[False]):  # ours is the later
            return
        self._answer_invitation(track)
        self.turns = self.turns | {track: "theirs" if letter == "B" else "ours"}
        self.brought = self.brought | {track: letter if letter != "A" else ""}
        for mover in self.movers if letter != "C" and has_come else ():  # reading 55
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
