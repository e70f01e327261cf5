"""The menu, and the small tasks that only it leads to."""

from functools import partial

from budetojas.basics.language import _
from budetojas.basics.user_input import fold, read_count
from budetojas.blanks.form import find_form, form_names
from budetojas.paper.spool import watcher
from budetojas.post.output.empty_blanks import print_empty
from budetojas.post.output.print_jobs import queue_of
from budetojas.tui.conversation import Conversation, Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.key import key_name
from budetojas.tui.loading import Task
from budetojas.tui.tasks.asking import ask_gauge
from budetojas.tui.tasks.printer import where_printed

_WRITTEN = "27"  # the written permit has no form, but is national instruction 27


def menu(desk: Desk, talk: Talk) -> Done:
    """Every action, those without a function key first."""
    talk.title = _("Menu")
    others = [action for action in desk.actions if action.task != Task("menu.menu")]
    offered = [action for action in others if desk.opened or not action.needs_post]
    options = {
        action: _(action.label) + (f" ({key_name(action.key)})" if action.key else "")
        for action in sorted(offered, key=lambda action: bool(action.key))
    }
    action = talk.choose(_("What do you want to do?"), options)
    for waiting in desk.conversations:
        if waiting.name == action.label:  # it is open already, under the menu
            desk.conversations.remove(waiting)
            return Done(then=waiting)
    return Done(then=Conversation(partial(action.task, desk), action.label))


def empty_blanks(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Empty blanks")
    talk.show(
        *(f"{name:<8}{find_form(name).about}" for name in form_names()[:-1]),
        f"{_WRITTEN:<8}{find_form('written-permit').about}",
    )
    form = talk.ask(
        _("Which form?"),
        _read_form,
        numeric=True,
        hint=_("Such as 15 or 13L. Just Enter for a reserve of every form."),
    )
    talk.show()
    gauge = ask_gauge(talk, desk.opened.book.gauges) if desk.opened else 1520
    copies = talk.ask(_("How many of each?"), read_count, numeric=True, suggested="1")
    home = desk.opened.home if desk.opened else desk.home
    path = print_empty(home, form, copies=copies, gauge=gauge)
    if not desk.services and home.settings().printer:  # the post would not open
        watcher.leave_watcher(queue_of(home))
    return Done(where_printed(home, path))


def _read_form(text: str) -> str:
    return {"": "all", _WRITTEN: "written-permit"}.get(fold(text)) or find_form(text).name


def switch_language(desk: Desk, talk: Talk) -> Done:
    desk.switch_language()
    return Done()


def switch_theme(desk: Desk, talk: Talk) -> Done:
    desk.switch_theme()
    return Done()


def close(desk: Desk, talk: Talk) -> Done:
    desk.is_closing = True
    return Done()
