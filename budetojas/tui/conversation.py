"""Runs a task as a series of questions.

A task is a plain function that asks through `Talk` and acts after its last question. It is run
from the top after every answer, and stops at the first question that has none. So stepping back is
forgetting one answer, and every answer is checked against the journal as it is now.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NoReturn, TypeVar

from budetojas.basics.errors import Damaged, Problem, Refused
from budetojas.basics.language import _
from budetojas.blanks.blank import Blank
from budetojas.reference.item import Item, Light
from budetojas.traffic.graph import Graph
from budetojas.tui.answer_words import distinct, labelled, read_answer
from budetojas.tui.key import Key
from budetojas.tui.prompts import (
    Acceptance,
    Aside,
    Choice,
    Confirmation,
    Looking,
    Pages,
    Prompt,
    Slider,
    Typing,
)
from budetojas.tui.stray_line import StrayLine

T = TypeVar("T")
Help = Callable[[], str] | None


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Alert:
    text: str


@dataclass(frozen=True)
class Lights:
    lights: tuple[Light, ...]


Shown = str | Heading | Alert | Blank | Item | Lights | Graph


@dataclass(frozen=True)
class Done:
    """How a task ended, and the task that follows it, if any."""

    message: str = ""
    then: "Task | Conversation | None" = None
    failed: bool = False


Task = Callable[["Talk"], Done]


@dataclass(frozen=True)
class Answer:
    text: str
    fleeting: bool = False
    position: int = 0  # of a choice in its list, which is the same in either language


class _Waiting(Exception):
    def __init__(self, key: str, prompt: Prompt) -> None:
        self.key, self.prompt = key, prompt


class Talk:
    """One run of a task."""

    def __init__(self, answers: dict[str, Answer], translate: Iterable[Answer] = ()) -> None:
        self.title = ""
        self.trail: list[str] = []
        self.panel: list[Shown] = []
        self.live: Callable[[], list[Shown]] | None = None  # a panel that follows every key
        self.until: Callable[[], bool] | None = None  # the task is run again once this holds
        self.deed: Callable[[], Done] | None = None
        self.asked: list[str] = []
        self._answers = answers
        self._translate = iter(translate)

    def show(self, *items: Shown) -> None:
        self.panel = list(items)

    def note(self, text: str) -> None:
        """Adds to the answers on show."""
        self.trail += filter(None, [text])

    def has_answer(self, question: str) -> bool:
        return question in self._answers

    @property
    def is_untouched(self) -> bool:
        return not self._answers

    def choose(self, question: str, options: Mapping[T, str], help: Help = None) -> T:
        labels = distinct(options.values())
        prompt = Choice(question=question, labels=labels, help=help)
        label = self._answer(prompt)
        if label not in labels:
            raise _Waiting(self.asked.pop(), prompt)
        if label in (_("Yes"), _("No")):
            self.note(labelled(question, label))
        elif not label.endswith("…"):
            self.note(label)
        return list(options)[labels.index(label)]

    def ask(
        self,
        question: str,
        read: Callable[[str], T],
        *,
        label: str | None = None,
        numeric: bool = False,
        default: str = "",
        suggested: str = "",
        hint: str = "",
        help: Help = None,
        fleeting: bool = False,
        live: Callable[[str], list[Shown]] | None = None,
        secret: bool = False,
    ) -> T:
        """The answer stays on show in the `{}` of `label`, or else after its question."""
        prompt = Typing(question=question, numeric=numeric, hint=hint, help=help, fleeting=fleeting)
        if secret:
            prompt.secret = prompt.numeric = prompt.fleeting = True
        prompt.editor.set(default or suggested)
        prompt.offered, prompt.is_suggestion = prompt.editor.text, bool(suggested)
        self.live = live and (lambda: live(prompt.editor.text))
        text, self.live = self._answer(prompt), None
        value = read_answer(read, text, numeric=numeric)
        if (said := text.strip()) and not secret:
            self.note(labelled(question, said) if label is None else label.replace("{}", said))
        return value

    def confirm(self, statement: str, help: Help = None, *, about: str = "") -> None:
        """If what it is `about` changes before the key is pressed, it is asked again."""
        self._answer(Confirmation(question=statement, help=help), about)
        self.note(f"✓ {statement}")

    def accept(self, statement: str, *, about: str, has_others: bool) -> str:
        """`yes`, `no` or `next`."""
        return self._answer(Acceptance(question=statement, has_others=has_others), about)

    def aside(self, question: str) -> str:
        """`yes`, `no`, or the beginning of a train's line."""
        return self._answer(Aside(question=question))

    def issue(self, question: str, help: Help, deed: Callable[[], Done]) -> NoReturn:
        """The final key runs `deed` at once. It must check that what was shown still holds."""
        self.deed = deed
        raise _Waiting(question, Confirmation(question=question, help=help, issues=True))

    def slide(self, question: str, live: Callable[[int], list[Shown]]) -> NoReturn:
        prompt = Slider(question=question)
        self.live = lambda: live(prompt.offset)
        raise _Waiting(question, prompt)

    def look(self, question: str, pages: Pages, help: Help) -> NoReturn:
        raise _Waiting(question, Looking(question=question, pages=pages, help=help))

    def stop(self, question: str, help: Help = None) -> NoReturn:
        raise _Waiting(question, Prompt(question=question, help=help))

    def _answer(self, prompt: Prompt, about: str = "") -> str:
        key = prompt.question + about
        while key in self.asked:  # the same words again are another question
            key += "+"
        if (old := next(self._translate, None)) is not None:
            choice = prompt.labels[old.position :][:1] if isinstance(prompt, Choice) else []
            self._answers[key] = replace(old, text=next(iter(choice), old.text))
        if key not in self._answers:
            raise _Waiting(key, prompt)
        self.asked.append(key)
        return self._answers[key].text


