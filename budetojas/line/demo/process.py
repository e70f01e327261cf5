"""The demo's own process: the hub in its main thread, and the simulated posts in another."""

import os
import shutil
import signal
import socket
import sys
from _thread import interrupt_main
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from threading import Event, Thread

from budetojas.basics.log import log_error, log_to
from budetojas.line.demo.running import OWN_BOOK, READY, viewer_file
from budetojas.line.demo.simulation import BOOKS, Simulation
from budetojas.line.hub.folder import HubFolder
from budetojas.line.hub.members import invite
from budetojas.line.hub.server import serve
from budetojas.line.joining import sync
from budetojas.line.link import Link
from budetojas.post.home import Home
from budetojas.post.post import Post

_TICK_SECONDS = 0.5


class DemoLine:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._is_served, self._is_ending = Event(), Event()
        self._posts = Thread(target=self._work_posts, daemon=True)

    def run(self) -> None:
        """Until SIGTERM, or until whoever started it closes its standard input or dies."""
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.default_int_handler)
        try:
            with suppress(KeyboardInterrupt):
                Thread(target=self._await_the_end, daemon=True).start()
                self._serve()
        finally:
            for number in (signal.SIGINT, signal.SIGTERM):
                signal.signal(number, signal.SIG_IGN)
            self._is_ending.set()
            if self._posts.is_alive():
                self._posts.join(10)
            shutil.rmtree(self._folder, ignore_errors=True)

    def _await_the_end(self) -> None:
        os.read(sys.stdin.fileno(), 1)
        self._is_ending.set()
        interrupt_main()

    def _serve(self) -> None:
        """If the hub fails, the folder stays for as long as the desk works in it."""
        try:
            hub, address = HubFolder(self._folder / "hub"), _free_address()
            files = {book: Home(self._folder / book).invitation for book in BOOKS}
            files["viewer"] = viewer_file(Home(self._folder / OWN_BOOK))
            for name, file in files.items():
                invite(hub, name, file, viewer=name == "viewer", addresses=[address])
            self._posts.start()
            serve(hub, lambda node: self._is_served.set(), address)
        except Exception as error:
            _tell(f"{type(error).__name__}: {error}")
            while not self._is_ending.wait(_TICK_SECONDS):
                pass

    def _work_posts(self) -> None:
        try:
            with log_to(self._folder), closing(Simulation(self._folder)) as simulation:
                for done in simulation.history():
                    if self._is_ending.is_set():
                        return
                    _tell(str(int(90 * done)))
                while not self._is_served.wait(0.05):
                    if self._is_ending.is_set():
                        return
                self._go_live(simulation)
        except Exception as error:
            _tell(f"{type(error).__name__}: {error}")

    def _go_live(self, simulation: Simulation) -> None:
        simulation.go_live()
        with ExitStack() as links:
            for post in simulation.posts.values():
                sync(post)
            for officer in simulation.officers.values():
                links.enter_context(_linked(officer.post))
            _tell(READY)
            while not self._is_ending.wait(_TICK_SECONDS):
                try:
                    simulation.work()
                except Exception:  # the other trains run on
                    log_error()


@contextmanager
def _linked(post: Post) -> Iterator[None]:
    link = Link(post.home, post.clock)
    post.on_commit = lambda entries: link.wake()
    thread = Thread(target=link.run, daemon=True)
    thread.start()
    try:
        yield
    finally:
        link.stop()
        thread.join(2)


def _free_address() -> str:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return f"127.0.0.1:{server.getsockname()[1]}"


def _tell(line: str) -> None:
    with suppress(OSError):  # nobody is left to hear it
        os.write(sys.stdout.fileno(), f"{line}\n".encode("ascii", "replace"))


if __name__ == "__main__":
    DemoLine(Path(sys.argv[1])).run()
