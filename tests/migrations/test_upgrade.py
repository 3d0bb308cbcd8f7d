from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import inspect, text
from sqlmodel import SQLModel, select

from migrations import upgrade
from models.database import Database, UnusableDataError
from models.tables import UserRow
from tests.api.support import together


@pytest.fixture
def url(backend):
    with backend.fresh(migrated=False) as settings:
        yield settings.url


@pytest.fixture
def empty(url):
    with closing(Database(url)) as database:
        yield database


def differences(database):
    with database.engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"compare_type": True, "compare_server_default": True})
        return compare_metadata(context, SQLModel.metadata)


def test_migrations_make_the_schema_of_the_models(empty):
    assert differences(empty)
    upgrade(empty)
    assert differences(empty) == []


def test_primary_keys_agree_too(database):
    """Alembic does not compare them."""
    found = inspect(database.engine)
    for name, table in SQLModel.metadata.tables.items():
        assert found.get_pk_constraint(name)["constrained_columns"] == [column.name for column in table.primary_key]


def test_upgrading_again_keeps_the_rows(database):
    with database.write() as db:
        db.add(UserRow(login="foreman", name="Прораб"))
    upgrade(database)
    with database.read() as db:
        assert db.exec(select(UserRow.name)).all() == ["Прораб"]
    assert differences(database) == []


def test_servers_that_start_together_take_turns(url, empty):
    def start():
        with closing(Database(url)) as database:
            upgrade(database)

    together(start, start, start)
    assert differences(empty) == []


def test_a_failed_upgrade_leaves_no_half_schema(empty):
    with empty.write() as db:
        db.connection().execute(text("CREATE TABLE guess (other INTEGER)"))
    with pytest.raises(Exception, match="already exists"):
        upgrade(empty)
    assert inspect(empty.engine).get_table_names() == ["guess"]


def test_a_database_from_a_newer_version_is_refused(database):
    with database.write() as db:
        db.connection().execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(UnusableDataError, match=r"newer Groundlog \(schema 9999\)"):
        upgrade(database)
