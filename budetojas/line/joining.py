"""Joins a post to a line, takes it off, and makes one exchange for a post whose desk is closed."""

import asyncio
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from budetojas.basics.errors import BadInput
from budetojas.line.client import connected
from budetojas.line.connection import Unreachable
from budetojas.line.exchange import Mended, check_own, exchanging
from budetojas.line.invitation import Invitation, damaged, invitation_of, read_invitation
from budetojas.line.leaving import forget_hub
from budetojas.line.logbook import Logbook, LogbookFault
from budetojas.line.signing import is_signed_by, signed
from budetojas.post.post import Post


@dataclass(frozen=True)
class Synced:
    published: int = 0
    read: int = 0
    fault: str = ""  # why nothing was published


def join(post: Post, path: Path) -> Synced:
    """An invitation that the hub refuses changes nothing. A hub that is down is no obstacle."""
    invitation = read_invitation(path)
    check_own(invitation, post)
    if not is_signed_by(post.book.name, b"", signed(b"", invitation), invitation.hub_key):
        raise damaged(path)
    fault = ""
    try:
        asyncio.run(_knock(invitation))
    except Unreachable as unreachable:
        fault = str(unreachable)
    with suppress(BadInput):
        if invitation_of(post.home).hub_key != invitation.hub_key:
            forget_hub(post.home)
    invitation.save(post.home.invitation)
    if fault:
        with suppress(LogbookFault), closing(Logbook(post.home)) as logbook:
            logbook.stand("down", fault)
        return Synced(fault=fault)
    try:
        return sync(post)
    except Unreachable as unreachable:
        return Synced(fault=str(unreachable))


def sync(post: Post) -> Synced:
    """Publishes the whole journal, and reads every neighbour's to its end."""
    return asyncio.run(sync_once(post))


async def sync_once(post: Post) -> Synced:
    for _file in ("logbook", "inbox"):
        with suppress(Mended):
            return await _sync(post)
    return await _sync(post)


async def _sync(post: Post) -> Synced:
    async with exchanging(post) as exchange:
        await exchange.publish()
        await exchange.send_pulse()
        for reader in exchange.readers:
            await exchange.read(reader)
        exchange.note_contact()
    read = sum(reader.count for reader in exchange.readers)
    return Synced(exchange.publisher.count, read, str(exchange.diverged or ""))


async def _knock(invitation: Invitation) -> None:
    async with connected(invitation):
        pass
