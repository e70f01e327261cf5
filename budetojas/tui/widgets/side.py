"""The side of a wide desk while nothing is open: all that waits, then faults and shoes."""

from textual.content import Content

from budetojas.basics.language import _
from budetojas.traffic.duties import Duty
from budetojas.traffic.state import State
from budetojas.tui.widgets.pane import ALARM, KEY, QUIET, fitted, hanging, styled
from budetojas.tui.widgets.panel.whole import faults_and_shoes


def waiting(duties: list[Duty], state: State, width: int, most_rows: int) -> list[Content]:
    """Faults and shoes take only the rows that the things to do leave."""
    items = [
        hanging("!", duty.text, width, ALARM)
        if duty.urgent
        else hanging("·", duty.text, width, "$warning")
        for duty in duties[:most_rows]
    ]
    lines = [styled(f"F5 {_('To do')}", KEY), *_as_many(items, len(duties), most_rows - 1)]
    if not duties:
        lines.append(fitted(f"  {_('Nothing is waiting.')}", width, QUIET))
    room = most_rows - len(lines) - 2
    if room > 0 and (items := [hanging(*each, width) for each in faults_and_shoes(state)]):
        lines += [Content(), styled(f"Ctrl+K {_('Station')}", KEY)]
        lines += _as_many(items, len(items), room)
    return lines


def _as_many(items: list[list[Content]], count: int, most_rows: int) -> list[Content]:
    """Whole items, and a count of those that do not fit."""
    lines: list[Content] = []
    for index, item in enumerate(items):
        is_last = index == count - 1
        if len(lines) + len(item) > most_rows - (not is_last):
            return [*lines, styled(f"  (+{count - index})", "bold")]
        lines += item
    return lines
