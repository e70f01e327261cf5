"""Cuts a sheet into its tables, and tells their rows from the words around them."""

from dataclasses import dataclass, field

from budetojas.basics.user_input import unaccented
from budetojas.exchange.sheets.sheet import Sheet
from budetojas.exchange.tables.header import Headings
from budetojas.exchange.tables.header_rows import DEEPEST, HeaderRows, first_header, header_at
from budetojas.exchange.tables.relevance import is_closing, is_set_aside, is_signature


@dataclass
class Part:
    """A header, and the rows from its titles down to the next header."""

    sheet: Sheet
    header: HeaderRows
    titles: list[int] = field(default_factory=list)
    records: list[int] = field(default_factory=list)
    others: list[int] = field(default_factory=list)  # headings, totals, signatures and the like
    repeats: list[int] = field(default_factory=list)  # where its header stands again
    inherited: bool = False  # its header stands on another sheet


def parts_of(sheet: Sheet, headings: Headings, inherited: HeaderRows | None) -> list[Part]:
    """Nothing for a sheet with no table. One with no header may go on under the one `inherited`."""
    header = first_header(sheet, headings)
    numbers = list(sheet.rows)
    above = [n for n in numbers if header is None or n < header.numbers[0]]
    if inherited and _goes_on(sheet, above, inherited, headings):
        return _cut(Part(sheet, inherited, inherited=True), numbers, headings)
    if header is None:
        return []
    below = [number for number in numbers if number > header.numbers[-1]]
    return _cut(Part(sheet, header, titles=above), below, headings)


def _goes_on(sheet: Sheet, numbers: list[int], header: HeaderRows, headings: Headings) -> bool:
    enough = min(3, len(headings.required) - 1)
    return any(_shaped(sheet.rows[n], header, headings) >= enough for n in numbers)


def _cut(part: Part, numbers: list[int], headings: Headings) -> list[Part]:
    parts, rows, taken = [part], part.sheet.rows, 0
    for index, number in enumerate(numbers):
        if number <= taken:
            continue
        cells, part = rows[number], parts[-1]
        shaped = _shaped(cells, part.header, headings)
        ahead = numbers[index : index + DEEPEST]
        if shaped < 2 and (header := _another_header(part, ahead, headings)):
            taken = header.numbers[-1]
            if (header.names, header.above) != (part.header.names, part.header.above):
                parts.append(Part(part.sheet, header, titles=_take_titles(part, number)))
            else:
                part.repeats.append(number)
        elif _is_record(part, number, shaped, headings):
            part.records.append(number)
        else:
            part.others.append(number)
    return parts


def _another_header(part: Part, numbers: list[int], headings: Headings) -> HeaderRows | None:
    if not any(map(headings.knows, filter(None, part.sheet.rows[numbers[0]]))):
        return None
    found = header_at(part.sheet, numbers, headings)
    return found if found and (headings.shapes or headings.is_complete(found.keys)) else None


def _take_titles(part: Part, header: int) -> list[int]:
    """The rows that stand straight above a header are its own."""
    titles: list[int] = []
    while part.others and part.others[-1] == header - len(titles) - 1:
        titles.insert(0, part.others.pop())
    return titles


def _shaped(cells: list[str], header: HeaderRows, headings: Headings) -> int:
    """How many of its values look as their columns' should. A merged cell is one."""
    if len({cell.strip() for cell in cells} - {""}) == 1 and sum(map(bool, cells)) > 2:
        return 0
    pairs = zip(header.keys, cells, strict=False)
    return sum(
        bool(key in headings.shapes and headings.shapes[key].match(unaccented(cell[:100])))
        for key, cell in pairs
        if cell
    )


def _is_record(part: Part, number: int, shaped: int, headings: Headings) -> bool:
    """When in doubt it is one, since a faulty record makes the file refused."""
    cells, keys = part.sheet.rows[number], part.header.keys
    filled = {place: cell.strip() for place, cell in enumerate(cells) if cell.strip()}
    texts = list(dict.fromkeys(filled.values()))
    first_known = next(place for place, key in enumerate(keys) if key)
    is_serial_alone = max(filled) < first_known and texts[0].rstrip(".").isdigit()
    if is_serial_alone or (not part.records and _numbers_the_columns(texts, keys)):
        return False
    if not headings.shapes:
        return True
    is_marked = is_set_aside(texts[0]) and (shaped < 2 or min(filled) >= first_known)  # not “#1”
    if is_closing(texts[0]) or is_marked or _numbers_the_columns(texts, keys):
        return False
    if shaped > 1:
        return True
    is_below = part.others and part.others[-1] > max(part.records, default=0)
    is_signed = is_below and any(map(is_signature, part.sheet.rows[part.others[-1]]))
    if is_signed or any(map(is_signature, texts)):
        return False
    if shaped:
        return True
    if len(texts) > 1:
        return any(keys[place : place + 1] not in ([], [""]) for place in filled) and bool(
            part.records or len(texts) > 2
        )
    goes_on = len(filled) == 1 and part.records[-1:] == [number - 1]
    return goes_on and min(filled) > first_known  # as a remark does that spills into the next row


def _numbers_the_columns(texts: list[str], keys: list[str]) -> bool:
    """The 1, 2, 3 under a header."""
    counted = [str(number) for number in range(1, len(texts) + 1)]
    return [text.strip("().") for text in texts] == counted and len(texts) >= max(
        3, len(set(keys) - {""})
    )
