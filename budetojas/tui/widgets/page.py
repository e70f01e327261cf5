"""The page of a register, and the list of things to do."""

from dataclasses import replace
from textwrap import wrap

from textual.content import Content

from budetojas.basics.language import _
from budetojas.traffic.duties import Duty
from budetojas.traffic.registers import Register, RegisterRow
from budetojas.tui.widgets.pane import ALARM, KEY, QUIET, fitted, styled

_E2_WIDTHS = (3, 6, 6, 5, 4, 5, 5, 4, 5)
_OTHER_WIDTHS = (5, 5, 14)
_GUTTER = 2


def page(
    register: Register, title: str, cursor: int | None, width: int, height: int
) -> list[Content]:
    """The rows around the cursor or, with none, the latest."""
    rows, room = register.rows, max(height - 2, 1)
    last = len(rows) if cursor is None else min(len(rows), max(room, cursor + 1 + room // 2))
    first = max(0, last - room)
    shown, widths, headings = rows[first:last], list(_OTHER_WIDTHS), register.columns
    if len(headings) == len(_E2_WIDTHS) + 1:
        shown, widths = tuple(map(_under_its_entry, shown)), list(_E2_WIDTHS)
        headings = tuple(_("Id|Train|Prev.|Arr.|Trk|Dep.|Next|Wag.|Mass|Notes").split("|"))
    for index in range(len(widths)):
        cells = (row.cells[index] for row in shown)
        widths[index] = min(22, max(widths[index], *map(len, cells), len(headings[index])))
    where = f" {first + 1}–{last}/{len(rows)} " if len(rows) > room else ""
    rule = "─" * max(width - len(title) - len(where) - 1, 0)
    lines = [
        Content.assemble((title, KEY), (f" {rule}{where}", QUIET)).truncate(max(width, 1)),
        fitted(" " * _GUTTER + _joined(headings, widths), width, QUIET),
    ]
    lines += [_row(row, widths, width, chosen=i == cursor) for i, row in enumerate(shown, first)]
    return lines if rows else [*lines, styled("  " + _("No entries."), QUIET)]


def _under_its_entry(row: RegisterRow) -> RegisterRow:
    """Refusals and alarms name entries, so the desk shows those in place of serial numbers."""
    serial, *others = row.cells
    is_dated = "-" in serial  # in a search by train
    return row if is_dated else replace(row, cells=(str(row.entries[0].id), *others))


def _joined(cells: tuple[str, ...], widths: list[int]) -> str:
    return " ".join([*map(str.ljust, cells, widths), cells[-1]])


def _row(row: RegisterRow, widths: list[int], width: int, *, chosen: bool) -> Content:
    """A note runs across the empty columns. `~~` marks a struck row on any terminal."""
    cells = row.cells
    is_note = len(cells) > len(_OTHER_WIDTHS) + 1 and not any(cells[2:-1])
    text = _joined((*cells[:2], cells[-1]), widths[:2]) if is_note else _joined(cells, widths)
    if row.struck:
        gutter, style = "~~", f"strike {QUIET}"
    elif any(entry.irregular for entry in row.entries):
        gutter, style = "! ", "$warning"
    else:
        gutter, style = "  ", QUIET if is_note else ""
    if chosen:
        gutter, style = ">" + gutter[0], "reverse strike" if row.struck else "reverse"
    return styled(gutter, "bold") + fitted(text, width - _GUTTER, style)


def to_do(duties: list[Duty], width: int, most_rows: int) -> list[Content]:
    """The first is always shown whole, since it may be a ban."""
    rows = [(text, duty) for duty in duties[:1] for text in wrap(duty.text, max(width - 9, 8))[:3]]
    shown = duties[1 : 1 + max(0, most_rows - len(rows))]
    rows += [(duty.text, duty) for duty in shown]
    lines = []
    for index, (text, duty) in enumerate(rows, 1):
        hidden = len(duties) - 1 - len(shown)
        more = f" (+{hidden})" if hidden and index == len(rows) else ""
        line = fitted(text, width - 3 - len(more), ALARM if duty.urgent else "$warning")
        lines.append(Content.assemble(("F5 " if index == 1 else "   ", KEY), line, (more, "bold")))
    return lines
