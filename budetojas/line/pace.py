"""Keeps a long catch-up from taking the interpreter away from the desk's keys."""

import asyncio
from dataclasses import dataclass

_FEW = 10  # so many messages are everyday work, which is never held up


@dataclass(frozen=True)
class Pace:
    pause: float = 0.0  # seconds for each message

    async def rest(self, messages: int) -> None:
        if messages > _FEW:
            await asyncio.sleep(self.pause * messages)


FLAT_OUT = Pace()
BESIDE_A_DESK = Pace(0.0003)
