"""A real hub on a free loopback port, run by `line serve` as an administrator would run it."""

import asyncio
import json
import os
import signal
import socket
import subprocess
import sys
import time
from hashlib import sha256
from pathlib import Path

from budetojas.line.client import connected
from budetojas.line.hub import members
from budetojas.line.hub.folder import HubFolder
from budetojas.line.invitation import read_invitation
from budetojas.line.joining import join

ROOT = Path(__file__).parents[2]


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return f"127.0.0.1:{server.getsockname()[1]}"


def is_listening(address):
    host, port = address.split(":")
    with socket.socket() as probe:
        return probe.connect_ex((host, int(port))) == 0


def until(condition, seconds=20):
    """Waits for it to be true, and returns it."""
    end = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < end, "it did not happen in time"
        time.sleep(0.01)
    return found


def ask(invitation, question):
    """Awaits `question(client)` on a connection made with an invitation, or with its file."""

    async def run():
        own = read_invitation(invitation) if isinstance(invitation, Path) else invitation
        async with connected(own) as client:
            return await question(client)

    return asyncio.run(run())


class Hub:
    """`with Hub(folder) as hub:` starts it. Invitations are written beside the folder."""

    def __init__(self, path, *arguments):
        self.folder = HubFolder(path)
        self.address = free_address()
        self.arguments = arguments
        self.process = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *exception):
        self.kill()

    def launch(self):
        words = ["line", "serve", "--dir", self.folder.path, "--listen", self.address, "--json"]
        self.process = subprocess.Popen(
            [sys.executable, "-m", "budetojas", *words, *self.arguments],
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": str(ROOT)},
        )

    def wait_until_ready(self):
        said = json.loads(self.process.stdout.readline())
        assert said.get("listen") == self.address, said

    def start(self):
        self.launch()
        self.wait_until_ready()

    def stop(self, how=signal.SIGTERM):
        """Returns the exit status of `line serve`, once the server has gone too."""
        if self.process is None:
            return None
        process, self.process = self.process, None
        process.send_signal(how)
        process.communicate()
        until(lambda: not is_listening(self.address))
        return process.returncode

    def kill(self):
        """Only on Linux does the server die with a `line serve` that is killed."""
        self.stop(signal.SIGKILL if sys.platform == "linux" else signal.SIGTERM)

    def restart(self):
        self.kill()
        self.start()

    def invite(self, station, **options):
        """Returns the invitation's file."""
        name = sha256(str(station).encode()).hexdigest()[:8]
        out = self.folder.path.with_name(f"{self.folder.path.name}-{name}.json")
        members.invite(self.folder, str(station), out, **options)
        return out

    def revoke(self, station):
        members.revoke(self.folder, station)

    def join(self, post, **options):
        """Invites a post by its own station book, and joins it, which makes one exchange."""
        return join(post, self.invite(post.home.station, **options))
