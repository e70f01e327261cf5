"""Decodes a text file a line at a time. Whole, a large one could take many times its size."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _

_DAMAGE = re.compile("[\x00-\x08\ufffd]")
_SURELY_UTF_8 = re.compile(rb"^\xef\xbb\xbf|[\xc4\xc5][\x80-\xbf]")  # its mark, or ą to ž
_SAMPLE = 4000
_CHUNK = 65_536


class NotText(BadInput):
    """The file is binary, rather than text with a flaw."""


class TextLines:
    """UTF-8, UTF-16 or, failing those, the Baltic Windows code page.

    A line past `longest` comes in pieces.
    """

    def __init__(self, data: bytes, name: str, longest: int):
        self._data = data
        self._encoding = _encoding(data)
        self._longest = longest
        self._refuse_damage(name)

    def __iter__(self) -> Iterator[str]:
        file = self._open()
        while line := file.readline(self._longest):
            if len(line) < self._longest:  # or it would no longer look cut
                line = unicodedata.normalize("NFC", line.rstrip("\x1a"))
            yield line

    def _open(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(self._data), self._encoding, "replace")

    def _refuse_damage(self, name: str) -> None:
        start = self._open().read(_SAMPLE)
        if len(_DAMAGE.findall(start)) > max(1, len(start) // 50):
            raise NotText(_("{name} is not a text file. Save it as UTF-8.", name=name))
        file, line = self._open(), 1
        while chunk := file.read(_CHUNK):
            if damage := _DAMAGE.search(chunk):
                raise BadInput(
                    _(
                        "{name}, line {line} holds a damaged character. "
                        "Retype it, and save as UTF-8.",
                        name=name,
                        line=line + chunk.count("\n", 0, damage.start()),
                    )
                )
            line += chunk.count("\n")


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if data.count(0) > len(data) // 5:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    return "utf-8-sig" if _SURELY_UTF_8.search(data) or _is_utf_8(data) else "cp1257"


def _is_utf_8(data: bytes) -> bool:
    file = io.TextIOWrapper(io.BytesIO(data), "utf-8")
    try:
        while file.read(_CHUNK):
            pass
    except UnicodeDecodeError:
        return False
    return True
