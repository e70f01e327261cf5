"""Two real posts at the ends of the model's line, and the telephone between them.

The officers are honest: they register only what they were told, record only what they saw, and
give no reason to override a guard. They are also careless, and leave all checking to the desk.
A step that succeeds puts what naturally follows it on the agenda.
"""

import pickle
import shutil
from collections import Counter
from dataclasses import dataclass, replace

from budetojas.basics.errors import BadInput, Refused
from budetojas.post.authorities.issuing import draft, issue
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.recording.amendments import cancel, give_up, strike
from budetojas.post.recording.movements import movement, neighbour_report
from budetojas.post.recording.shifts import take_over
from budetojas.post.recording.telephonograms import PhoneCall, compose, register
from tests.officer import OFFICER, Clock, Officer
from tests.traffic.line_model import EAST, OTHER, WEST, Line, Path, Permit

BOOK = """
name = "{name}"
genitive = "{genitive}"
tracks = [{{ name = "2" }}]

[[sections]]
to = "{to}"
genitive = "{to_genitive}"
line = "{line}"
block = "{block}"
leaving = "{leaving}"
running_time = 10
key_token = false
"""
GENITIVE = {WEST: "Vakarų", EAST: "Rytų"}
BANKERS = {"banker-through": "through", "banker-returning": "returning"}
REPORTS = ("departed", "arrived", "returned")


def set_up(folder, line, block):
    """Makes the two homes that every example copies."""
    for name, leaving in ((WEST, "even"), (EAST, "odd")):
        book = BOOK.format(
            name=name,
            genitive=GENITIVE[name],
            to=OTHER[name],
            to_genitive=GENITIVE[OTHER[name]],
            line=line,
            block=block,
            leaving=leaving,
        )
        with Post.set_up(Home(folder / name), book, Clock()) as post:
            take_over(post, OFFICER)
            if block != "telephone":
                Officer(post).working(OTHER[name], "telephone")


@dataclass(eq=False)
class Message:
    """A telephonogram in its sender's journal and, once it has got through, in the other."""

    kind: str
    path: Path
    run: str
    sender: str
    entry: object
    copy: int | None = None
    spent: bool = False  # a request or consent whose train has left

    def __repr__(self):
        return f"<{self.kind} {self.path.train}, entry {self.entry.id} of {self.sender}>"


def known(post):
    """A post's state, with every main track in it whether it was looked at or not."""
    scene = post.scene()
    list(scene.roads())
    return scene.state


