"""The top of the desk: the panel, and the next trains under it."""

from textual.content import Content

from budetojas.basics.clock import hhmm
from budetojas.basics.language import language
from budetojas.traffic.expected import Expected
from budetojas.traffic.guards import Snapshot
from budetojas.tui.widgets.pane import KEY, styled
from budetojas.tui.widgets.panel.drawing import draw
from budetojas.tui.widgets.panel.places import station_of


def diagram(scene: Snapshot, width: int, most_rows: int) -> list[Content]:
    return list(draw(station_of(scene), width, most_rows, language(), spaced=True))


def expected_words(train: Expected, *, with_delay: bool = True) -> str:
    came, went = train.planned.came or "?", train.planned.went or "?"
    way = {"arrival": f"← {came}", "departure": f"→ {went}", "pass": f"{came} → {went}"}[train.step]
    delay = f"+{train.delay}" if train.delay and with_delay else ""
    return f"{hhmm(train.due)}{delay} {train.train} {way}"


def next_line(trains: list[Expected], width: int) -> list[Content]:
    """As many of the next trains as fit on one line."""
    line = styled("Tab ", KEY)
    for train in trains:
        words = styled(expected_words(train) + "   ", "$warning" if train.delay else "")
        if line.cell_length + words.cell_length - 3 > width:
            break
        line += words
    return [line.truncate(width)] if trains else []
