"""The folder that a hub lives in: its keys and members, and this node's addresses."""

import secrets
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeVar

from budetojas.basics.errors import BadInput, Fault
from budetojas.basics.files import MEGABYTE, read_bytes
from budetojas.basics.language import _
from budetojas.basics.locks import exclusive
from budetojas.basics.values import Value
from budetojas.basics.writing import faults, write_whole
from budetojas.line.hub.certificates import new_authority
from budetojas.line.invitation import HubAddress, Key
from budetojas.line.neighbours import distinct
from budetojas.line.signing import new_key
from budetojas.line.subjects import key_of

Saved = TypeVar("Saved", bound=Value)


class Member(Value):
    name: str
    viewer: bool = False
    names: tuple[str, ...] = ()  # the stations that it has as neighbours
    user: str = ""  # none once it is revoked
    password: str = ""


class Hub(Value):
    """What all the nodes of one hub share."""

    format: Literal[1] = 1
    authority: str
    authority_key: str
    key: Key  # signs the warrants
    password: Key  # of the hub's own users
    members: dict[str, Member] = {}  # noqa: RUF012

    def heard_by(self, member: Member) -> list[str]:
        """Those that it names, and those that name it."""
        own = key_of(member.name)
        others = (m.name for m in self.members.values() if own in map(key_of, m.names))
        return distinct((*member.names, *others), but=member.name)

    def with_member(self, member: Member) -> "Hub":
        return self.model_copy(update={"members": self.members | {key_of(member.name): member}})


class Node(Value):
    """Where this server listens and, in a cluster, where the others do."""

    listen: HubAddress = "127.0.0.1:4222"
    cluster: HubAddress | None = None
    peers: tuple[HubAddress, ...] = ()


@dataclass(frozen=True)
class HubFolder:
    path: Path

    @property
    def hub_file(self) -> Path:
        return self.path / "hub.json"

    @property
    def node_file(self) -> Path:
        """It is written when the hub first starts."""
        return self.path / "node.json"

    @property
    def config(self) -> Path:
        return self.path / "server.conf"

    @property
    def log(self) -> Path:
        return self.path / "server.log"

    @property
    def store(self) -> Path:
        return self.path / "store"

    def prepare(self) -> None:
        """Makes the hub, unless it is there. A folder that holds anything else is left alone."""
        with faults(self.path):
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
            others = [
                p for p in self.path.glob("[!.]*") if p.name not in ("edit.lock", "lost+found")
            ]
            if others and not self.hub_file.exists():
                raise BadInput(
                    _(
                        "{path} holds other files, and no hub.json. Choose an empty folder, "
                        "or put the hub's file back.",
                        path=self.path,
                    )
                )
            self.path.chmod(0o700)
        with self.editing():
            if not self.hub_file.exists():
                self.save(_new_hub())

    def require(self) -> None:
        if not self.hub_file.exists():
            raise BadInput(_("There is no hub in {path}. Check --dir.", path=self.path))

    def editing(self) -> AbstractContextManager[None]:
        return exclusive(self.path / "edit.lock")

    def serving(self) -> AbstractContextManager[None]:
        refusal = _("The hub in {path} is running already. Stop it first.", path=self.path)
        return exclusive(self.path / "serve.lock", refusal)

    def is_served(self) -> bool:
        """Ask while `editing`, since a hub starts only then."""
        try:
            with self.serving():
                return False
        except Fault:
            return True

    def hub(self) -> Hub:
        return _load(self.hub_file, Hub)

    def node(self) -> Node:
        return _load(self.node_file, Node) if self.node_file.exists() else Node()

    def save(self, value: Hub | Node) -> None:
        path = self.hub_file if isinstance(value, Hub) else self.node_file
        write_whole(path, value.model_dump_json(indent=2).encode())


def _new_hub() -> Hub:
    authority, authority_key = new_authority()
    return Hub(
        authority=authority,
        authority_key=authority_key,
        key=new_key(),
        password=secrets.token_hex(32),
    )


def _load(path: Path, model: type[Saved]) -> Saved:
    try:
        return model.model_validate_json(read_bytes(path, 10 * MEGABYTE))
    except ValueError:
        raise Fault(
            _("{path} is damaged, or from a newer Budėtojas. Put back a copy of it.", path=path)
        ) from None
