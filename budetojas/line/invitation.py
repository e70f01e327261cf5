"""An invitation: all that a post or a viewer needs to reach its hub, and to be believed there."""

import ssl
from pathlib import Path
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from budetojas.basics.errors import BadInput
from budetojas.basics.files import read_file
from budetojas.basics.language import _
from budetojas.basics.no_line import join_first
from budetojas.basics.user_input import read_words
from budetojas.basics.values import Value
from budetojas.basics.writing import write_whole
from budetojas.line.addresses import read_address
from budetojas.line.subjects import key_of
from budetojas.post.home import Home

Key = Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
StationName = Annotated[str, AfterValidator(read_words)]
HubAddress = Annotated[str, AfterValidator(lambda text: str(read_address(text)))]


class Invitation(Value):
    invitation: Literal[1]  # the format
    station: StationName
    viewer: bool
    hears: tuple[StationName, ...]
    addresses: Annotated[tuple[HubAddress, ...], Field(min_length=1)]
    authority: str  # the certificate that the hub's own is signed with
    hub_key: Key  # public; it signs warrants, and tells one hub from another
    user: Annotated[str, Field(pattern="^[a-z0-9-]+$")]
    password: Key = Field(repr=False)
    signing_key: Key = Field(repr=False)
    warrant: Annotated[str, Field(pattern="^[a-z0-9.]*$")]  # a viewer has none

    def covers(self, station: str) -> bool:
        return self.viewer or key_of(station) in map(key_of, (self.station, *self.hears))

    def save(self, path: Path) -> None:
        write_whole(path, self.model_dump_json(indent=2).encode())


def read_invitation(path: Path) -> Invitation:
    try:
        invitation = Invitation.model_validate_json(_without_mail(read_file(path)))
        trusting(invitation.authority)
    except (ValueError, TypeError, ssl.SSLError):
        raise damaged(path) from None
    return invitation


def damaged(path: Path) -> BadInput:
    message = _(
        "{path} is no invitation, or is damaged or from a newer Budėtojas. "
        "Ask the hub's administrator for a new one.",
        path=path,
    )
    return BadInput(message)


def _without_mail(text: str) -> str:
    """A letter may stand around it, and may have broken its long lines."""
    return "".join(text[text.find("{") : text.rfind("}") + 1].splitlines())


def invitation_of(home: Home) -> Invitation:
    if not home.is_joined:
        raise BadInput(join_first())
    return read_invitation(home.invitation)


def trusting(authority: str) -> ssl.SSLContext:
    """Trusts that one authority, and none of the system's."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.load_verify_locations(cadata=authority)
    return context
