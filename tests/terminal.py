"""Runs a Python program in a pseudo-terminal, and reads its screen."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import sys
import termios
import time

import pyte

PATIENCE = 60


class Terminal:
    def __init__(self, arguments, columns=80, rows=24, env=None):
        self.screen = pyte.Screen(columns, rows)
        self.stream = pyte.ByteStream(self.screen)
        self.fd, far = pty.openpty()
        fcntl.ioctl(far, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))
        size = {"COLUMNS": str(columns), "LINES": str(rows), "TERM": "xterm-256color"}
        self.process = subprocess.Popen(
            [sys.executable, *arguments],
            stdin=far,
            stdout=far,
            stderr=far,
            env=os.environ | size | (env or {}),
        )
        os.close(far)

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def send(self, keys):
        os.write(self.fd, keys.encode())
        return self

    def read(self, seconds):
        """What the program has written, waiting no longer than that for it."""
        try:
            return os.read(self.fd, 65536) if select.select([self.fd], [], [], seconds)[0] else b""
        except OSError:  # it has exited
            return b""

    def wait_for(self, words):
        deadline = time.monotonic() + PATIENCE
        while words not in self.text:
            data = self.read(0.1)
            alive = data or self.process.poll() is None
            assert alive and time.monotonic() < deadline, f"no {words!r} on:\n{self.text}"
            self.stream.feed(data)
        return self

    def exit_status(self):
        deadline = time.monotonic() + PATIENCE
        while self.process.poll() is None and time.monotonic() < deadline:
            self.read(0.1)
        return self.process.returncode

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.fd)
