"""Checks a site's hash chain, and that its stored design is the one that the journal tells of."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

from sqlmodel import Session, col, select

from models import journal
from models.journal import DESIGN_KIND, SETTINGS_KIND, canonical
from models.tables import ElementRow, SiteRow


@dataclass(frozen=True)
class Audit:
    site: str
    lines: int
    head_hash: str
    faults: list[str]


def audit_all(db: Session) -> Iterator[Audit]:
    for site in db.exec(select(SiteRow).order_by(col(SiteRow.id))).all():
        yield Audit(site.code, site.head_seq, site.head_hash, list(_faults(db, site)))


def _faults(db: Session, site: SiteRow) -> Iterator[str]:
    seq, head = 0, journal.first_hash(site.code)
    settings, designs = "", dict[str | None, str]()
    for row in journal.every_row(db, site.id):
        if row.seq != seq + 1:
            yield _missing(seq + 1, row.seq - 1)
        elif row.hash != journal.chained(head, row.model_dump()):
            yield f"line {row.seq} ({row.kind}, {row.element or 'the site'}, id {row.id}) was altered"
        elif row.kind == SETTINGS_KIND:
            settings = canonical(json.loads(row.payload)["site"])
        elif row.kind == DESIGN_KIND:
            designs[row.element] = canonical(json.loads(row.payload)["design"])
        seq, head = row.seq, row.hash
    if seq < site.head_seq:
        yield _missing(seq + 1, site.head_seq)
    elif (seq, head) != (site.head_seq, site.head_hash):
        yield f"the journal ends at line {seq}, which is not the recorded head at line {site.head_seq}"
    if settings != site.settings:
        yield "the site's settings differ from the journal's"
    stored = dict(db.exec(select(ElementRow.code, ElementRow.design).where(ElementRow.site_id == site.id)).all())
    for code in sorted(filter(None, designs.keys() | stored.keys())):
        if designs.get(code, "null") != stored.get(code, "null"):
            yield f"the design of {code} differs from the journal's"


def _missing(first: int, last: int) -> str:
    return f"line {first} is missing" if first >= last else f"lines {first} to {last} are missing"
