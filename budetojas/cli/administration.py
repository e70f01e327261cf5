"""Commands that keep the record safe: export, verify, back up, restore, and their settings."""

import sys
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from budetojas.basics.language import _
from budetojas.cli.options import pairs
from budetojas.cli.runner import Output, command, find_home, open_post, stages_line

if TYPE_CHECKING:
    from collections.abc import Callable

    from budetojas.post.archive.hub_copy import HubCopy
    from budetojas.post.home import Home

Exports = Annotated[Path | None, Option(help="The folder of exports, if not the post's own.")]


def progress_line() -> "Callable[[int, int], None] | None":
    def show(done: int, total: int) -> None:
        print(f"\r{done}/{total}", end="\n" if done == total else "", file=sys.stderr, flush=True)

    return show if sys.stderr.isatty() else None


def hub_copy(home: "Home") -> "AbstractContextManager[HubCopy | None]":
    if not home.is_joined:
        return nullcontext()
    from budetojas.line.witness import copy_at_hub

    return copy_at_hub(home)


@command("export")
def export(
    date: Annotated[
        str | None, Option(help="One day. Left out, every finished day still due.")
    ] = None,
    out: Annotated[Path | None, Option(help="The folder, if not the post's own.")] = None,
) -> Output:
    """Export a day; or all that are due, and take the day's backup."""
    from budetojas.basics.clock import read_day
    from budetojas.post.archive.exporting import export_day
    from budetojas.post.archive.nightly import Night, nightly

    with open_post() as post:
        if date is None:
            night = nightly(post, out, progress_line())
        else:
            night = Night([export_day(post, read_day(date), out)], None)
    data = [
        {
            "date": str(e.day),
            "folder": str(e.folder.absolute()),
            "revision": e.revision,
            "written": e.written,
        }
        for e in night.exported
    ]
    lines = [f"{e.folder}" + ("" if e.written else _(" (unchanged)")) for e in night.exported]
    lines = lines or [_("No day is due.")]
    if night.backup:
        lines.append(_("Backup: {path}", path=night.backup))
    return Output(data, "\n".join(lines))


@command("verify")
def verify(exports: Exports = None) -> Output:
    """Check the database, the chain, the numbering, and the exports and the hub against them."""
    from budetojas.post.archive import verifying

    home = find_home()
    with hub_copy(home) as hub:
        verdict = verifying.verify(home, exports, progress_line(), hub=hub)
    heard = verdict.testimony
    data = {
        "ok": not verdict.fault,
        "entries": verdict.entries,
        "head": verdict.head,
        "first_bad": verdict.first_bad,
        "error": verdict.fault or None,
        "sources": verdict.sources,
        "witness": heard and {"state": heard.state, "entries": heard.entries},
    }
    if verdict.fault:
        step = verdict.step or _("Keep the file, and see `budetojas restore --help`.")
        lines = [verdict.fault, *(heard.words if heard else ()), step]
        return Output(data | {"next_step": step}, "\n".join(lines), 1)
    said = _(
        "The journal is sound. Entries: {count}. Head: {head}",
        count=verdict.entries,
        head=verdict.head,
    )
    return Output(data, "\n".join([said, *verdict.sources]))


@command("backup")
def backup(
    out: Annotated[Path | None, Option(help="The folder, if not the post's own.")] = None,
) -> Output:
    """Take a verified backup now."""
    from budetojas.basics.clock import system_clock
    from budetojas.post.archive.backups import back_up

    folder = back_up(find_home().require(), system_clock(), to=out, progress=progress_line())
    return Output({"folder": str(folder.absolute())}, _("Backup: {path}", path=folder))


@command("restore")
def restore(
    source: Annotated[
        Path | None,
        Argument(
            help="A backup, a folder of backups or of exports, or an invitation to a line. "
            "A joined post needs none.",
        ),
    ] = None,
    exports: Exports = None,
    set_aside: Annotated[
        bool, Option("--set-aside", help="Move the present journal into a folder beside it.")
    ] = False,
    line: Annotated[
        Path | None, Option(metavar="INVITATION", help="Also read the hub, and join the post.")
    ] = None,
) -> Output:
    """Rebuild the journal. Nothing that is there is overwritten."""
    from budetojas.basics.clock import local
    from budetojas.post.archive import restoring
    from budetojas.post.archive.sources import is_invitation

    if source and not line and is_invitation(source):
        source, line = None, source
    home = find_home()
    with home.desk_lock():
        if line or home.is_joined:
            from budetojas.line import witness

            done = witness.restore(home, source, line, exports=exports, set_aside=set_aside)
        else:
            done = restoring.restore(home, source, exports=exports, set_aside=set_aside)
    data = {
        "entries": done.entries,
        "lost": done.lost,
        "set_aside": done.set_aside and str(done.set_aside),
        "read": done.read,
        "unread": done.unread,
        "possibly_lost_after": done.unknown_after and local(done.unknown_after).isoformat(),
        "numbers_skipped": done.skipped,
        "lacks_settings": done.lacks_settings,
        "joined": done.is_joined,
    }
    read = [_("Read: {path}.", path=source) for source in done.read]
    return Output(data, "\n".join([*read, done.words]))


@command("prepare")
def prepare() -> Output:
    """Before an upgrade, make this version's first start quick. The old desk may stay open."""
    from budetojas.post import upgrading

    done = upgrading.prepare(find_home(), stages_line())
    said = _(
        "This version is ready to open the post. Entries: {count}. "
        "Close the old desk, and then open the new one.",
        count=done.entries,
    )
    return Output({"entries": done.entries, "migration_due": done.is_migration_due}, said)


@command("settings")
def settings(
    changes: Annotated[
        list[str] | None,
        Argument(metavar="NAME=VALUE", help="With none, all the settings are listed."),
    ] = None,
) -> Output:
    """Show or change the post's settings. An empty value restores the default."""
    home = find_home().require()
    data = (home.change_settings(pairs(changes)) if changes else home.settings()).model_dump(
        mode="json"
    )
    return Output(
        data,
        "\n".join(f"{name} = {'' if value is None else value}" for name, value in data.items()),
    )
