"""The parts of an XLSX workbook that its sheets draw on: links, styles and texts."""

import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple
from zipfile import ZipFile

from budetojas.exchange.sheets.limits import ENTRY, SLOT, Allowance
from budetojas.exchange.sheets.rich_text import AS_CELL, PLAIN, STRUCK, RichText, Run, joined
from budetojas.exchange.sheets.stored_numbers import (
    BUILT_IN_FORMATS,
    NumberFormat,
    Style,
    read_format,
)
from budetojas.exchange.sheets.xml_stream import Element, root_of

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


class Link(NamedTuple):
    kind: str
    part: str


class Parts:
    """Hands each part out once, so that the limits of the archive also bound the work."""

    def __init__(self, archive: ZipFile, allowance: Allowance):
        self._archive = archive
        self._allowance = allowance
        self._unread = set(archive.namelist())

    def __contains__(self, part: str) -> bool:
        return part in self._unread

    def root(self, part: str) -> Element:
        self._unread.remove(part)
        return root_of(self._archive, part)

    def links(self, part: str, *kinds: str) -> dict[str, Link]:
        """The parts of these kinds that one refers to, by the names that it has for them."""
        folder, file = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{file}.rels")
        links = {}
        for link in self.root(listing).children() if listing in self else ():
            if (kind := link.get("Type").rpartition("/")[2]) in kinds:
                target = posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/")
                self._allowance.spend(ENTRY)
                key = self._allowance.keep(link.get("Id"))
                links[key] = Link(kind, self._allowance.keep(target))
        return links


def read_styles(root: Element, allowance: Allowance) -> list[Style]:
    formats = dict(BUILT_IN_FORMATS)
    struck_fonts: set[int] = set()
    styles: list[Style] = []
    distinct: dict[Style, Style] = {}
    for group in root.children():
        if group.name == "numFmts":
            for code in group.children():
                allowance.spend(ENTRY)
                formats[int(code.get("numFmtId"))] = read_format(code.get("formatCode"))
        elif group.name == "fonts":
            for number, font in enumerate(group.children()):
                if _is_struck(font):
                    allowance.spend(ENTRY)
                    struck_fonts.add(number)
        elif group.name == "cellXfs":
            for each in group.children():
                allowance.spend(SLOT)
                format = formats.get(int(each.get("numFmtId", "0")), NumberFormat())
                style = Style(format, int(each.get("fontId", "0")) in struck_fonts)
                styles.append(distinct.setdefault(style, style))
    return styles


def read_text(holder: Element) -> RichText:
    text, looks = joined(_runs(holder))
    return RichText(unescaped(text), looks)


def unescaped(text: str) -> str:
    """`_x000D_` stands for a character that XML cannot hold."""
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _runs(holder: Element) -> Iterator[Run]:
    """A run with a font of its own takes nothing from the cell's."""
    look = AS_CELL
    for child in holder.children():
        if child.name == "rPr":
            look = STRUCK if _is_struck(child) else PLAIN
        elif child.name == "t":
            yield child.text(), look
        elif child.name == "r":
            yield from _runs(child)


def _is_struck(font: Element) -> bool:
    return sum(strike.is_on("val", "true") for strike in font.find("strike")) > 0
