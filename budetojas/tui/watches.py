"""The desk's own services: the nightly export, and watches on the files and the clock."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from datetime import timedelta
from threading import Event, Thread

from budetojas.basics.clock import Clock, day_and_time, day_of, local
from budetojas.basics.errors import Problem
from budetojas.basics.language import _, language
from budetojas.post.archive.night_status import status
from budetojas.post.home import Home
from budetojas.post.output import outbox
from budetojas.post.post import Post
from budetojas.tui.conversation import Alert, Done, Talk
from budetojas.tui.services import News

LOOK_SECONDS = 20
FILE_SECONDS = 3
RETRY = timedelta(minutes=30)
JUMP = timedelta(minutes=2)


class NightWatch:
    """Runs `budetojas export` after midnight. In a process of its own it cannot slow a key."""

    def __init__(self, home: Home, clock: Clock, look_seconds: float = LOOK_SECONDS) -> None:
        self._home, self._clock, self._look_seconds = home, clock, look_seconds
        self._status = status(home)
        self._error = self._status.error
        self._process: subprocess.Popen[str] | None = None
        self._wake, self._stopping, self._asked = Event(), False, False
        self._thread = Thread(target=self._watch, daemon=True)
        self._thread.start()

    def news(self) -> list[News]:
        if self._error and not self._asked:
            return [News(_("The export failed: {cause}", cause=self._error), True, self._mend)]
        exported = self._status.exported
        if not exported:
            return []
        return [News(_("Exports up to date, {time}", time=f"{local(exported):%m-%d %H:%M}"))]

    def stop(self) -> None:
        self._stopping = True
        self._wake.set()
        if process := self._process:
            process.terminate()  # it writes atomically, and the next run catches up
        self._thread.join(timeout=5)

    def _mend(self, talk: Talk) -> Done:
        talk.title = _("Export")
        talk.show(
            Alert(self._error), _("The journal is safe. The export is tried again every half hour.")
        )
        talk.confirm(_("Try again now?"))
        self._asked = True
        self._wake.set()
        return Done(_("The export is being tried again."))

    def _watch(self) -> None:
        tried = None
        while True:
            self._wake.wait(self._look_seconds)
            self._wake.clear()
            if self._stopping:
                return
            now, self._status = self._clock(), status(self._home)
            if not self._status.is_due(day_of(now)):
                self._error = ""
            elif (
                self._asked or not tried or day_of(tried) != day_of(now) or abs(now - tried) > RETRY
            ):
                tried = now
                self._error, self._status = self._export(), status(self._home)
            self._asked = False

    def _export(self) -> str:
        command = [
            "-m",
            "budetojas",
            "export",
            "--json",
            "--home",
            str(self._home.path),
            "--lang",
            language(),
        ]
        try:
            self._process = process = subprocess.Popen(
                [sys.executable, "-P", *command],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                encoding="utf-8",
            )
            if sys.platform != "win32":
                os.setpriority(os.PRIO_PROCESS, process.pid, 19)
            said = process.communicate()[0]
            return str(json.loads(said)["error"]) if process.returncode else ""
        except (OSError, ValueError) as error:
            return _("It ended without a word ({cause}). Run `budetojas export`.", cause=error)


class FileWatch:
    """Mends the outbox, and tells of it and of faulty settings until they are right."""

    def __init__(self, home: Home, clock: Clock, look_seconds: float = FILE_SECONDS) -> None:
        self._home, self._clock, self._look_seconds = home, clock, look_seconds
        self._faults = list(filter(None, [home.settings_fault()]))
        self._stopping = Event()
        self._thread = Thread(target=self._watch, daemon=True)
        self._thread.start()

    def news(self) -> list[News]:
        return [News(fault, urgent=True) for fault in self._faults]

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join(timeout=5)

    def _watch(self) -> None:
        with ExitStack() as opened:
            post = None
            while not self._stopping.wait(self._look_seconds):
                try:
                    post = post or opened.enter_context(Post(self._home, self._clock))
                    self._home.settings_file.keep()
                    post.look_again()
                    faults = [
                        post.stale_fault() or post.unchecked_fault(),
                        outbox.reconcile(post),
                        self._home.settings_fault(),
                    ]
                except Problem as problem:
                    faults = [str(problem)]
                self._faults = list(filter(None, faults))


class ClockWatch:
    """Notices the clock moving against the time that has really passed."""

    def __init__(self, clock: Clock, monotonic: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._monotonic = clock, monotonic
        self._seen = clock(), monotonic()
        self._told = ""

    def news(self) -> list[News]:
        (then, ticks), self._seen = self._seen, (self._clock(), self._monotonic())
        expected = then + timedelta(seconds=self._seen[1] - ticks)
        if abs(self._seen[0] - expected) > JUMP:
            self._told = _(
                "The clock jumped from {before} to {after}",
                before=day_and_time(expected),
                after=day_and_time(self._seen[0]),
            )
        return [News(self._told, True, self._acknowledge)] if self._told else []

    def stop(self) -> None:
        """It has no thread."""

    def _acknowledge(self, talk: Talk) -> Done:
        talk.title = _("Clock")
        talk.show(
            Alert(self._told),
            _("Entries keep their order, but they take their time from this clock."),
        )
        talk.confirm(_("I have checked the clock"))
        self._told = ""
        return Done()
