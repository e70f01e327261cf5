"""A program written against the first release keeps working.

`fixtures/released-names.txt` lists what 28be9cb offered, with its parameters. It never changes.
"""

import inspect
import subprocess
import sys
from pathlib import Path
from pkgutil import resolve_name
from unittest.mock import Mock

import pytest

from budetojas.basics.shipped import shipped
from budetojas.former_names import MOVED_MODULES

RELEASED = Path(__file__).with_name("fixtures") / "released-names.txt"
KINDS = {"VAR_POSITIONAL": "*{}", "VAR_KEYWORD": "**{}", "KEYWORD_ONLY": "{}:"}


def parameters(thing):
    """As the list has them: `name:` is only a keyword, and `name=` may be left out."""
    if hasattr(thing, "model_fields"):  # its signature is built only on first use
        return [n + (":" if f.is_required() else ":=") for n, f in thing.model_fields.items()]
    return [
        KINDS.get(each.kind.name, "{}").format(each.name)
        + ("" if each.default is each.empty else "=")
        for each in inspect.signature(thing).parameters.values()
    ]


def takes_the_same_calls(then, now):
    def positional(names):
        return [name.rstrip("=") for name in names if name.rstrip("=").isidentifier()]

    kept = all(name in now or f"{name}=" in now for name in then)
    added = (name for name in now if name not in then)
    in_place = positional(now)[: len(positional(then))] == positional(then)
    return kept and in_place and all(name.endswith("=") or name[0] == "*" for name in added)


def fault_of(line):
    name, bracket, listed = line.rstrip(")").partition("(")
    try:
        thing = resolve_name(name)
    except (ImportError, AttributeError) as error:
        return f"{name}: {error}"
    if bracket and not takes_the_same_calls(listed.split(), parameters(thing)):
        return f"{line} now takes {parameters(thing)}"
    return None


@pytest.fixture
def without_windows(monkeypatch):
    for name in ("pypdfium2", "pywintypes", "win32gui", "win32print"):
        monkeypatch.setitem(sys.modules, name, Mock())
    yield
    for name in ("budetojas.paper.windows", "budetojas.paper.spool.windows"):
        sys.modules.pop(name, None)


def test_every_released_name_takes_the_calls_that_it_took(without_windows):
    lines = RELEASED.read_text(encoding="utf-8").splitlines()
    assert len(lines) > 1000
    assert list(filter(None, map(fault_of, lines))) == []


@pytest.mark.parametrize(
    ("now", "verdict"),
    [
        ("a b= c= d:=", True),
        ("a= b=", True),
        ("a b", False),
        ("b= a", False),
        ("x b=", False),
        ("a b= c:", False),
    ],
)
def test_the_comparison_sees_a_break(now, verdict):
    assert takes_the_same_calls(["a", "b="], now.split()) == verdict


def test_a_former_module_is_its_successor_in_a_new_process():
    code = """
import budetojas.cli
from budetojas.post import issuing
from budetojas.post.authorities import issuing as successor
from budetojas.traffic.events import MainTrack, Way
assert issuing is successor and Way is MainTrack and budetojas.cli.door.run
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_desk_that_was_open_during_the_upgrade_can_still_leave_a_watcher(tmp_path):
    subprocess.run([sys.executable, "-m", "budetojas.paper.watcher", tmp_path], check=True)


def test_no_new_file_takes_a_former_name():
    """The former name would hide it."""
    paths = (shipped("budetojas") / name.replace(".", "/") for name in MOVED_MODULES)
    assert [path for path in paths if path.is_dir() or path.with_suffix(".py").exists()] == []
