"""Keeps the outbox as the journal says that it should be."""

import json
from contextlib import suppress
from pathlib import Path

from pydantic import ValidationError

from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.basics.values import Value
from budetojas.basics.writing import write_whole
from budetojas.post.authorities import delivery
from budetojas.post.post import Post
from budetojas.post.recording.amendments import is_cancelled, papers_of_set
from budetojas.traffic.events import Authority, Entry

_STRIDE = 200  # entries, after which the mark moves on although nothing was sent


class _Mark(Value):
    """The outbox was right at this entry. Papers that a carrier has taken are not sent again."""

    entry: int
    hash: str


def is_electronic(entry: Entry) -> bool:
    paper = entry.event
    if not (isinstance(paper, Authority) and paper.blank):
        return False
    return paper.delivery == "electronic" and not paper.by_hand


def put_right(post: Post, entry: Entry) -> Path:
    """Writes a paper as it stands now. In a transaction, no cancellation can come in between."""
    from budetojas.paper.pdf.blank import blank_pdf

    assert isinstance(entry.event, Authority) and entry.event.blank
    pdf = blank_pdf([entry.event.blank], post.home.settings().paper)
    with post.writing():
        if is_cancelled(post, entry.id):
            delivery.withdraw(post, entry)
            return delivery.outbox_file(post, entry, "json")
        if _status(delivery.outbox_file(post, entry, "json")) == "cancelled":
            message = _(
                "The outbox shows it as cancelled, but a restore lost that. "
                "Cancel entry {entry} again.",
                entry=entry.id,
            )
            raise Fault(message)
        return delivery.send(post, entry, pdf)


def wrong_papers(post: Post, *, every: bool = False) -> list[Entry]:
    """Those since the mark or, with `every`, also each that is in the outbox or awaits receipt."""
    since = _marked(post)
    later = post.journal.of_kinds(("authority", "cancellation"), since) if since else []
    sets = {entry.refers or entry.id for entry in later if entry.refers or is_electronic(entry)}
    papers = {paper.id: paper for first in sets for paper in papers_of_set(post, first)}
    if every or not since:
        papers |= {p.id: p for first in post.state.undelivered for p in papers_of_set(post, first)}
        papers |= {paper.id: paper for paper, _paths in files_by_paper(post)}
    return [
        paper for paper in papers.values() if is_electronic(paper) and not _is_right(post, paper)
    ]


def reconcile(post: Post, *, every: bool = False) -> str:
    """Mends what is wrong. Returns what to tell the officer while any of it still is."""
    head, faults = post.journal.head(), []
    for paper in wrong_papers(post, every=every):
        try:
            put_right(post, paper)
        except Fault as fault:
            faults.append((paper, fault))
    since = _marked(post)
    is_due = not since or head[0] - since > _STRIDE or _was_used(post, since)
    if is_due and head[0] and not faults:
        with suppress(Fault):  # the same entries are only looked at again
            mark = _Mark(entry=head[0], hash=head[1])
            write_whole(_mark_file(post), mark.model_dump_json().encode(), sync=False)
    if not faults:
        return ""
    return f"{wrong_words(post, [paper for paper, _fault in faults])} {faults[0][1]}"


def wrong_words(post: Post, papers: list[Entry]) -> str:
    """A cancellation that the driver's system has not got is the graver, and comes first."""

    def names(cancelled: bool) -> str:
        own = (p.event for p in papers if is_cancelled(post, p.id) == cancelled)
        return ", ".join(f"{p.name} ({p.train})" for p in own if isinstance(p, Authority))

    said = []
    if stale := names(cancelled=True):
        said.append(
            _(
                "The outbox does not show {papers} as cancelled. Tell the driver by voice.",
                papers=stale,
            )
        )
    if unsent := names(cancelled=False):
        said.append(_("The outbox lacks {papers}.", papers=unsent))
    return " ".join(said)


def files_by_paper(post: Post) -> list[tuple[Entry, list[Path]]]:
    """The outbox's files that are this journal's. Any other is left alone."""
    found: dict[int, list[Path]] = {}
    with suppress(OSError):
        for path in post.home.outbox.glob("*-*-*"):
            if (id_ := path.name.partition("-")[0]).isascii() and id_.isdigit():
                found.setdefault(int(id_), []).append(path)
    entries = filter(is_electronic, filter(None, map(post.journal.get, found)))
    stems = ((entry, delivery.outbox_file(post, entry, "pdf").stem) for entry in entries)
    own = ((entry, [p for p in found[entry.id] if p.stem == stem]) for entry, stem in stems)
    return [(entry, paths) for entry, paths in own if paths]


def strangers(post: Post) -> list[str]:
    """The papers that stand as issued in the outbox, and whose entries a restore has lost."""
    own = {path for _paper, paths in files_by_paper(post) for path in paths}
    others = set(post.home.outbox.glob("*-*-*.json")) - own
    return sorted(path.stem for path in others if _status(path) == "issued")


def lost_cancellations(post: Post) -> list[int]:
    """The papers that it shows as cancelled, and that a restore has brought back to life."""
    live = (paper for paper, _paths in files_by_paper(post) if not is_cancelled(post, paper.id))
    return [p.id for p in live if _status(delivery.outbox_file(post, p, "json")) == "cancelled"]


def _status(path: Path) -> object:
    try:
        return json.loads(path.read_bytes())["status"]
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _was_used(post: Post, since: int) -> bool:
    return bool(
        post.journal.of_kinds(("authority",), since, '"electronic"')
        or post.journal.of_kinds(("cancellation",), since)
    )


def _is_right(post: Post, paper: Entry) -> bool:
    is_issued = not is_cancelled(post, paper.id)
    said = _status(delivery.outbox_file(post, paper, "json"))
    if said is None:
        return is_issued and (paper.refers or paper.id) not in post.state.undelivered
    pdf = delivery.outbox_file(post, paper, "pdf")
    if is_issued:
        return said == "issued" and _is_whole(pdf)
    return said == "cancelled" and not pdf.exists()


def _is_whole(pdf: Path) -> bool:
    try:
        return pdf.read_bytes().rstrip().endswith(b"%%EOF")
    except PermissionError:  # the carrier holds it
        return True
    except OSError:
        return False


def _mark_file(post: Post) -> Path:
    return post.home.path / "outbox-mark.json"


def _marked(post: Post) -> int:
    """0 if there is no mark, or it is another chain's."""
    with suppress(OSError, ValidationError):
        mark = _Mark.model_validate_json(_mark_file(post).read_bytes())
        if post.journal.hash_of(mark.entry) == mark.hash:
            return mark.entry
    return 0
