"""The desk's state, and the one place where keys arrive.

Textual hands a key to the focused widget and runs bindings later, so `12⌫3` in one burst can come
out as `12`. Here no widget has focus: each key is dealt with in full before the next is read.
"""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from budetojas.basics.clock import Clock, system_clock
from budetojas.basics.errors import Damaged, Problem
from budetojas.basics.language import _, language, speak
from budetojas.basics.log import log_error
from budetojas.basics.user_input import digits
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.settings import Settings
from budetojas.traffic.alarms import Alarm
from budetojas.traffic.line.news import Offer
from budetojas.tui.conversation import Answer, Conversation, Done, Talk
from budetojas.tui.editor import Editor
from budetojas.tui.journal_view import JournalView
from budetojas.tui.key import Key, marked_if_held
from budetojas.tui.link_service import LinkService
from budetojas.tui.loading import Loading
from budetojas.tui.services import News, Service
from budetojas.tui.stray_line import is_answered_by_a_line, line_for_an_answer_words
from budetojas.tui.unfinished import Unfinished

if TYPE_CHECKING:
    from budetojas.drills.practice import Practice
    from budetojas.post.recording.telephonograms import PhoneCall

DeskTask = Callable[["Desk", Talk], Done]


@dataclass(frozen=True)
class Action:
    """Something that the officer can start, by its key or from the menu."""

    label: str
    task: DeskTask
    key: str = ""
    short: str = ""  # its name on the key bar, if it has a place there
    needs_post: bool = True
    alias: str = ""  # for terminals that keep its key to themselves
    outlives_restart: bool = False
    instant: bool = False  # it asks nothing, and interrupts nothing


@dataclass(frozen=True)
class Message:
    text: str = ""
    is_error: bool = False


