"""Sees waiting jobs to their end after a command has exited or the desk has closed."""

import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from budetojas.paper.spool.print_queue import PrintQueue
from budetojas.paper.spool.sender import LONGEST_WAIT, Sender

_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)


def leave_watcher(queue: PrintQueue) -> None:
    """Starts a process that ends with the last waiting job, or within minutes."""
    with suppress(OSError):  # the jobs then wait for the next sender
        subprocess.Popen(
            [sys.executable, "-P", "-m", "budetojas.paper.spool.watcher", str(queue.folder)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            creationflags=_NO_WINDOW,
        )


def watch(queue: PrintQueue) -> None:
    Sender(queue).tend_until(
        lambda jobs: not any(job.is_moving for job in jobs), 1.5 * LONGEST_WAIT.total_seconds()
    )


if __name__ == "__main__":
    watch(PrintQueue(Path(sys.argv[1])))
