"""The memory that requests' bodies may take in one process, however many come at once."""

import asyncio
import threading
import time
from contextlib import ExitStack

from api.errors import UnavailableError

HELD = "groundlog.held"
"""The key, in a request's scope, of the stack that gives its room back once it is answered."""

_LOOK_AGAIN_S = 0.05


class Room:
    def __init__(self, size: int) -> None:
        self.size = size
        self.taken = 0
        self._lock = threading.Lock()

    async def take(self, amount: int, held: ExitStack, wait_s: float = 0) -> None:
        deadline = time.monotonic() + wait_s
        while not self._change(amount):
            if time.monotonic() >= deadline:
                raise no_room()
            await asyncio.sleep(_LOOK_AGAIN_S)
        held.callback(self._change, -amount)

    def _change(self, amount: int) -> bool:
        with self._lock:
            if fits := self.taken + amount <= self.size:
                self.taken += amount
            return fits


def no_room() -> UnavailableError:
    error = UnavailableError(
        "сервер занят другими большими запросами; повторите позже",
        "the server is busy with other large requests; try again later",
    )
    error.headers["Retry-After"] = "5"
    return error
