"""The journal has its settings at line 1, four elements, and readings at lines 6 to 10 whose ids are their numbers."""

import sqlite3
from contextlib import closing

import pytest
from sqlmodel import select

from api.services.backups.shelf import SCHEDULED, Shelf
from models import journal
from models.tables import EntryRow, SiteRow
from tests.api.support import START, blows, on_one_database, refused, site_file, uid


@pytest.fixture
def site(bare):
    bare.load(site_file(*(blows(2 * n, n / 10, id=uid(n), author="Прораб") for n in range(6, 11))))
    return bare


@pytest.fixture
def faults(stored):
    def faults(*options):
        result = stored("verify", *options)
        found = [line.partition("BROKEN: ")[2] for line in result.stdout.splitlines() if "BROKEN" in line]
        assert result.exit_code == int(bool(found)), result.output
        return found

    return faults


def line(seq, of=None):
    return f"line {seq} (blows, K-1, id {uid(of or seq)})"


def swap(server, first, second):
    for old, new in ((first, 0), (second, first), (0, second)):
        server.sql(f"UPDATE entry SET seq = {new} WHERE seq = {old}")


def forge_chain(server):
    """As someone would who knows how the hashes are made."""
    with server.database.write() as db:
        site = db.exec(select(SiteRow)).one()
        site.head_hash = journal.first_hash(site.code)
        for seq, row in enumerate(db.exec(select(EntryRow).order_by(EntryRow.seq)).all(), 1):
            row.seq = site.head_seq = seq
            row.hash = site.head_hash = journal.chained(site.head_hash, row.model_dump())


def test_only_the_lines_at_fault_are_named(site, faults):
    for first, second in ((6, 7), (6, 9)):
        swap(site, first, second)
        assert faults() == [f"{line(a, b)} was moved from line {b}" for a, b in ((first, second), (second, first))]
        swap(site, first, second)
    site.sql("UPDATE entry SET payload = replace(payload, 'Прораб', 'Мастер') WHERE seq IN (7, 8, 10)")
    assert faults() == [f"{line(seq)} was altered" for seq in (7, 8, 10)]


def test_a_backup_names_what_was_removed_or_rewritten_under_a_sound_chain(site, stored, faults):
    assert stored("backup", "then.zip").exit_code == 0
    site.load(site_file(blows(30, 2, id=uid(11))))
    assert faults("--against", "then.zip") == []
    swap(site, 6, 7)
    forge_chain(site)
    assert faults("--against", "then.zip") == ["lines up to 10 were reordered or added to since the backup"]
    swap(site, 6, 7)
    site.sql("UPDATE entry SET sender = 'another' WHERE seq = 7")
    site.sql("DELETE FROM entry WHERE seq IN (8, 11)")
    forge_chain(site)
    assert faults() == []
    assert faults("--against", "then.zip") == [
        f"{line(7)} is not as the backup has it",
        f"{line(8)} is in the backup, and no longer in the journal",
    ]
    assert "typo.zip: No such file" in refused(stored("verify", "--against", "typo.zip"))


def test_the_servers_own_backup_names_a_removed_last_line_and_a_removed_site(site, settings, stored, faults):
    file = Shelf(settings).add(site.database, SCHEDULED, START)
    site.sql("DELETE FROM entry WHERE seq = 10")
    assert faults() == [
        f"line 10 is missing, after {line(9)}",
        f"{line(10)} is in the backup, and no longer in the journal",
    ]
    for table in ("finding", "element_key", "element", "entry", "site"):
        site.sql(f"DELETE FROM {table}")
    assert faults() == ["the site is gone; the backup has 10 lines"]
    file.write_bytes(file.read_bytes().replace(b"site.jsonl", b"sitx.jsonl"))
    assert "warning: not compared with the last backup" in stored("verify").stderr


@on_one_database
def test_a_removed_site_is_known_by_what_it_left(site, settings, stored, faults):
    (settings.data / "photos/1").mkdir(parents=True)
    with closing(sqlite3.connect(settings.database_file, isolation_level=None)) as behind_its_back:
        behind_its_back.execute("DELETE FROM site")
    assert faults() == [f"it was removed, leaving 10 lines of its journal, {settings.data / 'photos/1'}"]
    assert "belongs to a missing site" in refused(stored("backup", "copy.zip"))
