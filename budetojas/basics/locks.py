"""Locks between processes. The system frees one when its holder dies."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.basics.writing import faults

PATIENCE_SECONDS = 600


@contextmanager
def exclusive(path: Path, refusal: str = "") -> Iterator[None]:
    """Waits for its turn or, given a `refusal`, says that instead of waiting."""
    from filelock import FileLock, Timeout

    lock = FileLock(path, timeout=0 if refusal else PATIENCE_SECONDS, mode=0o600)
    with faults(path):
        try:
            lock.acquire()
        except Timeout:
            raise Fault(
                refusal or _("Another process holds {path}. Try again later.", path=path)
            ) from None
    try:
        yield
    finally:
        lock.release()
