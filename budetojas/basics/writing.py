"""Writes files and folders whole or not at all, and removes them."""

import errno
import os
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from budetojas.basics.errors import Fault
from budetojas.basics.language import _

_PAUSES = (0.01, 0.04, 0.15, 0.3, 0.5)  # a virus scanner or a carrier lets go within a second
_HELD_OPEN = (5, 32, 33)  # Windows: access denied, sharing violation, lock violation
_FOLDER_NOT_SYNCED = (errno.EACCES, errno.EINVAL, errno.ENOTSUP)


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
        changed = _make_parent(path)
        handle, name = tempfile.mkstemp(dir=path.parent, prefix=".", suffix=".part")
        draft = Path(name)
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(data)
                if sync:
                    file.flush()
                    os.fsync(handle)
            _patiently(partial(draft.replace, path), path)
        finally:
            with suppress(OSError):
                draft.unlink()
        if sync:
            for folder in changed:
                _sync(folder)


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """Yields a draft that becomes `path`, whole and on disk, only if the block ends well.

    The caller keeps other writers away, so a draft that is there was left by a crash.
    """
    draft = path.with_name(".draft")
    with faults(path):
        changed = _make_parent(path, 0o777)
        remove(draft)
        draft.mkdir(mode=0o700)
        try:
            yield draft
            for inside in (*draft.rglob("*"), draft):
                _sync(inside)
            _patiently(partial(draft.rename, path), path)
            for folder in changed:
                _sync(folder)
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def write_folder(path: Path, files: Mapping[str, bytes]) -> None:
    with new_folder(path) as draft:
        for name, data in files.items():
            (draft / name).parent.mkdir(exist_ok=True)
            (draft / name).write_bytes(data)


def remove(path: Path) -> None:
    """Deletes a file, or a folder with all that it holds. One that is not there is no fault."""
    with faults(path):
        if path.is_dir() and not path.is_symlink():
            _patiently(partial(shutil.rmtree, path), path)
        else:
            with suppress(FileNotFoundError):
                _patiently(path.unlink, path)


def rename(path: Path, new: Path) -> None:
    with faults(new):
        _patiently(partial(path.rename, new), path)


def _patiently(change: Callable[[], object], path: Path) -> None:
    """Windows does not replace, rename or delete what another program holds open."""
    for pause in (*_PAUSES, 0):
        try:
            change()
        except OSError as error:
            if getattr(error, "winerror", None) not in _HELD_OPEN:
                raise
            time.sleep(pause)
        else:
            return
    raise Fault(
        _(
            "Cannot change {path}: another program holds it open, or it is read-only. "
            "Close it there, and try again.",
            path=path,
        )
    )


def _make_parent(path: Path, mode: int = 0o700) -> list[Path]:
    """Returns the folders that gain a name: the parent, and the one above each that is new."""
    changed = [path.parent, *(each.parent for each in path.parents if not each.exists())]
    path.parent.mkdir(mode=mode, parents=True, exist_ok=True)
    return changed


def _sync(path: Path) -> None:
    """Windows cannot open a folder, and some network disks cannot sync one."""
    is_folder = path.is_dir()
    if is_folder and os.name == "nt":
        return
    try:
        handle = os.open(path, os.O_RDONLY if is_folder else os.O_RDWR)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
    except OSError as error:
        if not (is_folder and error.errno in _FOLDER_NOT_SYNCED):
            raise
