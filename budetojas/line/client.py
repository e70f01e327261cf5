"""What an invitation lets one ask of the hub. The hub keeps nothing about its readers."""

import asyncio
import json
from collections.abc import AsyncIterator, Callable, Iterator, Mapping, Sequence
from contextlib import asynccontextmanager, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count
from typing import Any

from nats.aio.client import Client
from nats.aio.msg import Msg

from budetojas.basics.language import _
from budetojas.basics.user_input import shown
from budetojas.line import subjects
from budetojas.line.connection import (
    PATIENCE,
    HubFault,
    Login,
    Rejected,
    Unreachable,
    connection,
    unreachable,
)
from budetojas.line.invitation import Invitation
from budetojas.line.pulse import Pulse
from budetojas.line.signing import is_signed_by, signed
from budetojas.line.wire import Message, Stored, is_sane

BATCH = 200
BATCH_BYTES = 1_000_000
_WRONG_LAST = (10070, 10071, 10158, 10164)  # JetStream: the stream does not end as expected


class NoJournal(Unreachable):
    """The station was never invited, or the hub is still starting. It is not an empty journal."""


@dataclass(frozen=True)
class Heard:
    pulse: Pulse
    at: datetime  # when the hub had it


@asynccontextmanager
async def connected(invitation: Invitation) -> AsyncIterator["HubClient"]:
    """Raises `Unreachable` or `Rejected`, also for what fails inside the block."""
    hub = HubClient(invitation)
    login = Login(invitation.addresses, invitation.authority, invitation.user, invitation.password)
    async with connection(login, hub.note_error, hub.note_close) as client:
        await hub.start(client)
        yield hub


