"""Holds the journals to an earlier backup, which shows what a chain alone cannot: what was removed or rewritten."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from sqlalchemy import column, select, table
from sqlmodel import Session

from api.services.backups.archive import Reader, reading
from api.services.backups.chains import Row, hash_of, named
from api.services.backups.tables import check_layout
from api.services.backups.verification import Audit
from api.services.identity.access import find_site
from models import journal
from models.database import in_chunks, lenient_text
from models.tables import SiteRow

_MOST_NAMED = 50


def compared(audits: list[Audit], db: Session, file: Path) -> list[Audit]:
    """The same audits with more faults, and one for each site that only the backup has."""
    by_code = {audit.site: audit for audit in audits}
    with reading(file) as backup, lenient_text(db):
        check_layout(backup)
        for old in list(backup.rows("site")):
            code = old["code"]
            if (site := find_site(db, code)) is None:
                by_code[code] = Audit(code, 0, "", [f"the site is gone; the backup has {old['head_seq']} lines"], 0)
            elif by_code[code].faults or not _continues(db, site, old):
                faults = _first_few(_differences(db, site, _lines(backup, old["id"])))
                if not (faults or by_code[code].faults):
                    faults = [f"lines up to {old['head_seq']} were reordered or added to since the backup"]
                by_code[code] = replace(by_code[code], faults=by_code[code].faults + faults)
    return list(by_code.values())


def _continues(db: Session, site: SiteRow, old: Row) -> bool:
    """In a sound chain, one line's hash vouches for all before it."""
    return [row.hash for row in journal.rows_after(db, site.id, old["head_seq"] - 1, 1)] == [old["head_hash"]]


def _lines(backup: Reader, site_id: int) -> Iterator[Row]:
    return (row for row in backup.rows("entry") if row["site_id"] == site_id)


def _differences(db: Session, site: SiteRow, old_lines: Iterator[Row]) -> Iterator[str]:
    """By id: where a line was removed and the rest renumbered, that one line is named."""
    for chunk in in_chunks(old_lines):
        present = _raw_rows(db, site, chunk)
        for old in chunk:
            if (row := present.get(old["id"])) is None:
                yield f"{named(old)} is in the backup, and no longer in the journal"
            elif not _same(old, row):
                yield f"{named(row)} is not as the backup has it"


def _raw_rows(db: Session, site: SiteRow, like: list[Row]) -> dict[str, Row]:
    entry = table("entry", *map(column, like[0]))
    query = select(entry).where(entry.c.site_id == site.id, entry.c.id.in_([old["id"] for old in like]))
    return {row["id"]: dict(row) for row in db.connection().execute(query).mappings()}


def _same(old: Row, row: Row) -> bool:
    return hash_of(old, "") == hash_of(row | {"seq": old["seq"]}, "")


def _first_few(faults: Iterator[str]) -> list[str]:
    few = list(islice(faults, _MOST_NAMED))
    more = sum(1 for _ in faults)
    return [*few, f"and {more} more lines differ from the backup"] if more else few
