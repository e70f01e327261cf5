"""Shunting inside the station, from the officer's leave until its end."""

from collections.abc import Sequence

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import read_words
from budetojas.post.post import NO_REMARKS, Post, Recorded, Remarks
from budetojas.post.station.records import still_open
from budetojas.station.book import Book, Direction, Track
from budetojas.traffic.station_events import Shunting, ShuntingEnded


def read_tracks(book: Book, text: str) -> list[Track]:
    """Parted by commas, or by spaces where no track's name has one."""
    tracks: list[Track] = []
    for part in filter(str.strip, text.replace(";", ",").split(",")):
        is_one = (
            any(" " in track.name for track in book.tracks) and not part.replace(" ", "").isdigit()
        )
        tracks += map(book.track, [part] if is_one else part.split())
    return tracks


def shunting(tracks: Sequence[Track], by: str, end: Direction | None = None) -> Shunting:
    if not tracks:
        raise BadInput(_("Name the tracks that the shunting uses, like 2,3."))
    names = tuple(dict.fromkeys(track.name for track in tracks))
    return Shunting(tracks=names, end=end, by=read_words(by))


def end(post: Post, entry: int | None = None, remarks: Remarks = NO_REMARKS) -> Recorded:
    """With no `entry`, of the only one that is under way."""
    with post.writing():
        going = post.state.shunting
        lacking = _("Entry {entry} is no shunting under way.", entry=entry)
        if entry is None:
            lacking = _("Name the shunting's entry.") if going else _("No shunting is under way.")
            entry = next(iter(going)) if len(going) == 1 else 0
        shunt = still_open(going, entry, remarks, lacking)
        return post.record(ShuntingEnded(entry=entry, shunting=shunt.shunting), remarks)
