"""Opens the register's file, XML or a zip of it, within the limits."""

import io
import zlib
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import IO
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from budetojas.basics.errors import BadInput
from budetojas.basics.files import MEGABYTE, read_bytes
from budetojas.basics.language import _
from budetojas.basics.user_input import shown
from budetojas.exchange.rinf.network import Network, read_network
from budetojas.exchange.sheets.xml_stream import HasDoctype, root_in
from budetojas.exchange.sheets.zip_check import MEMBER_MARK, chunks_of

SIZE_LIMIT = 30 * MEGABYTE  # packed or unpacked; Lithuania's takes under 7
TAG_LIMIT = 600_000  # bounds the parsing; Lithuania's has a fifth as many
MEMBER_LIMIT = 100

# RuntimeError is a password, and LookupError an unknown encoding.
_DAMAGE = (ExpatError, BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, LookupError)


def read_register(path: Path, today: date) -> Network:
    """What it says of `today`."""
    data, name = read_bytes(path, SIZE_LIMIT), shown(path.name)
    try:
        root = root_in(_xml_in(data, name))
        if root.name != "RINFData":
            raise _not_the_register(name)
        network = read_network(root, name, today)
        root.finish()
    except HasDoctype:
        raise BadInput(
            _(
                "{name} has a DOCTYPE, and XML entities are refused. "
                "The register has none: take a new copy of it.",
                name=name,
            )
        ) from None
    except _DAMAGE as error:
        raise BadInput(
            _(
                "{name} is damaged, or is neither XML nor a zip of it ({cause}). "
                "Take a new copy of the register.",
                name=name,
                cause=shown(str(error), 80),
            )
        ) from None
    return network


def _xml_in(data: bytes, name: str) -> IO[bytes]:
    if not data.startswith(b"PK"):
        _check_size([data], name)
        return io.BytesIO(data)
    if data.count(MEMBER_MARK) > MEMBER_LIMIT:
        raise _several_files(name)
    archive = ZipFile(io.BytesIO(data))
    members = [
        member
        for member in archive.infolist()
        if member.filename.lower().endswith(".xml") and not member.filename.startswith("__MACOSX/")
    ]
    if len(members) != 1:
        raise _several_files(name) if members else _not_the_register(name)
    _check_size(chunks_of(archive, members[0]), name)
    return archive.open(members[0])


def _check_size(chunks: Iterable[bytes], name: str) -> None:
    size = tags = 0
    for chunk in chunks:
        size, tags = size + len(chunk), tags + chunk.count(b"<")
        if size > SIZE_LIMIT or tags > TAG_LIMIT:
            raise BadInput(
                _(
                    "{name} holds XML past the limit of {size} MB or {tags} tags. "
                    "Give the register of Lithuania alone.",
                    name=name,
                    size=SIZE_LIMIT // MEGABYTE,
                    tags=TAG_LIMIT,
                )
            )


def _several_files(name: str) -> BadInput:
    return BadInput(
        _("{name} holds several files. Unpack it, and give the register's XML file.", name=name)
    )


def _not_the_register(name: str) -> BadInput:
    return BadInput(
        _(
            "{name} is not the infrastructure register. Give its XML, which begins with "
            "RINFData, or a zip of that.",
            name=name,
        )
    )
