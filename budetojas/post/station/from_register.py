"""Sets up a post at any station of the infrastructure register."""

from pathlib import Path

from budetojas.basics.clock import Clock, day_of, system_clock
from budetojas.exchange.rinf.book import draft_book
from budetojas.exchange.rinf.file import read_register
from budetojas.post.home import Home
from budetojas.post.post import Post


def set_up_from_register(
    home: Home, station: str, path: Path, clock: Clock = system_clock
) -> tuple[Post, list[str]]:
    """The open post, and what its officer should know of how the register was read."""
    text, notes = draft_book(read_register(path, day_of(clock())), station)
    return Post.set_up(home, text, clock), notes
