"""The program's entry, which picks one of the two doors."""

import gc
import os
import sys
from typing import NoReturn

from budetojas.basics.errors import Problem


def main() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="replace")  # type: ignore[union-attr]
    gc.set_threshold(100_000)  # start-up makes many objects and little garbage
    status = _command() if sys.argv[1:] or "BUDETOJAS_LANG" in os.environ else _desk()
    gc.freeze()  # nor is there any point in searching them at exit
    sys.exit(status)


def _command() -> int:
    from budetojas.cli import run

    return run(sys.argv[1:])


def _desk() -> int:
    """With nothing to parse, the desk need not wait for Typer."""
    from budetojas.post.home import Home
    from budetojas.tui.launch import launch

    try:
        return launch(Home.find())
    except Problem as problem:
        print(problem, file=sys.stderr)
        return problem.exit_status


if __name__ == "__main__":
    main()
