"""Opens a post at the desk or, if it will not open, says why and offers what still can be done."""

from functools import partial
from pathlib import Path

from budetojas.basics.clock import Clock, system_clock
from budetojas.basics.errors import Newer, Problem
from budetojas.basics.language import Language, _, speak, system_language
from budetojas.basics.language import language as spoken
from budetojas.basics.log import log_to
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.stages import StopIfLong, TakesLong
from budetojas.tui.conversation import Alert, Done, Heading, Talk
from budetojas.tui.desk import Desk, DeskTask
from budetojas.tui.keymap import ACTIONS
from budetojas.tui.link_service import LinkService
from budetojas.tui.loading import Task
from budetojas.tui.mode import Mode
from budetojas.tui.opener import Opener
from budetojas.tui.tasks.print_service import PrintService
from budetojas.tui.tasks.setup import begin, open_demo, welcome
from budetojas.tui.watches import ClockWatch, FileWatch, NightWatch

# What can be done with no post open.
advice, empty_blanks, close = map(Task, ("advice.advice", "menu.empty_blanks", "menu.close"))


def new_desk(
    home: Home,
    mode: Mode = "post",
    *,
    language: Language | None = None,
    clock: Clock = system_clock,
) -> Desk:
    """The demo follows the system's language; a real post keeps its own, at first Lithuanian."""
    desk = Desk(home, ACTIONS, Task("entries.on_enter"), clock)
    desk.on_damage, desk.on_sitting = trouble, _settle_in
    speak(
        language
        or ("lt" if mode == "post" or (mode == "drill" and home.is_set_up) else system_language())
    )
    if mode == "line-demo":
        from budetojas.tui.tasks.line_demo import open_line_demo

        desk.start(open_line_demo)
    elif mode != "post":
        desk.start(open_demo if mode == "demo" else Task("drills.drills"))
    elif home.is_set_up:
        desk.start(partial(open_post, language=language))
    else:
        desk.start(welcome)
    return desk


def open_post(
    desk: Desk, talk: Talk, language: Language | None = None, *, may_wait: bool = True
) -> Done:
    stages = StopIfLong() if may_wait else None
    try:
        speak(language or desk.home.settings().language)
        desk.opened = desk.resources.enter_context(Post(desk.home, desk.clock, stages=stages))
        desk.post.scene()
    except TakesLong as long:
        desk.leave_post()
        opener = Opener(desk.home, long)
        desk.resources.callback(opener.stop)
        return Done(then=partial(_meanwhile, desk, opener))
    except Problem as problem:
        desk.leave_post()
        return Done(then=partial(trouble, desk, problem))
    if stages:
        stages.is_armed = False
    desk.sit_at(desk.post)
    return Done(then=partial(begin, desk))


def _meanwhile(desk: Desk, opener: Opener, talk: Talk) -> Done:
    """A task that has been begun here is finished before the post opens."""
    if opener.is_done and talk.is_untouched:
        if opener.problem:
            return Done(then=partial(trouble, desk, opener.problem))
        return Done(then=partial(open_post, desk, language=spoken(), may_wait=False))
    talk.title = _("The post is being opened")
    on_paper = _("Keep the journal on paper meanwhile, and enter it afterwards.")
    by_itself = _("The desk opens by itself. Ctrl+Q closes it.")
    talk.live = lambda: [Heading(opener.words()), by_itself, on_paper]
    talk.until = lambda: opener.is_done
    tasks: dict[DeskTask, str] = {
        advice: _("Get advice from the rules…"),
        empty_blanks: _("Print empty blanks"),
    }
    task = talk.choose(_("What do you want to do?"), tasks)
    talk.live = talk.until = None
    done = task(desk, talk)
    return Done(done.message, done.then or partial(_meanwhile, desk, opener), done.failed)


def _settle_in(desk: Desk) -> None:
    """Starts what runs beside a post. The demo's is thrown away, so it is not exported."""
    home = desk.post.home
    if not desk.services:
        desk.resources.enter_context(log_to(home.path))
        desk.employ(ClockWatch(desk.clock))
        desk.employ(PrintService(home, desk.clock))
        if home == desk.home:
            desk.employ(NightWatch(home, desk.clock))
            desk.employ(FileWatch(home, desk.clock))
        desk.link = LinkService(home, desk.clock, lambda: desk.wake())
        desk.employ(desk.link)
    if desk.link:
        desk.link.follow(desk.post)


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
    if isinstance(problem, Newer):
        del tasks[_recover]
    task = talk.choose(_("What do you want to do?"), tasks)
    talk.show()
    done = task(desk, talk)
    again = partial(trouble, desk, problem)
    return Done(done.message, done.then or again, done.failed)


def _recover(desk: Desk, talk: Talk) -> Done:
    from budetojas.post.archive.restoring import restore
    from budetojas.post.archive.sources import is_invitation

    source = _ask_source(desk.home, talk)
    talk.show(
        _("The present journal is set aside, unchanged. Whatever can be read from it is kept.")
    )
    talk.confirm(_("Restore the journal?"))
    invitation = source if source and is_invitation(source) else None
    if invitation or desk.home.is_joined:
        from budetojas.line import witness

        source = None if invitation else source
        done = witness.restore(desk.home, source, invitation, set_aside=True, clock=desk.clock)
    else:
        done = restore(desk.home, source, set_aside=True, clock=desk.clock)
    return Done(then=partial(_read_outcome, desk, done.words))


def _ask_source(home: Home, talk: Talk) -> Path | None:
    """None stands for the hub."""
    from budetojas.post.archive.sources import backups_in, lines_in

    own = [
        folder
        for folder in (home.backups(), home.exports())
        if backups_in(folder, home.station_name()) or lines_in(folder)
    ]
    sources: dict[Path | str, str] = {
        folder: _("The post's own backups and exports") for folder in own[:1]
    }
    if home.is_joined:
        sources["hub"] = _("The hub's copy")
    sources["other"] = _("Another folder…")
    source = talk.choose(_("From what?"), sources)
    if source == "other":
        return talk.ask(_("The folder's path"), lambda text: Path(text.strip()).expanduser())
    return source if isinstance(source, Path) else None


def _read_outcome(desk: Desk, said: str, talk: Talk) -> Done:
    talk.title = _("The journal is restored")
    talk.show(*said.splitlines())
    talk.confirm(_("I have read this"))
    return Done(then=partial(open_post, desk))
