"""What is open inside the station, by docs/station.md alone: faults, works, shoes, shunting, and
what a train has left behind. Like the rest of the judge, it knows nothing of the product."""

from typing import NamedTuple

from tests.search.acts import SENDING, Track
from tests.search.whereabouts import Whereabouts

ENDED_BY = {
    "fault": "mend",
    "works": "finish",
    "shoe": "unsecure",
    "shunting": "end-shunting",
    "parted": "complete",
}


class Record(NamedTuple):
    kind: str
    at: int
    entry: int
    track: Track | None = None
    platform: str = ""  # shunting may have several, parted by commas
    how: str = ""  # the device, the shoe's number, the shunting's end, or `in` or `out`
    train: str = ""
    moved: int = 0  # the time of the movement that was not complete
    run: int = 0  # and of the rest of the train, if that went into the section


class Move(NamedTuple):
    train: str
    track: Track
    platform: str
    how: str  # in, out or pass; none for one under a number that its train has given up
    at: int


def end_of(track):
    """Reading 84: where odd trains leave, even ones come in."""
    return "even" if track.odd else "odd"


class Records(Whereabouts):
    def __init__(self, station=""):
        super().__init__(station)
        self.records = ()
        self.moves = ()
        self.shunts_out = frozenset()  # trains that are beyond the station's limit, shunting
        self.declared = frozenset()  # trains whose particulars name explosives
        self.lettered = frozenset()  # and those whose letters do

    def after(self, step):
        world = super().after(step)
        if step.act.letters and step.act.verb in ("agree", "left", "receive"):
            world.lettered |= {step.act.train}
        return world

    # What is known

    def open(self, kind):
        return [record for record in self.records if record.kind == kind]

    def record(self, act):
        """The one that an act ends, which it names by its time."""
        return next((record for record in self.records if str(record.at) == act.how), None)

    def on(self, platform, *kinds):
        return [r for r in self.records if r.kind in kinds and platform in r.platform.split(",")]

    def is_faulty(self, device, track, platform=""):
        """An exit signal with no main track is that of either end."""
        faults = (record for record in self.open("fault") if record.how == device)
        if device != "exit":
            return any(fault.track == track for fault in faults)
        own = (fault for fault in faults if fault.platform == platform)
        return any(not fault.track or end_of(fault.track) == end_of(track) for fault in own)

    def platforms_of(self, train):
        return {platform for platform, name, _way in self.standing if name == train}

    def moves_of(self, train):
        return [move for move in self.moves if move.train == train]

    # What each entry tells

    def _open(self, step, kind, **more):
        act = step.act
        self.records += (
            Record(kind, step.at, step.entry, act.track, act.platform, act.how, act.train, **more),
        )

    def _close(self, step):
        ended = self.record(step.act)
        self.records = tuple(record for record in self.records if record is not ended)

    _mend = _finish = _end_shunting = _close

    def _fault(self, step):
        self._open(step, "fault")

    def _works(self, step):
        self._open(step, "works")

    def _shunting(self, step):
        self._open(step, "shunting")

    def _extend(self, step):
        """Works hold their track until the notice, whatever their end time."""

    def _attend(self, step):
        """A device is out of use while the maintainer works on it, too."""

    def _secure(self, step):
        self._unsecure(step)
        self._open(step, "shoe")

    def _unsecure(self, step):
        shoe = "shoe", step.act.platform, step.act.how
        self.records = tuple(r for r in self.records if (r.kind, r.platform, r.how) != shoe)

    def _incomplete(self, step):
        """Reading 88. The act names its movement by its time, whichever train that proves to be."""
        train, track, (way, moved) = step.act.train, step.act.track, step.act.how.split()
        train = next((move.train for move in self.moves if move.at == int(moved)), train)
        self._complete(step)
        rest = self.mover(train, track, True) if way == "out" else None
        parted = step._replace(act=step.act._replace(train=train, how=way, platform=""))
        self._open(parted, "parted", moved=int(moved), run=rest.at if rest else 0)
        for move in self.moves_of(train)[-1:]:
            left_behind = move.platform, f"({train})", None
            has_left = move.how in ("out", "pass") and move.at == int(moved)
            if has_left and left_behind not in self.standing:
                self.standing += (left_behind,)

    def _complete(self, step):
        moved = int(step.act.how.split()[1])
        self.records = tuple(record for record in self.records if record.moved != moved)

    def _report(self, step):
        self.untold = tuple(each for each in self.untold if each != step.act[1:3])

    def _start_off(self, step):
        paper = self.paper(step.act.train, *SENDING, "restart", cancelled=[False])
        self.papers = tuple(p._replace(started=True) if p is paper else p for p in self.papers)

    def _describe(self, step):
        """New particulars take the place of the old."""
        self.declared -= {step.act.train}
        self.declared |= {step.act.train} if step.act.how else set()

    def _arrive(self, step):
        act = step.act
        super()._arrive(step)
        self.shunts_out -= {act.train}
        self.lettered -= {act.train}
        self.moves += (Move(act.train, act.track, act.platform, "in", step.at),)

    def _depart(self, step):
        act = step.act
        if self.paper(act.train, "shunt", cancelled=[False]):
            self.shunts_out |= {act.train}
        super()._depart(step)
        self.declared -= {act.train}
        if act.verb == "pass":
            self.moves = (*self.moves[:-1], self.moves[-1]._replace(how="pass"))
        else:
            self.moves += (Move(act.train, act.track, act.platform, "out", step.at),)

    def _renumber(self, step):
        def name(train):
            return step.act.how if train == step.act.train else train

        super()._renumber(step)
        self.records = tuple(record._replace(train=name(record.train)) for record in self.records)
        before = tuple(move._replace(how="", at=0) for move in self.moves_of(step.act.train))
        self.moves = before + tuple(move._replace(train=name(move.train)) for move in self.moves)
        self.declared = frozenset(map(name, self.declared))
        self.lettered = frozenset(map(name, self.lettered))
