"""The judge: what could go wrong, given where vehicles may be. It knows nothing of the product."""

from itertools import combinations

from tests.search.acts import (
    CONSENT_LASTS,
    INTERVAL,
    SENDING,
    Mover,
    comes_back,
)
from tests.search.station import judge as inside
from tests.search.station.records import Records

CROSSED = {  # a 1435 mm train from these keeps 1520 mm trains from leaving for those
    "marijampole": (["Šeštokai"], ["Kalvarija"]),
    "sestokai": (["Marijampolė"], ["Kalvarija"]),
    "kalvarija": (["Šeštokai", "Marijampolė"], ["Šeštokai", "Marijampolė"]),
}


class World(Records):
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
            errand and act.how == "through",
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
        found.update(inside.dangers(self, occupants))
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
                return ours.through or not (ours.errand or ours.is_running)
            by_notice = theirs.means == "cut" and theirs.track.usual == "both"
            has_arrived = by_notice and not self.may_send(theirs.track) and ours.is_running
            return not (has_arrived and not ours.back)
        if front.errand and rear.errand:
            goes_beyond = (rear.through, rear.far) > (front.through, front.far)
            return front.pushing or (front.is_running and goes_beyond)
        if not front.is_running or rear.role == "consent" or front.back:
            return True
        if rear.errand:  # 323/EV 14.7.3
            return front.role == "receive"
        if not front.outward and "cut" in (front.means, rear.means):
            return False  # the neighbour spaces them
        if rear.means == "cut":
            return bool(front.halted) or rear.at < max(front.at, front.went_on) + INTERVAL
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
                is_halted = getattr(other, "halted", 0) and other.at < paper.at
                is_earlier_run = is_halted and paper.act.verb != "restart"
                is_another = other.train != paper.act.train or is_earlier_run
                if other.track == paper.act.track and is_another:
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
