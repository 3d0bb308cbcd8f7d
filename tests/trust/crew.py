"""A site with tablets that send and fetch as the app does, and what must hold when they have done."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from itertools import count, cycle

import httpx2
from typer.testing import CliRunner

from api.cli import application
from api.routes.dependencies import COOKIE, CSRF_HEADER
from api.services.identity import credentials
from api.services.identity.access import find_site
from api.services.installation import Installation
from models.tables import UserRow
from tests.api.support import SITE, Server, blows, done, ok, pit, problems, site_file
from tests.trust.machines import PATIENCE_SECONDS, until

RETRY_SECONDS = 0.3


@contextmanager
def office(settings, pits, *more_elements):
    """The test's own way into the database, by the real clock. It has an `admin`, and a `foreman` at the site."""
    installation = Installation.open(settings)
    with closing(installation.database):
        server = Server(installation)
        # In pairs, so that an entry also changes the findings of another tablet's pit.
        elements = [pit(f"K-{n}", 50 * (n // 2) + 1.5 * (n % 2)) for n in range(pits)]
        server.load(site_file(elements=[*elements, *more_elements]))
        server.add_user("admin", {}, is_admin=True)
        server.add_user("foreman", {"ufa-1": "foreman"})
        yield server


def tablets(server, how_many, *machines):
    """One for each pit. Each turns from machine to machine, as behind a proxy."""
    with server.database.write() as db:
        site, user = find_site(db, "ufa-1"), db.get_one(UserRow, server.ids["foreman"])
        devices = [credentials.issue(db, server.installation, user, "device", "", site.id) for _ in range(how_many)]
    return [
        Tablet(f"K-{n}", device, machines[::-1] if n % 2 else machines, site.head_seq)
        for n, device in enumerate(devices)
    ]


class Tablet:
    def __init__(self, code, device, machines, cursor):
        headers = {"Cookie": f"{COOKIE}={device.secret}", CSRF_HEADER: device.csrf_token}
        self.code, self.cursor, self._clients = code, cursor, cycle([machine.client(headers) for machine in machines])
        self._blows = count(1)
        self.outbox, self.acknowledged, self.fetched, self.refusals = [], {}, [], []

    def log_blows(self):
        total = next(self._blows)
        self.outbox.append(blows(total % 200 + 1, round(0.3 + total % 200 / 100, 2), element=self.code))

    def log_too_deep(self):
        self.outbox.append(done(2.7, element=self.code))

    def send(self):
        """Whether the outbox is now empty."""
        if receipt := self._ask("POST", json={"entries": self.outbox}):
            for entry, outcome in zip(self.outbox, receipt["outcomes"], strict=True):
                assert outcome["status"] in ("stored", "duplicate"), outcome
                self.acknowledged[entry["id"]] = outcome["seq"]
            self.outbox = []
        return not self.outbox

    def fetch(self):
        """Whether it has now heard all."""
        if page := self._ask("GET", params={"after": self.cursor}):
            self.fetched += [(line["seq"], line["hash"]) for line in page["entries"] + page["changes"]]
            self.cursor = page["next"]
        return page and not page["more"]

    def _ask(self, method, **request):
        """Nothing, if it is to be tried again. Any failure but a lost link or an explained 503 fails the test."""
        try:
            answer = next(self._clients).request(method, f"{SITE}/entries", **request)
        except (httpx2.NetworkError, httpx2.RemoteProtocolError):
            return None
        if answer.status_code != 503:
            return ok(answer)
        self.refusals.append(problems(answer, 503)[""])
        return None


def acknowledged(crew):
    return sum(len(tablet.acknowledged) for tablet in crew)


@contextmanager
def writing(crew):
    """Each tablet logs and sends until the block ends, and then until its outbox is empty. Yields a way to wait."""
    enough = threading.Event()

    def work(tablet):
        tablet.log_too_deep()
        while not enough.is_set():
            if tablet.send():
                tablet.log_blows()
            else:
                time.sleep(RETRY_SECONDS)

    def wait_for_more(entries):
        wanted = acknowledged(crew) + entries
        until(lambda: acknowledged(crew) >= wanted or [job.result() for job in jobs if job.done()], "more entries")

    with ThreadPoolExecutor(len(crew)) as pool:
        jobs = [pool.submit(work, tablet) for tablet in crew]
        try:
            yield wait_for_more
        finally:
            enough.set()
    for job, tablet in zip(jobs, crew, strict=True):
        job.result(PATIENCE_SECONDS)
        until(tablet.send, "the last entries")


def journal(machine):
    lines, page = [], {"next": 0, "more": True}
    while page["more"]:
        page = ok(machine.api.get(f"{SITE}/entries", params={"after": page["next"]}))
        lines += page["entries"] + page["changes"]
    return sorted(lines, key=lambda line: line["seq"])


def command(settings, name):
    variables = {"GROUNDLOG_DATABASE_URL": settings.database_url or ""}
    result = CliRunner().invoke(application(name), [name, "--data", str(settings.data)], env=variables)
    assert result.exit_code == 0, result.output
    return result.stdout


def assert_nothing_is_lost(machine, settings, crew):
    """Each acknowledged entry is there once, under the number it was given; findings equal a rebuild; verify passes."""
    lines = journal(machine)
    assert [line["seq"] for line in lines] == list(range(1, len(lines) + 1))
    promised = [pair for tablet in crew for pair in tablet.acknowledged.items()]
    from_tablets = [(line["id"], line["seq"]) for line in lines if line["sender"] == "foreman"]
    assert from_tablets == sorted(promised, key=lambda pair: pair[1])

    def judged():
        return ok(machine.api.get(f"{SITE}/findings"))["findings"], ok(machine.api.get(f"{SITE}/elements"))

    stored = judged()
    assert {found["element"] for found in stored[0] if found["rule"] == "pit.depth"} == {t.code for t in crew}
    assert "ufa-1: findings rebuilt" in command(settings, "rebuild")
    assert judged() == stored
    assert f"ufa-1: intact, {len(lines)} lines, head {lines[-1]['hash']}" in command(settings, "verify")
