"""The troubles of PostgreSQL itself are in test_postgresql_outages.py."""

from contextlib import closing

import pytest

from api.services.installation import Installation
from api.settings import Settings
from tests.api.support import SITE, Server, blows, ok, problems, running

HEALTH = "http://localhost/healthz"
WRONG_SCHEMA = {"": "the database's schema does not suit this version"}
NOT_AVAILABLE = {"": "the database is not available; try again later"}


@pytest.mark.parametrize(
    ("harm", "cure", "said"),
    [
        (
            "UPDATE alembic_version SET version_num = 'x' || version_num",
            "UPDATE alembic_version SET version_num = substr(version_num, 2)",
            WRONG_SCHEMA,
        ),
        ("ALTER TABLE alembic_version RENAME TO gone", "ALTER TABLE gone RENAME TO alembic_version", WRONG_SCHEMA),
        ("ALTER TABLE site RENAME TO gone", "ALTER TABLE gone RENAME TO site", NOT_AVAILABLE),
    ],
    ids=["another version's", "none", "a table is missing"],
)
def test_health_fails_for_as_long_as_the_schema_is_wrong(settings, harm, cure, said):
    with running(settings) as server:
        client = server.anonymous()
        ok(client.get(HEALTH))
        server.sql(harm)
        assert problems(client.get(HEALTH), 503) == said
        server.sql(cure)
        assert ok(client.get(HEALTH)) == {"status": "ok"}


def test_health_and_entries_fail_for_as_long_as_the_file_is_missing(tmp_path):
    installation = Installation.open(Settings(data=tmp_path / "data"))
    with closing(installation.database):
        client = Server(installation).with_token("any")
        (tmp_path / "data").rename(tmp_path / "moved")
        assert problems(client.get(HEALTH), 503) == NOT_AVAILABLE
        assert problems(client.post(f"{SITE}/entries", json={"entries": [blows()]}), 503) == NOT_AVAILABLE
        (tmp_path / "moved").rename(tmp_path / "data")
        ok(client.get(HEALTH))


def test_a_database_that_takes_no_writes_is_no_bare_500(postgresql):
    with postgresql.fresh() as settings, running(settings) as server:
        server.sql(f"ALTER DATABASE {server.database.engine.url.database} SET default_transaction_read_only = on")
        server.database.close()
        assert problems(server.sign_in("foreman"), 503) == NOT_AVAILABLE
