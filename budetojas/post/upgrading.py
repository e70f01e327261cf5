"""Does the slow part of an upgrade beforehand, while the old version's desk is still open."""

from contextlib import closing
from dataclasses import dataclass

from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.basics.locks import exclusive
from budetojas.journal import migrations
from budetojas.journal.checkpoints import Checkpoints, cache_in
from budetojas.journal.prepared_copy import prepare_copy
from budetojas.journal.state_keeper import STRIDE, StateKeeper
from budetojas.journal.store import Journal
from budetojas.post.home import Home
from budetojas.post.stages import BACKING_UP, REPLAYING, Stages, told_as


@dataclass(frozen=True)
class Prepared:
    entries: int
    is_migration_due: bool


def prepare(home: Home, stages: Stages | None = None) -> Prepared:
    """It only reads the journal, and writes only files that no other version opens."""
    home.book()  # one that this version refuses is better heard of now
    refusal = _("`budetojas prepare` is running already. Wait for it to end.")
    with (
        exclusive(home.path / "prepare.lock", refusal),
        closing(Journal(home.journal, read_only=True)) as journal,
    ):
        is_migration_due = journal.version() < migrations.VERSION
        if is_migration_due:
            prepare_copy(journal, told_as(BACKING_UP, stages))
        entries, cache = journal.head()[0], cache_in(home.path)
        checkpoints = Checkpoints(cache, journal)
        StateKeeper(journal, checkpoints, told_as(REPLAYING, stages)).state()
        if checkpoints.before(journal.head()[0] + 1)[0] < entries - STRIDE:
            cause = _("it was not kept")  # the cache itself lets every failure pass
            raise Fault(
                _(
                    "Cannot write {path}: {cause}. Check the folder and the free space.",
                    path=cache,
                    cause=cause,
                )
            )
    return Prepared(entries, is_migration_due)
