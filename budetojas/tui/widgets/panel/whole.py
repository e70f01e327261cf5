"""The whole panel, with nothing folded, and in words what its marks leave out."""

from collections.abc import Iterator

from textual.content import Content

from budetojas.basics.language import N_, _, language
from budetojas.traffic.guards import Snapshot
from budetojas.traffic.state import State
from budetojas.traffic.station_words import (
    open_fault_words,
    open_works_words,
    parted_words,
    shoes_words,
    shunting_words,
)
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Action, Desk
from budetojas.tui.widgets.pane import hanging
from budetojas.tui.widgets.panel.drawing import draw
from budetojas.tui.widgets.panel.folding import WHOLE_KEY
from budetojas.tui.widgets.panel.marks import FAULTY, LONGEST_HOLD, cells
from budetojas.tui.widgets.panel.places import station_of

_NO_LIMIT = 1_000_000


def _show(desk: Desk, talk: Talk) -> Done:
    """`Frame` draws it, since only that knows the width."""
    talk.title = _("The panel")
    talk.stop(_("Every track, with nothing folded."), legend)


WHOLE_PANEL = Action(N_("Show the whole panel"), _show, WHOLE_KEY, N_("Panel"))


def is_on_show(desk: Desk) -> bool:
    return desk.conversation is not None and desk.conversation.name == WHOLE_PANEL.label


def legend() -> str:
    return _(
        "Odd end on the left, even end on the right;  ═══  1435 mm\n"
        "2341>  <2342  the way that it runs    <2341>  will come back\n"
        "(2341>)  consent    [2341>]  authority    [x2341>]  cancelled\n"
        "*  banker    K  key token    !  overdue    {12}  light vehicle\n"
        "···  telephone    xxx  closed, or works    ???  signalling and comms lost\n"
        "⊗  faulty signal    ▲11,12  shoes    ~~~  shunting\n"
        "+2  two more, under the drawing;  Ctrl+O  shows what is folded"
    )


def whole_panel(scene: Snapshot, width: int) -> list[Content]:
    state = scene.state
    said = [*faults_and_shoes(state), *_others(state)]
    drawing = draw(station_of(scene), width, _NO_LIMIT, language(), spaced=False)
    return [*drawing, Content(), *(line for each in said for line in hanging(*each, width))]


def faults_and_shoes(state: State) -> Iterator[tuple[str, str]]:
    """Each with its sign. These are open without being on the list of things to do."""
    for fault in state.faults.values():
        yield FAULTY, open_fault_words(fault)
    for shoes in state.shoes_by_track():
        yield "▲", shoes_words(shoes)


def _others(state: State) -> Iterator[tuple[str, str]]:
    yield from (("x", open_works_words(going)) for going in state.works.values())
    yield from (("~", shunting_words(shunt.shunting)) for shunt in state.shunting.values())
    yield from (("!", parted_words(parted)) for parted in state.parted)
    for track, standing in state.tracks.items():
        yield from (("…", f"{track}: {holds}") for holds in standing if cells(holds) > LONGEST_HOLD)
