"""A real server, with a cap on its memory, refuses what is too much and goes on serving."""

import json
import resource
import socket
from functools import partial

import pytest

from tests.api.support import ok, problems, together
from tests.browser.server import Server, entry

MIB = 1024 * 1024
CAP = 768 * MIB


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("data")) as server:
        resource.prlimit(server._process.pid, resource.RLIMIT_DATA, (CAP, CAP))
        yield server
    assert "Traceback" not in server.log.read_text(encoding="utf-8")


@pytest.fixture
def site(capped):
    site = capped.new_site()
    yield site
    assert site.entries() == []
    reading = site.log("К-2", "blows", total_blows=2, depth_m=0.4)
    assert [stored["id"] for stored in site.entries()] == [reading["id"]]


def filling(item, size):
    return b'{"entries": [' + (item + b",") * ((size - 20) // (len(item) + 1)) + b"0]}"


def test_deep_and_numerous_bodies_at_once(capped, site):
    """Parsed as they come, the empty objects alone would take twice the cap."""
    cases = [
        *[(filling(b"{}", 8 * MIB), 413, "more than 500000 values")] * 8,
        *[(filling(b"{}", MIB), 422, "more than 10000 in one request")] * 4,
        *[(b"[" * 400_000, 400, "more than 256 levels")] * 2,
        (b'{"a":' * 300 + b"1" + b"}" * 300, 400, "more than 256 levels"),
        (b'{"a": ' + b"9" * (7 * MIB) + b"}", 400, "too many digits"),
        (json.dumps({f"name_{n}": 1 for n in range(50_000)}), 413, "more than 2000 different names"),
    ]
    post = partial(capped.api.post, f"/sites/{site.code}/entries")
    answers = together(*(partial(post, content=body) for body, _, _ in cases))
    for answer, (_, status, cause) in zip(answers, cases, strict=True):
        assert cause in " ".join(problems(answer, status).values())


def test_large_files_at_once_are_refused_by_their_size_or_told_to_wait(capped, site):
    """Together they are larger than the cap. They are sent in chunks, with no length announced."""

    def send(method, route, mebibytes):
        chunks = (bytes(MIB) for _ in range(mebibytes))
        return capped.api.request(method, f"/sites/{site.code}/{route}", content=chunks)

    routes = [("PUT", f"photos/{'a' * 64}", 6), ("PUT", "act-template", 6), ("POST", "entries", 9)]
    answers = together(*(partial(send, *route) for route in [*routes, *[("POST", "files", 31)] * 26]))
    for answer in answers:
        cause = "is larger than" if answer.status_code == 413 else "is busy with other large requests"
        assert cause in problems(answer, 413 if answer.status_code == 413 else 503)[""]
    for route, kibibytes in zip([*routes, ("POST", "files", 31)], (5120, 5120, 8192, 30720), strict=True):
        assert problems(send(*route), 413) == {"": f"the body is larger than {kibibytes} KiB"}


@pytest.mark.parametrize(("length", "status"), [(10**15, 413), (8 * MIB + 1, 413), (20, 400), (-1, 400)])
def test_a_length_that_is_not_the_bodys(capped, site, length, status):
    body = json.dumps({"entries": [entry("К-2", "blows", total_blows=2, depth_m=0.4)]})
    head = f"POST /api/v1/sites/{site.code}/entries HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n"
    with socket.create_connection(("127.0.0.1", capped.port), timeout=60) as link:
        link.sendall(f"{head}Authorization: {capped.api.headers['authorization']}\r\n\r\n{body}".encode())
        assert link.recv(12) == b"HTTP/1.1 %d" % status
    assert ok(capped.api.get(f"{capped.url}/healthz"))["status"] == "ok"
