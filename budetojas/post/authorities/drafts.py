"""A set of papers before and after it is entered."""

from dataclasses import dataclass
from typing import Any

from budetojas.basics.errors import BadInput, Objection, Refused
from budetojas.basics.language import _
from budetojas.blanks.blank import Blank
from budetojas.paper.pdf.blank import check_fits
from budetojas.post.authorities.fields import FIELDS
from budetojas.post.authorities.filling import Filling, series
from budetojas.post.post import Post, Remarks
from budetojas.rules.advice import Paper
from budetojas.rules.rulebook import Ground
from budetojas.station.book import Section
from budetojas.traffic.events import Authority, Entry
from budetojas.traffic.guards import Reminder


@dataclass(frozen=True)
class Draft:
    """What would be issued now, and what still stands in its way."""

    authorities: tuple[Authority, ...]
    objections: tuple[Objection, ...] = ()
    reminders: tuple[Reminder, ...] = ()
    missing: tuple[Ground, ...] = ()
    wanted: tuple[str, ...] = ()  # the fields that were not given

    @property
    def blanks(self) -> list[Blank]:
        return [authority.blank for authority in self.authorities if authority.blank]

    @property
    def gist(self) -> object:
        """What must not change between the officer's last look and the final key."""
        papers = [(a.grounds, a.facts, a.parts, a.warnings, a.others) for a in self.authorities]
        struck = [[run.struck for run in blank.runs()] for blank in self.blanks]
        return papers, struck, [reminder.clause for reminder in self.reminders]


@dataclass(frozen=True)
class Issued:
    entries: tuple[Entry, ...]
    reminders: tuple[Reminder, ...]


def papers_of(
    common: Authority, filling: Filling, papers: list[Paper], number: int | None = None
) -> tuple[Authority, ...]:
    """One event for each paper, or the bare authority if it has none."""
    blanks = filling.blanks(papers, number)
    listed = {
        "warnings": tuple(registered.entry for registered in filling.warnings),
        "others": tuple(other.entry for other in filling.others),
    }
    return tuple(
        common.model_copy(update={"blank": blank, "holder": paper.holder, "until": until, **listed})
        for paper, blank, until in zip(papers, blanks, filling.ends[-len(papers) :], strict=True)
    ) or (common,)


def commit(
    post: Post, draft: Draft, section: Section, remarks: Remarks, seen: Draft | None = None
) -> Issued:
    """Enters a draft made in this transaction. No flag overrides a refusal to issue."""
    by_hand = draft.authorities[0].by_hand
    unconfirmed = [ground for ground in draft.missing if not (ground.from_journal or by_hand)]
    if unconfirmed or (draft.objections and not (by_hand and remarks.reason.strip())):
        raise Refused(
            [*draft.objections, *map(_unconfirmed, unconfirmed)], (g.id for g in draft.missing)
        )
    if seen and seen.gist != draft.gist:
        raise BadInput(_("The journal changed meanwhile, and nothing was issued. Look again."))
    if needed := [f"--field {name}=…" for name in draft.wanted if not FIELDS[name].optional]:
        raise BadInput(_("The blank still needs more. Add {fields}", fields=" ".join(needed)))
    against = tuple(dict.fromkeys(objection.clause for objection in draft.objections))
    entries: list[Entry] = []
    for authority in draft.authorities:
        details: dict[str, Any] = {"against": against}
        if blank := authority.blank:
            check_fits(blank)
        if blank and not by_hand:
            details |= {"series": series(blank.form, section), "number": blank.number}
        linked = authority.model_copy(update={"issued_with": entries[0].id if entries else None})
        entries.append(post.enter(linked, remarks, **details))
    return Issued(tuple(entries), draft.reminders)


def not_established(ground: Ground, step: str) -> Objection:
    said = _("Not established: “{ground}”.", ground=ground.text)
    return Objection(ground.clause, f"{said} {step}")


def _unconfirmed(ground: Ground) -> Objection:
    return not_established(ground, _("Confirm it with --ground {id}=REFERENCE.", id=ground.id))
