from contextlib import closing

import pytest
from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.config import Config
from alembic.migration import MigrationContext
from sqlalchemy import MetaData, inspect, text
from sqlmodel import SQLModel, select

from migrations import upgrade
from models.database import Database, UnusableDataError
from models.tables import UserRow
from tests.api.support import ROOT, SITE, SentFile, done, ok, running, together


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


def rows_of(database, tables):
    with database.engine.connect() as connection:
        return {table: set(connection.execute(table.select())) for table in tables}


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


@pytest.mark.parametrize("version", ["0001", "0002"])
def test_an_earlier_database_upgrades_whole(backend, sqlite, version):
    with sqlite.fresh() as source, running(source) as old, backend.fresh(migrated=False) as settings:
        ok(old.populate().send(done(2.7)))
        with closing(Database(settings.url)) as database:
            with database.write() as db:
                config = Config(attributes={"connection": db.connection()})
                config.set_main_option("script_location", str(ROOT / "migrations"))
                command.upgrade(config, version)
                first = MetaData()
                first.reflect(db.connection())
                tables = [table for table in first.sorted_tables if table.name != "alembic_version"]
                for table, rows in rows_of(old.database, tables).items():
                    for row in rows:
                        db.connection().execute(table.insert(), row._asdict())
                if backend.name == "postgresql":  # the copied rows brought their own numbers
                    db.connection().execute(text("SELECT setval('credential_id_seq', 100)"))
            before = rows_of(database, tables)
            assert {table.name for table in tables if not before[table]} <= {
                "admin_link",
                "guess",
                "invitation",
                "photo",
            }
        with running(settings) as new:
            assert rows_of(new.database, tables) == before
            assert differences(new.database) == []
            new.ids, new.tokens = old.ids, old.tokens
            assert (new.faults(), list(new.findings("pit.depth"))) == ([], ["K-1"])
            assert ok(new.device("foreman").get(SITE))["role"] == "foreman"
            blows = "Котлован;Дата;Ударов;Глубина, м\nK-2;25.05.2026;2;0,4".encode()
            assert SentFile(new, blows, "foreman").take_in()["added"] == 1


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
