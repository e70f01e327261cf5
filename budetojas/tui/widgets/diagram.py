"""The line diagram: one stroke for each main track, with this station at its left end.

Everything is told by characters, so it reads without colour. `help.py` has the legend.
"""

from textual.content import Content

from budetojas.basics.language import N_, _
from budetojas.station.book import Section
from budetojas.traffic import light_vehicles
from budetojas.traffic.duties import is_overdue
from budetojas.traffic.expected import Expected
from budetojas.traffic.guards import Snapshot
from budetojas.traffic.main_track_state import Claim, MainTrackState
from budetojas.tui.tasks.timetable import expected_words
from budetojas.tui.widgets.pane import ALARM, KEY, QUIET, fitted, styled

_LEAST_CELL, _GUTTER, _TAG = 38, 2, 9

_STAGES = {"consented": "({})", "authorised": "[{}]", "cancelled": "[x{}]", "moving": "{}"}
_WORKINGS = {
    "automatic": ("─", N_("AUTO")),
    "semi-automatic": ("─", N_("SEMI")),
    "telephone": ("·", N_("PHONE")),
    "closed": ("x", N_("CLOSED")),
    "no-communications": ("?", N_("NO COMMS")),
}


def diagram(scene: Snapshot, width: int, most_rows: int) -> list[Content]:
    """In as few columns as fit the height. Where even that is too tall, quiet tracks give way."""
    roads = list(scene.roads())
    most_columns = max(1, (width + _GUTTER) // (_LEAST_CELL + _GUTTER))
    columns = min(most_columns, -(-len(roads) // most_rows))
    quiet = [
        (section, road)
        for section, road in roads
        if road.working == "normal" and not (road.claims or _let_in(scene, road))
    ]
    while len(roads) > columns * most_rows and quiet:
        roads.remove(quiet.pop())
    rows = -(-len(roads) // columns)
    cell = min(72, (width + _GUTTER) // columns - _GUTTER)
    name = min(17, max(len(_name(*pair)) for pair in roads) + 1)
    cells = [_cell(scene, *pair, name, cell) for pair in roads]
    lines = [Content(" " * _GUTTER).join(cells[row::rows]) for row in range(rows)]
    return [*lines, _station_tracks(scene)]


def _name(section: Section, road: MainTrackState) -> str:
    return section.label + (f" {road.way.road}" if section.line == "double" else "")


def _let_in(scene: Snapshot, road: MainTrackState) -> list[str]:
    """The trains that only their authority to come in shows to be on this main track."""
    state = scene.state
    given = (
        a.train for a in state.authorities.values() if (a.move, a.way) == ("receive", road.way)
    )
    known = {claim.train for claim in road.claims}
    return [train for train in given if train not in known and not state.track_of(train)]


def _cell(
    scene: Snapshot, section: Section, road: MainTrackState, name_width: int, width: int
) -> Content:
    stroke, tag = _WORKINGS[road.worked_by(section)]
    tag = _(tag)
    key_out = any(c.key_token for each in scene.state.roads_of(section) for c in each.claims)
    if road.working == "telephone":
        tag += f" {road.order}"
    elif road.working == "normal" and section.key_token and not key_out:
        tag += " K"
    length = max(width - name_width - _TAG - 1, 1)
    marks = [styled(f"[<{train}]", "bold $warning") for train in _let_in(scene, road)]
    marks += [_mark(scene, section, claim) for claim in reversed(road.claims)]
    marks += [
        styled(f"{{{light.train}}}", "bold $warning")
        for light in light_vehicles.out(scene.state, scene.now)
        if light.way == road.way
    ]
    if sum(mark.cell_length + 1 for mark in marks) > length + 1:
        overdue = any(is_overdue(scene, section, claim) for claim in road.claims)
        marks = [marks[0], styled(f"+{len(marks) - 1}{'!' * overdue}", "bold")][: len(marks)]
    trains = styled(stroke, QUIET).join(marks)
    spare = max(length - trains.cell_length, 0)
    line = styled(stroke * (spare // 2), QUIET) + trains + styled(stroke * -(-spare // 2), QUIET)
    return (
        fitted(_name(section, road), name_width)
        + line.truncate(length)
        + fitted(f" {tag}", _TAG + 1, QUIET if road.working == "normal" else "bold $warning")
    )


def _mark(scene: Snapshot, section: Section, claim: Claim) -> Content:
    text = claim.train
    if claim.is_banker:
        text += "*"
    if claim.key_token:
        text += "K"
    if claim.outward or claim.returns:
        text = f"{text}>"
    if claim.returns or not claim.outward:
        text = f"<{text}"
    text = _STAGES[claim.stage].format(text)
    if is_overdue(scene, section, claim):
        return styled(f"{text}!", ALARM)
    return styled(text, "bold $success" if claim.stage == "moving" else "bold $warning")


def _station_tracks(scene: Snapshot) -> Content:
    tracks = []
    for track in scene.book.tracks:
        given = scene.state.authorities.values()
        awaited = [f"[{a.train}]" for a in given if (a.move, a.track) == ("receive", track.name)]
        holds = "+".join(dict.fromkeys([*scene.state.tracks.get(track.name, []), *awaited]))
        tracks.append(
            Content.assemble(f"{track.name}:", (holds, "bold $success") if holds else ("·", QUIET))
        )
    return styled(_("Tracks") + "  ", QUIET) + Content("  ").join(tracks)


def next_line(trains: list[Expected], width: int) -> list[Content]:
    """As many of the next trains as fit on one line."""
    line = styled("Tab ", KEY)
    for train in trains:
        words = styled(expected_words(train) + "   ", "$warning" if train.delay else "")
        if line.cell_length + words.cell_length - 3 > width:
            break
        line += words
    return [line.truncate(width)] if trains else []
