"""Everything that the officer can start, with its key. The menu and the key bar both read it."""

from functools import partial

from budetojas.basics.language import N_
from budetojas.tui.desk import Action
from budetojas.tui.loading import Task
from budetojas.tui.widgets.panel.whole import WHOLE_PANEL

_instant = partial(Action, needs_post=False, instant=True)

ACTIONS = (
    Action(
        N_("Issue an authority"), Task("guide.guide"), "f2", N_("Authority"), outlives_restart=True
    ),
    Action(
        N_("Send or receive a telephonogram"),
        Task("telephone.telephonogram"),
        "f3",
        N_("Telephone"),
    ),
    Action(N_("Change how a section is worked"), Task("line.working"), "f4", N_("Working")),
    Action(N_("Do what is waiting"), Task("duties.duties"), "f5", N_("To do")),
    Action(N_("Open a register or a day, or search"), Task("journal.browse"), "f6", N_("Journals")),
    Action(N_("Take over duty"), Task("shift.take_over"), "f7", N_("Shift")),
    Action(N_("Warnings and E-20 slips"), Task("warnings.warnings"), "f8", N_("Warnings")),
    Action(N_("Menu"), Task("menu.menu"), "f9", N_("Menu"), needs_post=False),
    Action(
        N_("Signals and limits"),
        Task("reference.look_up"),
        "f10",
        N_("Reference"),
        needs_post=False,
        alias="ctrl+f",
    ),
    Action(N_("Practice"), Task("drills.drills"), "f11", needs_post=False, alias="ctrl+p"),
    Action(
        N_("Faults, works, shoes and shunting"), Task("station.inside"), "ctrl+k", N_("Station")
    ),
    Action(N_("Answer a neighbour's word from the line"), Task("train.take_word"), "ctrl+l"),
    Action(N_("Record or authorise a timetabled train"), Task("timetable.next_train"), "tab"),
    Action(N_("Train graph"), Task("timetable.graph"), "ctrl+g", N_("Graph")),
    WHOLE_PANEL,
    Action(N_("Look at the line"), Task("line_view.look"), "ctrl+n"),
    Action(N_("Send or receive an E-16 notice"), Task("notices.notice")),
    Action(N_("Enter a blank that was written by hand"), Task("guide.handwritten")),
    Action(N_("Get advice from the rules…"), Task("advice.advice"), needs_post=False),
    Action(N_("Register a dispatcher's order"), Task("line.order")),
    Action(N_("Record what stands on a track"), Task("tracks.track")),
    Action(N_("Set or release a route over a gauge crossing"), Task("line.route")),
    Action(N_("Give a train a new number"), Task("line.renumber")),
    Action(N_("Import a timetable"), Task("timetable.import_file")),
    Action(N_("Change a timetabled train's neighbours"), Task("timetable.redirect")),
    Action(N_("Record a light vehicle or trolley as off the line"), Task("line.off_line")),
    Action(N_("Print empty blanks"), Task("menu.empty_blanks"), needs_post=False),
    Action(N_("Change the station book"), Task("describing.amend")),
    Action(N_("Keep the roster and its PINs"), Task("roster.keep_roster")),
    Action(N_("Choose the printer and paper"), Task("printer.choose_printer")),
    _instant(N_("English or Lithuanian"), Task("menu.switch_language"), "f12", "LT/EN"),
    _instant(N_("Day or night colours"), Task("menu.switch_theme"), "ctrl+t"),
    _instant(N_("Close the desk"), Task("menu.close"), "ctrl+q", N_("Close")),
)
