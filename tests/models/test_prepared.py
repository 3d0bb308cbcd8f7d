from contextlib import closing
from datetime import datetime

import pytest
from sqlalchemy import bindparam, insert
from sqlalchemy.exc import IntegrityError
from sqlmodel import select

from models import derived, journal, store
from models.database import Database
from models.prepared import Prepared, among
from models.tables import AdminLinkRow

ADD = Prepared(insert(AdminLinkRow))
FIND = Prepared(
    select(AdminLinkRow.digest, AdminLinkRow.expires_at).where(
        among(AdminLinkRow.digest, "digests"), AdminLinkRow.expires_at > bindparam("after")
    )
)
NOON = datetime.fromisoformat("2026-06-01T12:00:00.000007+05:00")
LONG_AGO = NOON.replace(year=2000)
ODD = ["К-1", "007", "null", "a,b", '{"}', "it's", "\\", "%s", "🪨"]


def add(database, *digests):
    with database.write() as db:
        ADD.run_for_each(db, [{"digest": digest, "expires_at": NOON} for digest in digests])


def found(database, digests, after=LONG_AGO):
    with database.read() as db:
        return dict(FIND.rows(db, digests=digests, after=after))


def test_any_text_is_found_in_a_list_of_any_length(database):
    add(database, *ODD, "7")
    assert [list(found(database, [text])) for text in ODD] == [[text] for text in ODD]
    assert found(database, []) == {}
    assert set(found(database, [*map(str, range(70_000)), *ODD])) == {*ODD, "7"}


def test_times_are_written_compared_and_read_as_the_tables_do_it(database):
    add(database, "x")
    assert found(database, ["x"], NOON.replace(microsecond=6))["x"].isoformat() == "2026-06-01T07:00:00.000007+00:00"
    assert found(database, ["x"], NOON) == {}
    with database.read() as db:
        assert db.get_one(AdminLinkRow, "x").expires_at == NOON


def test_a_refusal_is_sqlalchemys_error_and_undoes_the_transaction(database):
    with pytest.raises(IntegrityError):
        add(database, "x", "y", "x")
    assert found(database, ["x", "y"]) == {}


def test_sqlite_never_walks_a_whole_site_to_find_a_few_rows(sqlite):
    """It has no statistics, and may take the site's id alone for a good enough key."""
    queries = [q for module in (store, journal, derived) for q in vars(module).values() if isinstance(q, Prepared)]
    with sqlite.fresh() as settings, closing(Database(settings.url)) as database, database.read() as db:
        compiled = [query._statement.compile(database.engine) for query in queries]
        steps = [
            step.detail
            for sql in compiled
            for step in db.connection().exec_driver_sql(f"EXPLAIN QUERY PLAN {sql}", ("[]",) * len(sql.positiontup))
        ]
    searches = [step for step in steps if step.startswith(("SEARCH", "SCAN")) and "json_each" not in step]
    assert len(searches) > 10
    assert [step for step in searches if step.startswith("SCAN") or step.endswith("(site_id=?)")] == []
