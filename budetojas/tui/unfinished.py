"""Keeps a half-answered guide over a restart. Its grounds are never kept."""

from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

from pydantic import AwareDatetime, ValidationError

from budetojas.basics.errors import Fault
from budetojas.basics.language import language
from budetojas.basics.values import Value
from budetojas.basics.writing import write_whole
from budetojas.tui.conversation import Answer

STALE = timedelta(hours=12)


class _Kept(Value):
    at: AwareDatetime
    language: str
    answers: dict[str, Answer]


class Unfinished:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._saved: dict[str, Answer] = {}

    def keep(self, answers: dict[str, Answer], now: datetime) -> None:
        """A convenience, so a failure to write it troubles nobody."""
        lasting = {key: answer for key, answer in answers.items() if not answer.fleeting}
        if lasting != self._saved:
            self._saved = lasting
            with suppress(Fault):
                kept = _Kept(at=now, language=language(), answers=lasting)
                write_whole(self._path, kept.model_dump_json().encode(), sync=False)

    def left(self, now: datetime) -> dict[str, Answer]:
        with suppress(OSError, ValidationError):
            kept = _Kept.model_validate_json(self._path.read_bytes())
            if now - kept.at < STALE and kept.language == language():
                self._saved = dict(kept.answers)
        return dict(self._saved)
