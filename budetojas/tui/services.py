"""Work that goes on beside the desk, off the interface's thread."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from budetojas.tui.conversation import Done, Talk


@dataclass(frozen=True)
class News:
    """What a service has to tell. If urgent, it is a thing to do, and its task mends it."""

    text: str
    urgent: bool = False
    task: Callable[[Talk], Done] | None = None


class Service(Protocol):
    def news(self) -> list[News]:
        """Called for every frame, so it only reads what the service's own thread has left."""

    def stop(self) -> None: ...
