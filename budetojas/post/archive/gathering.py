"""Where a restore looks for copies, and in which order."""

from pathlib import Path

from budetojas.basics.language import _
from budetojas.journal.rebuild import StoredCopy
from budetojas.post.archive.hub_copy import HubCopy
from budetojas.post.archive.sources import Sources, backups_in
from budetojas.post.home import Home


def gather(
    sources: Sources, home: Home, source: Path | None, exports: Path | None, hub: HubCopy | None
) -> int:
    """Returns how many entries the one backup that was named has, or 0 for a folder of many.

    Of two histories the one gathered first is preferred, and the hub's cannot be rewritten.
    """
    named = backups_in(source, station_of(home, hub)) if source else []
    is_one = source is not None and (source.is_file() or Home(source).journal.exists())
    pinned = (StoredCopy(named[0]).head() or (0,))[0] if named and is_one else 0
    if is_one:
        sources.add_backups(named)
    if hub:
        sources.add_hub(hub, is_needed=source is None)
    sources.add_backups(named)
    post = _whose_settings(home, sources)
    station, settings = post.station_name(), post.settings()
    sources.has_settings = post.has_settings or post.station.exists()
    if source and is_one:
        sources.add_exports(source, station)
    elif source:
        sources.add_folder(source, station, is_expected=False)
    archive = exports or home.folder(settings.export_folder, "exports")
    sources.add_folder(archive, station, is_expected=bool(exports or settings.export_folder))
    backups = home.folder(settings.backup_folder, "backups")
    sources.add_folder(backups, station, is_expected=bool(settings.backup_folder))
    for copy in (Home(backup.path.parent) for backup in sources.backups[:1]):
        if former := copy.settings().export_folder:  # the home's own settings may be new ones
            sources.add_folder(home.folder(former, "exports"), station, is_expected=False)
    if not (exports or post.knows_its_folders()):
        sources.miss(_("{path} (so its folders are unknown)", path=post.settings_file.path))
    earlier = (
        path for path in home.path.glob("set-aside-*/journal.sqlite") if StoredCopy(path).head()
    )
    for journal in (*home.path.glob(home.journal.name), *sorted(earlier)):
        sources.add_journal(journal)
    sources.add_mark(home)
    sources.add_papers(home)
    return pinned


def station_of(home: Home, hub: HubCopy | None) -> str:
    """Whose copies are wanted. Nothing, if that is not known."""
    return home.station_name() or (hub.station if hub else "")


def _whose_settings(home: Home, sources: Sources) -> Home:
    """The post's own files tell where its other copies are or, failing those, a backup's."""
    homes = [home, *(Home(backup.path.parent) for backup in sources.backups)]
    return next((each for each in homes if each.has_settings or each.station.exists()), home)
