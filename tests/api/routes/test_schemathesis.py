"""Requests made up from the OpenAPI document get no server error. FUZZ_EXAMPLES=200 makes a long run."""

import os
import socket
from collections import defaultdict
from random import Random
from uuid import uuid4

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error

from api.app import PREFIX
from api.services.identity import accounts, credentials
from calc.calculators import CALCULATORS
from tests.api.routes.test_access import IMAGE, LEVELS, ROUTES, furnish
from tests.api.support import SITE, application, ok, sha256

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 0))
SHORT_RUN = 3
METHODS = ("get", "put", "post", "delete")
"""In this order, so that there is still something to act on."""

pytestmark = pytest.mark.parametrize("backend", ["sqlite", "postgresql"] if EXAMPLES else ["sqlite"], indirect=True)


@pytest.fixture
def no_network(monkeypatch):
    """A made-up address for notices is never contacted."""
    connect = socket.socket.connect

    def local_only(self, address):
        assert self.family == socket.AF_UNIX, address
        connect(self, address)

    monkeypatch.setattr("api.services.notices.carrier.send", lambda url, message: None)
    monkeypatch.setattr("socket.socket.connect", local_only)
    monkeypatch.setattr("socket.getaddrinfo", lambda host, *_, **__: pytest.fail(f"{host} was looked up"))


@pytest.fixture
def real(server, no_network):
    """What the site really has, by the name of the parameter or the field."""
    values, admin = furnish(server), server["admin"]
    ok(admin.put(f"{SITE}/photos/{sha256(IMAGE)}", content=IMAGE), 204)
    ok(admin.post(f"{SITE}/acceptances/{values['acceptance']}/act", json={}), 201)
    ok(admin.post("/notices/addresses", json={"url": "json://127.0.0.1/", "label": "Почта", "language": "ru"}), 201)
    return values | {"element": "K-1", "section": "1", "format": "csv", "file": sha256(LEVELS)}


def make_real(case, real, spared):
    """Made-up codes and blank texts would seldom get past the first check. One parameter is left as it was made."""
    digests = {"photos": sha256(IMAGE), "files": sha256(LEVELS), "acceptances": real["acceptance"]}
    real = real | {"sha256": digests.get(case.path.partition("/{sha256}")[0].rpartition("/")[2], sha256(IMAGE))}
    for made_up in (case.path_parameters, case.query):
        made_up.update({name: real[name] for name in made_up if name in real and name != spared})
    if not isinstance(body := case.body, dict):
        return
    if "/calculators/" in case.path and spared is None:  # the document leaves their fields open
        calculator = Random(str(body)).choice(list(CALCULATORS.values()))
        case.path_parameters["name"] = calculator.name
        case.body = calculator.example | dict(zip(calculator.example, body.values(), strict=False))
        return
    _, sound = ROUTES.get((case.method, case.path.removeprefix(PREFIX)), (None, {}))
    body.update({name: value for name, value in sound.items() if name in body and not body[name]})
    body.update({name: real[name] for name in ("user_id", "file", "section") if name in body})
    if "code" in body and spared is None:
        body.update(code=real["code"] if case.method == "PUT" else f"new-{len(str(body))}", timezone="UTC")
    for entry in body["entries"] if isinstance(body.get("entries"), list) else ():
        if isinstance(entry, dict) and spared is None:
            entry.update(id=str(uuid4()), element=real["element"], at="2026-06-01T08:00")


def new_token(server):
    """One for each request, since a request may revoke it."""
    with server.database.write() as db:
        return credentials.issue(db, server.installation, accounts.find(db, "admin"), "token", "tests").secret


def test_no_request_gets_a_server_error(server, real):
    app = application()
    app.state.installation = server.installation
    schema = schemathesis.openapi.from_asgi(f"{PREFIX}/openapi.json", app)
    operations = sorted((found.ok() for found in schema.get_all_operations()), key=lambda o: METHODS.index(o.method))
    statuses = defaultdict(set)

    for operation in operations:
        cases = st.one_of(operation.as_strategy(mode) for mode in GenerationMode)
        names = [parameter.name for parameter in (*operation.path_parameters, *operation.query)]

        @seed(EXAMPLES)
        @settings(
            max_examples=EXAMPLES or SHORT_RUN,
            phases=[Phase.generate],
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        )
        @given(cases, st.sampled_from([None] * (len(names) + 1) + names))
        def check(case, spared):
            make_real(case, real, spared)
            headers = {"Authorization": f"Bearer {new_token(server)}"}
            response = case.call_and_validate(headers=headers, checks=[not_a_server_error])
            statuses[case.operation.label].add(response.status_code)

        check()

    assert len(statuses) == len(operations)
    served = [label for label, seen in statuses.items() if min(seen) < 300]
    assert len(served) > len(operations) / 2, statuses
