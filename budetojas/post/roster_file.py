"""The roster as it is stored: names, hashes of PINs, and the changes that no handover has shown."""

import hashlib
import hmac
import os
import re
from typing import Literal

from pydantic import AwareDatetime, Field, ValidationError

from budetojas.basics.errors import BadInput, Fault
from budetojas.basics.language import _
from budetojas.basics.user_input import digits, fold
from budetojas.basics.values import Value
from budetojas.basics.writing import write_whole
from budetojas.post.home import Home

ChangeKind = Literal["added", "added-with-pin", "removed", "pin-set", "pin-removed", "reset"]


def read_pin(text: str) -> str:
    """The message never quotes what was typed."""
    pin = digits(text.strip())
    if not re.fullmatch("[0-9]{4,12}", pin):
        raise BadInput(_("A PIN has 4 to 12 digits, and nothing else. Type another."))
    return pin


class PinHash(Value):
    salt: str = Field(pattern="^[0-9a-f]{32}$")
    scrypt: str = Field(pattern="^[0-9a-f]{64}$")

    @classmethod
    def of(cls, pin: str) -> "PinHash":
        salt = os.urandom(16).hex()
        return cls(salt=salt, scrypt=_hashed(read_pin(pin), salt))

    def fits(self, typed: str) -> bool:
        try:
            return hmac.compare_digest(_hashed(read_pin(typed), self.salt), self.scrypt)
        except BadInput:
            return False


def _hashed(pin: str, salt: str) -> str:
    """Stored hashes rest on these costs, so other costs need another field."""
    return hashlib.scrypt(pin.encode(), salt=bytes.fromhex(salt), n=2**14, r=8, p=1, dklen=32).hex()


class Member(Value):
    name: str
    pin: PinHash | None = None


class Change(Value):
    kind: ChangeKind
    name: str
    at: AwareDatetime
    on_duty: str
    forced: bool = False  # it did away with a PIN that was not given


class Roster(Value):
    officers: tuple[Member, ...]
    untold: tuple[Change, ...] = ()  # the next handover takes them into the journal
    doubted: tuple[str, ...] = ()  # folded names with a forced change, until each takes over

    @property
    def uses_pins(self) -> bool:
        return any(member.pin for member in self.officers)

    def find(self, name: str) -> Member | None:
        return next((each for each in self.officers if fold(each.name) == fold(name)), None)


EMPTY = Roster(officers=())


class UnreadRoster(Fault):
    """There is a roster, or there was one, and what it says is unknown."""

    def __init__(self, home: Home, cause: str) -> None:
        self.what = _("The roster {path} cannot be read: {cause}.", path=home.roster, cause=cause)
        self.step = _(
            "Copy roster.json from a backup, or start anew with `budetojas roster reset`. "
            "Until then every take-over is irregular."
        )
        super().__init__(f"{self.what} {self.step}")


def load(home: Home) -> Roster | None:
    """None if there is no such file."""
    try:
        return Roster.model_validate_json(home.roster.read_bytes())
    except OSError as error:
        if isinstance(error, FileNotFoundError) and not home.roster.is_symlink():
            return None
        raise UnreadRoster(home, error.strerror or type(error).__name__) from None
    except ValidationError:
        raise UnreadRoster(home, _("it is damaged")) from None


def save(home: Home, roster: Roster) -> None:
    write_whole(home.roster, roster.model_dump_json(indent=1).encode())
