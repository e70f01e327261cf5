"""The next trains, the timetable's import, and the train graph."""

from datetime import timedelta
from functools import cache
from pathlib import Path
from threading import Thread

from budetojas.basics.clock import hhmm
from budetojas.basics.errors import Problem
from budetojas.basics.language import _
from budetojas.basics.log import log_error
from budetojas.post.post import Post
from budetojas.post.queries.overview import next_trains, train_graph
from budetojas.post.recording.movement_line import line_for
from budetojas.post.station.timetable import preview_timetable, remember, save_timetable
from budetojas.station.timetable import Planned, Timetable
from budetojas.traffic.expected import Expected
from budetojas.tui.conversation import Alert, Done, Shown, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.prompts import PAGE
from budetojas.tui.services import News
from budetojas.tui.widgets.diagram import expected_words

HOUR = timedelta(hours=1)


def next_train(desk: Desk, talk: Talk) -> Done:
    """Puts a timetabled train's line at the prompt, for Enter to record or F2 to authorise."""
    talk.title = _("Next trains")
    post = desk.post
    train = _choose_train(talk, post)
    call = train.planned
    came = (
        (call.came or _ask_neighbour(talk, post, call, "came"))
        if train.step != "departure"
        else None
    )
    went = (
        (call.went or _ask_neighbour(talk, post, call, "went")) if train.step != "arrival" else None
    )
    if (came and not call.came) or (went and not call.went):
        remember(post.home, post.book, call, came=came, went=went)
    desk.line.set(line_for(train.train, came, went, train.track))
    return Done()


def redirect(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Next trains")
    post = desk.post
    call = _choose_train(talk, post).planned
    came = _ask_neighbour(talk, post, call, "came") if call.arrives else None
    went = _ask_neighbour(talk, post, call, "went") if call.departs else None
    remember(post.home, post.book, call, came=came, went=went)
    return Done(_("It is remembered."))


def _choose_train(talk: Talk, post: Post) -> Expected:
    """The delay is shown beside the list, since a label must not change while it is on show."""
    trains = next_trains(post, PAGE)
    if not trains:
        talk.show(_("A timetable is imported from the menu (F9)."))
        talk.stop(_("No train is planned for the next hours."))
    labels = {
        index: expected_words(train, with_delay=False)
        + (f", {_('track {track}', track=train.track)}" if train.track else "")
        for index, train in enumerate(trains)
    }
    talk.show(
        *(
            _("{train} is {minutes} min late", train=t.train, minutes=t.delay)
            for t in trains
            if t.delay
        )
    )
    return trains[talk.choose(_("Which train?"), labels)]


def _ask_neighbour(talk: Talk, post: Post, call: Planned, end: str) -> str:
    question = _("From which neighbour?") if end == "came" else _("Towards which neighbour?")
    talk.show(_("The answer is remembered for {train} and the trains like it.", train=call.train))
    return talk.choose(question, {section.to: section.to for section in post.book.sections})


def graph(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Train graph")
    post = desk.post

    @cache
    def drawn(hours: int, head: object, minute: object) -> list[Shown]:
        now = post.clock()
        start = now.replace(minute=now.minute // 30 * 30, second=0) + (hours - 1.5) * HOUR
        return [train_graph(post, start, start + 3 * HOUR)]

    legend = _("Solid: actual. Dotted: planned. x closed, t phone, ? signalling and comms lost")
    talk.slide(legend, lambda hours: drawn(hours, post.journal.head(), hhmm(post.clock())))


def import_file(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Timetable")
    path = talk.ask(
        _("The file's path"),
        lambda text: Path(text.strip()).expanduser(),
        hint="CSV, XLSX, XLS, ODS, GTFS",
    )
    stop = ""
    if path.is_dir() or path.suffix.lower() == ".zip":
        stop = talk.ask(
            _("This station's name or id in the feed"), str.strip, default=desk.post.book.name
        )
    desk.employ(_Import(desk.post, path, stop or None))
    return Done(_("The timetable is being read. The desk works meanwhile."))


class _Import:
    """A feed may take a minute, so it is read in a thread."""

    def __init__(self, post: Post, path: Path, stop: str | None) -> None:
        self._home = post.home
        self._share, self._outcome, self._seen = 0.0, "", False
        self._timetable: Timetable | None = None
        self._thread = Thread(target=self._read, args=(post, path, stop), daemon=True)
        self._thread.start()

    def news(self) -> list[News]:
        if not self._outcome:
            return [News(_("Reading the timetable: {percent}%", percent=int(self._share * 100)))]
        said = _("The timetable is read. Look at it, and take it")
        if self._timetable is None:
            said = _("The timetable was not changed")
        return [] if self._seen else [News(said, True, self._tell)]

    def stop(self) -> None:
        """The thread only reads, so it may die at any moment."""

    def _read(self, post: Post, path: Path, stop: str | None) -> None:
        def progress(share: float) -> None:
            self._share = share

        try:
            self._timetable, read = preview_timetable(post.home, post.book, path, stop, progress)
            self._outcome = str(read)
        except Exception as error:
            if not isinstance(error, Problem):
                log_error()
            self._outcome = str(error)

    def _tell(self, talk: Talk) -> Done:
        talk.title = _("Timetable")
        if self._timetable is None:
            talk.show(Alert(self._outcome))
            talk.confirm(_("I have read this"))
            self._seen = True
            return Done()
        talk.show(*self._outcome.splitlines())
        options = {True: _("Take it"), False: _("Keep the old one")}
        is_taken = talk.choose(_("Replace the timetable with this one?"), options)
        if is_taken:
            save_timetable(self._home, self._timetable)
        self._seen = True
        return Done(
            _("The timetable is imported") if is_taken else _("The timetable was not changed")
        )
