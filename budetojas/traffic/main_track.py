"""A main track, as entries name it. It is part of the stored format: see `events.py`."""

from budetojas.basics.values import Value
from budetojas.station.book import Gauge, Section


class MainTrack(Value):
    """One main track of one section."""

    neighbour: str
    gauge: Gauge = 1520
    road: str
    genitive: str

    def __str__(self) -> str:
        return self.neighbour if self.gauge == 1520 else f"{self.neighbour} {self.gauge}"

    def __eq__(self, other: object) -> bool:
        """It stays the same track when the station book mends the genitive."""
        return isinstance(other, MainTrack) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    @classmethod
    def of(cls, section: Section, road: str) -> "MainTrack":
        return cls(neighbour=section.to, gauge=section.gauge, road=road, genitive=section.genitive)

    @property
    def key(self) -> str:
        return f"{self.neighbour}/{self.gauge}/{self.road}"

    def shares_section(self, other: "MainTrack") -> bool:
        return (self.neighbour, self.gauge) == (other.neighbour, other.gauge)
