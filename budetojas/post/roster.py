"""Keeps the roster of officers. Anyone may change it, so no change goes unrecorded: each is
listed in the next handover, and one that does away with a PIN unasked marks a take-over."""

from contextlib import suppress

from budetojas.basics.clock import day_and_time
from budetojas.basics.errors import BadInput, Fault
from budetojas.basics.language import N_, _
from budetojas.basics.user_input import fold, read_words, shown
from budetojas.basics.writing import rename
from budetojas.paper.pdf.fonts import check_printable
from budetojas.post import roster_file
from budetojas.post.post import Post
from budetojas.post.roster_file import (
    EMPTY,
    Change,
    ChangeKind,
    Member,
    PinHash,
    Roster,
    UnreadRoster,
)
from budetojas.traffic.events import Shift

PIN = "PIN"
"""Stored: what an irregular take-over is against, and how a handover's line on the PIN starts."""

_CHANGES: dict[ChangeKind, str] = {
    "added": N_("{name} was added, with no PIN"),
    "added-with-pin": N_("{name} was added, with a PIN"),
    "removed": N_("{name} was removed"),
    "pin-set": N_("{name} has a new PIN"),
    "pin-removed": N_("{name} no longer has a PIN"),
    "reset": N_("it could not be read, and was started anew"),
}


def roster_of(post: Post) -> Roster:
    """Raises `UnreadRoster`, also if the file is gone while the journal shows PINs in use."""
    if (roster := roster_file.load(post.home)) is not None:
        return roster
    last = post.journal.last_of_kind("shift")
    if last and isinstance(last.event, Shift):
        told = any(line.startswith(f"{PIN}: ") for line in last.event.accepted)
        if told or PIN in last.against:
            raise UnreadRoster(post.home, _("it is gone, although PINs were in use"))
    return EMPTY


def read_new_name(post: Post, text: str) -> str:
    name = read_words(text)
    check_printable([name])
    if not fold(name):
        raise BadInput(_("A name needs letters. Type it as it goes on the blanks."))
    if twin := roster_of(post).find(name):
        raise BadInput(
            _("{name} is on the roster already. Change that PIN, or add another.", name=twin.name)
        )
    return name


def member_of(post: Post, name: str) -> Member:
    if member := roster_of(post).find(name):
        return member
    raise BadInput(_("“{name}” is not on the roster. See `roster list`.", name=shown(name)))


def add(post: Post, name: str, pin: str = "") -> Change:
    with post.writing():
        member = Member(name=read_new_name(post, name), pin=PinHash.of(pin) if pin else None)
        return _change(post, "added-with-pin" if pin else "added", member.name, member)


def set_pin(post: Post, name: str, new: str, old: str = "", *, forgotten: bool = False) -> Change:
    """An empty `new` leaves the officer with no PIN."""
    with post.writing():
        member = member_of(post, name)
        if not (new or member.pin):
            raise BadInput(_("{name} has no PIN to remove. Give a new one.", name=member.name))
        changed = Member(name=member.name, pin=PinHash.of(new) if new else None)
        forced = is_forced(member, old, forgotten=forgotten)
        return _change(post, "pin-set" if new else "pin-removed", member.name, changed, forced)


def remove(post: Post, name: str, pin: str = "", *, forgotten: bool = False) -> Change:
    with post.writing():
        member = member_of(post, name)
        forced = is_forced(member, pin, forgotten=forgotten)
        return _change(post, "removed", member.name, None, forced)


def reset(post: Post) -> Change:
    """Only a roster that cannot be read, or this would be a way round every PIN."""
    with post.writing():
        try:
            roster_of(post)
        except UnreadRoster:
            now, path = post.clock(), post.home.roster
            if path.exists():
                rename(path, path.with_name(f"roster.faulty-{now:%Y-%m-%dT%H%M%SZ}.json"))
            change = Change(kind="reset", name="", at=now, on_duty=post.state.officer)
            roster_file.save(post.home, Roster(officers=(), untold=(change,)))
            return change
    raise BadInput(_("The roster is sound. Remove its officers one by one."))


def is_forced(member: Member, pin: str, *, forgotten: bool) -> bool:
    """Whether a change goes ahead without the officer's PIN, which it does only when told to."""
    if member.pin is None or member.pin.fits(pin):
        return False
    if not forgotten:
        raise BadInput(
            _(
                "This needs the present PIN of {name}. Give it, or go on with --forgotten, "
                "which makes that officer's next take-over irregular.",
                name=member.name,
            )
        )
    return True


def _change(
    post: Post, kind: ChangeKind, name: str, member: Member | None, forced: bool = False
) -> Change:
    roster = roster_of(post)
    change = Change(
        kind=kind, name=name, at=post.clock(), on_duty=post.state.officer, forced=forced
    )
    officers = [each for each in roster.officers if each.name != name] + (
        [member] if member else []
    )
    changed = Roster(
        officers=tuple(sorted(officers, key=lambda each: fold(each.name))),
        untold=(*roster.untold, change),
        doubted=tuple(sorted({*roster.doubted, *([fold(name)] if forced else [])})),
    )
    roster_file.save(post.home, changed)
    return change


def note_told(post: Post, told: tuple[Change, ...], cleared: str) -> None:
    """After a take-over is committed. If this fails, the next one only tells the same again."""
    with suppress(Fault), post.writing():
        roster = roster_of(post)
        untold = roster.untold[len(told) :] if roster.untold[: len(told)] == told else roster.untold
        still = {fold(change.name) for change in untold if change.forced}
        doubted = tuple(name for name in roster.doubted if name != fold(cleared) or name in still)
        roster_file.save(
            post.home, Roster(officers=roster.officers, untold=untold, doubted=doubted)
        )


def change_words(change: Change) -> str:
    said = _("Roster: {what}", what=_(_CHANGES[change.kind], name=change.name))
    return said + (_("; the old PIN was NOT given") if change.forced else "")


def untold_lines(roster: Roster) -> list[str]:
    return [
        _(
            "{change} ({time}, on duty: {officer})",
            change=change_words(change),
            time=day_and_time(change.at),
            officer=change.on_duty or "–",
        )
        for change in roster.untold
    ]


def member_words(member: Member) -> str:
    return f"{member.name} ({PIN if member.pin else _('no PIN')})"
