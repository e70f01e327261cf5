"""Gives each station and each stretch of line its rows. The diagram and the graph share them."""

from dataclasses import dataclass
from itertools import pairwise

from budetojas.line.view.board import LineView

_TALLEST = 5


@dataclass(frozen=True)
class Row:
    """A station, one row of the stretch from it to the next, or with neither a gap."""

    station: str = ""
    following: str = ""
    index: int = 0
    of: int = 1
    route: int = 0


def rows_of(view: LineView, height: int, *, fits_trains: bool) -> list[Row]:
    """The stretches grow to fill the height, those of the main line first."""
    steps = [step for route in view.routes for step in pairwise(route)]
    tall = {step: _needed(view, *step) if fits_trains else 1 for step in steps}
    spare = height - sum(tall.values()) - sum(len(route) + 1 for route in view.routes) + 1
    for route in view.routes:
        own = list(pairwise(route))
        for least in range(2, (_TALLEST if route is view.routes[0] else 2) + 1):
            short = [step for step in own if tall[step] < least]
            if len(short) > spare:
                break
            spare -= len(short)
            tall |= dict.fromkeys(short, least)
    rows = []
    for number, route in enumerate(view.routes):
        rows += [Row()] if number else []
        for step in pairwise(route):
            rows.append(Row(step[0], route=number))
            rows += (Row(*step, index, tall[step], number) for index in range(tall[step]))
        rows.append(Row(route[-1], route=number))
    return rows


def _needed(view: LineView, one: str, other: str) -> int:
    """A row holds two trains of a gauge, or one beside word of its working."""
    spans = filter(None, (view.span(one, other, gauge) for gauge in view.gauges))
    marks = (
        sum(len(track.trains) + 2 * (track.working != "normal") for track in span.tracks)
        for span in spans
    )
    return max(1, (max(marks, default=0) + 1) // 2)
