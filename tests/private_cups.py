"""A real CUPS of the tests' own, on a Unix socket, and printers that are only listeners."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Thread

import pytest

PATH = f"{os.environ.get('PATH', '')}{os.pathsep}/usr/sbin"
TOOLS = ("cupsd", "lpadmin", "cupsdisable", "cupsenable", "cupsreject", "lp", "lpstat", "cancel")
SERVER_BINS = ("/usr/lib/cups", "/usr/libexec/cups")

SETTINGS = """\
Listen {socket}
Browsing No
WebInterface No
DirtyCleanInterval 0
JobKillDelay 1
LogLevel warn
<Location />
  Order allow,deny
  Allow all
</Location>
<Policy default>
  JobPrivateValues none
  <Limit All>
    Order deny,allow
  </Limit>
</Policy>
"""
FOLDERS = ("ServerRoot", "RequestRoot", "CacheDir", "StateDir", "TempDir")
LOGS = ("AccessLog", "ErrorLog", "PageLog", "Printcap")


def until(condition):
    """Waits for something that must come. The limit only ends a test that has failed."""
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found


def require_cups():
    if os.name == "nt":
        pytest.skip("Windows has no CUPS")
    missing = [tool for tool in TOOLS if not shutil.which(tool, path=PATH)]
    if not any(Path(folder, "backend/socket").exists() for folder in SERVER_BINS):
        missing.append("the socket backend")
    if missing:
        reason = f"CUPS is not installed (apt-get install cups): no {', '.join(missing)}"
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


class Cups:
    def __init__(self, folder):
        self.folder = folder
        self.socket = folder / "cups.sock"
        self.process = None
        self.printers = []
        folder.chmod(0o755)  # under root, CUPS runs its backends as `lp`
        for name in FOLDERS:
            (folder / name).mkdir()
        (folder / "cupsd.conf").write_text(SETTINGS.format(socket=self.socket))
        places = "".join(f"{name} {folder / name}\n" for name in (*FOLDERS, *LOGS))
        (folder / "files.conf").write_text(places)

    def start(self):
        files = ["-c", self.folder / "cupsd.conf", "-s", self.folder / "files.conf"]
        self.process = subprocess.Popen([shutil.which("cupsd", path=PATH), "-f", *files])
        until(lambda: self.socket.exists() and "is running" in self.run("lpstat", "-r"))

    def stop(self):
        self.process.terminate()
        self.process.wait()

    def run(self, tool, *arguments):
        return subprocess.run(
            [shutil.which(tool, path=PATH), *arguments],
            env=os.environ | {"CUPS_SERVER": str(self.socket), "LC_ALL": "C"},
            capture_output=True,
            encoding="utf-8",
            timeout=60,
        ).stdout

    def add(self, name, *, on=True):
        printer = Listener(name)
        self.printers.append(printer)
        if on:
            printer.switch_on()
        self.run("lpadmin", "-p", name, "-E", "-v", printer.address)
        return printer

    def give_driver(self, name, script):
        """Its PDFs go through a filter that is this shell script or, with None, is not there."""
        program, description = self.folder / f"{name}.sh", self.folder / f"{name}.ppd"
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
        description.write_text(f'*PPD-Adobe: "4.3"\n*cupsFilter: "application/pdf 0 {program}"\n')
        self.run("lpadmin", "-p", name, "-P", description)
        if script is None:
            program.unlink()

    def waiting(self):
        return self._jobs("not-completed")

    def last_job_has(self, name, value):
        """Looks for an attribute in the IPP record that CUPS keeps of its latest job."""
        number = max(int(job.rpartition("-")[2]) for job in self._jobs("all"))
        path = self.folder / "RequestRoot" / f"c{number:05}"
        until(path.exists)
        return name.encode() + len(value).to_bytes(2) + value in path.read_bytes()

    def _jobs(self, which):
        return [line.split()[0] for line in self.run("lpstat", "-W", which, "-o").splitlines()]

    def clear(self):
        self.run("cancel", "-a", "-x")
        while self.printers:
            printer = self.printers.pop()
            self.run("lpadmin", "-x", printer.name)
            printer.close()


class Listener:
    """Holds its port from the start. Until it is switched on, it refuses connections."""

    def __init__(self, name):
        self.name = name
        self.received = []
        self.hangs = False  # it takes the data, and then never ends the job
        self._open = []
        self._socket = socket.socket()
        self._socket.bind(("127.0.0.1", 0))
        self.address = f"socket://127.0.0.1:{self._socket.getsockname()[1]}/?snmp=false"

    def switch_on(self):
        self._socket.listen()
        Thread(target=self._serve, daemon=True).start()

    def close(self):
        for each in (self._socket, *self._open):
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()

    def _serve(self):
        with suppress(OSError):
            while True:
                connection = self._socket.accept()[0]
                self._open.append(connection)
                with connection.makefile("rb") as stream:
                    data = stream.read()
                hangs = self.hangs
                self.received += [data] if data else []
                if not hangs:
                    connection.close()


@contextmanager
def private_cups():
    require_cups()
    with tempfile.TemporaryDirectory(prefix="cups-") as folder:  # a socket's path must be short
        cups = Cups(Path(folder))
        try:
            cups.start()
            yield cups
        finally:
            if cups.process:
                cups.stop()
