"""A post's side of one connection: it publishes its journal and reads its neighbours'."""

from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, closing, contextmanager, suppress

from budetojas.basics.errors import BadInput, Problem
from budetojas.basics.language import _
from budetojas.line.client import HubClient, NoJournal, connected
from budetojas.line.connection import HubFault, Rejected
from budetojas.line.invitation import Invitation, invitation_of
from budetojas.line.logbook import (
    Logbook,
    LogbookFault,
    Note,
    State,
    is_damage,
    logbook_path,
    move_away,
)
from budetojas.line.neighbours import neighbours_of
from budetojas.line.pace import FLAT_OUT, Pace
from budetojas.line.publisher import Diverged, Publisher
from budetojas.line.pulse import pulse_of
from budetojas.line.reader import Reader
from budetojas.line.subjects import key_of
from budetojas.post.line.inbox import Inbox, InboxFault
from budetojas.post.post import Post


class Mended(Problem):
    """A damaged file was moved away, and the next exchange fills a new one."""


class Exchange:
    def __init__(
        self,
        post: Post,
        hub: HubClient,
        inbox: Inbox,
        logbook: Logbook,
        pace: Pace,
        on_change: Callable[[], object],
    ) -> None:
        self.post = post
        self.hub = hub
        self.logbook = logbook
        self.publisher = Publisher(hub, post.journal, pace)
        self.readers = [
            Reader(hub, name, post, inbox, logbook, pace, on_change)
            for name in neighbours_of(post.book)
        ]
        self.diverged: Diverged | None = None

    async def publish(self) -> None:
        try:
            await self.publisher.publish()
            self.diverged = None
        except Diverged as diverged:
            self.diverged = diverged
        finally:
            self._note_overlooked()

    def _note_overlooked(self) -> None:
        """Entries of ours that the hub holds, and that the restoration could not read."""
        if overlooked := self.publisher.overlooked:
            first, (last, hashed) = overlooked
            note = Note(self.post.book.name, "overlooked", self.post.clock(), 0, first, last)
            self.logbook.note(note, hashed)
            self.publisher.overlooked = None

    async def send_pulse(self) -> None:
        """A journal that the hub's copy contradicts is vouched for by no pulse."""
        if not self.diverged:
            await self.hub.send_pulse(pulse_of(self.post))

    def note_contact(self) -> None:
        state: State = "diverged" if self.diverged else "up"
        copy = self.publisher.copy
        published = copy.common if copy else None
        self.logbook.stand(state, str(self.diverged or ""), self.post.clock(), published)

    async def read(self, reader: Reader) -> bool:
        """False if the hub does not let this post read that station.

        It is asked even if the invitation does not say so: the other may have named us since.
        """
        try:
            await reader.catch_up()
        except NoJournal:
            self.logbook.meet(reader.station, "not-on-the-line")
        except Rejected:
            self.logbook.meet(reader.station, "not-covered")
            return False
        return True


@asynccontextmanager
async def exchanging(
    post: Post, pace: Pace = FLAT_OUT, on_change: Callable[[], object] = lambda: None
) -> AsyncIterator[Exchange]:
    """Connects, and leaves in the logbook why the exchange failed, if it does."""
    invitation = invitation_of(post.home)
    with _mending(post), closing(Logbook(post.home)) as logbook:
        try:
            check_own(invitation, post)
            with closing(Inbox(post.home.inbox)) as inbox:
                async with connected(invitation) as hub:
                    yield Exchange(post, hub, inbox, logbook, pace, on_change)
        except Problem as problem:
            with suppress(LogbookFault):
                logbook.stand(_state_after(problem), str(problem))
            raise


def check_own(invitation: Invitation, post: Post) -> None:
    if invitation.viewer:
        raise BadInput(_("This invitation is a viewer's. Use it with `budetojas line watch`."))
    if key_of(invitation.station) != key_of(post.book.name):
        raise BadInput(
            _(
                "The invitation is for {other}, and this post is {station}. Ask for its own.",
                other=invitation.station,
                station=post.book.name,
            )
        )


def _state_after(problem: Problem) -> State:
    if isinstance(problem, Rejected):
        return "refused"
    return "down" if isinstance(problem, HubFault) else "fault"


@contextmanager
def _mending(post: Post) -> Iterator[None]:
    try:
        yield
    except (InboxFault, LogbookFault) as fault:
        if not is_damage(fault):
            raise
        move_away(post.home.inbox if isinstance(fault, InboxFault) else logbook_path(post.home))
        raise Mended(str(fault)) from fault
