"""CUPS, on Linux and macOS, through its own commands."""

import os
import re
import subprocess
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from budetojas.paper.spool import spooler
from budetojas.paper.spool.spooler import Media, Printer, PrinterTrouble, Progress

_ENGLISH = {"LC_ALL": "C", "LANG": "C", "SOFTWARE": "budetojas"}  # macOS needs all three
_NO_SERVER = re.compile("not running|unable to connect|bad file descriptor|transport end", re.I)
_ENDINGS: dict[str, Progress] = {
    "already completed": "sent",
    "already canceled": "dropped",
    "already aborted": "dropped",
    "does not exist": "unknown",
}
_FILTER_FAILED = re.compile(r"^\tAlerts:.*(job-completed-with-errors|cups-filter-crashed)", re.M)
_SAYS_NOTHING = ("", "Paused", "reason unknown")


@dataclass(frozen=True)
class _Reply:
    said: str
    complaint: str

    def checked(self, *harmless: str) -> str:
        if self.complaint and not any(words in self.complaint for words in harmless):
            raise PrinterTrouble("refused", self.complaint)
        return self.said


class Cups:
    def printers(self) -> list[Printer]:
        said = _run("lpstat", "-p").checked("No destinations")
        found = re.findall(r"^printer (\S+) (disabled)?", said, re.M)
        return [Printer(name, bool(disabled)) for name, disabled in found]

    def hold(self, printer: str, pdf: Path, media: Media, title: str, limit: int | None) -> int:
        options = [f"media={media}", "sides=one-sided"]
        options += [f"job-cancel-after={limit}"] if limit else []
        flags = [word for option in options for word in ("-o", option)]
        said = _run("lp", "-d", printer, "-H", "hold", "-t", title, *flags, "--", str(pdf))
        if ticket := re.search(r"request id is \S+-([0-9]+)", said.checked()):
            return int(ticket[1])
        raise PrinterTrouble("refused", said.said.strip())

    def release(self, printer: str, ticket: int) -> None:
        _run("lp", "-i", str(ticket), "-H", "resume").checked("is finished", "does not exist")

    def progress(self, printer: str, ticket: int) -> Progress:
        if listed := _listing(ticket):
            if _FILTER_FAILED.search(listed):  # CUPS stops such a job, and keeps it in the queue
                # It says so itself only if the filter's exit reached it before the filter's words.
                said = self.explain(printer, ticket).replace("Filter failed.", "").strip()
                raise PrinterTrouble("refused", f"Filter failed. {said}".strip())
            return "waiting"
        # `lpstat -W completed` shows a cancelled job just as a finished one, even with -l.
        # Only the refusal to cancel a job that has ended says how it ended.
        return _cancel(ticket)

    def withdraw(self, printer: str, ticket: int) -> None:
        try:
            _cancel(ticket)
        except PrinterTrouble as error:
            # CUPS refuses to cancel another user's job even after it has left the queue.
            if error.trouble != "refused" or _listing(ticket):
                raise

    def explain(self, printer: str, ticket: int | None) -> str:
        """The job's message says that a filter failed, and the printer's often says why."""
        said: list[str] = []
        with suppress(PrinterTrouble):
            said += re.findall(r"^\tStatus:(.*)", _listing(ticket) if ticket else "", re.M)
            state = rf"^printer {re.escape(printer)} .*\n\t(.*)"
            said += re.findall(state, _run("lpstat", "-p").said, re.M | re.I)
        messages = dict.fromkeys(_plain(words) for words in said)
        return " ".join(f"{words}." for words in messages if words not in _SAYS_NOTHING)


def _plain(words: str) -> str:
    """A driver's words go to the terminal, so they may hold no control character."""
    return "".join(filter(str.isprintable, " ".join(words.split()))).rstrip(".")


def _listing(ticket: int) -> str:
    """The lines about a job that has not ended."""
    found = re.search(rf"^\S+-{ticket}\s.*(\n\t.*)*", _run("lpstat", "-l", "-o").checked(), re.M)
    return found[0] if found else ""


def _cancel(ticket: int) -> Progress:
    reply = _run("cancel", f"job-{ticket}")  # a bare number could be taken for a printer's name
    reply.checked(*_ENDINGS)
    return next((end for words, end in _ENDINGS.items() if words in reply.complaint), "dropped")


def _run(*arguments: str) -> _Reply:
    try:
        done = subprocess.run(
            arguments,
            env=os.environ | _ENGLISH,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=spooler.ANSWER_SECONDS,
            start_new_session=True,  # or it could ask for a password on the desk's terminal
        )
    except subprocess.TimeoutExpired:
        raise PrinterTrouble("silent") from None
    except FileNotFoundError:
        raise PrinterTrouble("absent") from None
    except OSError as error:
        raise PrinterTrouble("refused", f"{arguments[0]}: {error.strerror}") from None
    if not done.returncode:
        return _Reply(done.stdout, "")
    complaint = " ".join(done.stderr.split()) or f"{arguments[0]}: {done.returncode}"
    if _NO_SERVER.search(complaint):
        raise PrinterTrouble("silent", complaint)
    return _Reply(done.stdout, complaint)
