"""Checks a zip archive before anything parses what it holds."""

import copy
import io
from collections.abc import Iterator
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from budetojas.basics.errors import BadInput
from budetojas.basics.files import MEGABYTE
from budetojas.basics.language import _

UNPACKED_LIMIT = 100 * MEGABYTE


def unpacked(data: bytes, name: str) -> Iterator[bytes]:
    """All the contents, a megabyte at a time, and never past the limit."""
    with ZipFile(io.BytesIO(data)) as archive:
        _check_size(sum(member.file_size for member in archive.infolist()), name)
        size = 0
        for member in archive.infolist():
            for chunk in _chunks(archive, member):
                size += len(chunk)
                _check_size(size, name)
                yield chunk


def _chunks(archive: ZipFile, member: ZipInfo) -> Iterator[bytes]:
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise BadZipFile("other methods cannot be unpacked in bounded steps")
    unbounded = copy.copy(member)
    unbounded.file_size = 2 * UNPACKED_LIMIT  # zipfile stops at the stated size, true or not
    with archive.open(unbounded) as file:
        while chunk := file.read(MEGABYTE):
            yield chunk


def _check_size(size: int, name: str) -> None:
    if size > UNPACKED_LIMIT:
        raise BadInput(
            _(
                "{name} unpacks past the limit of {size} MB. Copy the table to a new file.",
                name=name,
                size=UNPACKED_LIMIT // MEGABYTE,
            )
        )
