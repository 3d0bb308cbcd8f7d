from api.services.backups.restoring import restore
from api.services.backups.shelf import SCHEDULED, Shelf
from api.settings import Settings
from tests.api.support import START, done, ok, on_one_database, problems, running


@on_one_database
def test_an_administrator_makes_and_downloads_a_backup_and_people_hear_of_its_restore(server, settings, tmp_path):
    admin = server["admin"]
    assert ok(admin.get("/backups")) == {"last": None, "every_hours": 24, "folder": str(settings.data / "backups")}
    assert problems(admin.get("/backups/latest"), 404) == {"": "there is no backup yet"}
    assert ok(server["lab"].get("/backups/restoration")) == {"restoration": None}
    ok(server.send(done()))
    last = ok(admin.post("/backups"), 201)["last"]
    download = admin.get("/backups/latest")
    assert last == {"made_at": "2026-06-01T04:00:00Z", "size": len(download.content), "overdue": False}
    assert download.headers["Cache-Control"] == "no-store"

    (tmp_path / "copy.zip").write_bytes(download.content)
    elsewhere = Settings(data=tmp_path / "new")
    restore(tmp_path / "copy.zip", elsewhere, START)
    with running(elsewhere) as new:
        new.tokens = server.tokens
        assert new.entries() == server.entries()
        new.clock.advance(days=30)
        assert ok(new["lab"].get("/backups/restoration"))["restoration"]["backup_made_at"] == START.isoformat()
        new.clock.advance(seconds=1)
        assert ok(new["lab"].get("/backups/restoration")) == {"restoration": None}


@on_one_database
def test_a_backup_is_overdue_an_hour_after_the_next_was_due(server, settings):
    Shelf(settings).add(server.database, SCHEDULED, START)
    server.clock.advance(hours=25)
    assert not ok(server["admin"].get("/backups"))["last"]["overdue"]
    server.clock.advance(seconds=1)
    assert ok(server["admin"].get("/backups"))["last"]["overdue"]
