import html
import threading
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta

import pytest
from sqlalchemy.exc import OperationalError

from api.services.identity.access import find_site
from api.services.notices import carrier, delivery, wording
from api.services.notices.outbox import announce
from api.services.worker import Worker, announcing
from calc.base.text import Text
from calc.engine.verdict import DEVIATION, Finding
from models.journal import lock_site
from tests.api.receivers import ADDRESSES, add, listed, receiving
from tests.api.support import done, ok, on_one_database, running, together


@pytest.fixture
def hook(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with receiving() as receiver:
        yield receiver


def finding(element="K-1", words="Too deep"):
    title, message = Text("Глубина", "Depth"), Text(words, words)
    return Finding("pit.depth", element, DEVIATION, title, message, None, None, "", title, None, None, (), None)


def raise_findings(server, *findings, site="ufa-1"):
    with server.database.write() as db:
        announce(db, lock_site(db, find_site(db, site).id), findings, server.clock())


def work(here):
    worker = Worker(here)
    worker.look_round()
    worker.wait(20)


def test_each_address_hears_once_of_its_own_sites_in_its_own_language(server, hook):
    add(server, f"{hook.url}/all")
    add(server, f"{hook.url}/one", site="other", language="ru")
    settings = server.installation.settings.model_copy(update={"public_url": "https://log.test"})
    for _ in range(2):
        raise_findings(server, finding(), replace(finding("K-2"), overdue=True))
        raise_findings(server, finding(None), site="other")
        work(replace(server.installation, settings=settings))
    assert sorted((got["path"], got["message"].splitlines()) for got in hook.got) == [
        (
            "/hook/all",
            [
                "Склад (ufa-1)",
                "https://log.test/sites/ufa-1/findings",
                "• K-1 — Deviation. Depth: Too deep",
                "• K-2 — Deadline missed. Depth: Too deep",
                "",
                "Склад (other)",
                "https://log.test/sites/other/findings",
                "• The site — Deviation. Depth: Too deep",
            ],
        ),
        (
            "/hook/one",
            ["Склад (other)", "https://log.test/sites/other/findings", "• Объект — Отклонение. Глубина: Too deep"],
        ),
    ]


def test_a_flood_is_one_short_message(server, hook):
    add(server, hook.url)
    raise_findings(server, *(finding(f"K-{number}", "long\n" * 200) for number in range(1000)))
    work(server.installation)
    [got] = hook.got
    assert len(got["message"]) <= wording.LONGEST_BODY
    assert f"and {1000 - got['message'].count('•')} more" in got["message"]
    assert listed(server)[0]["pending"] == 0


@on_one_database
def test_a_users_words_stay_text_in_telegram(server, hook, monkeypatch):
    monkeypatch.setattr("apprise.plugins.telegram.NotifyTelegram.notify_url", f"http://{hook.host}/bot")
    url, words = "tgram://123456789:abc/-1001", '<a href="x">*{y}*</a> &amp; <b>'
    assert carrier._service(url).notify_url == f"http://{hook.host}/bot"
    add(server, url)
    raise_findings(server, finding(words=words))
    work(server.installation)
    [got] = hook.got
    assert "<a" not in got["text"]
    assert "<br" not in got["text"]
    assert "&nbsp;" not in got["text"]
    assert html.unescape(got["text"]).splitlines()[-1] == f"• K-1 — Deviation. Depth: {words}"


def test_retries_come_after_growing_delays(server, hook):
    add(server, hook.url)
    raise_findings(server, finding())
    hook.status = 503
    work(server.installation)
    for tries, minutes in enumerate([1, 2, 4, 8, 16, 32, 60, 60], 1):
        server.clock.advance(minutes=minutes, seconds=-1)
        work(server.installation)
        assert len(hook.got) == tries
        server.clock.advance(seconds=1)
        work(server.installation)
    [address] = listed(server)
    assert (address["pending"], "503" in address["last_error"]["en"]) == (1, True)
    hook.status = 200
    ok(server["admin"].post(f"{ADDRESSES}/{address['id']}/test"))
    work(server.installation)
    assert [(address["pending"], address["last_error"]) for address in listed(server)] == [(0, None)]


def test_two_servers_send_it_once(server, settings, hook):
    add(server, hook.url)
    with running(settings) as second:
        for number in range(5):
            raise_findings(server, finding(f"K-{number}"))
            together(*(lambda here=one.installation: work(here) for one in (server, second, server, second)))
    assert [got["message"].count("•") for got in hook.got] == [1] * 5


def test_a_silent_address_holds_up_nothing_and_keeps_its_lease(server, hook):
    with receiving() as silent:
        silent.answering.clear()
        add(server, silent.url)
        add(server, hook.url)
        raise_findings(server, finding())
        worker = Worker(server.installation)
        worker.look_round()
        assert hook.called.wait(5)
        assert silent.called.wait(5)
        raise_findings(server, finding("K-2"))
        for _ in range(2):
            server.clock.advance(minutes=4)
            worker.look_round()
        work(server.installation)
        assert len(silent.got) == 1
        silent.answering.set()
        worker.wait(20)
        assert listed(server)[0]["pending"] == 1


def test_the_work_of_a_server_that_died_is_taken_over(server, hook):
    address = add(server, hook.url)
    raise_findings(server, finding())
    with server.database.write() as db:
        assert delivery.claim(db, address["id"], server.clock(), None)
    work(server.installation)
    assert hook.got == []
    server.clock.time += delivery.LEASE
    work(server.installation)
    assert len(hook.got) == 1


def test_old_sent_notices_are_dropped_and_waiting_ones_go_with_their_address(server, hook):
    address = add(server, hook.url)
    raise_findings(server, finding())
    work(server.installation)
    hook.status = 500
    raise_findings(server, finding("K-2"))
    server.clock.time += delivery.KEPT + timedelta(seconds=1)
    work(server.installation)
    assert server.sql("SELECT sent_at FROM notice") == [(None,)]
    ok(server["admin"].delete(f"{ADDRESSES}/{address['id']}"), 204)
    assert server.sql("SELECT id FROM notice") == []


@on_one_database
def test_the_worker_outlives_outages_before_and_after_sending(server, hook, monkeypatch):
    add(server, hook.url)
    raise_findings(server, finding())
    down, refused, write = threading.Event(), threading.Semaphore(0), server.database.write

    @contextmanager
    def unsteady():
        if down.is_set():
            refused.release()
            raise OperationalError("", None, OSError("down"))
        with write() as db:
            yield db

    monkeypatch.setattr(server.database, "write", unsteady)
    monkeypatch.setattr("api.services.worker._RECORD_AGAIN_SECONDS", 0.01)
    down.set()
    with announcing(server.installation, period=0.01):
        assert refused.acquire(timeout=5)
        down.clear()
        assert hook.called.wait(10)
    assert [thread for thread in threading.enumerate() if thread.name.startswith("notice")] == []

    raise_findings(server, finding("K-2"))
    hook.answering.clear()
    worker, refused = Worker(server.installation), threading.Semaphore(0)
    worker.look_round()
    down.set()
    hook.answering.set()
    assert refused.acquire(timeout=5)
    down.clear()
    worker.wait(20)
    assert (len(hook.got), listed(server)[0]["pending"]) == (2, 0)


def test_an_entrys_deviation_and_a_deadline_that_nobody_looks_at_are_announced(server, hook):
    add(server, hook.url)
    sent = done(2.7)
    for _ in range(2):
        ok(server.send(sent))
        work(server.installation)
    [deviation] = hook.got
    assert "K-1 — Deviation" in deviation["message"]
    server.clock.advance(days=10)
    for _ in range(2):
        work(server.installation)
    [_, deadline] = hook.got
    assert "K-1 — Deadline missed" in deadline["message"]
