"""The lines that are searched: a station book, how things start, and what the officer may try."""

from dataclasses import dataclass
from functools import cached_property

from budetojas.station.book_files import book_text, read_book
from tests.search.acts import RUNNING_TIME, SENDING, Act, Track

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
tracks = [{ name = "1" }, { name = "2" }, { name = "3" }, { name = "4" }, { name = "5" }]
"""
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
    """`verbs` are tried for every train on every one of `tracks`, as `verb` or `verb:how`."""

    name: str
    tracks: tuple
    verbs: str
    depth: int
    start: tuple = ()
    station: str = ""
    platforms: tuple = ()  # by default each train has a station track of its own
    flaws: str = ""  # as `verb:flaw` or `verb:flaw:how`
    manned: bool = True

    @cached_property
    def book(self):
        if self.station:
            book = read_book(book_text(self.station))
            # The acts name kilometres of the made-up section, which no real one has.
            sections = [
                section.model_copy(update={"km": None, "km_rise": section.kilometres_rise})
                for section in book.sections
            ]
            return book.model_copy(update={"sections": tuple(sections)})
        text = STATION
        for track in {track.to: track for track in self.tracks}.values():
            text += SECTION.format(
                track=track,
                line="single" if track.usual == "both" else "double",
                leaving="odd" if track.odd else "even",
                minutes=RUNNING_TIME,
                token=str(track.block != "telephone").lower(),
            )
            text += 'block_post = { name = "Postas", genitive = "Posto" }\n' * track.post
        return read_book(text)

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
            verb, _colon, how = word.partition(":")
            yield from self._acts(world, verb, how, ours, theirs, in_play)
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
        if self.station:
            own = [each.name for each in self.book.tracks if each.gauge == track.gauge]
            return [name for name in own if name in self.platforms]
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
JIESIA = narrow("Kaunas", road="III EU", odd=False), Track("Rokai", "automatic", "IV", odd=False)

TRAINS = "permit depart reached left arrive receive push-back "
BANKERS = "permit:returning permit:banker "
ASKING = "consent agree returned "
ASKING_BACK = "consent:returning consent:banker agree:returning agree:banker returned:banker "
CLOSING = "impose:closed lift:closed "
CUTTING = "impose:cut lift:cut "
SWITCHING = "impose:telephone lift:telephone "
NOTICES = "permit:B notice:A notice:B notice:C invite wait "
CROSSING = "permit depart left arrive agree receive route "
EXCEPTIONS = "receive:divided-track receive:locomotive receive:works receive:route "

LINES = [
    Line("Automatic, single", AUTO, TRAINS + BANKERS + "restart restart:returning shunt", 3),
    Line("Automatic, double, and its wrong track", AUTO_2, TRAINS + "permit:banker shunt", 2),
    Line("Automatic, three trains following", AUTO, "permit depart reached push-back", 5),
    Line(
        "Automatic, coming back and going on",
        AUTO,
        "permit depart restart push-back receive arrive",
        4,
        (Act("depart", "1", AUTO[0], "", "1"),),
    ),
    Line("Semi-automatic, single", SEMI, TRAINS + BANKERS, 3),
    Line("Semi-automatic, other moves", SEMI, "depart left light route-signal special", 3),
    Line("Semi-automatic, double", SEMI_2, TRAINS + "permit:banker shunt receive:route", 2),
    Line("A block post", POST[:1], "permit depart reached post push-back permit:banker arrive", 4),
    Line("A block post, inwards", POST[1:], "left post arrive receive", 4),
    Line("Telephone, single", PHONE, TRAINS + ASKING + "tell", 4),
    Line(
        "Telephone, with bankers and returning trains",
        PHONE,
        "permit depart reached left arrive shunt trolley " + BANKERS + ASKING + ASKING_BACK,
        4,
        flaws="permit:further:returning arrive:early",
    ),
    Line(
        "Telephone, double, and its wrong track",
        SEMI_2,
        "permit depart reached left arrive consent agree",
        3,
        on(SEMI_2, "telephone"),
    ),
    Line(
        "Changes of working",
        AUTO,
        "permit depart reached left arrive consent agree " + SWITCHING + CLOSING + CUTTING,
        3,
    ),
    Line(
        "Changes on a telephone line",
        PHONE,
        "permit depart consent agree left " + CLOSING + CUTTING,
        4,
    ),
    Line(
        "A second closure",
        SEMI,
        "permit depart lift:closed",
        2,
        (*on(SEMI, "closed"), Act("lift", track=SEMI[0], how="closed"), *on(SEMI, "closed")),
        flaws="lift:spent-order:closed",
    ),
    Line(
        "An authority outlives its working",
        AUTO,
        "depart " + CLOSING + CUTTING,
        4,
        (Act("permit", "1", AUTO[0], "", "1"),),
    ),
    Line("A closure", SEMI, TRAINS + CLOSING + "errand help left:errand returned", 3),
    Line(
        "An errand to the far end",
        SEMI,
        "errand errand:through depart left:errand",
        3,
        on(SEMI, "closed"),
    ),
    Line("A closure of automatic block", AUTO, "depart left help errand arrive " + CLOSING, 4),
    Line(
        "Errands", SEMI, "errand errand:far help depart left:errand receive", 3, on(SEMI, "closed")
    ),
    Line(
        "Help for one of two trains",
        AUTO,
        "help errand push-back",
        2,
        (
            Act("depart", "1", AUTO[0], "", "1"),
            Act("depart", "3", AUTO[0], "", "3"),
            *on(AUTO, "closed"),
        ),
        flaws="help:unknown",
    ),
    Line(
        "Notices and other workings",
        EVEN,
        "errand notice:B notice:A " + CLOSING + CUTTING,
        3,
        (*on(EVEN, "cut"), Act("arrive", "2", EVEN[0], "", "2")),
    ),
    Line(
        "One track closed",
        AUTO_2,
        "permit depart left left:errand arrive errand receive",
        2,
        on(AUTO_2[1:], "closed"),
    ),
    Line(
        "No communications, odd",
        SEMI,
        "permit depart arrive receive " + NOTICES,
        4,
        on(SEMI, "cut"),
    ),
    Line(
        "No communications, even", EVEN, "permit depart left arrive " + NOTICES, 4, on(EVEN, "cut")
    ),
    Line(
        "Communications fail, single",
        SEMI,
        "permit depart left push-back receive notice:C invite impose:closed " + CUTTING,
        3,
    ),
    Line(
        "An overrun, and then communications fail",
        AUTO_2[:1],
        "permit depart reached impose:cut",
        4,
        (
            Act("depart", "1", AUTO_2[0], "", "1"),
            Act("wait"),
            Act("restart", "1", AUTO_2[0], "", "1"),
        ),
    ),
    Line(
        "Communications fail, double",
        AUTO_2,
        "permit depart left receive push-back wait impose:cut",
        2,
    ),
    Line(
        "A station track",
        TWO_SIDES,
        "receive arrive pass permit wagons:wagons wagons " + EXCEPTIONS,
        2,
        platforms=("1",),
    ),
    Line(
        "A divided station track",
        AUTO,
        "receive receive:divided-track arrive",
        3,
        (Act("arrive", "6", AUTO[0], "", "1"),),
        platforms=("1",),
    ),
    Line("Two sections", TWO_SIDES, "permit depart left arrive pass receive push-back", 2),
    Line(
        "Numbers changed and used again", SEMI + TWO_SIDES[1:], "permit depart renumber wait:day", 3
    ),
    Line(
        "The desk's own checks",
        AUTO_2[:1],
        "shift permit permit:dictated errand receive depart reached respell settle consent "
        + SWITCHING,
        3,
        flaws="impose:no-order:telephone impose:no-order:closed lift:early:telephone "
        "reached:early depart:early arrive:early",
        manned=False,
    ),
    Line(
        "The telephonograms' own checks",
        PHONE,
        "consent permit depart reached:numbered wait:day",
        8,
        flaws="consent:unasked consent:other-answer reached:other-word reached:same-number",
    ),
    Line(
        "Jiesia's gauge crossing",
        JIESIA,
        "permit depart left arrive receive route",
        3,
        (Act("agree", "2", JIESIA[0]),),
        station="jiesia",
        platforms=("III EU", "IV"),
    ),
    Line(
        "Jiesia's gauge crossing, outwards",
        JIESIA,
        "permit depart arrive receive route route:released",
        2,
        (Act("consent", "1", JIESIA[0]),),
        station="jiesia",
        platforms=("III EU", "IV"),
    ),
    Line(
        "Marijampolė's gauge crossing",
        (narrow("Šeštokai", road="I EU"), Track("Kalvarija", "semi-automatic")),
        CROSSING,
        2,
        station="marijampole",
        platforms=("IV EU", "II"),
    ),
    Line(
        "Šeštokai's gauge crossing",
        (
            narrow("Marijampolė", road="I EU", odd=False),
            Track("Kalvarija", "semi-automatic", odd=False),
        ),
        CROSSING,
        2,
        station="sestokai",
        platforms=("V EU", "2"),
    ),
    Line(
        "Kalvarija's gauge crossing",
        (
            narrow("Šeštokai", road="I EU", listening=True),
            Track("Marijampolė", "semi-automatic", odd=False),
        ),
        "permit depart heard left arrive receive",
        2,
        station="kalvarija",
        platforms=("I EU", "II"),
    ),
]
