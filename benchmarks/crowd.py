"""Many clients at once. They share the machine with the server, so each does little more than move bytes."""

import asyncio
import json
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass

from benchmarks.harness import LOOPBACK
from calc.base.records import Json

MOST_SECONDS = 120

_LENGTH = re.compile(rb"content-length: *(\d+)", re.IGNORECASE)

Queue = Sequence[list[Json]]
"""What one client sends: the entries of each request."""


@dataclass(frozen=True)
class Door:
    """Where and how a server takes entries."""

    pid: int
    port: int
    path: str
    key: str
    """Under which the body holds them."""
    tokens: Sequence[str]
    """One for each client."""

    def request(self, token: str, entries: list[Json]) -> bytes:
        body = json.dumps({self.key: entries}, ensure_ascii=False).encode()
        head = (
            f"POST {self.path} HTTP/1.1\r\nHost: {LOOPBACK}:{self.port}\r\nAuthorization: Bearer {token}\r\n"
            f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n"
        )
        return head.encode() + body


def send(door: Door, queues: Sequence[Queue]) -> float:
    """Seconds until every request is answered. A client sends its next as soon as it has the answer to the last."""
    requests = [[door.request(token, e) for e in queue] for token, queue in zip(door.tokens, queues, strict=True)]

    async def together() -> float:
        started = time.perf_counter()
        async with asyncio.timeout(MOST_SECONDS):
            await asyncio.gather(*(_client(door.port, own) for own in requests))
        return time.perf_counter() - started

    return asyncio.run(together())


async def _client(port: int, requests: list[bytes]) -> None:
    reader, writer = await asyncio.open_connection(LOOPBACK, port)
    try:
        for request in requests:
            writer.write(request)
            head = await reader.readuntil(b"\r\n\r\n")
            body = await _body(reader, head)
            if not head.startswith(b"HTTP/1.1 2"):
                raise RuntimeError(f"entries were refused: {head.splitlines()[0]!r} {body[:500]!r}")
    finally:
        writer.close()


async def _body(reader: asyncio.StreamReader, head: bytes) -> bytes:
    if length := _LENGTH.search(head):
        return await reader.readexactly(int(length[1]))
    body = b""
    while size := int(await reader.readline(), 16):
        body += (await reader.readexactly(size + 2))[:-2]
    await reader.readline()
    return body
