"""Opens the desk, importing as little as possible before its first frame."""

import gc
import sys
from contextlib import nullcontext
from typing import TYPE_CHECKING

from budetojas.basics.errors import BadInput
from budetojas.basics.language import Language, _
from budetojas.post.home import Home
from budetojas.tui.mode import Mode

if TYPE_CHECKING:
    from budetojas.tui.desk import Desk


def launch(home: Home, mode: Mode = "post", language: Language | None = None) -> int:
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise BadInput(_("The desk needs a terminal. For scripts, see `budetojas --help`."))
    gc.disable()  # until the desk is drawn: starting makes many objects and little garbage
    from budetojas.tui.app import run_desk

    def open_desk() -> "Desk":
        from budetojas.tui.opening import new_desk

        return new_desk(home, mode, language=language)

    with home.desk_lock() if mode == "post" else nullcontext():
        return run_desk(open_desk)
