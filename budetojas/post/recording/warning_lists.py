"""Takes a list of warnings into the register, as a difference from what is there."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime

from budetojas.basics.language import _, speaking
from budetojas.basics.notes import Note
from budetojas.basics.user_input import shown
from budetojas.exchange.imports.warnings_file import WarningList
from budetojas.post.post import Post
from budetojas.post.recording import warnings as register
from budetojas.post.recording.warnings import gist
from budetojas.traffic.events import Entry, LineWarning
from budetojas.traffic.state import Registered
from budetojas.traffic.warnings import in_force


@dataclass(frozen=True)
class Change:
    """A row that overlaps warnings in force which the list no longer has."""

    warning: LineWarning
    old: list[Registered]


@dataclass
class Difference:
    name: str
    notes: list[Note]
    new: list[LineWarning] = field(default_factory=list)
    changed: list[Change] = field(default_factory=list)
    same: int = 0
    cancelled_here: list[Registered] = field(default_factory=list)  # though the list has them
    cancelled_there: list[Registered] = field(default_factory=list)  # though in force here
    gone: list[Registered] = field(default_factory=list)  # in force here, and not in the list
    to_add: list[LineWarning] = field(default_factory=list)  # new and changed, in the file's order
    lifted: list[int] = field(default_factory=list)  # on the officer's word

    @property
    def overlapped(self) -> list[Registered]:
        return list({old.entry: old for change in self.changed for old in change.old}.values())

    @property
    def awaiting(self) -> list[Registered]:
        """Those that the list would end. They stay in force until the officer says so."""
        gone = (registered for registered in self.gone if registered.warning.source)
        every = (*self.overlapped, *self.cancelled_there, *gone)
        return [registered for registered in every if registered.entry not in self.lifted]

    def replaceable(self, now: datetime) -> list[Registered]:
        """The old rows of a list that are plainly the same warnings as their successors, where
        cancelling them leaves no gap. One that was typed in may be later word than the list."""
        found = {
            old.entry: old
            for change in self.changed
            for old in change.old
            if old.warning.source
            and _takes_its_place(change.warning, old.warning)
            and change.warning.starts <= max(now, old.warning.starts)
        }
        return list(found.values())


def compare(post: Post, file: WarningList) -> Difference:
    """It changes nothing."""
    current = in_force(post.state, post.clock())
    ever = {entry.id: Registered.of(entry) for entry in register.every(post)}
    known = {gist(r.warning): r for r in (*ever.values(), *post.state.warnings.values())}
    successors = {r.warning.extends: r.entry for r in ever.values() if r.warning.extends}
    rows = {gist(warning): warning for warning in file.warnings}
    matches = {key: _match(known.get(key), warning, successors) for key, warning in rows.items()}
    lifted = {
        _bare(r.warning): r.entry
        for r in ever.values()
        if r.entry not in post.state.warnings and r.entry not in successors
    }
    matches = {key: entry or lifted.get(_bare(key)) for key, entry in matches.items()}
    listed = set(matches.values())
    unlisted = _by_place([r for r in current if r.entry not in listed])
    found = Difference(file.name, file.notes, same=len(file.warnings) - len(rows))
    for key, warning in rows.items():
        old = [r for r in unlisted.get(_place(warning), ()) if _overlap(r.warning, warning)]
        entry = matches[key]
        was_lifted = entry and entry not in post.state.warnings and not _is_over(warning, post)
        if entry and not was_lifted:
            found.same += 1
            if earlier := [r for r in old if r.warning.source and r.entry < entry]:
                found.changed.append(Change(warning, earlier))  # last time, and not replaced then
        elif entry and not any(r.warning.source for r in old):
            found.cancelled_here.append(ever[entry])
        else:
            found.to_add.append(warning)
            found.changed += [Change(warning, old)] if old else []
            found.new += [] if old else [warning]
    _sort_the_rest(found, unlisted, file.cancelled)
    return found


class _Rehearsed(Exception):
    """Rolls a dry run back."""


def take(
    post: Post,
    file: WarningList,
    lift: Collection[int] = (),
    *,
    replace: bool = False,
    dry_run: bool = False,
) -> tuple[Difference, list[Entry]]:
    """Adds the new and changed rows. It lifts only on the officer's word: the entries in `lift`
    and, with `replace`, those that changed rows take the place of."""
    with suppress(_Rehearsed), post.writing():
        found = compare(post, file)
        source = {"source": shown(file.name)}
        added = [register.add(post, warning.model_copy(update=source)) for warning in found.to_add]
        replaced = found.replaceable(post.clock()) if replace else []
        found.lifted = list(dict.fromkeys([*lift, *(old.entry for old in replaced)]))
        with speaking("lt"):
            reason = _("By the list {name}", name=shown(file.name))
        for entry in found.lifted:
            register.lift(post, entry, reason)
        if dry_run:
            raise _Rehearsed
    return found, added


def _match(known: Registered | None, row: LineWarning, successors: dict[int, int]) -> int | None:
    """The entry that stands for a row: the one that it became, or the latest extension of that."""
    if known is None or row.cause not in ("", known.warning.cause):
        return None
    entry = known.entry
    while entry in successors:
        entry = successors[entry]
    return entry


def _bare(warning: LineWarning) -> LineWarning:
    """A limit that was cancelled here does not come back for a change in its words."""
    return (
        gist(warning).model_copy(update={"conditions": ""})
        if warning.speed_freight or warning.speed_passenger
        else gist(warning)
    )


def _is_over(warning: LineWarning, post: Post) -> bool:
    return bool(warning.ends and warning.ends <= post.clock())


def _sort_the_rest(
    found: Difference, unlisted: dict[object, list[Registered]], cancelled: list[LineWarning]
) -> None:
    changed = {old.entry for change in found.changed for old in change.old}
    struck = {
        registered.entry
        for warning in cancelled
        for registered in unlisted.get(_place(warning), ())
        if _span(warning) == _span(registered.warning)
    }
    rest = (r for group in unlisted.values() for r in group if r.entry not in changed)
    for registered in sorted(rest, key=lambda r: r.entry):
        (found.cancelled_there if registered.entry in struck else found.gone).append(registered)


def _takes_its_place(new: LineWarning, old: LineWarning) -> bool:
    """It has the same kilometres, or the same start and more of them; and no fewer tracks."""
    low, high = _span(new)
    covers = all(km is not None and (low or 0) <= km <= (high or 0) for km in _span(old))
    on_its_tracks = not (new.way and old.way) or new.way.road in ("", old.way.road)
    return on_its_tracks and (_span(new) == _span(old) or (covers and new.starts == old.starts))


def _span(warning: LineWarning) -> tuple[float | None, float | None]:
    return warning.from_km, warning.to_km


def _place(warning: LineWarning) -> object:
    section = warning.way and (warning.way.neighbour, warning.way.gauge)
    return section, warning.beyond, warning.track, warning.points, warning.train


def _by_place(warnings: list[Registered]) -> dict[object, list[Registered]]:
    grouped: dict[object, list[Registered]] = {}
    for registered in warnings:
        grouped.setdefault(_place(registered.warning), []).append(registered)
    return grouped


def _overlap(old: LineWarning, new: LineWarning) -> bool:
    """In track, kilometres and time. Two that only meet end to end do not."""
    roads = {warning.way.road for warning in (old, new) if warning.way}
    if len(roads - {""}) > 1 or any(
        a.ends and a.ends <= b.starts for a, b in ((old, new), (new, old))
    ):
        return False
    if old.from_km is None or old.to_km is None or new.from_km is None or new.to_km is None:
        return True
    is_point = old.from_km == old.to_km or new.from_km == new.to_km
    shared = min(old.to_km, new.to_km) - max(old.from_km, new.from_km)
    return shared > 0 or (is_point and shared == 0)
