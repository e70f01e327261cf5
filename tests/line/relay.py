"""A TCP relay on loopback that can cut what it carries: with a reset, or in silence."""

import select
import socket
import struct
from contextlib import suppress
from threading import Event, Thread


class Relay:
    def __init__(self, port):
        self._target = ("127.0.0.1", port)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self._closed = Event()
        self._is_swallowing = False
        self._pipes = []
        Thread(target=self._accept, daemon=True).start()

    def reset(self):
        """Both ends of every connection are told at once."""
        for pipe in self._pipes:
            pipe.is_reset = True

    def swallow(self, *, only_answers=False):
        """Nothing more gets through, and neither end is told. The hub may still hear the post."""
        self._is_swallowing = True
        for pipe in self._pipes:
            pipe.mute |= {pipe.far} if only_answers else {pipe.near, pipe.far}

    def mend(self):
        """New connections work again. Those that lost bytes stay silent."""
        self._is_swallowing = False

    def close(self):
        self._closed.set()
        self.reset()

    def _accept(self):
        with self._listener:
            while not self._closed.is_set():
                if select.select([self._listener], [], [], 0.05)[0]:
                    self._connect(self._listener.accept()[0])

    def _connect(self, near):
        try:
            pipe = _Pipe(near, socket.create_connection(self._target))
        except OSError:  # the hub is down
            near.close()
            return
        if self._is_swallowing:
            pipe.mute = {pipe.near, pipe.far}
        self._pipes = [*(each for each in self._pipes if each.is_alive()), pipe]
        pipe.start()


class _Pipe(Thread):
    def __init__(self, near, far):
        super().__init__(daemon=True)
        self.near, self.far = near, far
        self.mute = set()  # the ends whose bytes are thrown away, and whose closing is too
        self.is_reset = False

    def run(self):
        ends = {self.near: self.far, self.far: self.near}
        with self.near, self.far, suppress(OSError):
            while self.near in ends and not self.is_reset:
                for end in select.select(list(ends), [], [], 0.02)[0]:
                    data = _receive(end)
                    if end in self.mute and not data:
                        del ends[end]
                    elif not data:
                        return
                    elif end not in self.mute:
                        ends[end].sendall(data)
            for end in (self.near, self.far):
                end.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))


def _receive(end):
    try:
        return end.recv(65536)
    except OSError:
        return b""
