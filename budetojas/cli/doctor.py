"""The command that examines a post."""

from pathlib import Path
from textwrap import TextWrapper
from typing import TYPE_CHECKING, Annotated

from typer import Option

from budetojas.basics.language import N_, _
from budetojas.cli.administration import progress_line
from budetojas.cli.runner import Output, command, find_home

if TYPE_CHECKING:
    from budetojas.post.doctor.finding import Finding

_PARTS = {
    "journal": N_("Journal"),
    "export": N_("Export"),
    "backup": N_("Backup"),
    "folders": N_("Folders"),
    "space": N_("Free space"),
    "clock": N_("Clock"),
    "settings": N_("Settings"),
    "printer": N_("Printer"),
    "outbox": N_("Outbox"),
    "book": N_("Station book"),
    "roster": N_("Roster"),
    "link": N_("Link"),
    "rehearsal": N_("Rehearsal"),
}
_MARKS = {"ok": N_("ok"), "note": N_("note"), "fault": N_("FAULT")}


@command("doctor")
def doctor(
    rehearse: Annotated[
        bool, Option("--rehearse", help="Also tries a restore into a scratch folder.")
    ] = False,
    scratch: Annotated[
        Path | None, Option(help="Where to rehearse, if the temporary folder is too small.")
    ] = None,
    repair: Annotated[
        bool, Option("--repair", help="First makes faulty settings, book and outbox again.")
    ] = False,
) -> Output:
    """Examine the post, and give the next step for each fault. It exits 1 on a fault."""
    from budetojas.post import doctor
    from budetojas.post.doctor import rehearsal

    home = find_home()
    repaired = doctor.repair(home) if repair else []
    found = doctor.examine(home, progress=progress_line())
    if home.is_joined:
        from budetojas.line.status_words import link_finding

        found.append(link_finding(home))
    if rehearse or scratch:
        found.append(rehearsal.rehearse(home, within=scratch))
    faults = sum(finding.status == "fault" for finding in found)
    data = {"ok": not faults, "checks": [vars(each) for each in found], "repaired": repaired}
    summary = _("Faults: {count}.", count=faults) if faults else _("No fault was found.")
    text = "\n".join([*repaired, *_page(found), "", summary])
    return Output(data, text, status=int(bool(faults)), tells_all=True)


def _page(found: "list[Finding]") -> list[str]:
    marks, parts = ({key: _(text) for key, text in each.items()} for each in (_MARKS, _PARTS))
    widths = [max(map(len, each.values())) for each in (marks, parts)]
    indent = " " * (sum(widths) + 4)
    wrapper = TextWrapper(
        79, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    lines = []
    for finding in found:
        start = f"{marks[finding.status]:{widths[0]}}  {parts[finding.name]:{widths[1]}}  "
        for lead, text in ((start, finding.text), (f"{indent[:-2]}→ ", finding.next_step)):
            wrapper.initial_indent = lead
            lines += wrapper.wrap(text)
    return lines
