from dataclasses import replace
from hashlib import sha256

import pytest
from sqlalchemy.exc import IntegrityError

from models import journal
from models.journal import Line, Stamp
from models.tables import SiteRow
from tests.api.support import START, uid

LINE = Line(uid(1), "blows", "К-1", None, {"note": "щебень", "depth_m": 0.4}, START.replace(hour=8))


@pytest.fixture
def append(database):
    with database.write() as db:
        for site_id, code in ((1, "ufa-1"), (2, "other")):
            start = journal.first_hash(code)
            db.add(SiteRow(id=site_id, code=code, settings="", head_seq=0, head_hash=start, rulebook=""))

    def add(site_id, *lines):
        with database.write() as db:
            journal.append(db, journal.lock_site(db, site_id), lines, Stamp("foreman", START))
            return [(row.seq, row.hash) for row in journal.rows_after(db, site_id, 0, 5000)]

    return add


def test_the_hash_is_the_one_that_stored_journals_hold(append):
    """Spelled out, because any change to it breaks every chain already written."""

    def by_hand(previous, seq):
        spelled = (
            f'["{previous}",{seq},"00000000-0000-0000-0000-00000000000{seq}","blows","К-1",null,'
            r'"{\"depth_m\":0.4,\"note\":\"щебень\"}","foreman",'
            '"2026-06-01T03:00:00.000000+00:00","2026-06-01T04:00:00.000000+00:00"]'
        )
        return sha256(spelled.encode()).hexdigest()

    first = by_hand(sha256(b"ufa-1").hexdigest(), 1)
    append(1, LINE)
    assert append(1, replace(LINE, id=uid(2))) == [(1, first), (2, by_hand(first, 2))]


def test_each_site_has_its_own_numbers_and_ids(append):
    many = append(1, *(replace(LINE, id=uid(n)) for n in range(1, 2001)))
    assert [seq for seq, _ in many] == list(range(1, 2001))
    assert [seq for seq, _ in append(2, LINE)] == [1]


def test_the_database_itself_refuses_a_repeated_id(append):
    before = append(1, LINE)
    with pytest.raises(IntegrityError):
        append(1, replace(LINE, id=uid(2)), LINE)
    assert append(1) == before
