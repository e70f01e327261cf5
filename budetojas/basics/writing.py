"""Writes files and folders whole or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from budetojas.basics.errors import Fault
from budetojas.basics.language import _


@contextmanager
def faults(path: Path) -> Iterator[None]:
    """Turns a failure to write into a message."""
    try:
        yield
    except OSError as error:
        raise Fault(
            _(
                "Cannot write {path}: {cause}. Check the folder and the free space.",
                path=path,
                cause=error.strerror or error,
            )
        ) from None


def write_whole(path: Path, data: bytes, *, sync: bool = True) -> None:
    """Replaces `path` in one step, on disk before it returns and readable by its owner alone."""
    with faults(path):
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        handle, draft = tempfile.mkstemp(dir=path.parent, prefix=".", suffix=".part")
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(data)
            if sync:
                _sync(Path(draft))
            Path(draft).replace(path)
        finally:
            Path(draft).unlink(missing_ok=True)


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """Yields a draft that becomes `path`, whole and on disk, only if the block ends well.

    The caller keeps other writers away, so a draft that is there was left by a crash.
    """
    draft = path.with_name(".draft")
    with faults(path):
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(mode=0o700, parents=True)
        try:
            yield draft
            for inside in (*draft.rglob("*"), draft):
                _sync(inside)
            draft.rename(path)
            _sync(path.parent)
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def write_folder(path: Path, files: Mapping[str, bytes]) -> None:
    with new_folder(path) as draft:
        for name, data in files.items():
            (draft / name).parent.mkdir(exist_ok=True)
            (draft / name).write_bytes(data)


def _sync(path: Path) -> None:
    if os.name == "nt" and path.is_dir():  # Windows cannot open a folder
        return
    handle = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)
