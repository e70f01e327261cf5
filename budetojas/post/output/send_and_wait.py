"""Moves queued jobs to the printer when no desk is there to do so. It waits, but only briefly."""

from collections.abc import Sequence
from pathlib import Path

from budetojas.paper.spool.jobs import Job
from budetojas.post.home import Home
from budetojas.post.output.print_jobs import job_of, queue_of


def send_files(home: Home, paths: Sequence[Path], seconds: float) -> dict[Path, Job]:
    """The jobs that were just queued for these files, as they stand after the wait."""
    if not home.settings().printer:
        return {}
    queued = [job for path in paths if (job := job_of(home, path))]
    return {home.path / job.pdf: job for job in send_jobs(home, queued, seconds)}


def send_jobs(home: Home, jobs: Sequence[Job], seconds: float) -> list[Job]:
    """Gives jobs a moment to end, and leaves a watcher over whatever has not."""
    if not any(job.is_moving for job in jobs):
        return list(jobs)
    from budetojas.paper.spool import watcher
    from budetojas.paper.spool.sender import Sender

    ids, sender = {job.id for job in jobs}, Sender(queue_of(home))

    def have_ended(now: Sequence[Job]) -> bool:
        return not any(job.is_moving for job in now if job.id in ids)

    every = sender.tend_until(have_ended, seconds)
    if any(job.is_moving for job in every):
        watcher.leave_watcher(sender.queue)
    latest = {job.id: job for job in every}
    return [latest.get(job.id, job) for job in jobs]
