"""The print queue: one small file, replaced whole under a lock. Nothing here waits on a printer."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel, ValidationError

from budetojas.basics.clock import system_clock
from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.basics.writing import write_whole
from budetojas.paper.spool.jobs import Job

if TYPE_CHECKING:
    from filelock import BaseFileLock

KEPT_DONE, KEPT_FAILED = 30, 100
_LOCK_SECONDS = 10


class Ledger(BaseModel):
    """The queue's contents, oldest first."""

    jobs: list[Job] = []
    last_id: int = 0
    accounted: int | None = None  # no blank up to this entry is still owed a job

    def get(self, job: int) -> Job | None:
        return next((each for each in self.jobs if each.id == job), None)

    def add(self, job: Job) -> Job:
        self.last_id += 1
        self.jobs.append(job.model_copy(update={"id": self.last_id}))
        return self.jobs[-1]

    def change(self, job: Job, **changes: Any) -> Job:
        changed = job.model_copy(update=changes)
        self.jobs[self.jobs.index(job)] = changed
        return changed

    def prune(self) -> None:
        still = [job for job in self.jobs if not job.is_moving]
        failed = [job for job in still if job.state == "failed"]
        done = [job for job in still if job.state != "failed"]
        for job in (*failed[:-KEPT_FAILED], *done[:-KEPT_DONE]):
            self.jobs.remove(job)
            if job.original and job.entry and self.accounted is not None:
                self.accounted = max(self.accounted, job.entry)


class PrintQueue:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.file = folder / "jobs.json"

    def jobs(self) -> list[Job]:
        if not self.file.exists():
            return []
        with self.editing() as ledger:
            return ledger.jobs

    @contextmanager
    def editing(self) -> Iterator[Ledger]:
        """What is changed inside is on disk when the block ends, or not at all."""
        with self._at_fault(), self._lock("jobs").acquire(_LOCK_SECONDS, poll_interval=0.01):
            stored = self.file.read_bytes() if self.file.exists() else None
            ledger = Ledger() if stored is None else self._read(stored)
            yield ledger
            ledger.prune()
            if (data := ledger.model_dump_json(indent=1).encode()) != stored:
                write_whole(self.file, data)

    @contextmanager
    def turn(self, role: str) -> Iterator[bool]:
        """Whether this is the one thread that has the role. A process that dies gives it up."""
        lock = self._lock(role)
        with self._at_fault(), suppress(TimeoutError):
            lock.acquire(blocking=False)
        try:
            yield lock.is_locked
        finally:
            lock.release()

    def _read(self, stored: bytes) -> Ledger:
        """A damaged queue is set aside, and a failed job says so."""
        try:
            return Ledger.model_validate_json(stored)
        except ValidationError:
            write_whole(self.folder / "jobs.damaged", stored)
        ledger = Ledger()
        notice = Job(name="", pdf="", media="A4", printer="", queued_at=system_clock())
        ledger.change(ledger.add(notice), state="failed", trouble="damaged")
        return ledger

    def _lock(self, name: str) -> "BaseFileLock":
        from filelock import FileLock  # slow to import, and a post with no printer does not need it

        with self._at_fault():
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return FileLock(self.folder / f"{name}.lock", mode=0o600)

    @contextmanager
    def _at_fault(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise Fault(
                _(
                    "Cannot use the print queue {path}: {cause}. Check the folder.",
                    path=self.folder,
                    cause=error.strerror or error,
                )
            ) from None
