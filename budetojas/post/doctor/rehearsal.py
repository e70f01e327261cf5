"""Rehearses the loss of the post's disk: a restore from its backups and exports alone."""

from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from budetojas.basics.clock import Clock, day_and_time, system_clock
from budetojas.basics.errors import Problem
from budetojas.basics.language import _
from budetojas.journal.audit import audit
from budetojas.journal.rebuild import StoredCopy
from budetojas.post.archive.restoring import restore
from budetojas.post.archive.sources import backups_in, lines_in
from budetojas.post.doctor.finding import Finding
from budetojas.post.home import Home
from budetojas.post.post import Post


def rehearse(home: Home, clock: Clock = system_clock, within: Path | None = None) -> Finding:
    """In a scratch folder, which is then removed. It writes nothing to the post or its copies."""
    step = _(
        "Connect the folders, run `budetojas export` and `backup`, move any damaged backup away, "
        "and rehearse again."
    )
    try:
        with TemporaryDirectory(prefix="budetojas-", dir=within) as folder:
            scratch = Home(Path(folder) / "post")
            has_backups = backups_in(home.backups(), home.station_name())
            has_exports = home.settings().export_folder or lines_in(home.exports())
            source = home.backups() if has_backups else home.exports()
            exports = home.exports() if has_exports else None
            done = restore(scratch, source, exports=exports, clock=clock, rehearsal=True)
            with closing(Post(scratch, clock)) as post:
                post.scene()
                fault, head = audit(post.journal).fault, post.journal.hash_of(done.entries)
                last = post.entry(done.entries)
                was_restored = post.journal.of_kinds(("restoration",))[:-1]
    except (Problem, OSError) as problem:
        return Finding("rehearsal", "fault", str(problem), step)
    journal = StoredCopy(home.journal)
    faults = [fault, *(_("Not read: {path}.", path=source) for source in done.unread)]
    if journal.head() and journal.hash_of(done.entries) != head:
        faults.append(_("The copies lead to other entries than the journal has."))
    if done.lost and not was_restored:
        faults.append(_("Known to be lost: {count}.", count=done.lost))
    text = _(
        "It would bring back the entries up to {time}: {count} of {every}.",
        count=done.entries,
        every=(journal.head() or ("?",))[0],
        time=day_and_time(last.entered),
    )
    if any(faults):
        return Finding("rehearsal", "fault", " ".join(filter(None, (text, *faults))), step)
    return Finding("rehearsal", "ok", text)
