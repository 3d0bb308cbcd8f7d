import logging
import threading
from contextlib import closing, suppress
from dataclasses import replace
from datetime import timedelta

import pytest

import migrations
from api.services.backups import schedule
from api.services.backups.archive import reading
from api.services.backups.schedule import RETRY_AFTER, Scheduler, scheduled_backups
from api.services.backups.shelf import REQUESTED, SCHEDULED, BusyError, Shelf
from models.database import Database
from tests.api.services.backups.archives import rows_of
from tests.api.support import START, on_one_database, refused, running, site_file, together

DAY = timedelta(days=1)


def shelf_of(settings, **changes):
    return Shelf(settings.model_copy(update=changes))


def days_kept(shelf, occasion=SCHEDULED):
    return [(backup.made_at - START).days for backup in shelf.backups() if backup.occasion == occasion]


@on_one_database
def test_what_is_on_disk_says_when_the_next_is_due(settings, database):
    assert Shelf(settings).is_due(START)
    assert not shelf_of(settings, backup_hours=0).is_due(START)
    file = Shelf(settings).add(database, SCHEDULED, START)
    assert file.parent == settings.data / "backups"
    assert not Shelf(settings).is_due(START + DAY - timedelta(seconds=1))
    assert Shelf(settings).is_due(START + DAY)
    assert Shelf(settings).is_due(START - DAY)  # the clock was wrong, or is
    file.write_bytes(file.read_bytes()[:1000])
    assert Shelf(settings).is_due(START)


@on_one_database
def test_retention_deletes_only_its_own_older_scheduled_backups(settings, database, sqlite, tmp_path):
    shelf = shelf_of(settings, backup_dir=tmp_path, backup_keep=2)
    with sqlite.fresh() as other:
        anothers = shelf_of(other, backup_dir=tmp_path).add(database, SCHEDULED, START - 9 * DAY)
    first = shelf.add(database, SCHEDULED, START)
    kept = [anothers, first.with_name(f"{first.name}.keep"), tmp_path / "groundlog-mine.zip"]
    for file in kept[1:]:
        file.write_bytes(first.read_bytes())
    kept.append(shelf.add(database, "before-upgrade-from-0004", START - DAY))
    first.with_name(f".{first.name}.killed.part").touch()
    shelf.add(database, REQUESTED, START)
    kept.append(shelf.add(database, REQUESTED, START))
    kept += [shelf.add(database, SCHEDULED, START + day * DAY) for day in (1, 2, 3)][1:]
    assert sorted(tmp_path.iterdir()) == sorted(kept)


@on_one_database
def test_neither_a_wrong_clock_nor_a_failure_costs_the_last_good_backup(settings, database, monkeypatch):
    shelf = shelf_of(settings, backup_keep=2)
    for day in (900, 901, 0, 1):
        shelf.add(database, SCHEDULED, START + day * DAY)
    assert days_kept(shelf) == [1, 0]
    monkeypatch.setattr("api.services.backups.archive.Reader.check", lambda self: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        shelf_of(settings, backup_keep=1).add(database, SCHEDULED, START + 2 * DAY)
    assert (days_kept(shelf), len(list(shelf.folder.iterdir()))) == ([1, 0], 2)


@on_one_database
def test_servers_that_share_a_folder_make_one_backup(settings, database):
    def look_round(second):
        with suppress(BusyError):
            return Shelf(settings).add(database, SCHEDULED, START + timedelta(seconds=second))

    made = [*together(*(lambda second=second: look_round(second) for second in range(3))), look_round(9)]
    assert list(Shelf(settings).folder.iterdir()) == list(filter(None, made))
    assert len(set(made) - {None}) == 1


@pytest.mark.parametrize("backend", ["postgresql"], indirect=True)
def test_a_running_server_backs_up_once_it_has_a_site(bare, settings, monkeypatch):
    Scheduler(bare.installation).look_round()
    assert Shelf(settings).backups() == []
    bare.load(site_file())
    logged = threading.Event()
    monkeypatch.setattr(schedule._log, "info", lambda *_: logged.set())
    with scheduled_backups(bare.installation, period=0.05):
        assert logged.wait(120)
    [made] = Shelf(settings).backups()
    with reading(made.file) as backup:
        assert (backup.manifest.made_at, backup.manifest.rows_in("entry")) == (START, 5)


@on_one_database
def test_a_failure_is_logged_and_tried_again_later(bare, settings, tmp_path, caplog, monkeypatch):
    bare.load(site_file())
    folder = tmp_path / "диск"
    folder.touch()
    elsewhere = settings.model_copy(update={"backup_dir": folder})
    scheduler = Scheduler(replace(bare.installation, settings=elsewhere))
    scheduler.look_round()
    said = f"The scheduled backup will be tried again: the backup failed: {folder}: File exists"
    assert caplog.record_tuples == [("groundlog", logging.ERROR, said)]
    folder.unlink()
    monkeypatch.setattr(scheduler, "_back_up", lambda now: Shelf(elsewhere).add(bare.database, SCHEDULED, now))
    scheduler.look_round()
    assert not folder.exists()
    bare.clock.time += RETRY_AFTER
    scheduler.look_round()
    assert len(Shelf(elsewhere).backups()) == 1


@pytest.fixture
def earlier(backend, monkeypatch):
    """A database as the first schema had it."""
    with backend.fresh(migrated=False) as settings:
        with closing(Database(settings.url)) as database, database.write() as db:
            migrations.migrate(db.connection(), "0001")
            db.connection().exec_driver_sql("INSERT INTO account VALUES (7, 'lab', 'Лаборант', NULL, false, false)")
        monkeypatch.setenv("GROUNDLOG_DATABASE_URL", settings.database_url or "")
        yield settings


def test_an_upgrade_is_preceded_by_a_backup_that_restores_into_the_new_schema(earlier, backend, run, monkeypatch):
    def start():
        with running(earlier):
            pass

    together(start, start)
    [made] = Shelf(earlier).backups()
    with reading(made.file) as backup:
        assert (made.occasion, backup.manifest.revision) == ("before-upgrade-from-0001", "0001")
    with backend.fresh(migrated=False) as target:
        monkeypatch.setenv("GROUNDLOG_DATABASE_URL", target.database_url or "")
        assert "accounts: 1" in run("restore", made.file, "--data", target.data).stdout
        assert rows_of(target) == rows_of(earlier)


def test_nothing_is_upgraded_by_a_backup_or_without_one(earlier, run, tmp_path, monkeypatch):
    before = rows_of(earlier)
    assert run("backup", "taken", "--data", earlier.data).exit_code == 0
    monkeypatch.setenv("GROUNDLOG_BACKUP_DIR", str(tmp_path / "taken"))
    said = refused(run("token", "--data", earlier.data))
    assert said.startswith(f"error: the database was not upgraded, since its backup failed: {tmp_path / 'taken'}: ")
    assert rows_of(earlier) == before
