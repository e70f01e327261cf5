"""Reads a hub's address, HOST:PORT."""

import re
from typing import NamedTuple

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import shown

_ADDRESS = re.compile(r"(?:\[([0-9a-fA-F:.]+)\]|([A-Za-z0-9._-]{1,253})):([0-9]{1,5})")


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def is_any(self) -> bool:
        """Whether it stands for all of a machine's addresses."""
        return self.host in ("0.0.0.0", "::")

    @property
    def from_here(self) -> "Address":
        loopback = "::1" if ":" in self.host else "127.0.0.1"
        return Address(loopback, self.port) if self.is_any else self


def read_address(text: str) -> Address:
    match = _ADDRESS.fullmatch(text.strip())
    if not match or not 0 < int(match[3]) < 65536:
        raise BadInput(
            _("“{text}” is not an address. Write it like 127.0.0.1:4222.", text=shown(text))
        )
    return Address(match[1] or match[2], int(match[3]))
