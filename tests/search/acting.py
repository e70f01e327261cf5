"""Enters an act at a post, through the functions that the desk and the commands call."""

from budetojas.basics.errors import BadInput, Refused
from budetojas.post.authorities import slips_and_notices
from budetojas.post.authorities.drafts import Draft, commit
from budetojas.post.authorities.issuing import Request, rule_on
from budetojas.post.post import Remarks
from budetojas.post.recording import amendments, movements
from budetojas.post.recording.shifts import take_over
from budetojas.post.recording.telephonograms import PhoneCall, register
from budetojas.post.recording.working import working_change
from budetojas.post.station.book_changes import settle
from budetojas.rules.rulebook import rulebook
from budetojas.traffic.events import Authority, MainTrack
from tests.search.acts import PACE, PAPERS, Step
from tests.search.memory_post import moment
from tests.search.station.acting import StationActing

EVERY_GROUND = dict.fromkeys(rulebook().grounds, "1")  # the officer vouches for whatever is asked
WORKINGS = {"closed": "closed", "cut": "no-communications", "telephone": "telephone"}
RUNS = {"returning": "returning", "banker": "banker-returning"}
MOVES = {
    "shunt": "shunt-out",
    "special": "special-vehicle",
    "trolley": "trolley-as-train",
    "light": "light-vehicle",
    "route-signal": "pass-route-signal",
    "push-back": "push-back",
    "receive": "receive",
}
METHODS = {"post": "pass_the_post", "pass": "pass_through"}
LETTERS = ("", "A", "B", "C", "D")
EXCEPTIONS = ("divided-track", "locomotive", "works")


