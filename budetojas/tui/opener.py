"""Does a long opening of the post in a process of its own, where it cannot slow a key."""

import json
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from threading import Thread

from budetojas.basics.errors import Newer, Problem
from budetojas.basics.language import language, speak
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.stages import TakesLong, stage_words

_SCRIPT = f"from {__name__} import open_and_tell; open_and_tell()"


class Opener:
    """If the process cannot start or dies, it is done too, and the desk does the rest itself."""

    def __init__(self, home: Home, begun: TakesLong) -> None:
        self.problem: Problem | None = None
        self._reached = begun.args
        self._process: subprocess.Popen[bytes] | None = None
        with suppress(OSError):
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _SCRIPT, home.path, language()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
        self._thread = Thread(target=self._listen, daemon=True)
        self._thread.start()

    @property
    def is_done(self) -> bool:
        return not self._thread.is_alive()

    def words(self) -> str:
        return stage_words(*self._reached)

    def stop(self) -> None:
        if self._process:
            self._process.terminate()  # each step is atomic, and the next start carries on
        self._thread.join(timeout=5)

    def _listen(self) -> None:
        if not (self._process and self._process.stdout):
            return
        with self._process:
            for said in map(json.loads, self._process.stdout):
                if "problem" in said:
                    self.problem = (Newer if said["is_newer"] else Problem)(said["problem"])
                else:
                    self._reached = said["reached"]


def open_and_tell() -> None:
    """The other process. It leaves the journal migrated and the cache built."""

    def tell(**said: object) -> None:
        print(json.dumps(said), flush=True)

    home, spoken = sys.argv[1:]
    speak("lt" if spoken == "lt" else "en")
    try:
        with Post(Home(Path(home)), stages=lambda *reached: tell(reached=reached)) as post:
            post.scene()
    except Problem as problem:
        tell(problem=str(problem), is_newer=isinstance(problem, Newer))
