"""Entries that any state of the line allows, with a blank's number and without; and a forgery."""

from contextlib import closing

from budetojas.journal.store import Journal
from budetojas.post.authorities.slips_and_notices import SlipOrNotice, send
from budetojas.post.recording.working import dispatcher_order


def slip(post, **more):
    return send(post, SlipOrNotice(post.book.section("Eglynė"), "2342", **more)).entries[0]


def order(post):
    return post.record(dispatcher_order("7", "x", 1520)).entry


def rewrite(home, altered=None, kept=None):
    """Changes an entry or cuts the tail off, with a new chain, and leaves no trace in the home."""
    with closing(Journal(home.journal)) as journal:
        entries = journal.after(0)[:kept]
    for pattern in ("journal.sqlite*", "cache*", "high-water.*"):
        for path in home.path.glob(pattern):
            path.unlink()
    with closing(Journal(home.journal, create=True)) as journal:
        for entry in entries:
            journal.append(entry.model_copy(update={"note": "x"} if entry.id == altered else {}))