def overtaken_words() -> str:
    """An answer whose question has gone must not look as if it had been entered."""
    return _("The journal changed meanwhile, and nothing was entered. Look again.")


class Conversation:
    def __init__(self, task: Task, name: str = "") -> None:
        self.task = task
        self.name = name
        self.afterwards: Callable[[], Conversation | None] | None = (
            None  # once it has done its deed
        )
        self.answers: dict[str, Answer] = {}
        self.talk = Talk(self.answers)
        self.prompt = Prompt(question="")
        self._key = ""
        self._stray = StrayLine()

    def press(self, key: Key) -> Done | None:
        """Gives a key to the open question. Returns how the task ended, if it has."""
        if self._stray.takes(key, self.prompt):
            return self._forget_the_stray_line()
        if self._stray.is_in_a_word(key, self.prompt):
            self.prompt.error = _("This question takes one key, not a word. Wait, and press it.")
            return None
        if key.name == "escape":
            return self._step_back(self.talk.asked) if self.talk.asked else Done()
        text = self.prompt.press(key)
        if text is None:
            self._stray.answered_nothing(key, self.prompt)
            return None
        if self.talk.deed:
            return self._do(self.talk.deed)
        position = self.prompt.labels.index(text) if isinstance(self.prompt, Choice) else 0
        answered = self._key
        self.answers[answered] = Answer(text, self.prompt.fleeting, position)
        if key.text and isinstance(self.prompt, Choice):
            self._stray.by_digits.append(answered)
        ended = self.run()
        if not (ended or answered in self.talk.asked or self.prompt.error):
            self.prompt.error = overtaken_words()
        return ended

    def resume(self) -> Done | None:
        """Carries on after an interruption, with everything to confirm anew."""
        self.answers = {key: answer for key, answer in self.answers.items() if not answer.fleeting}
        before, was_unread = self._key, getattr(self.prompt, "is_unread", False)
        ended = self._keeping_the_typed(self.run)
        if isinstance(self.prompt, Acceptance) and (self._key != before or was_unread):
            self.prompt.take_the_place_of_another()
        return ended

    def translate(self) -> Done | None:
        """Carries on in the other language, where the same answers go to other words."""
        given = [self.answers[key] for key in self.talk.asked]
        self.answers = {}
        return self._keeping_the_typed(lambda: self.run(given))

    def run(self, translate: Iterable[Answer] = ()) -> Done | None:
        talk = Talk(self.answers, translate)
        try:
            return self.task(talk)
        except _Waiting as waiting:
            self.talk, self.prompt, self._key = talk, waiting.prompt, waiting.key
            return None
        except Damaged:
            raise
        except Problem as problem:
            if not talk.asked:
                return Done(str(problem), failed=True)
            ended = self._step_back(talk.asked)
            self.prompt.error = str(problem)
            return ended

    def _forget_the_stray_line(self) -> Done | None:
        ended = None
        if taken := self._stray.by_digits:
            self._stray.by_digits = []
            self.answers = {key: answer for key, answer in self.answers.items() if key not in taken}
            ended = self.run()
        self.prompt.error = self._stray.words()
        return ended

    def _do(self, deed: Callable[[], Done]) -> Done | None:
        """If the deed is refused, the task is run again to show how things stand now."""
        try:
            return deed()
        except Damaged:
            raise
        except Problem as problem:
            ended = self.run()
            self.prompt.error = "" if isinstance(problem, Refused) else str(problem)
            return ended

    def _step_back(self, asked: list[str]) -> Done | None:
        """Asks the last question again, with what was typed still there."""
        key = asked[-1]
        forgotten = self.answers.pop(key)
        ended = self.run()
        if isinstance(self.prompt, Typing) and self._key == key and not self.prompt.secret:
            self.prompt.editor.set(forgotten.text)
            self.prompt.is_suggestion = False
        return ended

    def _keeping_the_typed(self, carry_on: Callable[[], Done | None]) -> Done | None:
        before, depth = self.prompt, len(self.talk.asked)
        ended = carry_on()
        if isinstance(before, Typing) and isinstance(self.prompt, Typing):
            same = depth == len(self.talk.asked) and before.secret == self.prompt.secret
            if same:
                self.prompt.editor, self.prompt.is_suggestion = before.editor, before.is_suggestion
        return ended
