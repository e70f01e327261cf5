"""Opens a post at the desk or, if it will not open, says why and offers what still can be done."""

from functools import partial
from pathlib import Path

from budetojas.basics.clock import Clock, system_clock
from budetojas.basics.errors import Problem
from budetojas.basics.language import Language, _, speak, system_language
from budetojas.basics.log import log_to
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.tui.conversation import Alert, Done, Talk
from budetojas.tui.desk import Desk, DeskTask
from budetojas.tui.keymap import ACTIONS
from budetojas.tui.mode import Mode
from budetojas.tui.tasks.advice import advice
from budetojas.tui.tasks.drills import drills
from budetojas.tui.tasks.entries import on_enter
from budetojas.tui.tasks.menu import close, empty_blanks
from budetojas.tui.tasks.print_service import PrintService
from budetojas.tui.tasks.setup import begin, open_demo, welcome
from budetojas.tui.watches import ClockWatch, NightWatch


def new_desk(
    home: Home,
    mode: Mode = "post",
    *,
    language: Language | None = None,
    clock: Clock = system_clock,
) -> Desk:
    """The demo follows the system's language; a real post keeps its own, at first Lithuanian."""
    desk = Desk(home, ACTIONS, on_enter, clock)
    desk.on_damage, desk.on_sitting = trouble, _settle_in
    speak(
        language
        or ("lt" if mode == "post" or (mode == "drill" and home.is_set_up) else system_language())
    )
    if mode != "post":
        desk.start(open_demo if mode == "demo" else drills)
    elif home.is_set_up:
        desk.start(partial(open_post, language=language))
    else:
        desk.start(welcome)
    return desk


def open_post(desk: Desk, talk: Talk, language: Language | None = None) -> Done:
    try:
        speak(language or desk.home.settings().language)
        desk.opened = desk.resources.enter_context(Post(desk.home, desk.clock))
        desk.post.scene()
    except Problem as problem:
        desk.leave_post()
        return Done(then=partial(trouble, desk, problem))
    desk.sit_at(desk.post)
    return Done(then=partial(begin, desk))


def _settle_in(desk: Desk) -> None:
    """Starts what runs beside a post. The demo's is thrown away, so it is not exported."""
    home = desk.post.home
    if not desk.services:
        desk.resources.enter_context(log_to(home.path))
        desk.employ(ClockWatch(desk.clock))
        desk.employ(PrintService(home, desk.clock))
        if home == desk.home:
            desk.employ(NightWatch(home, desk.clock))


def trouble(desk: Desk, problem: Problem, talk: Talk) -> Done:
    talk.title = _("The post is not open")
    talk.show(
        Alert(str(problem)), _("Keep the journal on paper meanwhile, and enter it afterwards.")
    )
    tasks: dict[DeskTask, str] = {
        advice: _("Get advice from the rules…"),
        empty_blanks: _("Print empty blanks"),
        _recover: _("Restore the journal…"),
        open_post: _("Try to open it again"),
        close: _("Close the desk"),
    }
    task = talk.choose(_("What do you want to do?"), tasks)
    talk.show()
    done = task(desk, talk)
    again = partial(trouble, desk, problem)
    return Done(done.message, done.then or again, done.failed)


def _recover(desk: Desk, talk: Talk) -> Done:
    from budetojas.post.archive.backups import backups
    from budetojas.post.archive.restoring import restore

    home = desk.home
    sources: dict[Path | None, str] = {
        backup: _("Backup {name}", name=backup.name) for backup in reversed(backups(home)[-6:])
    }
    sources[home.exports()] = _("The exports alone")
    sources[None] = _("Another folder…")
    source = talk.choose(_("From what?"), sources)
    source = source or talk.ask(
        _("The folder's path"), lambda text: Path(text.strip()).expanduser()
    )
    talk.show(
        _("The present journal is set aside, unchanged. Whatever can be read from it is kept.")
    )
    talk.confirm(_("Restore the journal?"))
    return Done(
        restore(home, source, set_aside=True, clock=desk.clock).words, partial(open_post, desk)
    )
