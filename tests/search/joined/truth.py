"""Two stations on one single line, as they really stand. It knows nothing of the product."""

from typing import NamedTuple

HOME = {"2": 0, "4": 0, "1": 1}
"""Each train, and the end that it starts from."""

MISHEARD = {"2": "4", "4": "2", "1": "3"}
PERMITS = ("consent", "arrived")


class Said(NamedTuple):
    """One thing that an officer has said aloud, and entered."""

    by: int
    what: str  # ask, consent, departed, arrived, closed or open
    train: str
    entry: int
    number: int = 0
    fate: str = ""  # at the other end: typed, accepted, declined or misheard


class Truth(NamedTuple):
    places: tuple = tuple((train, "home") for train in HOME)  # or permitted, running, there
    said: tuple = ()
    read: tuple = (0, 0)  # how much of the other's journal each end has
    slip: str = ""
    wrong_entry: tuple = ()  # the end that misheard, and its entry
    was_dangerous: bool = False  # under block, an officer may wrongly vouch for the section

    def place(self, train):
        return dict(self.places)[train]

    def put(self, train, place):
        moved = self._replace(places=tuple((dict(self.places) | {train: place}).items()))
        return moved._replace(was_dangerous=self.was_dangerous or moved.is_dangerous())

    def say(self, *said):
        return self._replace(said=(*self.said, Said(*said)))

    def settle(self, said, fate):
        now = tuple(each._replace(fate=fate) if each == said else each for each in self.said)
        return self._replace(said=now)

    def has_said(self, what, train=""):
        return any((each.what, each.train) == (what, train) for each in self.said)

    def to(self, end):
        return [said for said in self.said if said.by != end]

    def is_stale(self, said):
        """Nobody would enter it any more."""
        later = self.said[self.said.index(said) + 1 :]
        if said.what in ("closed", "open"):
            unknown = any(e.what == "closed" and e.fate in ("", "declined") for e in self.said)
            return unknown and self.has_said("open")
        if said.what == "departed":
            return self.place(said.train) == "there"
        if said.what == "arrived":
            return False
        own = (each for each in later if each.by == said.by)
        is_replaced = any(each.what in ("closed", "ask" * (said.what == "ask")) for each in own)
        return is_replaced or any(each.train == said.train for each in later)

    def restricts(self, end):
        """Word of a departure or a closure has reached this end, and has not been declined."""
        for said in self.to(end):
            stands = (
                self.place(said.train) == "running" if said.train else not self.has_said("open")
            )
            is_known = said.entry <= self.read[end] and said.fate != "declined"
            if said.what in ("departed", "closed") and stands and is_known:
                return True
        return False

    def is_dangerous(self):
        """One train at a time, on telephone working and semi-automatic block (TNN 18.3.2)."""
        return sum(place in ("permitted", "running") for _train, place in self.places) > 1