class Acting(StationActing):
    """One act. `at` is its time if it is entered late, and `corrects` an entry that it replaces."""

    def __init__(self, post, world, act, now, at=None, reason="", corrects=None):
        self.post, self.world, self.act, self.corrects = post, world, act, corrects
        self.at = now if at is None else at
        earlier = {"early": -600, "late": at}.get(act.flaw or "late")
        self.remarks = Remarks(None if earlier is None else moment(earlier), reason=reason)
        self.section = act.track and post.book.section(act.track.to, act.track.gauge)
        is_single = self.section and self.section.line == "single"
        self.road = self.section.roads[0] if is_single else act.track and act.track.road
        self.form = ""
        letters = act.letters or (LETTERS[now // PACE % len(LETTERS)] if post.lettered else "")
        self.train = act.train and act.train + letters

    @property
    def platform(self):
        return self.post.book.track(self.act.platform)

    def attempt(self):
        """The step, or None if it is refused."""
        verb = self.act.verb
        try:
            (
                self.issue
                if verb in PAPERS
                else getattr(self, METHODS.get(verb, verb.replace("-", "_")))
            )()
        except (Refused, BadInput) as refusal:
            self.refusal = refusal
            return None
        entry = self.post.journal.entries[-1] if self.post.journal.entries else None
        return Step(self.act, self.at, self.form, entry and entry.id, bool(self.remarks.reason))

    def is_wrong(self, outward, track=None):
        return (track or self.act.track).usual == ("in" if outward else "out")

    def record(self, event):
        if self.corrects:
            return amendments.correct(self.post, self.corrects, event, self.remarks)
        return self.post.record(event, self.remarks)

    def ring(self, message, *, received, **more):
        number = (1 if self.act.flaw == "same-number" else 1000 + self.at) if received else None
        if self.act.how == "numbered":
            number = 1
        call = PhoneCall(message, self.train, self.section, number, **more)
        register(self.post, call, self.remarks)

    def by_telephone(self):
        is_so = self.world.working(self.act.track) == "telephone" and not self.act.track.listening
        return is_so != (self.act.flaw == "other-word")

    # Papers

    def issue(self):
        """As `issuing.issue`, but no blank is filled."""
        if self.act.verb == "invite":
            draft = self._invitation()
        else:
            ruling = rule_on(self.post.scene(), self._request())
            objections = self.post.review(ruling.authority).objections + ruling.unmet
            draft = Draft((ruling.authority,), objections, missing=ruling.missing)
        commit(self.post, draft, self.section, self.remarks)
        forms = [part for part in draft.authorities[0].parts if part.startswith("E-")]
        self.form = forms[0].partition("/")[0] if forms else ""

    def _invitation(self):
        notice = Authority(
            train="",
            way=MainTrack.of(self.section, self.road),
            track="",
            means="station",
            parts=("E-16",),
            facts={"move": "notice"},
            clauses=("323/EV 10",),
            delivery="paper",
        )
        return Draft((notice,), self.post.review(notice).objections)

    def _request(self):
        act = self.act
        facts = {"move": MOVES.get(act.verb, "depart"), "run": RUNS.get(act.how, "through")}
        fields = {"notice": "B" if act.how == "B" else "A"}
        if act.track.gauge == 1520:
            signal = {"automatic": "failed", "semi-automatic": "reverted"}.get(act.track.block)
            facts["exit_signal"] = "clear" if self.is_wrong(True) or not signal else signal
            fields["km"] = "9" if act.flaw == "further" or act.how == "far" else "5"
        if act.how == "signal":
            facts |= {"exit_signal": "clear"} if act.verb == "permit" else {"key_token": "no"}
        if self.world.is_faulty("exit", act.track, act.platform) and (act.verb, act.how) != (
            "permit",
            "signal",
        ):
            facts.pop("exit_signal", None)  # the guide does not ask
        if act.how == "through":
            fields["km"] = "20"
        if not self.section.km:
            fields.pop("km", None)
        if act.verb == "restart":
            facts["exit_signal"] = "stopped-past"
        is_known = self.world.coming_in(act.train, act.track) and act.verb in (
            "receive",
            "push-back",
        )
        if self.section.line == "double" and not is_known:  # the journal knows where a train is
            facts["wrong_track"] = "yes" if self.is_wrong(act.verb != "receive") else "no"
        facts["errand"] = {"errand": "works", "help": "assisting"}.get(act.verb, "ordinary")
        if act.verb == "help":
            fields["stalled"] = "77" if act.flaw == "unknown" else act.how
        if act.how in EXCEPTIONS:
            fields["exception"] = act.how
        if act.how == "route":
            facts["stop_signal"] = "route"
        by = "dictation" if act.how == "dictated" else None
        track = self.post.book.track(act.platform)
        return Request(self.train, self.section, track, facts, EVERY_GROUND, fields, by)

    def _paper(self, cancelled):
        return self.world.paper(self.act.train, self.act.how, cancelled=[cancelled]).entry

    def cancel(self):
        amendments.cancel(self.post, self._paper(False), "a slip")

    def give_up(self):
        amendments.give_up(self.post, self._paper(True))

    def receipt(self):
        amendments.confirm_receipt(self.post, self._paper(False))

    # Telephonograms

    def consent(self, outward=True):
        how, flaw = self.act.how, self.act.flaw
        terms = {"banker": "returning"} if how == "banker" else {}
        terms |= {"km": "5"} if how and self.section.km else {}
        terms["wrong_track"] = self.is_wrong(outward)
        if flaw != "unasked":
            ask = "ask-returning" if how == "returning" else "ask"
            self.ring(ask, received=not outward, **terms)
        answer = "consent-returning" if flaw == "other-answer" else "consent"
        self.ring(answer, received=outward, wrong_track=terms["wrong_track"])

    def agree(self):
        self.consent(outward=False)

    def tell(self):
        self.ring("arrived", received=False)

    def returned(self):
        self.ring("returned", received=True, banker="returning" if self.act.how else None)

    # Trains

    def word(self, kind, place=None, **more):
        place = place or self.section.to
        self.record(
            movements.word_from(
                self.post,
                kind,
                self.train,
                place,
                self.section.gauge,
                corrects=self.corrects,
                **more,
            )
        )

    def left(self):
        if self.by_telephone():
            self.ring("departed", received=True, wrong_track=self.is_wrong(False))
        else:
            self.word("left", wrong_track=self.is_wrong(False), errand=self.act.how == "errand")

    def heard(self):
        self.word("heard")

    def reached(self):
        if self.by_telephone():
            self.ring("arrived", received=True)
        else:
            self.word("reached")

    def pass_the_post(self):
        self.word("reached", self.section.block_post.name)

    def move(self, **course):
        track = self.post.book.track(self.act.platform)
        self.record(
            movements.movement(self.post, self.train, track, corrects=self.corrects, **course)
        )

    def depart(self):
        self.move(went=self.section, wrong_track=self.is_wrong(True))

    def arrive(self):
        is_known = self.world.coming_in(self.act.train, self.act.track)
        self.move(came=self.section, wrong_track=self.is_wrong(False) and not is_known)

    def pass_through(self):
        came = self.post.book.section(self.act.how.to, self.act.how.gauge)
        self.move(came=came, went=self.section)

    def renumber(self):
        self.record(movements.renumbering(self.train, self.act.how))

    def wagons(self):
        self.record(movements.track_change(self.post.book.track(self.act.platform), self.act.how))

    def route(self):
        track, released = self.post.book.track(self.act.platform), self.act.how == "released"
        self.record(movements.route(self.train, self.section, track, released=released))

    # The line

    def _order(self):
        if self.act.flaw == "spent-order":
            return next(e.event.order for e in self.post.journal.entries[1:] if e.event.lifts)
        is_needed = self.act.how != "cut" and self.act.flaw != "no-order"
        return str(1000 + self.at) if is_needed else ""

    def impose(self):
        working = WORKINGS[self.act.how]
        self.record(working_change(self.section, working, self._order(), self.road))

    def lift(self):
        road, lifts = self.road, WORKINGS[self.act.how]
        self.record(working_change(self.section, "normal", self._order(), road, lifts))

    def notice(self):
        self.record(slips_and_notices.received_notice(self.section, self.act.how, self.train, "98"))

    def respell(self):
        book = self.post.book
        respelt = (s.model_copy(update={"to": s.to.upper()}) for s in book.sections)
        self.post.book = book.model_copy(update={"sections": tuple(respelt)})

    def settle(self):
        settle(self.post, self.act.track.to)

    def shift(self):
        take_over(self.post, "Vardenis")

    def wait(self):
        """The clock is the search's."""
