"""Runs Budėtojas or its tests from a checkout, first installing what they need into `.venv`.

python3 run.py demo     any command of `budetojas`
python3 run.py test     the tests; further arguments go to pytest
python3 run.py search      the exhaustive search, deeper than the tests run it
python3 run.py benchmark   see docs/performance.md
"""

import os
import subprocess
import sys
import venv
from hashlib import sha256
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(target: str) -> None:
    """Does nothing if this `pyproject.toml` is installed already."""
    wanted = sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = VENV / f"installed{target}"
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing into .venv; this happens once.", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", target], cwd=ROOT):
        sys.exit("The installation failed. Check the network, delete .venv and try again.")
    stamp.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Budėtojas needs Python 3.11 or newer.")
    if arguments[:1] == ["test"]:
        install(".[dev]")
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "auto", *arguments[1:]], cwd=ROOT)
    if arguments[:1] == ["benchmark"]:
        install(".[dev]")
        return subprocess.call([PYTHON, "-m", "tests.benchmarks", *arguments[1:]], cwd=ROOT)
    if arguments[:1] == ["search"]:
        install(".[dev]")
        return subprocess.call([PYTHON, "-m", "tests.search", *arguments[1:]], cwd=ROOT)
    install(".[line]" if {"line", "--line"} & set(arguments) else ".")
    if os.name == "posix":  # in this process's place, so that signals reach the program itself
        os.execv(PYTHON, [PYTHON, "-m", "budetojas", *arguments])
    return subprocess.call([PYTHON, "-m", "budetojas", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
