"""Invites posts and viewers to a hub, and revokes them. A running hub honours both at once."""

import asyncio
import secrets
import socket
from collections.abc import Sequence
from pathlib import Path

from budetojas.basics.errors import BadInput, Fault
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, read_words, shown
from budetojas.basics.writing import faults
from budetojas.line.addresses import Address, read_address
from budetojas.line.connection import HubFault
from budetojas.line.hub import admin
from budetojas.line.hub.config import write_config
from budetojas.line.hub.folder import Hub, HubFolder, Member, Node
from budetojas.line.invitation import Invitation, read_invitation
from budetojas.line.neighbours import distinct, neighbours_of
from budetojas.line.signing import new_key, public_key, warrant_for
from budetojas.line.subjects import key_of
from budetojas.station.book import Book
from budetojas.station.book_files import book_text, read_book, shipped_books


def invite(
    folder: HubFolder,
    station: str,
    out: Path,
    *,
    neighbours: Sequence[str] = (),
    viewer: bool = False,
    addresses: Sequence[str] = (),
) -> Invitation:
    """`station` is a shipped station, a book's file or any name. Its older invitation ends."""
    member = _new_member(station, neighbours, viewer)
    addresses = [str(read_address(address)) for address in addresses]
    _check_target(out, member)
    folder.prepare()
    with folder.editing():
        hub, node = folder.hub(), folder.node()
        former = hub.members.get(key_of(member.name))
        if former and former.viewer != viewer and (former.user or viewer):
            raise BadInput(
                _(
                    "A post and a viewer cannot share the name {name}. Choose another.",
                    name=former.name,
                )
            )
        hub, key = hub.with_member(member), new_key()
        invitation = Invitation(
            invitation=1,
            station=member.name,
            viewer=viewer,
            hears=() if viewer else tuple(hub.heard_by(member)),
            addresses=tuple(addresses or _addresses(node)),
            authority=hub.authority,
            hub_key=public_key(hub.key),
            user=member.user,
            password=member.password,
            signing_key=key,
            warrant="" if viewer else warrant_for(member.name, key, hub.key),
        )
        invitation.save(out)  # first, so that a file which cannot be written ends no credential
        _apply(folder, hub, member)
    return invitation


def revoke(folder: HubFolder, station: str) -> str:
    """Returns the member's name. The hub keeps its copy of the journal."""
    folder.require()
    with folder.editing():
        hub = folder.hub()
        member = hub.members.get(key_of(station))
        if not member and (book := _book(station)):
            member = hub.members.get(key_of(book.name))
        if not member:
            raise BadInput(
                _(
                    "“{name}” was never invited to this hub. Invited: {members}.",
                    name=shown(station),
                    members=", ".join(m.name for m in hub.members.values() if m.user) or "—",
                )
            )
        member = member.model_copy(update={"user": "", "password": ""})
        _apply(folder, hub.with_member(member), member)
    return member.name


def _apply(folder: HubFolder, hub: Hub, member: Member) -> None:
    node = folder.node()
    folder.save(hub)
    write_config(folder, hub, node)
    if not folder.is_served():
        return
    try:
        asyncio.run(admin.reload(hub, node))
        if member.user:
            asyncio.run(admin.make_streams(hub, node, [member]))
    except HubFault as fault:
        raise Fault(
            _(
                "The change is saved, but the running hub has not confirmed it. Restart "
                "`budetojas line serve`. {fault}",
                fault=fault,
            )
        ) from None


def _new_member(station: str, neighbours: Sequence[str], viewer: bool) -> Member:
    if viewer and neighbours:
        raise BadInput(_("A viewer reads every station. Leave out --neighbour."))
    book = None if viewer else _book(station)
    name = book.name if book else _name(station)
    names = [*(neighbours_of(book) if book else ()), *map(_name, neighbours)]
    return Member(
        name=name,
        viewer=viewer,
        names=tuple(distinct(names, but=name)),
        user=f"{key_of(name)}-{secrets.token_hex(4)}",
        password=secrets.token_hex(32),
    )


def _book(station: str) -> Book | None:
    """What looks like a file's name is never taken for a station's."""
    is_shipped = fold(station) in map(fold, shipped_books())
    is_path = station.endswith(".toml") or "/" in station or "\\" in station
    if is_shipped or is_path or Path(station[:255]).is_file():
        return read_book(book_text(station))
    return None


def _name(text: str) -> str:
    name = read_words(text)
    if not fold(name):
        raise BadInput(_("“{name}” is no station's name. Use letters.", name=name))
    return name


def _check_target(out: Path, member: Member) -> None:
    """Only an earlier invitation of the same station, or an empty file, is written over."""
    with faults(out):
        if not out.exists() or (out.is_file() and not out.stat().st_size):
            return
    try:
        is_own = out.is_file() and key_of(read_invitation(out).station) == key_of(member.name)
    except BadInput:
        is_own = False
    if not is_own:
        raise BadInput(
            _(
                "{path} exists, and is not an invitation of {name}. Choose another file.",
                path=out,
                name=member.name,
            )
        )


def _addresses(node: Node) -> list[str]:
    own = read_address(node.listen)
    # The other nodes of a cluster are taken to listen for posts on the same port.
    hosts = [socket.gethostname() if own.is_any else own.host]
    hosts += [read_address(peer).host for peer in node.peers]
    return [str(Address(host, own.port)) for host in dict.fromkeys(hosts)]