class TwoPosts:
    def __init__(self, template, folder):
        shutil.copytree(template, folder, dirs_exist_ok=True)
        self.clock = Clock()
        self.posts = {name: Post(Home(folder / name), self.clock) for name in OTHER}
        section = self.section(WEST)
        self.has_block = section.block != "telephone"
        self.line = Line(double=section.line == "double")
        self.on_block = set()
        self.messages = []
        self.unreported = []
        self.holds = []  # (path, entry): what has held the section at the far post
        self.muddled = set()  # trains with a voided report
        self.agenda = []
        self.done = Counter()
        self.story = []

    def close(self):
        for post in self.posts.values():
            post.close()

    def section(self, station):
        return self.posts[station].book.sections[0]

    def attempt(self, station, what, deed, *arguments, **more):
        """What the deed gives or, after checking that a refusal changed nothing, None."""
        post = self.posts[station]
        self.clock.advance(minutes=1)
        head, state = post.journal.head(), pickle.dumps(known(post))
        try:
            result = deed(post, *arguments, **more)
        except (Refused, BadInput) as refusal:
            assert post.journal.head() == head, "a refusal changed the journal"
            assert known(post) == pickle.loads(state), "a refusal changed the state"
            self.story.append(f"{station} may not {what}: {refusal}")
            self.done["refusals"] += 1
            return None
        self.story.append(f"{station}: {what}")
        self.done["entries"] += 1
        return result

    def then(self, step, *arguments):
        self.agenda.append((step, *arguments))

    def restart(self, station):
        old = self.posts[station]
        before = known(old)
        old.close()
        self.posts[station] = Post(old.home, self.clock)
        assert known(self.posts[station]) == before, "a restart changed the state"
        self.done["restarts"] += 1

    def change_working(self, station, working):
        """Each post records the dispatcher's order in its own time."""
        if self.attempt(station, f"go over to {working} working", _record_working, working):
            (self.on_block.add if working == "normal" else self.on_block.discard)(station)
            self.done[f"{working} working"] += 1

    # The telephone

    def send(self, kind, path, run="through"):
        sender = OTHER[path.origin] if kind in ("consent", "arrived") else path.origin
        call = PhoneCall(kind, path.train, self.section(sender), wrong_track=path.wrong_track)
        if kind == "ask":
            wording = "ask-returning" if run == "returning" else "ask"
            call = replace(call, message=wording, banker=BANKERS.get(run))
        entry = self.attempt(sender, f"send {kind} {path} {run}", self._register, call, path)
        if entry is None:
            return
        if kind in REPORTS:
            assert (kind, path) in self.unreported, f"a false report was sent: {kind} {path}"
            self.unreported.remove((kind, path))
        self.messages.append(Message(kind, path, run, sender, entry))
        self.then(self.deliver, self.messages[-1])

    def deliver(self, message):
        if message.copy or message not in self.messages:
            return
        receiver, path, gram = OTHER[message.sender], message.path, message.entry.event
        call = PhoneCall(
            gram.message,
            gram.train,
            self.section(receiver),
            received=gram.number,
            wrong_track=path.wrong_track,
            banker=gram.banker,
        )
        if copy := self.attempt(receiver, f"register {message}", self._register, call, path):
            message.copy = copy.id
            if message.kind == "ask":
                self.then(self.send, "consent", path, message.run)
            elif message.kind == "consent":
                self.then(self.permit, path, message.run)

    def _register(self, post, call, path):
        if self.line.double:
            self._check_track(compose(post, call, self.clock()).way, path)
        entry = register(post, call).entry
        if entry.event.step in ("consent", "departed") and post.book.name != path.origin:
            self.holds.append((path, entry.id))
        return entry

    def _check_track(self, way, path):
        """The desk shows the main track that it infers, and nobody enters a wrong one."""
        if way.road != self.line.track(path):
            raise BadInput("the desk takes it for the other track")

    def void_copy(self, message):
        receiver = OTHER[message.sender]
        if message.copy and self.attempt(
            receiver, f"void its copy of {message}", strike, message.copy, "klaida"
        ):
            message.copy = None
            if message.kind in REPORTS:
                self.muddled.add(message.path.train)

    def void(self, message, *, agreed):
        """The neighbour agrees only once its own desk has let it void its copy."""
        if agreed:
            self.void_copy(message)
            if message.copy:
                return
        what = f"void {message}, {agreed=}"
        if self.attempt(message.sender, what, strike, message.entry.id, "klaida", agreed=agreed):
            self.messages.remove(message)
            self.done["voided"] += 1
            if message.kind in REPORTS:
                self.muddled.add(message.path.train)
                self._owe(message.kind, message.path)

    def void_the_muddle(self):
        """Voiding a report brings back what it had ended, so that is voided too."""
        for path, entry in self.holds:
            if path.train in self.muddled:
                what = f"void entry {entry} about {path}"
                self.attempt(OTHER[path.origin], what, strike, entry, "klaida", agreed=True)
        self.holds = [hold for hold in self.holds if hold[0].train not in self.muddled]
        self.messages = [m for m in self.messages if m.copy and m.path.train not in self.muddled]
        self.muddled.clear()

    def _owe(self, kind, path):
        self.unreported.append((kind, path))
        self.then(self.send, kind, path)

    # Paper

    def permit(self, path, run):
        if not self.line.is_waiting(path):
            return
        if issued := self.attempt(path.origin, f"permit {path} {run}", _issue_e13, path, run):
            consents = [m for m in self.messages if m.kind == "consent" and m.copy]
            has_consent = any(consent.path == path for consent in consents)
            assert has_consent or not self.line.needs_consent(path), "a permit with no consent"
            self.line.permits.append(Permit(path, run, issued.entries[0].id))
            self.done["permits"] += 1
            self.done["wrong-track permits"] += path.wrong_track
            self.then(self.depart, path)

    def cancel(self, permit, *, given_up):
        origin, what = permit.path.origin, f"cancel {permit}, {given_up=}"
        if self.attempt(origin, what, cancel, permit.entry, "atšaukta", given_up=given_up):
            permit.cancelled = True
            self.done["cancelled and given up" if given_up else "cancelled and kept"] += 1
            if given_up:
                self.line.permits.remove(permit)

    def take_back(self, permit):
        if self.attempt(permit.path.origin, f"take back {permit}", give_up, permit.entry):
            self.line.permits.remove(permit)

    # Trains

    def depart(self, path):
        """Any train leaves that the desk lets go, unless the block holds its signal at stop."""
        by_signal = path.origin in self.on_block
        if not self.line.is_waiting(path) or (by_signal and not self._block_clears(path)):
            return
        went = self.section(path.origin)
        if not self.attempt(path.origin, f"record {path} leaving", self._move, path, went=went):
            return
        assert by_signal or self.line.valid_permit(path), f"{path} left with no authority"
        for message in self.messages:
            message.spent |= message.path == path and bool(message.copy)
        self._owe("departed", path)
        for vehicle in self.line.depart(path):
            self.then(self.come_in, vehicle)
        if by_signal:
            Officer(self.posts[OTHER[path.origin]]).hear("left", path.train, path.origin)
            self.done["departures by signal"] += 1

    def _block_clears(self, path):
        """The block sees trains but not paper. The far officer agrees if the far desk does."""
        far = self.posts[OTHER[path.origin]]
        report = neighbour_report(far, "left", path.train, far.book.sections[0])
        is_free = self.line.is_empty(self.line.track(path)) and not far.review(report).objections
        return len(self.on_block) == 2 and is_free

    def come_in(self, vehicle):
        """Until the desk takes its arrival, it stands at the entry signal."""
        if vehicle not in self.line.vehicles:
            return
        station, path = vehicle.bound_for, vehicle.path
        came = self.section(station)
        if self.attempt(station, f"record {vehicle} in", self._move, path, came=came):
            self.line.come_in(vehicle)
            self._owe("returned" if vehicle.comes_back else "arrived", path)
            back = "bankers back" if vehicle.is_banker else "trains back"
            self.done[back if vehicle.comes_back else "arrivals"] += 1

    def _move(self, post, path, **course):
        track = post.book.track("2")
        event = movement(post, path.train, track, wrong_track=path.wrong_track, **course)
        self._check_track(event.came or event.went, path)
        return post.record(event)


def _record_working(post, working):
    return Officer(post).working(post.book.sections[0].to, working)


def _issue_e13(post, path, run):
    """Every ground is ticked, including those that only the journal may establish."""
    request = Officer(post).request(
        path.train,
        OTHER[path.origin],
        fields={"km": "5"},
        run=run,
        wrong_track="yes" if path.wrong_track else "no",
    )
    request = replace(request, choice=("E-13",) * (2 if run == "banker-returning" else 1))
    grounds = {ground.id: "12" for ground in draft(post, request).missing}
    return issue(post, replace(request, grounds=grounds))
