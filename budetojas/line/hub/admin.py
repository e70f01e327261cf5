"""What the hub's own users do on a running server: make the streams, and reload its members."""

import json
from collections.abc import Iterable
from typing import Any

from nats.aio.client import Client

from budetojas.basics.language import _
from budetojas.line import subjects
from budetojas.line.addresses import read_address
from budetojas.line.connection import PATIENCE, HubFault, Login, connection
from budetojas.line.hub.config import ADMIN, SYSTEM
from budetojas.line.hub.folder import Hub, Member, Node

REPLICAS = 3


async def knock(hub: Hub, node: Node) -> None:
    async with connection(_login(hub, node, ADMIN)):
        pass


async def reload(hub: Hub, node: Node) -> None:
    """When it returns, the server has dropped the connections of those it no longer knows."""
    async with connection(_login(hub, node, SYSTEM)) as client:
        server = client._server_info["server_id"]  # nats-py has no public name for it
        await _ask(client, f"$SYS.REQ.SERVER.{server}.RELOAD", {})


async def make_streams(hub: Hub, node: Node, members: Iterable[Member]) -> None:
    """Those that exist are left as they are."""
    streams = [_journal_stream(member.name) for member in members if not member.viewer]
    shared = {
        "storage": "file",
        "num_replicas": REPLICAS if node.cluster else 1,
        "allow_direct": True,
        "deny_delete": True,
        "deny_purge": True,
    }
    async with connection(_login(hub, node, ADMIN)) as client:
        existing = (await _ask(client, "$JS.API.STREAM.NAMES", {})).get("streams") or ()
        for stream in (_pulse_stream(), *streams):
            if stream["name"] not in existing:
                await _ask(client, f"$JS.API.STREAM.CREATE.{stream['name']}", stream | shared)


def _journal_stream(station: str) -> dict[str, Any]:
    subject = subjects.journal_subject(station)
    return {
        "name": subjects.stream_of(station),
        "subjects": [subject],
        "republish": {"src": subject, "dest": subjects.wake_subject(station)},
        # Expected positions keep doubles out. A long window would only cost the server memory.
        "duplicate_window": 1_000_000_000,  # nanoseconds
    }


def _pulse_stream() -> dict[str, Any]:
    return {
        "name": subjects.PULSES,
        "subjects": [subjects.pulse_subject(subjects.EVERY)],
        "max_msgs_per_subject": 1,
        "max_msg_size": subjects.PULSE_LIMIT,
    }


def _login(hub: Hub, node: Node, user: str) -> Login:
    return Login([str(read_address(node.listen).from_here)], hub.authority, user, hub.password)


async def _ask(client: Client, subject: str, request: dict[str, Any]) -> dict[str, Any]:
    reply = await client.request(subject, json.dumps(request).encode(), timeout=PATIENCE)
    answer: dict[str, Any] = json.loads(reply.data)
    if error := answer.get("error"):
        raise HubFault(
            _(
                "The hub's server answers: {cause}. See server.log in the hub's folder.",
                cause=error.get("description"),
            )
        )
    return answer
