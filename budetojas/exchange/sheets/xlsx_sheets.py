"""Reads the sheets of an XLSX workbook. openpyxl's memory grows with every formatted row."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from xml.parsers.expat import ExpatError
from zipfile import ZipFile

from budetojas.exchange.sheets.grid import Grid
from budetojas.exchange.sheets.refusals import refusing_damage
from budetojas.exchange.sheets.rich_text import (
    AS_CELL,
    RichText,
    Run,
    SharedTexts,
    joined,
    shared_texts,
)
from budetojas.exchange.sheets.sheet import Address, Sheet, Unreadable
from budetojas.exchange.sheets.stored_numbers import (
    EPOCH_1900,
    EPOCH_1904,
    NumberFormat,
    Style,
    iso_text,
    number_text,
)
from budetojas.exchange.sheets.workbook import Workbook
from budetojas.exchange.sheets.xlsx_parts import Link, Parts, read_styles, read_text, unescaped
from budetojas.exchange.sheets.xml_stream import Element
from budetojas.exchange.sheets.zip_check import TAG_LIMIT as TAG_LIMIT
from budetojas.exchange.sheets.zip_check import checked_archive

_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]+)")
_SHEETS = ("worksheet", "chartsheet", "dialogsheet", "xlMacrosheet", "xlIntlMacrosheet")
_DAMAGE = (ExpatError, LookupError, ValueError)
_PLAIN_STYLE = Style()


@dataclass
class _Shared:
    """What a cell needs from its workbook."""

    texts: SharedTexts
    styles: list[Style]
    epoch: datetime = EPOCH_1900


def read_xlsx(data: bytes, name: str) -> list[Sheet]:
    """The visible sheets."""
    book = Workbook(name)
    with refusing_damage(name), checked_archive(data, book) as archive:
        fill_from_xlsx(archive, book)
    return [sheet for sheet in book.sheets() if not sheet.hidden]


def fill_from_xlsx(archive: ZipFile, book: Workbook) -> None:
    parts = Parts(archive, book)
    main = _first(parts.links("", "officeDocument"), "officeDocument", "xl/workbook.xml")
    links = parts.links(main, *_SHEETS, "styles", "sharedStrings")
    with shared_texts(book) as texts:
        shared = _Shared(texts, [])
        if (part := _first(links, "styles", "xl/styles.xml")) in parts:
            shared.styles = read_styles(parts.root(part), book)
        if (part := _first(links, "sharedStrings", "xl/sharedStrings.xml")) in parts:
            texts.extend(map(read_text, parts.root(part).find("si")))
        if (root := parts.root(main)).name != "workbook":
            raise ValueError("another kind of document")
        for each in root.find("workbookPr", "sheet"):
            if each.is_on("date1904"):
                shared.epoch = EPOCH_1904
            link = links.get(each.get("id"))
            if each.name == "sheet" and each.get("id") and not (link and link.kind == "chartsheet"):
                hidden = each.get("state", "visible") != "visible"
                with book.sheet(each.get("name"), hidden) as grid:
                    _read_part(parts, link.part if link else "", grid, shared)


def _first(links: dict[str, Link], kind: str, usual: str) -> str:
    return next((link.part for link in links.values() if link.kind == kind), usual)


def _read_part(parts: Parts, part: str, grid: Grid, shared: _Shared) -> None:
    """Only damage to visible cells makes the file refused."""
    try:
        _read_cells(parts.root(part), grid, shared)
    except _DAMAGE:
        if not grid.hidden:
            raise
    with suppress(*_DAMAGE):
        _read_notes(parts, part, grid)


def _read_cells(root: Element, grid: Grid, shared: _Shared) -> None:
    row = 0
    for each in root.find("row", "mergeCell"):
        if each.name == "mergeCell":
            if len(corners := each.get("ref").split(":")) == 2:
                with suppress(ValueError):  # whole rows or columns
                    grid.merge(*_address(corners[0]), *_address(corners[1]))
        else:
            row = int(float(each.get("r") or row + 1))
            index = -1
            for cell in each.find("c"):
                index = _address(cell.get("r"))[1] if cell.get("r") else index + 1
                number = int(cell.get("s") or 0)
                style = shared.styles[number] if number < len(shared.styles) else _PLAIN_STYLE
                if (value := _value(cell, style.format, shared)).text:
                    grid.put(row, index, value.text, value.look(style.struck))
            if each.is_on("hidden") or each.get("ht") in ("0", "0.0"):
                grid.hide(row)


def _value(cell: Element, format: NumberFormat, shared: _Shared) -> RichText:
    kind, stored, formula, inline = cell.get("t", "n"), "", "", None
    for child in cell.find("v", "f", "is"):
        if child.name == "v":
            stored = child.text()
        elif child.name == "f":
            formula = f"={child.text()}"
        else:
            inline = read_text(child)
    if kind == "inlineStr" and inline is not None:
        return inline
    if not stored:
        return RichText(Unreadable(formula) if formula and kind != "str" else "")
    if kind == "s":
        return shared.texts[int(stored)]
    return RichText(_stored_text(stored, kind, format, shared.epoch))


def _stored_text(stored: str, kind: str, format: NumberFormat, epoch: datetime) -> str:
    match kind:
        case "n":
            return number_text(int(stored) if stored.isdigit() else float(stored), format, epoch)
        case "d":
            return iso_text(stored, format if ":" in stored else NumberFormat(), epoch)
        case "b":
            return str(stored.strip() not in ("0", "false"))
        case "e":
            return Unreadable(stored)
        case _:
            return unescaped(stored)


def _read_notes(parts: Parts, sheet: str, grid: Grid) -> None:
    """A thread also has a plain comment that stands in for it, so threads are read last."""
    links = parts.links(sheet, "comments", "drawing", "threadedComment")
    for link in sorted(links.values()):
        if link.part not in parts:
            continue
        thread, said = "", ""
        for each in parts.root(link.part).find("comment", "threadedComment", "txBody"):
            if each.name == "txBody":
                grid.text_box(joined(_drawn_runs(each)).text)
                continue
            place = each.get("ref").partition(":")[0]
            for text in each.find("text"):
                if each.name == "comment":
                    said = read_text(text).text
                else:
                    earlier = f"{said}\n" if place == thread else ""
                    thread, said = place, joined([(earlier, AS_CELL), (text.text(), AS_CELL)]).text
                grid.comment(*_address(place), said)


def _drawn_runs(body: Element) -> Iterator[Run]:
    for each in body.find("p", "br", "t"):
        yield each.text() if each.name == "t" else "\n", AS_CELL


def _address(name: str) -> Address:
    if not (match := _ADDRESS.fullmatch(name)):
        raise ValueError("not the name of a cell")
    return int(match[2]), _index(match[1])


@lru_cache(256)
def _index(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
