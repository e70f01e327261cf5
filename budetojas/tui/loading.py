"""Keeps the tasks out of the desk's start, and loads them in the pauses that follow it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module

from budetojas.blanks.form import find_form, form_names
from budetojas.post.post import Post
from budetojas.rules.rulebook import rulebook
from budetojas.tui.conversation import Done, Talk

_END = object()


@dataclass(frozen=True)
class Task:
    """A function in `tui/tasks`, named as `file.function`. A key that comes early loads it."""

    name: str

    def load(self) -> Callable[..., Done]:
        file, function = self.name.split(".")
        task: Callable[..., Done] = getattr(import_module(f"budetojas.tui.tasks.{file}"), function)
        return task

    def __call__(self, desk: object, talk: Talk) -> Done:
        return self.load()(desk, talk)


class Loading:
    """It goes in short steps, since a key waits for the one in hand."""

    def __init__(self, tasks: Sequence[object]) -> None:
        self.is_done = False
        self._tasks = [task for task in tasks if isinstance(task, Task)]
        self._steps: Iterator[object] | None = None

    def step(self, post: Post) -> None:
        self._steps = self._steps or self._load(post)
        self.is_done = next(self._steps, _END) is _END

    def _load(self, post: Post) -> Iterator[object]:
        """What a permit needs comes first."""
        from budetojas.post.output.preloading import preload

        yield Task("guide.guide").load()
        yield rulebook()
        yield import_module("reportlab.pdfgen.canvas")
        preload(post)
        yield None
        yield from map(Task.load, self._tasks)
        yield from map(find_form, form_names())
