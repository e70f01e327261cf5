"""The log of unexpected errors: a few rotating files in the post's folder."""

import logging
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

log = logging.getLogger("budetojas")
log.addHandler(logging.NullHandler())  # or Python would write over the desk's screen
logging.raiseExceptions = False  # a full disk must not turn one error into two


@contextmanager
def log_to(folder: Path) -> Iterator[None]:
    handler = RotatingFileHandler(
        folder / "errors.log", maxBytes=500_000, backupCount=3, encoding="utf-8", delay=True
    )
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    log.addHandler(handler)
    try:
        with closing(handler):
            yield
    finally:
        log.removeHandler(handler)


def log_error() -> None:
    """Logs the exception being handled, if the log can be written at all."""
    with suppress(OSError):
        log.exception("Unexpected error")
