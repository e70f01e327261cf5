"""Finishes what a failure or a kill left undone around the journal."""

from datetime import timedelta

from budetojas.basics.clock import system_clock
from budetojas.basics.errors import Damaged, Fault
from budetojas.post.output import outbox
from budetojas.post.output.print_jobs import queue_of, withdraw_jobs
from budetojas.post.post import Post
from budetojas.post.recording.amendments import is_cancelled
from budetojas.traffic.events import Authority

_FORGOTTEN = timedelta(minutes=3)  # a job that still waits then has lost its watcher


def catch_up(post: Post) -> list[str]:
    """For a command, which has no desk to do it. Returns what is still wrong."""
    try:
        said = [post.stale_fault() or post.unchecked_fault(), outbox.reconcile(post)]
        if withdraw_cancelled(post):
            from budetojas.paper.spool.sender import Sender

            Sender(queue_of(post.home)).tend()
    except Damaged:
        raise
    except Fault as fault:
        return [str(fault)]
    return list(filter(None, said))


def withdraw_cancelled(post: Post) -> bool:
    """A spooler keeps a job on a paused queue for ever, so each start takes cancelled ones back.

    Returns whether any job that nobody wants may still be in the spooler.
    """
    queue = queue_of(post.home)
    live = {job.entry for job in queue.jobs() if job.original and job.state in ("queued", "failed")}
    papers = filter(None, (post.journal.get(entry) for entry in live if entry))
    cancelled = [
        p.id for p in papers if isinstance(p.event, Authority) and is_cancelled(post, p.id)
    ]
    if cancelled:
        withdraw_jobs(post.home, cancelled)
    moving = [job for job in queue.jobs() if job.is_moving]
    return any(job.state != "queued" or job.age(system_clock()) > _FORGOTTEN for job in moving)