class HubClient:
    nats: Client

    def __init__(self, invitation: Invitation) -> None:
        self.invitation = invitation
        self.closed = asyncio.Event()
        self._numbers = count()
        self._asked: dict[str, tuple[str, asyncio.Queue[Msg | HubFault]]] = {}

    async def start(self, client: Client) -> None:
        self.nats = client
        self._replies = client.new_inbox()
        await client.subscribe(f"{self._replies}.*", cb=self._take_reply)

    async def read(
        self, station: str, first: int = 1, since: datetime | None = None
    ) -> AsyncIterator[list[Stored]]:
        """A journal's stream in batches, to its end: from a position, or from a time on the hub."""
        stream = subjects.stream_of(station)
        start = {"start_time": since.astimezone(UTC).isoformat()} if since else {"seq": first}
        async for batch in self._batches(stream, start):
            yield batch

    async def at(self, station: str, position: int) -> Stored | None:
        subject = subjects.reading_subject(subjects.stream_of(station))
        return await self._one(subject, {"seq": position})

    async def last(self, station: str) -> Stored | None:
        subject = subjects.reading_subject(subjects.stream_of(station))
        return await self._one(subject, {"last_by_subj": subjects.journal_subject(station)})

    async def pulse(self, station: str) -> Heard | None:
        """Its latest, if it has sent one that can be believed."""
        stored = await self._one(subjects.latest_pulse_subject(station), None)
        return self._heard(stored) if stored else None

    async def pulses(self) -> list[Heard]:
        """Every station's latest. Only a viewer may ask."""
        batches = self._batches(subjects.PULSES, {"seq": 1})
        latest = {each.subject: each async for batch in batches for each in batch}
        return [heard for each in latest.values() if (heard := self._heard(each))]

    async def on_message(self, station: str, wake: Callable[[Stored], object]) -> None:
        """Tells of each message as it is stored; a viewer may ask for `EVERY` station's.

        Some may be missed, so a gap in the positions is a reason to `read`.
        """

        async def take(reply: Msg) -> None:
            if stored := _stored(reply):
                wake(stored)

        await self.nats.subscribe(subjects.wake_subject(station), cb=take, pending_msgs_limit=2000)

    async def on_pulse(self, station: str, wake: Callable[[Heard], object]) -> None:
        async def take(reply: Msg) -> None:
            stored = Stored(0, datetime.now(UTC), reply.subject, reply.data, reply.headers or {})
            if heard := self._heard(stored):
                wake(heard)

        await self.nats.subscribe(subjects.pulse_subject(station), cb=take, pending_msgs_limit=2000)

    async def append(self, messages: Sequence[Message]) -> bool:
        """Sends them all at once. Each is stored only at its position, and after the one before.

        False if the stream did not end where they expected: some may have been stored.
        """
        subject = subjects.journal_subject(self.invitation.station)
        with self._asking(subject) as reply:
            for number, message in enumerate(messages):
                data = message.encode()
                headers = signed(data, self.invitation) | {
                    "Nats-Msg-Id": message.hash,
                    "Nats-Expected-Last-Sequence": str(message.position - 1),
                }
                if number:
                    headers["Nats-Expected-Last-Msg-Id"] = message.previous
                await self.nats.publish(subject, data, reply, headers)
            positions = [await self._stored_at(reply) for _message in messages]
        return positions == [message.position for message in messages]

    async def send_pulse(self, pulse: Pulse) -> None:
        subject, data = subjects.pulse_subject(pulse.station), pulse.model_dump_json().encode()
        with self._asking(subject) as reply:
            await self.nats.publish(subject, data, reply, signed(data, self.invitation))
            await self._stored_at(reply)

    def note_error(self, error: Exception) -> None:
        """The server tells of a forbidden subject apart from the request, which would time out."""
        for subject, replies in self._asked.values():
            if f'publish to "{subject}"'.lower() in str(error).lower():
                message = _("The invitation does not allow this. Ask the hub's administrator.")
                replies.put_nowait(Rejected(message))

    def note_close(self) -> None:
        self.closed.set()
        for _subject, replies in self._asked.values():
            replies.put_nowait(unreachable(self.invitation.addresses))

    async def _batches(self, stream: str, start: Mapping[str, Any]) -> AsyncIterator[list[Stored]]:
        subject = subjects.reading_subject(stream)
        while True:
            batch = []
            with self._asking(subject) as reply:
                request = {**start, "batch": BATCH, "max_bytes": BATCH_BYTES}
                await self.nats.publish(subject, json.dumps(request).encode(), reply)
                while stored := self._found(answer := await self._answer(reply)):
                    batch.append(stored)
            if batch:
                yield batch
            if not batch or (answer.headers or {}).get("Nats-Num-Pending") == "0":
                return
            start = {"seq": batch[-1].position + 1}

    async def _one(self, subject: str, request: Mapping[str, Any] | None) -> Stored | None:
        with self._asking(subject) as reply:
            await self.nats.publish(
                subject, json.dumps(request).encode() if request else b"", reply
            )
            return self._found(await self._answer(reply))

    def _found(self, answer: Msg) -> Stored | None:
        """None only if the hub says that there is no such message, or no more in the batch."""
        stored = _stored(answer)
        if stored is None and (answer.headers or {}).get("Status") not in ("404", "204"):
            raise unreachable(self.invitation.addresses)
        return stored

    async def _stored_at(self, reply: str) -> int | None:
        answer = json.loads((await self._answer(reply)).data)
        error = answer.get("error")
        if error and error.get("err_code") not in _WRONG_LAST:
            raise Unreachable(
                _(
                    "The hub stores nothing: {cause}. Work by telephone, and tell the hub's "
                    "administrator.",
                    cause=shown(str(error.get("description")), 200),
                )
            )
        return None if error else int(answer["seq"])

    @contextmanager
    def _asking(self, subject: str) -> Iterator[str]:
        """Gives the subject on which the answers come."""
        reply = f"{self._replies}.{next(self._numbers)}"
        self._asked[reply] = subject, asyncio.Queue()
        try:
            yield reply
        finally:
            del self._asked[reply]

    async def _take_reply(self, reply: Msg) -> None:
        if asked := self._asked.get(reply.subject):
            asked[1].put_nowait(reply)

    async def _answer(self, reply: str) -> Msg:
        replies = self._asked[reply][1]
        if replies.empty():
            async with asyncio.timeout(PATIENCE):
                answer = await replies.get()
        else:
            answer = replies.get_nowait()
        if isinstance(answer, HubFault):
            raise answer
        if (answer.headers or {}).get("Status") == "503" and not _stored(answer):
            raise NoJournal(
                _(
                    "The hub keeps no journal of this station, or is still starting. "
                    "Try again, then ask the hub's administrator."
                )
            )
        return answer

    def _heard(self, stored: Stored) -> Heard | None:
        try:
            pulse = Pulse.model_validate_json(stored.data)
        except ValueError:
            return None
        is_own = stored.subject == subjects.pulse_subject(pulse.station) and is_signed_by(
            pulse.station, stored.data, stored.headers, self.invitation.hub_key
        )
        return Heard(pulse, stored.at) if is_own and is_sane(pulse) else None


def _stored(reply: Msg) -> Stored | None:
    headers = reply.headers or {}
    try:
        position = int(headers["Nats-Sequence"])
        at = datetime.fromisoformat(headers["Nats-Time-Stamp"])
        return Stored(position, at, headers["Nats-Subject"], reply.data, headers)
    except (KeyError, ValueError):
        return None
