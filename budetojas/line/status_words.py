"""The link's state in words: for the top bar, `line status`, `station` and `doctor`."""

from datetime import datetime

from budetojas.basics.clock import day_and_time
from budetojas.basics.errors import Problem
from budetojas.basics.language import N_, _
from budetojas.basics.spans import entry_span
from budetojas.line.logbook import Note
from budetojas.line.status import LinkStatus, Neighbour, seconds_since, status_of
from budetojas.post.doctor.finding import Finding
from budetojas.post.home import Home
from budetojas.post.post import Post

_FLAWS = {
    "unsigned": N_("it does not bear that station's signature"),
    "malformed": N_("it is malformed"),
    "oversize": N_("it is over the size limit"),
    "out-of-chain": N_("it is out of its chain"),
    "newer": N_("it is from a newer Budėtojas"),
}


def age(moment: datetime | None, now: datetime) -> str:
    seconds = seconds_since(moment, now)
    if seconds is None:
        return ""
    if seconds < 60:
        return f"{seconds} s"
    if seconds < 2 * 3600:
        return f"{seconds // 60} min"
    if seconds < 2 * 86400:
        return _("{hours} h", hours=seconds // 3600)
    return _("{days} d", days=seconds // 86400)


def brief_state(status: LinkStatus, now: datetime) -> str:
    """Whatever is wrong is in capitals, so that it shows without colour."""
    words = {"up": _("Line"), "diverged": _("NOT SENDING")}.get(status.state(now), _("NO LINE"))
    return f"{words} {age(status.standing.contact, now)}".strip()


def brief_silence(status: LinkStatus, now: datetime) -> tuple[str, str]:
    """The neighbour that is silent the longest, and the words that follow its name."""
    silent = [each for each in status.neighbours if each.is_silent(now)]
    if not silent or status.state(now) not in ("up", "diverged"):
        return "", ""
    longest = min(silent, key=lambda each: each.heard or now)
    words = (_("SILENT"), age(longest.heard, now), f"+{len(silent) - 1}" if silent[1:] else "")
    return longest.name, " ".join(filter(None, words))


def state_words(status: LinkStatus, now: datetime) -> str:
    contact, state = status.standing.contact, status.state(now)
    if state == "up":
        said = _("The link with the hub is up.")
    elif state == "diverged":
        said = _("The link with the hub only receives.")
    elif state == "idle":
        said = _("The link with the hub is idle: open the desk, or run `budetojas line sync`.")
    else:
        said = _("The link with the hub is down.")
    if contact is None:
        return f"{said} {_('There has been no exchange yet.')}"
    return f"{said} {_('Last exchange: {age} ago.', age=age(contact, now))}"


def neighbour_words(neighbour: Neighbour, now: datetime) -> str:
    if neighbour.presence == "not-covered":
        return _("the invitation does not cover it; work by telephone")
    if neighbour.heard and neighbour.is_silent(now):
        return _("SILENT for {age}; work by telephone", age=age(neighbour.heard, now))
    if neighbour.heard:
        return _("heard {age} ago", age=age(neighbour.heard, now))
    if neighbour.presence == "not-on-the-line":
        return _("not on the line; work by telephone")
    return _("not heard yet; work by telephone")


def note_words(note: Note) -> str:
    if note.kind == "restored":
        return _(
            "{station}'s journal was restored, and gave up {entries}.",
            station=note.station,
            entries=_entries(note),
        )
    if note.kind == "overlooked":
        return _(
            "The hub holds {entries} of this post, which its restoration never read. "
            "Check the sections. Before any new entry, `budetojas restore --set-aside` brings "
            "back what is missing.",
            entries=_entries(note),
        )
    if note.kind == "replaced":
        return _(
            "{station}'s journal is not the one that was read before, up to entry {last}.",
            station=note.station,
            last=note.last,
        )
    return _(
        "Message {position} from {station} was set aside: {flaw}.",
        position=note.position,
        station=note.station,
        flaw=_(_FLAWS.get(note.kind, _FLAWS["malformed"])),
    )


def _entries(note: Note) -> str:
    assert note.first is not None and note.last is not None
    return entry_span(note.first, note.last)


def what_to_do_about_notes() -> str:
    return _("Ask that station by telephone how the section stands.")


def status_lines(status: LinkStatus, now: datetime) -> list[str]:
    lines = [
        state_words(status, now),
        status.standing.fault,
        _("Hub: {address}", address=", ".join(status.addresses)),
        _("Entries not yet sent: {count}", count=status.unpublished),
        _("Neighbours (silence never means that the line is free):"),
        *(f"  {each.name}: {neighbour_words(each, now)}" for each in status.neighbours),
    ]
    if notes := status.unacknowledged:
        lines += [f"{day_and_time(note.at)}  {note_words(note)}" for note in notes]
        lines += [what_to_do_about_notes(), _("Then run `budetojas line status --acknowledge`.")]
    return list(filter(None, lines))


def link_finding(home: Home) -> Finding:
    """For `doctor`. A link that is down is no fault of the post, which works by telephone."""
    step = _("See `budetojas line status`.")
    try:
        with Post(home) as post:
            status, now = status_of(post), post.clock()
    except Problem as problem:
        return Finding("link", "fault", _("Not examined: {cause}", cause=problem), step)
    text, state = state_words(status, now), status.state(now)
    if state in ("refused", "diverged", "fault"):
        return Finding("link", "fault", text, status.standing.fault)
    if status.unacknowledged:
        return Finding("link", "fault", note_words(status.unacknowledged[-1]), step)
    return Finding("link", "ok", text) if state == "up" else Finding("link", "note", text, step)
