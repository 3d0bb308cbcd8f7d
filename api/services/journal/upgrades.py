"""The deviations that new rules raised on stored work. They are one list, until a supervisor has seen it."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import update
from sqlmodel import Session, col, select

from calc.engine.verdict import Finding
from models import derived
from models.tables import RaisedRow


@dataclass(frozen=True)
class Raised:
    id: int
    finding: Finding
    """As it stands, or if it is no longer open, as it was raised."""
    raised_at: datetime
    accepted: list[str]
    """The elements that had been accepted, and whose acceptance it puts in doubt."""
    is_open: bool


def note(db: Session, site_id: int, raised: Mapping[Finding, Sequence[str]], now: datetime) -> None:
    """Each with the accepted elements that it bears on."""
    db.add_all(
        RaisedRow(site_id=site_id, finding=derived.finding_text(finding), accepted=json.dumps(codes), raised_at=now)
        for finding, codes in raised.items()
    )


def unseen(db: Session, site_id: int, now: datetime) -> list[Raised]:
    """Those on accepted work first. One that two upgrades raised is listed once."""
    rows = db.exec(select(RaisedRow).filter_by(site_id=site_id, seen_by=None).order_by(col(RaisedRow.id))).all()
    if not rows:
        return []
    deviations = derived.findings(db, site_id, only_deviations=True)
    still = {(f.element, f.rule): f.as_of(now) for f in deviations if f.is_open}
    found = {}
    for row in rows:
        then = derived.finding_from(row.finding)
        key = then.element, then.rule
        found[key] = Raised(row.id, still.get(key, then), row.raised_at, json.loads(row.accepted), key in still)
    return sorted(found.values(), key=lambda one: (not one.is_open, not one.accepted))


def mark_seen(db: Session, site_id: int, up_to: int, name: str) -> None:
    """What a later upgrade has added to the list stays."""
    rows = update(RaisedRow).filter_by(site_id=site_id, seen_by=None).where(col(RaisedRow.id) <= up_to)
    db.exec(rows.values(seen_by=name))
