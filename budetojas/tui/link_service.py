"""Runs the link beside the desk once the post is joined, and tells how it stands."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from threading import Event, Thread
from typing import TYPE_CHECKING

from budetojas.basics.clock import Clock
from budetojas.basics.language import _
from budetojas.basics.no_line import not_installed
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.traffic.events import Entry
from budetojas.tui.conversation import Alert, Done, Talk
from budetojas.tui.services import News

if TYPE_CHECKING:
    from budetojas.line.link import Link
    from budetojas.line.logbook import Note

LOOK_SECONDS = 0.3
SWITCH_SECONDS = 0.0002
"""The link gives up the interpreter at every query. While the desk draws, it would otherwise wait
5 ms each time to get it back, and so would a key while the link catches up."""


@dataclass(frozen=True)
class LinkSign:
    """What the top bar says of the link."""

    state: str
    is_up: bool = False
    silent: str = ""  # a neighbour's name
    silence: str = ""  # the words that follow it


class LinkService:
    """Until the post is joined, it imports nothing of the line."""

    def __init__(self, home: Home, clock: Clock, redraw: Callable[[], object]) -> None:
        self._home, self._clock, self._redraw = home, clock, redraw
        self._link: Link | None = None
        self._lacks_extra = False
        self._stopping = Event()
        self._thread = Thread(target=self._run, name="link", daemon=True)
        self._thread.start()

    def follow(self, post: Post) -> None:
        """Has each of its commits published at once."""
        before = post.on_commit

        def on_commit(entries: list[Entry]) -> None:
            if self._link:
                self._link.wake()
            before(entries)

        post.on_commit = on_commit

    def sign(self) -> LinkSign | None:
        if not self._home.is_joined:
            return None
        link, now = self._link, self._clock()
        if not (link and (status := link.status)):
            return LinkSign(_("NO LINE"))
        from budetojas.line.status_words import brief_silence, brief_state

        is_up = status.state(now) == "up"
        return LinkSign(brief_state(status, now), is_up, *brief_silence(status, now))

    def news(self) -> list[News]:
        link = self._link
        if not ((link or self._lacks_extra) and self._home.is_joined):
            return []
        if link is None:
            return [News(not_installed(), urgent=True)]
        from budetojas.line.status_words import note_words

        status, fault = link.status, link.fault
        if status and status.standing.state in ("refused", "diverged"):
            fault = fault or status.standing.fault
        news = [News(fault, urgent=True)] if fault else []
        if notes := status.unacknowledged if status else []:
            more = f" (+{len(notes) - 1})" if notes[1:] else ""
            # A bound method, so that the news is equal to itself when F5 runs again.
            news.append(News(note_words(notes[0]) + more, True, self._read_notes))
        return news

    def stop(self) -> None:
        self._stopping.set()
        if self._link:
            self._link.stop()
        self._thread.join(timeout=1)

    def _run(self) -> None:
        while not self._stopping.wait(LOOK_SECONDS):  # so the desk is drawn before the import
            if self._home.is_joined:
                break
        else:
            return
        try:
            import budetojas.line.status_words  # noqa: F401  # here, and not at the next frame
            from budetojas.line.link import Link
        except ImportError:
            self._lacks_extra = True
            return
        sys.setswitchinterval(SWITCH_SECONDS)
        self._link = Link(self._home, self._clock, self._redraw)
        if not self._stopping.is_set():
            self._link.run()

    def _read_notes(self, talk: Talk) -> Done:
        """Only those that were shown are acknowledged, whatever comes in meanwhile."""
        status = self._link and self._link.status
        notes = status.unacknowledged if status else []
        return Done(then=partial(self._acknowledge, notes)) if notes else Done()

    def _acknowledge(self, notes: "list[Note]", talk: Talk) -> Done:
        from budetojas.line.status import acknowledge
        from budetojas.line.status_words import note_words, what_to_do_about_notes

        talk.title = _("Link with the hub")
        talk.show(what_to_do_about_notes(), *(Alert(note_words(note)) for note in notes))
        talk.confirm(_("I have read this"))
        acknowledge(self._home, notes[-1])
        if (link := self._link) and (status := link.status):
            later = tuple(note for note in status.notes if note.id > notes[-1].id)
            link.status = replace(status, notes=later)
        return Done()
