"""Checks a zip archive before anything parses what it holds."""

import copy
import io
from collections.abc import Iterator
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from budetojas.basics.errors import BadInput
from budetojas.basics.files import MEGABYTE
from budetojas.basics.language import _
from budetojas.exchange.sheets.limits import ENTRY, Allowance
from budetojas.exchange.sheets.sheet import ROW_LIMIT

UNPACKED_LIMIT = 100 * MEGABYTE
TAG_LIMIT = 2_000_000  # bounds the parsing; a table at the row limit has under half as many

MEMBER_MARK = b"PK\x01\x02"


def checked_archive(data: bytes, allowance: Allowance) -> ZipFile:
    """The archive, once its XML is known to be within the limits."""
    allowance.spend(3 * ENTRY * data.count(MEMBER_MARK))
    tags = 0
    for chunk in unpacked(data, allowance.name):
        if b"<!ENTITY" in chunk:
            raise ValueError("XML entities could swell past the limit")
        tags += chunk.count(b"<")
    if tags > TAG_LIMIT:
        raise BadInput(
            _(
                "{name} holds more cells than a table of {limit} rows, the limit. "
                "Copy the rows of this station that still hold to a new file.",
                name=allowance.name,
                limit=ROW_LIMIT,
            )
        )
    return ZipFile(io.BytesIO(data))


def unpacked(data: bytes, name: str) -> Iterator[bytes]:
    """All the contents, a megabyte at a time, and never past the limit."""
    with ZipFile(io.BytesIO(data)) as archive:
        _check_size(sum(member.file_size for member in archive.infolist()), name)
        size = 0
        for member in archive.infolist():
            for chunk in chunks_of(archive, member):
                size += len(chunk)
                _check_size(size, name)
                yield chunk


def chunks_of(archive: ZipFile, member: ZipInfo) -> Iterator[bytes]:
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
                "{name} unpacks past the limit of {size} MB. "
                "Copy the rows of this station that still hold to a new file.",
                name=name,
                size=UNPACKED_LIMIT // MEGABYTE,
            )
        )
