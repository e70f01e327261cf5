"""Draws the panel: the odd end on the left, the even end on the right, and the tracks between."""

from collections.abc import Iterator
from functools import lru_cache

from textual.content import Content, Span

from budetojas.basics.language import Language, _
from budetojas.station.book import Gauge
from budetojas.traffic.station_words import ENDS
from budetojas.tui.widgets.pane import ALARM, QUIET
from budetojas.tui.widgets.panel.folding import Band, Row, fold, height_of
from budetojas.tui.widgets.panel.marks import CAUTION, FAULTY, Mark, cells, cut, padded
from budetojas.tui.widgets.panel.places import Column, Place, Station
from budetojas.tui.widgets.panel.widths import Widths, share_marks, widths_of

# By whether the throat goes on up and down, and then by the rails: none, left, right or both.
_THROATS = {
    1520: {
        (False, False): " ───",
        (False, True): "│┐┌┬",
        (True, False): "│┘└┴",
        (True, True): "│┤├┼",
    },
    1435: {
        (False, False): " ═══",
        (False, True): "║╗╔╦",
        (True, False): "║╝╚╩",
        (True, True): "║╣╠╬",
    },
}


@lru_cache(maxsize=4)
def draw(
    station: Station, width: int, most_rows: int, _language: Language, *, spaced: bool
) -> tuple[Content, ...]:
    """Spare rows go to the names of the ends and then, if it may be `spaced`, between tracks."""
    widths = widths_of(station, width)
    folded = fold(station, widths, width, most_rows)
    spare = most_rows - folded.height
    spaced = spaced and spare > folded.height - len(folded.footer)
    rows = [_heading(widths)] if spare > 0 and not station.is_block_post else []
    bands = [(gauge, band) for gauge, band in folded.bands.items() if height_of(band)]
    for index, (gauge, band) in enumerate(bands):
        rows += [[]] if spaced and index else []
        rows += _band(band, gauge, widths, spaced=spaced, has_points=not station.is_block_post)
    rows += [[]] if spaced and folded.footer else []
    return tuple(_line(row).truncate(width, ellipsis=True) for row in (*rows, *folded.footer))


def _line(row: Row) -> Content:
    spans, start = [], 0
    for mark in row:
        if mark.style and mark.text:
            spans.append(Span(start, start + len(mark.text), mark.style))
        start += len(mark.text)
    return Content("".join(mark.text for mark in row), spans)


def _heading(widths: dict[Column, Widths]) -> Row:
    """Each end's name stands over its throat."""
    text = " " * widths["tracks"].whole
    if odd := widths.get("odd"):
        text = cut(_(ENDS["odd"]), odd.whole + 1).rjust(odd.whole + 1) + text
    if even := widths.get("even"):
        text += cut(_(ENDS["even"]), even.whole + 1)
    return [Mark(text, QUIET)]


def _band(
    band: Band, gauge: Gauge, widths: dict[Column, Widths], *, spaced: bool, has_points: bool
) -> Iterator[Row]:
    step = 2 if spaced else 1
    lines = {
        column: {index * step: place for index, place in enumerate(places)}
        for column, places in band.items()
    }
    is_plain_line = not has_points and len({len(places) for places in band.values()}) == 1

    def throat(end: Column, left: Column, right: Column, line: int) -> Mark:
        last = max([*lines[end], *lines["tracks"]], default=0)
        if not lines[end] or line > last:
            return Mark(" ", "")
        goes_on = (False, False) if is_plain_line else (line > 0, line < last)
        rails = (line in lines[left]) + 2 * (line in lines[right])
        return Mark(_THROATS[gauge][goes_on][rails], QUIET)

    for line in range((height_of(band) - 1) * step + 1):
        row = _cell(lines["tracks"].get(line), widths["tracks"])
        if odd := widths.get("odd"):
            row = [*_cell(lines["odd"].get(line), odd), throat("odd", "odd", "tracks", line), *row]
        if even := widths.get("even"):
            row += [throat("even", "tracks", "even", line), *_cell(lines["even"].get(line), even)]
        yield row


def _cell(place: Place | None, widths: Widths) -> Row:
    if place is None:
        return [Mark(" " * widths.whole, "")]
    name_text, tag_text = widths.label(place)
    name = Mark(name_text, "bold" if place.is_in_use else "")
    tag = Mark(tag_text, CAUTION if place.is_restricted else QUIET)
    length = widths.stroke(place)
    marks, _others = share_marks(place, length)
    left, right = _signal(place.left_signal), _signal(place.right_signal)
    if place.column == "odd":
        return [name, tag, *_stroke(place, marks[::-1], length - len(right)), *right]
    if place.column == "even":
        return [*left, *_stroke(place, marks, length - len(left)), tag, name]
    left = left or [Mark(place.stroke, QUIET)]
    return [*left, name, *_stroke(place, marks, length - len(right)), *right]


def _signal(faults: tuple[Mark, ...]) -> Row:
    return [Mark(FAULTY, ALARM)] if faults else []


def _stroke(place: Place, marks: Row, length: int) -> Row:
    """Its marks stand in the middle, since the journal does not know how far a train has come."""
    style = QUIET if place.stroke in "─═·" and not place.is_restricted else "$warning"
    gap = place.stroke if place.stroke in "─═·" else " "  # `x` must not read as “cancelled”
    row = [piece for mark in marks for piece in (Mark(gap, style), mark)]
    row += [Mark(gap, style)] if marks else []
    spare = length - sum(cells(mark.text) for mark in row)
    if spare < 0:
        return [Mark(padded(cut("".join(mark.text for mark in marks), length), length), "bold")]
    before, after = place.stroke * (spare // 2), place.stroke * (spare - spare // 2)
    return [Mark(before, style), *row, Mark(after, style)]
