"""A line to search: a station book, how things start, and what the officer may try."""

from dataclasses import dataclass
from functools import cached_property

from budetojas.station.book_files import book_text, read_book
from tests.search.acts import RUNNING_TIME, SENDING, Act, Track
from tests.search.station import acts as inside

SECTION = """
[[sections]]
to = "{track.to}"
genitive = "{track.to}"
line = "{line}"
block = "{track.block}"
leaving = "{leaving}"
running_time = {minutes}
key_token = {token}
km = [0, 20]
"""
STATION = """
name = "Cia"
genitive = "Cia"
"""
TRACKS = 'tracks = [{ name = "1" }, { name = "2" }, { name = "3" }, { name = "4" }, { name = "5" }]'
SHIPPED = ("jiesia", "marijampole", "sestokai", "kalvarija")
OURS, THEIRS = ("1", "3", "5"), ("2", "4")
OUTWARD = (
    *SENDING,
    "consent",
    "depart",
    "reached",
    "restart",
    "push-back",
    "route-signal",
    "light",
)


@dataclass(frozen=True)
class Line:
    """`verbs` are tried for every train on every one of `tracks`, as `verb` or `verb:how`.

    With `/SV` after one, the train's number is typed with those letters.
    """

    name: str
    tracks: tuple
    verbs: str
    depth: int
    start: tuple = ()
    station: str = ""
    platforms: tuple = ()  # by default each train has a station track of its own
    flaws: str = ""  # as `verb:flaw` or `verb:flaw:how`
    manned: bool = True
    more_tracks: tuple = ()  # of the book, on which nothing is tried
    opening: str = TRACKS  # the book's keys before its sections
    ending: str = ""  # and after them
    lettered: bool = False  # each entry types a number with other letters than the one before
    spared: int = 0  # so many of the deepest steps are left out of the tests

    @cached_property
    def book(self):
        if self.station in SHIPPED:
            book = read_book(f"{book_text(self.station)}\n{self.ending}")
            # The acts name kilometres of the made-up section, which no real one has.
            sections = [
                section.model_copy(update={"km": None, "km_rise": section.kilometres_rise})
                for section in book.sections
            ]
            return book.model_copy(update={"sections": tuple(sections)})
        text = STATION + self.opening
        for track in {track.to: track for track in self.tracks + self.more_tracks}.values():
            text += SECTION.format(
                track=track,
                line="single" if track.usual == "both" else "double",
                leaving="odd" if track.odd else "even",
                minutes=RUNNING_TIME,
                token=str(track.block != "telephone").lower(),
            )
            text += 'block_post = { name = "Postas", genitive = "Posto" }\n' * track.post
        return read_book(text + self.ending)

    @cached_property
    def places(self):
        """The station tracks that are tried. A shipped book gives one of each gauge."""
        if self.platforms or self.station not in SHIPPED:
            return self.platforms
        usable = (t for t in self.book.tracks if t.exit_signal or t.gauge == 1435)
        first = {t.gauge: t.name for t in reversed([t for t in usable if not t.siding])}
        return tuple(first[gauge] for gauge in sorted(first))

    def acts(self, world):
        """All that may be tried. Of the trains not yet in play, one stands for all."""
        in_play = {mover.train for mover in world.movers} | {p.act.train for p in world.papers}
        in_play |= {name.rstrip("*") for _platform, name, _way in world.standing}
        in_play |= {act.train for act, _at in world.routes}
        ours, theirs = (
            [t for t in pool if t in in_play] + [t for t in pool if t not in in_play][:1]
            for pool in (OURS, THEIRS)
        )
        for word in self.verbs.split():
            word, _slash, letters = word.partition("/")
            verb, _colon, how = word.partition(":")
            for act in self._acts(world, verb, how, ours, theirs, in_play):
                yield act._replace(letters=letters)
        for word in self.flaws.split():
            verb, flaw, how = [*word.split(":"), ""][:3]
            for act in self._acts(world, verb, how, ours, theirs, in_play):
                if _is_flawed(world, act, flaw):
                    yield act._replace(flaw=flaw)
        for paper in world.papers:
            act = paper.act
            yield Act("give-up" if paper.cancelled else "cancel", act.train, act.track, act.verb)
            if paper.unconfirmed:
                yield Act("receipt", act.train, act.track, act.verb)

    def _acts(self, world, verb, how, ours, theirs, in_play):
        if verb in inside.VERBS:
            return inside.acts(self, world, verb, how)
        if verb == "describe":
            return [Act(verb, train, how=how) for train in theirs]
        if verb in ("wait", "shift", "respell", "settle"):
            is_due = {"shift": not world.manned, "settle": world.in_doubt}.get(verb, True)
            is_due &= not (verb == "respell" and world.respelt)
            return [Act(verb, track=self.tracks[0], how=how)] * is_due
        if verb == "wagons":
            return [Act(verb, how=how, platform=platform) for platform in self.platforms]
        if verb in ("impose", "lift"):
            due = (t for t in self.tracks if ((t, how) in world.limits) == (verb == "lift"))
            return [Act(verb, track=track, how=how) for track in due]
        if verb == "invite" or (verb, how) == ("notice", "C"):
            return [Act(verb, track=track, how=how) for track in self.tracks]
        if verb == "renumber":
            return [
                Act(verb, old, self.tracks[0], new)
                for old in ours
                for new in [*ours, "7"]
                if old != new
            ]
        trains = ours if verb in OUTWARD else theirs
        if verb in ("arrive", "receive"):
            trains = theirs + [train for train in ours if train in in_play]
        if verb == "post":
            trains = ours + theirs
        if verb == "restart":
            trains = [train for train in ours if world.runs(train)]
        if verb == "route":
            trains = ours[:1]
        if verb == "light":
            trains = ["99"]
        acts = []
        for train in trains:
            for track in self._tracks(world, verb, train):
                hows = [how]
                if verb == "help":
                    hows = [m.train for m in world.movers if m.role == "run" and m.train != train]
                elif verb == "returned" and world.mover(train, track, False, "banker"):
                    hows = ["banker"]  # the desk takes it for the banker's
                elif verb == "left" and (consent := world.mover(train, track, False, "consent")):
                    hows = ["banker" if consent.back == "banker" else how]  # as it was asked for
                elif (how == "numbered" and train in world.numbered) or (
                    verb == "heard" and not track.listening
                ):
                    hows = []
                elif verb == "pass":
                    hows = [t for t in self.tracks if t.to != track.to and t.gauge == track.gauge]
                acts += [
                    Act(verb, train, track, h, p)
                    for h in hows
                    for p in self._platforms(train, track)
                ]
        return acts

    def _tracks(self, world, verb, train):
        """Without its word for the wrong track, the desk takes the one that a train is known on."""
        known = {m.track for m in world.movers if m.train == train}
        known |= {p.act.track for p in world.papers if p.act.train == train}
        if verb not in (*SENDING, "consent", "agree", "depart") and world.runs(train):
            known = {run.track for run in world.runs(train)}
        sections = {track[::4] for track in known}
        wrong = {
            "in": verb in (*SENDING, "consent", "depart"),
            "out": verb == "agree" and not known,
        }
        return [
            t for t in self.tracks if t in known or t[::4] not in sections or wrong.get(t.usual)
        ]

    def platform_for(self, train, track):
        return self._platforms(train, track)[0]

    def _platforms(self, train, track):
        if self.station in SHIPPED:
            own = [each.name for each in self.book.tracks if each.gauge == track.gauge]
            return [name for name in own if name in self.places]
        return self.platforms or [train if len(train) == 1 else "5"]


