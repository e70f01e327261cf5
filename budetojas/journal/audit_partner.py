"""A second process that audits the later part of a long journal, and its file, on another core."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

WORTH_IT = 100_000
"""With fewer entries, starting a process costs as much as it saves."""

_OWN_SHARE = 0.58  # more than half, since the partner also checks the file

_SCRIPT = """
import pathlib, sys
from budetojas.journal.audit import is_sound_after
from budetojas.journal.store import Journal

journal = Journal(pathlib.Path(sys.argv[1]), read_only=True)
after, last = map(int, sys.argv[2:])
head = journal.hash_of(last)
if is_sound_after(journal, after, with_file=True):
    print(head)
journal.close()
"""


@dataclass(frozen=True)
class Partner:
    after: int  # the last entry that is not its to check
    process: "subprocess.Popen[bytes]"

    def vouches_for(self, head: str) -> bool:
        """Waits for it. One that has died, or saw another chain, vouches for nothing."""
        return self.process.communicate()[0].strip() == head.encode()


@contextmanager
def partner_for(journal: Path, entries: int) -> Iterator[Partner | None]:
    """None where one would not help, or cannot be started."""
    after = int(entries * _OWN_SHARE)
    is_useful = entries >= WORTH_IT and (os.cpu_count() or 1) > 1
    process = _start(journal, after, entries) if is_useful else None
    if process is None:
        yield None
        return
    with process:
        try:
            yield Partner(after, process)
        finally:
            process.kill()  # it only reads


def _start(journal: Path, after: int, last: int) -> "subprocess.Popen[bytes] | None":
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-c", _SCRIPT, journal, str(after), str(last)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
    except OSError:
        return None
