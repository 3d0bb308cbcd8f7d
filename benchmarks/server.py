"""A real `groundlog serve` on loopback, and a client that times it."""

import json
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path

from benchmarks.harness import GROUNDLOG, environment, groundlog
from benchmarks.sites import SITE_CODE
from calc.records import Json

_LOOPBACK = "127.0.0.1"
_START_WITHIN_S = 120


class Client:
    def __init__(self, connection: HTTPConnection, token: str, server_pid: int) -> None:
        self._connection, self._token, self.server_pid = connection, token, server_pid
        self._headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    @contextmanager
    def another(self, timeout_s: float) -> Iterator["Client"]:
        """With a connection of its own."""
        with closing(HTTPConnection(_LOOPBACK, self._connection.port, timeout=timeout_s)) as connection:
            yield Client(connection, self._token, self.server_pid)

    def request(self, method: str, route: str, body: Json | bytes | None = None) -> Json:
        self._connection.close()  # the server drops a connection that has been idle
        content = json.dumps(body) if isinstance(body, dict) else body
        self._connection.request(method, f"/api/v1/sites/{SITE_CODE}{route}", content, self._headers)
        response = self._connection.getresponse()
        answer: Json = json.loads(response.read())
        if response.status >= 400:
            raise RuntimeError(f"{method} {route}: {answer}")
        return answer

    def time_of(self, route: str) -> float:
        """Milliseconds until the whole answer to a GET is in, compressed as for a browser."""
        started = time.perf_counter()
        self._connection.request("GET", f"/api/v1{route}", headers=self._headers | {"Accept-Encoding": "gzip"})
        response = self._connection.getresponse()
        answer = response.read()
        if response.status != 200:
            raise RuntimeError(f"GET {route}: {response.status} {answer[:500]!r}")
        return 1000 * (time.perf_counter() - started)

    def post(self, *entries: Json) -> float:
        """Milliseconds until the whole answer is in. An entry that was not stored and judged ends the benchmark."""
        body = json.dumps({"entries": entries}).encode()
        started = time.perf_counter()
        self._connection.request("POST", f"/api/v1/sites/{SITE_CODE}/entries", body, self._headers)
        response = self._connection.getresponse()
        answer = response.read()
        elapsed_ms = 1000 * (time.perf_counter() - started)
        receipt = json.loads(answer) if response.status == 200 else {}
        if not receipt.get("verdicts") or any(outcome["status"] != "stored" for outcome in receipt["outcomes"]):
            raise RuntimeError(f"an entry was not stored and judged: {response.status} {answer[:500]!r}")
        return elapsed_ms


def free_port() -> int:
    with socket.create_server((_LOOPBACK, 0)) as spare:
        return int(spare.getsockname()[1])


@contextmanager
def serving(data: Path, port: int | None = None) -> Iterator[Client]:
    token = groundlog("token", "--data", data).strip()
    port = port or free_port()
    command: list[str | Path] = [GROUNDLOG, "serve", "--data", data, "--host", _LOOPBACK, "--port", str(port)]
    with subprocess.Popen(command, env=environment(), stdout=subprocess.DEVNULL) as server:
        try:
            _wait_for(server, port)
            with closing(HTTPConnection(_LOOPBACK, port, timeout=30)) as connection:
                yield Client(connection, token, server.pid)
        finally:
            server.terminate()


def _wait_for(server: subprocess.Popen[bytes], port: int) -> None:
    deadline = time.monotonic() + _START_WITHIN_S
    while server.poll() is None and time.monotonic() < deadline:
        try:
            # An answer, not just a connection: the server binds its port for a moment to see that it is free.
            with closing(HTTPConnection(_LOOPBACK, port, timeout=5)) as probe:
                probe.request("GET", "/")
                probe.getresponse().read()
        except OSError:
            time.sleep(0.1)
        else:
            return
    raise RuntimeError("the server did not start")
