"""Opens the desk, importing as little as possible before its first frame."""

import gc
import os
import sys
from contextlib import nullcontext
from typing import TYPE_CHECKING

from budetojas.basics.errors import BadInput
from budetojas.basics.language import Language, _, speak, system_language
from budetojas.post.home import Home
from budetojas.tui.mode import Mode

if TYPE_CHECKING:
    from budetojas.tui.desk import Desk


def launch(home: Home, mode: Mode = "post", language: Language | None = None) -> int:
    _require_terminal()
    os.environ.setdefault("TEXTUAL_FPS", "500")  # at 60, a change waits up to 17 ms to be painted
    gc.disable()  # until the desk is drawn: starting makes many objects and little garbage
    from budetojas.tui.app import run_desk

    def open_desk() -> "Desk":
        from budetojas.tui.opening import new_desk

        return new_desk(home, mode, language=language)

    with home.desk_lock() if mode == "post" else nullcontext():
        return run_desk(open_desk)


def launch_line_demo(language: Language | None = None) -> int:
    from budetojas.line.demo.running import running_line

    def show(done: int) -> None:
        said = _("Starting a hub and eight stations on this machine: {done} %", done=done)
        print(f"\r{said}", end="", flush=True)

    _require_terminal()
    speak(language or system_language())
    show(0)
    try:
        with running_line(show) as home:
            show(100)
            return launch(home, "line-demo", language)
    finally:
        print()


def _require_terminal() -> None:
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise BadInput(_("The desk needs a terminal. For scripts, see `budetojas --help`."))