def _is_flawed(world, act, flaw):
    """Whether the flaw would make the act wrong here."""
    if flaw == "further":
        consent = world.mover(act.train, act.track, True, "consent")
        return consent and consent.back == "train"
    if flaw == "early" and act.verb == "depart":
        return world.paper(act.train, *SENDING, cancelled=[False])
    if flaw == "early" and act.verb == "arrive":
        consent = world.mover(act.train, act.track, False, "consent")
        return consent or world.paper(act.train, "receive", cancelled=[False])
    if flaw == "other-word":
        return world.working(act.track) == "telephone"
    if flaw == "same-number":
        return act.train in world.numbered
    return True


def single(block, **more):
    return (Track("Ten", block, **more),)


def double(block, **more):
    return Track("Ten", block, "I", "out", **more), Track("Ten", block, "II", "in", **more)


def narrow(to, **more):
    return Track(to, "telephone", gauge=1435, **more)


def on(tracks, how):
    return tuple(Act("impose", track=track, how=how) for track in tracks)


AUTO, SEMI, PHONE = single("automatic"), single("semi-automatic"), single("telephone")
AUTO_2, SEMI_2 = double("automatic"), double("semi-automatic")
POST = double("semi-automatic", post=True)
EVEN = single("semi-automatic", odd=False)
TWO_SIDES = (*AUTO, Track("Kitur", "automatic", odd=False))
