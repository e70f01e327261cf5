"""What the doctor has found in one part of a post."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Finding:
    name: str  # of the part, the same in either language
    status: Literal["ok", "note", "fault"]
    text: str
    next_step: str = ""