class Desk:
    def __init__(
        self,
        home: Home,
        actions: tuple[Action, ...],
        on_enter: DeskTask,
        clock: Clock = system_clock,
    ) -> None:
        self.home = home
        self.actions = actions
        self.clock = clock
        self.opened: Post | None = None
        self.practice: Practice | None = None
        self._real: tuple[Post | None, list[Conversation]] = None, []
        self.theme = Settings().theme
        self.line = Editor()
        self.view = JournalView()
        self.conversations: list[Conversation] = []
        self.request: PhoneCall | None = None  # the one that a refused permit is waiting for
        self.voices: dict[str, str] = {}  # who last answered at each neighbour
        self.services: list[Service] = []
        self.link: LinkService | None = None
        self.wake: Callable[[], object] = lambda: None  # has it redrawn, from any thread
        self.message = Message()
        self.shows_help = False
        self.is_closing = False
        self.resources = ExitStack()
        self.unfinished = Unfinished(home.path / "unfinished.json")
        self.on_sitting: Callable[[Desk], None] = lambda desk: None
        self.on_damage: Callable[[Desk, Problem, Talk], Done] | None = None
        self._on_enter = on_enter
        self._is_busy = True
        self.loading = Loading([on_enter, *(action.task for action in actions)])
        self._last_key: Key | None = None

    @property
    def post(self) -> Post:
        if self.opened is None:
            raise Problem(_("No post is open."))
        return self.opened

    @property
    def conversation(self) -> Conversation | None:
        return self.conversations[-1] if self.conversations else None

    @property
    def setting(self) -> tuple[object, ...]:
        """What stays the same while a character is merely being typed."""
        conversation = self.conversation
        prompt = conversation and (object() if conversation.talk.live else id(conversation.prompt))
        return prompt, self.message, self.shows_help, self.view.cursor

    def sit_at(self, post: Post) -> None:
        self.opened, self.theme = post, post.settings.theme
        self.on_sitting(self)

    def leave_post(self) -> None:
        if self.opened:
            self.opened.close()
        self.opened, self.view = None, JournalView()

    def begin_practice(self, practice: "Practice") -> None:
        """The real post, and whatever was open at it, waits until the practice ends."""
        if self.practice is None:
            self._real, self.conversations = (
                (self.opened, self.conversations[:-1]),
                self.conversations[-1:],
            )
            self.resources.callback(practice.close)
        self.practice, self.opened = practice, practice.post
        self.view, self.line = JournalView(), Editor()

    def end_practice(self) -> None:
        assert self.practice
        self.practice.close()
        self.opened, waiting = self._real
        self.conversations = waiting + self.conversations[-1:]
        self.practice, self.view, self.line = None, JournalView(), Editor()
        self.is_closing = not (self.opened or waiting)

    def tick(self) -> None:
        """Ends a wait that is over. In practice, the partners speak between the questions."""
        if (waiting := self.conversation) and waiting.talk.until and waiting.talk.until():
            self._settle(waiting.resume())
        if self.practice and not self.conversation and (said := self.practice.answer()):
            self.message = Message(f"{self.message.text}\n{said}".strip())

    def idle(self) -> None:
        """Takes one step of getting ready, if no key has come since the last call."""
        if self.opened and not self._is_busy:
            self.loading.step(self.opened)
        self._is_busy = False

    def carry_on(self, answers: dict[str, Answer]) -> Conversation:
        """The guide, as far as these answers take it."""
        guide = next(action for action in self.actions if action.outlives_restart)
        conversation = Conversation(partial(guide.task, self), guide.label)
        conversation.answers = answers
        return conversation

    def employ(self, service: Service) -> None:
        self.services.append(service)
        self.resources.callback(service.stop)

    def news(self) -> list[News]:
        found = [news for service in self.services for news in service.news()]
        if self.opened and self.opened.book_fault:
            said = _("The last good station book is in use. {fault}", fault=self.opened.book_fault)
            found.append(News(" ".join(said.split()), urgent=True))
        return found

    def alarms(self) -> list[Alarm]:
        """Practice does not hide those of the real post."""
        posts = (self._real[0] if self.practice else None, self.opened)
        return [alarm for post in posts if post for alarm in post.scene().alarms()]

    def offers(self) -> tuple[Offer, ...] | None:
        """Nor does it hide the neighbours' word. None if the post is not joined."""
        post = self._real[0] if self.practice else self.opened
        return post.scene().line.offers if post and post.home.is_joined else None

    def start(self, task: DeskTask, name: str = "") -> None:
        """Opens a task over whatever is open. That one carries on when this one ends."""
        for waiting in reversed(self.conversations):
            if name and waiting.name == name:
                self.conversations.remove(waiting)
                self.conversations.append(waiting)
                self._settle(waiting.resume())
                return
        self._open(Conversation(partial(task, self), name))

    def press(self, key: Key) -> None:
        self._is_busy = True
        key = self._last_key = marked_if_held(key, self._last_key)
        typed = self.line.text
        self.attempt(lambda: self._press(key))
        if self.line.text not in (typed, ""):  # so Enter is for the line, and not for a marked row
            self.view.cursor = None
        if self.opened and self.opened.home == self.home:
            lasting = {action.label for action in self.actions if action.outlives_restart}
            answers = next((c.answers for c in self.conversations if c.name in lasting), {})
            self.unfinished.keep(answers, self.clock())

    def attempt(self, work: Callable[[], object]) -> bool:
        """Whatever goes wrong, the desk stays up. False if something did."""
        try:
            work()
        except Problem as problem:
            self.message = Message(str(problem), is_error=True)
            if isinstance(problem, Damaged) and self.opened and self.on_damage:
                self.leave_post()
                self.conversations, self.message = [], Message()
                self._open(Conversation(partial(self.on_damage, self, problem)))
        except Exception:
            log_error()
            self.conversations = self.conversations[:-1]
            self.message = Message(
                _("Something went wrong, and is noted in the log. Check the journal's last entry."),
                is_error=True,
            )
        else:
            return True
        return False

    def switch_language(self) -> None:
        speak("en" if language() == "lt" else "lt")
        for conversation in self.conversations:
            if conversation.prompt.question:  # not the task that is switching it
                conversation.translate()
        self._remember(language=language())

    def switch_theme(self) -> None:
        self.theme = "day" if self.theme == "night" else "night"
        self._remember(theme=self.theme)

    def _remember(self, **changes: str) -> None:
        """Faulty settings are left as they are, for whoever is editing them."""
        if self.opened and not self.opened.home.settings_fault():
            self.opened.change_settings(**changes)

    def _press(self, key: Key) -> None:
        self.message = Message()
        showed_help, self.shows_help = self.shows_help, False
        action = next((a for a in self.actions if key.name in (a.key, a.alias)), None)
        if key.name == "tab" and (self.conversation or self.line.text):
            action = None  # while typing, it moves on to the next word or question
        if key.name == "f1" or (showed_help and key.name == "escape"):
            self.shows_help = not showed_help
        elif action and action.instant:
            action.task(self, Talk({}))
        elif action and (self.opened or not action.needs_post):
            self.start(action.task, action.label)
        elif conversation := self.conversation:
            if self.opened and is_answered_by_a_line(self.opened, conversation.prompt, key):
                conversation.prompt.error = line_for_an_answer_words()
            elif key.name != "escape" or self.opened or self._can_step_back(conversation):
                self._settle(conversation.press(key))
        else:
            self._type(key)

    def _can_step_back(self, conversation: Conversation) -> bool:
        """With no post open there is nothing behind the first question."""
        return bool(conversation.talk.asked) or len(self.conversations) > 1

    def _type(self, key: Key) -> None:
        line, view = self.line, self.view
        if key.text or key.name == "tab":
            in_number = " " not in line.text[: line.cursor] and len(key.text) == 1
            in_number = in_number and not line.text.startswith("/")  # a search may be for words
            line.insert(digits(key.text) if in_number else key.text or " ")
        elif key.name == "enter":
            self.start(self._on_enter)
        elif key.name == "escape" and line.text and view.cursor is None:
            line.set("")
        elif key.name == "escape":
            self.view = view.at_home()
        elif key.name in ("up", "down"):
            view.move(self.post, -1 if key.name == "up" else 1)
        elif key.name in ("home", "end") and not line.text:
            view.cursor = 0 if key.name == "home" else None
        elif key.name in ("pageup", "pagedown"):
            view.turn(self.post, -1 if key.name == "pageup" else 1, key.at)
        else:
            line.press(key.name)

    def _open(self, conversation: Conversation) -> None:
        self.conversations.append(conversation)
        self._settle(conversation.run())

    def _settle(self, done: Done | None) -> None:
        if done is None:
            return
        ended = self.conversations.pop()
        if done.message:
            self.message = Message(done.message, done.failed)
        if following := _following(ended, done):
            self._open(following)
        elif self.conversation:
            self._settle(self.conversation.resume())


def _following(ended: Conversation, done: Done) -> Conversation | None:
    """A task that only led to another is still open under its own key."""
    if done.then is None:
        has_done_its_deed = done.message and not done.failed
        return ended.afterwards() if ended.afterwards and has_done_its_deed else None
    following = done.then
    if not isinstance(following, Conversation):
        following = Conversation(following, "" if done.message else ended.name)
    following.afterwards = following.afterwards or ended.afterwards
    return following
