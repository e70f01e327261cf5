"""Clears out the old files of `printed` and `outbox`, all of which the journal can make again.

Age is counted in days on which the post has worked, so that a clock that jumps removes nothing.
"""

import re
from contextlib import suppress
from datetime import timedelta

from budetojas.basics.clock import day_of
from budetojas.post.output import outbox
from budetojas.post.output.print_jobs import queue_of
from budetojas.post.post import Post

PRINTED_DAYS = 90
OUTBOX_DAYS = 30

_DAY = re.compile(r"\d{4}-\d\d-\d\d")


def clear_out(post: Post) -> None:
    """A file that cannot be removed now is tried again the next night."""
    now = post.clock()
    hours = post.journal.hours(since=now - timedelta(days=20 * PRINTED_DAYS))
    worked = sorted({day for hour in hours if (day := day_of(hour)) < day_of(now)})
    if worked[:-PRINTED_DAYS]:
        waiting = {post.home.path / job.pdf for job in queue_of(post.home).jobs() if job.is_moving}
        for folder in post.home.printed.glob("*"):
            if _DAY.fullmatch(folder.name) and folder.name < str(worked[-PRINTED_DAYS]):
                with suppress(OSError):
                    for path in set(folder.glob("*.pdf")) - waiting:
                        path.unlink()
                    folder.rmdir()  # unless someone has put other files there
    if worked[:-OUTBOX_DAYS]:
        still_open = {*post.state.undelivered, *post.state.authorities}
        for paper, paths in outbox.files_by_paper(post):
            latest = max(
                each.entered for each in (paper, *post.journal.about(paper.refers or paper.id))
            )
            if (
                day_of(latest) < worked[-OUTBOX_DAYS]
                and (paper.refers or paper.id) not in still_open
            ):
                with suppress(OSError):
                    for path in sorted(paths):  # the JSON first, as it promises the PDF
                        path.unlink()
