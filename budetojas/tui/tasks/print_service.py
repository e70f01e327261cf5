"""Keeps the print queue moving beside the desk, and tells how it stands."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from threading import Event, Thread

from budetojas.basics.clock import Clock, hhmm, system_clock
from budetojas.basics.errors import Problem
from budetojas.basics.language import _
from budetojas.basics.log import log_error
from budetojas.paper.spool import watcher
from budetojas.paper.spool.job_words import job_words
from budetojas.paper.spool.jobs import Job
from budetojas.paper.spool.sender import Sender
from budetojas.post.home import Home
from budetojas.post.output.catching_up import withdraw_cancelled
from budetojas.post.output.print_entries import find_unqueued
from budetojas.post.output.print_jobs import queue_of
from budetojas.post.post import Post
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.services import News

ROUND_SECONDS = 0.5


class PrintService:
    def __init__(self, home: Home, clock: Clock = system_clock) -> None:
        self._home = home
        self._clock = clock
        self._queue = queue_of(home)
        self._jobs: list[Job] = []
        self._fault = ""
        self._stopping = Event()
        self._thread = Thread(target=self._work, name="printing", daemon=True)
        self._thread.start()

    def news(self) -> list[News]:
        jobs, fault = self._jobs, self._fault
        news = [News(fault, urgent=True)] if fault else []
        news += [
            News(job_words(job), urgent=True, task=partial(self._mend, job=job.id))
            for job in jobs
            if job.needs_attention
        ]
        if jobs and not jobs[-1].needs_attention and jobs[-1].pdf:
            news.append(News(f"{hhmm(jobs[-1].queued_at)} {job_words(jobs[-1])}"))
        return news

    def stop(self) -> None:
        """Does not wait for a hanging spooler: the queue is safe to leave at any moment."""
        self._stopping.set()
        self._thread.join(1)
        with suppress(Problem):
            if any(job.is_moving for job in self._queue.jobs()):
                watcher.leave_watcher(self._queue)

    def _mend(self, talk: Talk, job: int) -> Done:
        from budetojas.tui.tasks.printer import mend  # see `loading.py`

        done = mend(talk, self._home, self._clock, job)
        self._jobs = self._queue.jobs()
        return done

    def _work(self) -> None:
        self._attempt(self._catch_up)
        while True:
            self._attempt(self._tend)
            if self._stopping.wait(ROUND_SECONDS):
                return

    def _catch_up(self) -> None:
        if self._home.settings().printer or self._queue.file.exists():
            with Post(self._home, self._clock) as own:
                withdraw_cancelled(own)
                find_unqueued(own)

    def _tend(self) -> None:
        self._jobs = self._queue.jobs()  # to show while the spooler is being waited for
        if any(job.is_moving for job in self._jobs):
            self._jobs = Sender(self._queue).tend()

    def _attempt(self, work: Callable[[], None]) -> None:
        try:
            work()
        except Problem as problem:
            self._fault = str(problem)
        except Exception:
            if not self._fault:  # once, not twice a second
                log_error()
            self._fault = _("Printing has stopped, as the log explains. Copy blanks by hand.")
        else:
            self._fault = ""
