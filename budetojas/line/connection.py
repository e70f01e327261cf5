"""Opens a TLS connection to a hub, and turns whatever goes wrong with it into a message."""

import asyncio
import logging
import random
import socket
import ssl
import threading
import time
from collections.abc import AsyncIterator, Callable, Sequence
from concurrent.futures import Future
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field

import nats.errors
from nats.aio.client import Client

from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.line.addresses import Address, read_address
from budetojas.line.invitation import trusting
from budetojas.line.subjects import HUB_NAME, reply_prefix

PATIENCE = 4.0  # seconds for any one answer
_HEAD_START = 0.25  # of one address over the next
_RELOAD_SECONDS = 0.1

NETWORK_ERRORS = (nats.errors.Error, OSError)  # a time-out is an OSError

# A connection that is cut leaves nats-py's tasks behind, which asyncio would report on the screen.
logging.getLogger("asyncio").addHandler(logging.NullHandler())


class HubFault(Fault):
    """The exchange with the hub failed."""


class Unreachable(HubFault):
    """It is down or cut off, and may come back by itself."""


class Rejected(HubFault):
    """It does not accept the invitation, or is not the hub that gave it."""


@dataclass(frozen=True)
class Login:
    addresses: Sequence[str]
    authority: str
    user: str
    password: str = field(repr=False)


def unreachable(addresses: Sequence[str]) -> Unreachable:
    return Unreachable(
        _(
            "The hub at {address} does not answer. Work by telephone, and check the network "
            "and the hub.",
            address=", ".join(addresses),
        )
    )


@asynccontextmanager
async def connection(
    login: Login,
    on_error: Callable[[Exception], object] = lambda error: None,
    on_close: Callable[[], object] = lambda: None,
) -> AsyncIterator[Client]:
    """It never reconnects: whoever loses it starts afresh, from what the hub then holds."""
    began = time.monotonic()
    try:
        client = await _first_to_answer(login, on_error, on_close)
    except HubFault:
        if time.monotonic() - began > PATIENCE / 2:
            raise
        # While it reloads its members, the server turns away whoever is just logging in.
        await asyncio.sleep(_RELOAD_SECONDS)
        client = await _first_to_answer(login, on_error, on_close)
    try:
        yield client
    except NETWORK_ERRORS as error:
        raise unreachable(login.addresses) from error
    finally:
        await _close(client)


async def _first_to_answer(
    login: Login, on_error: Callable[[Exception], object], on_close: Callable[[], object]
) -> Client:
    errors: list[Exception] = []
    winner: asyncio.Future[Client] = asyncio.Future()

    async def erred(error: Exception) -> None:
        if winner.done():
            on_error(error)

    async def attempt(address: str, delay: float) -> None:
        await asyncio.sleep(delay)
        client = Client()

        async def closed() -> None:
            if winner.done() and winner.result() is client:
                on_close()

        try:
            await client.connect(
                [f"tls://{each}" for each in await _resolved(read_address(address))],
                error_cb=erred,
                closed_cb=closed,
                user=login.user,
                password=login.password,
                tls=trusting(login.authority),
                tls_hostname=HUB_NAME,
                tls_handshake_first=True,
                inbox_prefix=reply_prefix(login.user),
                allow_reconnect=False,
                max_reconnect_attempts=1,
                reconnect_time_wait=0,
                connect_timeout=int(PATIENCE),
            )
            if not winner.done():
                winner.set_result(client)
        except (*NETWORK_ERRORS, ValueError) as error:
            errors.append(error)
        finally:
            if not (winner.done() and winner.result() is client):
                await _close(client)

    addresses = random.sample(login.addresses, len(login.addresses))
    attempts = [asyncio.create_task(attempt(a, n * _HEAD_START)) for n, a in enumerate(addresses)]
    all_failed = asyncio.gather(*attempts, return_exceptions=True)
    try:
        either: list[asyncio.Future[Client] | asyncio.Future[list[BaseException | None]]]
        either = [winner, all_failed]
        await asyncio.wait(either, timeout=PATIENCE, return_when=asyncio.FIRST_COMPLETED)
    finally:
        for task in attempts:
            task.cancel()
    if winner.done():
        return winner.result()
    raise _explained(errors, login.addresses)


def _explained(errors: list[Exception], addresses: Sequence[str]) -> HubFault:
    if any("authorization violation" in str(error).lower() for error in errors):
        return Rejected(
            _(
                "The hub refuses this invitation: it was revoked or replaced. Work by telephone, "
                "and ask the hub's administrator for a new one."
            )
        )
    if any(isinstance(error, ssl.SSLCertVerificationError) for error in errors):
        return Rejected(
            _(
                "The server at {address} is not the hub that gave this invitation, or this "
                "computer's date is wrong. Check the date, or ask for a new invitation.",
                address=", ".join(addresses),
            )
        )
    return unreachable(addresses)


async def _resolved(address: Address) -> list[Address]:
    """In a thread of its own: asyncio's would keep the program from ending while DNS hangs."""
    answer: Future[list[Address]] = Future()
    answer.set_running_or_notify_cancel()

    def look_up() -> None:
        try:
            found = socket.getaddrinfo(*address, type=socket.SOCK_STREAM)
            answer.set_result([Address(str(each[4][0]), address.port) for each in found])
        except (OSError, ValueError) as error:
            answer.set_exception(error)

    threading.Thread(target=look_up, daemon=True).start()
    return await asyncio.wrap_future(answer)


async def _close(client: Client) -> None:
    """TLS would wait half a minute for the goodbye of a hub that is cut off."""
    with suppress(*NETWORK_ERRORS):
        async with asyncio.timeout(0.05):
            await client.close()
