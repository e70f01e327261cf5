"""Starts the demo's line in a process of its own, so that the desk's keys never wait for it."""

import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.basics.user_input import shown
from budetojas.post.home import Home

READY = "ready"
OWN_BOOK = "marijampole"
"""The station of the real officer."""

_STOP_SECONDS = 20


def viewer_file(home: Home) -> Path:
    return home.path.with_name("viewer.json")


@contextmanager
def running_line(on_progress: Callable[[int], object]) -> Iterator[Home]:
    """Gives the officer's post, joined to a hub. Progress is told in per cent.

    The process ends when its standard input does, and deletes the folder. So nothing is left even
    if this one is killed.
    """
    with TemporaryDirectory(prefix="budetojas-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        with (folder / "demo.log").open("wb") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", "budetojas.line.demo.process", folder],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
                start_new_session=True,  # Ctrl+C or a hang-up must not cut its tidying short
            )
        with process:
            try:
                _await_ready(process, folder, on_progress)
                yield Home(folder / OWN_BOOK)
            finally:
                _stop(process)


def _await_ready(
    process: "subprocess.Popen[str]", folder: Path, on_progress: Callable[[int], object]
) -> None:
    said = ""
    for said in map(str.strip, process.stdout or ()):
        if said == READY:
            return
        if not said.isdigit():
            break
        on_progress(int(said))
    else:
        log = folder / "demo.log"
        lines = log.read_text(errors="replace").splitlines() if log.exists() else []
        said = lines[-1] if lines else "—"
    raise Fault(_("The demo's line did not start. Try again. {cause}", cause=shown(said, 300)))


def _stop(process: "subprocess.Popen[str]") -> None:
    assert process.stdin
    process.stdin.close()
    try:
        process.wait(_STOP_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
