"""Requests share a transaction, and each is answered as if it had been alone."""

import asyncio
import threading
from types import SimpleNamespace

import pytest
from sqlalchemy import event
from sqlalchemy.exc import OperationalError

from api.routes import group_commit
from api.services.identity.access import Member, Role
from api.services.journal import entries
from tests.api.support import HEAD, blows, entry, on_one_database


def request(server, *sent, role=Role.FOREMAN):
    member = Member(SimpleNamespace(login=role.value), 1, role)
    return asyncio.create_task(group_commit.recorded(server.installation, member, sent))


def answers(server, *parcels):
    """All are waiting before the first is written."""

    async def at_once():
        return await asyncio.gather(*(request(server, *sent) for sent in parcels), return_exceptions=True)

    return asyncio.run(at_once())


def numbers(receipt):
    return [(outcome.status, outcome.seq - HEAD) for outcome in receipt.outcomes]


def stored(server):
    return [line["id"] for line in server.entries()]


def rules(receipt):
    return {finding.rule for finding in receipt.findings}


@pytest.fixture
def commits(server):
    made = []
    event.listen(server.database.engine, "commit", made.append)
    return made


def test_each_request_is_judged_after_those_before_it_and_all_commit_once(server, commits):
    server.clock.advance(hours=3)
    reading = blows(element="K-2", hours=2)
    first, pour, again = answers(server, [reading], [entry("concreting", hours=1)], [reading])
    assert [numbers(r) for r in (first, pour, again)] == [[("stored", 1)], [("stored", 2)], [("duplicate", 1)]]
    assert ["pit.fresh_concrete" in rules(receipt) for receipt in (first, pour, again)] == [False, True, True]
    assert (len(commits), server.faults(), group_commit._queues) == (1, [], {})


@on_one_database
def test_each_request_keeps_its_own_role_and_sender(server):
    async def three():
        roles = Role.FOREMAN, Role.LAB, Role.SUPERVISOR
        return await asyncio.gather(*(request(server, blows(), role=role) for role in roles))

    assert [receipt.outcomes[0].cause for receipt in asyncio.run(three())] == [None, "forbidden", None]
    assert [line["sender"] for line in server.entries()] == ["foreman", "supervisor"]


@on_one_database
@pytest.mark.parametrize(("sizes", "transactions"), [((2, 1), 1), ((2, 2), 2), ((4, 1, 1), 2), ((1, 4, 1), 3)])
def test_a_transaction_is_shared_up_to_a_size(server, commits, monkeypatch, sizes, transactions):
    monkeypatch.setattr(group_commit, "MOST_ENTRIES", 3)
    parcels = [[blows() for _ in range(size)] for size in sizes]
    answers(server, *parcels)
    assert len(commits) == transactions
    assert stored(server) == [sent["id"] for parcel in parcels for sent in parcel]


def test_a_request_that_fails_fails_alone_and_leaves_no_trace(server, monkeypatch):
    server.clock.advance(hours=3)
    before, pour, after = blows(element="K-3"), entry("concreting", hours=1), blows(element="K-2", hours=2)
    record = entries.record

    def failing_once_it_has_written(db, site, sent, *rest):
        receipt = record(db, site, sent, *rest)
        if pour in sent:
            raise ZeroDivisionError
        return receipt

    monkeypatch.setattr(entries, "record", failing_once_it_has_written)
    first, failure, last = answers(server, [before], [pour], [after])
    assert (numbers(first), type(failure), numbers(last)) == ([("stored", 1)], ZeroDivisionError, [("stored", 2)])
    assert "pit.fresh_concrete" not in rules(last)
    assert (stored(server), server.faults()) == ([before["id"], after["id"]], [])


def test_if_the_commit_fails_nobody_is_acknowledged(server):
    def disk_full(_):
        raise OperationalError("COMMIT", None, OSError("no space"))

    parcels = [blows()], [blows(4, 0.8)]
    event.listen(server.database.engine, "commit", disk_full, once=True)
    assert [type(answer) for answer in answers(server, *parcels)] == [OperationalError] * 2
    assert stored(server) == []
    assert [numbers(receipt) for receipt in answers(server, *parcels)] == [[("stored", 1)], [("stored", 2)]]


@on_one_database
@pytest.mark.parametrize("cancelled", range(4), ids=["first", "written with it", "next", "last"])
def test_a_cancelled_request_costs_no_other_its_answer(server, monkeypatch, cancelled):
    sent = [blows(2 * n, n / 4) for n in range(1, 5)]
    writing, may_go_on, record = threading.Event(), threading.Event(), entries.record

    def held(*arguments):
        writing.set()
        assert may_go_on.wait(30)
        return record(*arguments)

    async def story():
        requests = [request(server, each) for each in sent[:2]]
        await asyncio.to_thread(writing.wait, 30)
        requests += [request(server, each) for each in sent[2:]]
        await asyncio.sleep(0)
        requests.pop(cancelled).cancel()
        may_go_on.set()
        return await asyncio.wait_for(asyncio.gather(*requests), 30)

    monkeypatch.setattr(entries, "record", held)
    assert list(map(numbers, asyncio.run(story()))) == [[("stored", n + 1)] for n in range(4) if n != cancelled]
    assert stored(server) == [each["id"] for each in sent]
