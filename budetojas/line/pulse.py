"""What a post says of itself every few seconds: that it is there, and how its station stands."""

from pydantic import AwareDatetime

from budetojas.basics.values import Value
from budetojas.post.post import Post


class Pulse(Value):
    station: str
    at: AwareDatetime  # by its own clock, its journal then ended at `head`
    head: tuple[int, str]


def pulse_of(post: Post) -> Pulse:
    return Pulse(station=post.book.name, at=post.clock(), head=post.journal.head())
