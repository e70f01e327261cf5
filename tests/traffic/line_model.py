"""The line between two stations as it really is: where the trains are, and who holds paper.

It imports nothing from the product, and knows no guard.
"""

from dataclasses import dataclass

WEST, EAST = "Vakarai", "Rytai"
OTHER = {WEST: EAST, EAST: WEST}
RUNS = ("through", "returning", "banker-returning", "banker-through")


@dataclass(frozen=True)
class Path:
    """A train, the station that it leaves, and the main track that it takes."""

    train: str
    origin: str
    wrong_track: bool = False

    def __repr__(self):
        return self.train + (" on the wrong track" if self.wrong_track else "")


@dataclass(eq=False)
class Permit:
    path: Path
    run: str
    entry: int
    used: bool = False
    cancelled: bool = False


@dataclass(frozen=True)
class Vehicle:
    """A train or its banker, out in the section."""

    path: Path
    comes_back: bool
    is_banker: bool = False

    @property
    def bound_for(self):
        return self.path.origin if self.comes_back else OTHER[self.path.origin]


class Line:
    def __init__(self, double):
        self.double = double
        self.waiting = {WEST: ["2002", "2004"], EAST: ["2001", "2003"]}  # TNN 15.4
        self.permits = []
        self.vehicles = []
        self._numbered = {WEST: 2004, EAST: 2003}

    def track(self, path):
        """Odd trains rightly take track I of a double line, and even trains track II."""
        return "II" if self.double and (path.origin == WEST) != path.wrong_track else "I"

    def needs_consent(self, path):
        """TNN 18.3.1: only the right track of a double line does without."""
        return path.wrong_track or not self.double

    def paths(self):
        """Every way in which a waiting train might leave."""
        return [
            Path(train, origin, wrong_track)
            for origin, trains in self.waiting.items()
            for train in trains
            for wrong_track in ((False, True) if self.double else (False,))
        ]

    def is_waiting(self, path):
        return path.train in self.waiting[path.origin]

    def is_empty(self, track):
        return all(self.track(vehicle.path) != track for vehicle in self.vehicles)

    def unused_permits(self):
        """A cancelled permit counts for as long as the driver has it."""
        return [permit for permit in self.permits if not permit.used]

    def valid_permit(self, path):
        valid = (p for p in self.unused_permits() if p.path == path and not p.cancelled)
        return next(valid, None)

    def depart(self, path):
        """Sends a train out, on its permit if it has one. Returns what has entered the section."""
        permit = self.valid_permit(path)
        run = permit.run if permit else "through"
        if permit:
            permit.used = True
        self.waiting[path.origin].remove(path.train)
        entered = [Vehicle(path, comes_back=run == "returning")]
        if run == "banker-returning":
            entered.append(Vehicle(path, comes_back=True, is_banker=True))
        self.vehicles += entered
        self._numbered[path.origin] += 2
        self.waiting[path.origin].append(str(self._numbered[path.origin]))
        return entered

    def come_in(self, vehicle):
        """A number serves one run. Unused paper stays dangerous if its train has come back."""
        self.vehicles.remove(vehicle)
        train = vehicle.path.train
        if not vehicle.comes_back:
            self.permits = [p for p in self.permits if p.path.train != train]
        elif not vehicle.is_banker:
            self.permits = [p for p in self.permits if not (p.path.train == train and p.used)]

    def holders(self):
        return {holder.path for holder in (*self.unused_permits(), *self.vehicles)}

    def rivals(self):
        """The ways in which a waiting train would meet one that holds its track."""
        held = {self.track(path) for path in self.holders()}
        return [p for p in self.paths() if self.track(p) in held and p not in self.holders()]

    def check(self):
        """TNN 18.3.1 and 18.3.2: by telephone or semi-automatic block, one train to a track."""
        for track in ("I", "II"):
            on_it = {path for path in self.holders() if self.track(path) == track}
            assert len({path.origin for path in on_it}) < 2, f"opposing trains on {track}: {on_it}"
            assert len(on_it) < 2, f"following trains on {track}: {on_it}"
