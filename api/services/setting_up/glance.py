"""A site in one line: how far it has come, what has waited longest, and what falls due next."""

from dataclasses import dataclass
from datetime import datetime

from pydantic import TypeAdapter
from sqlmodel import Session, col, select

from calc.base.text import Text
from calc.engine.verdict import DEVIATION, Finding, Unchecked
from models.tables import ElementRow, FindingRow

_FINISHED = ("concreted", "done")


@dataclass(frozen=True)
class Matter:
    element: str | None
    what: Text
    at: datetime


@dataclass(frozen=True)
class Glance:
    built: int
    to_build: int
    """All that is built in stages, finished or not."""
    oldest_deviation: Matter | None
    """Among the open ones that have a time."""
    next_due: Matter | None


@dataclass(frozen=True, slots=True)
class _Gist:
    """As much of a `Summary` as is needed here, which is quicker to read than the whole."""

    stage: str | None
    due: tuple[Unchecked, ...]


_GIST, _FINDING = TypeAdapter(_Gist), TypeAdapter(Finding)


def glance_at(db: Session, site_id: int) -> Glance:
    rows = select(ElementRow.code, ElementRow.summary).where(ElementRow.site_id == site_id)
    gists = {code: _GIST.validate_json(text) for code, text in db.exec(rows.order_by(col(ElementRow.position))).all()}
    stages = [gist.stage for gist in gists.values() if gist.stage]
    due = [Matter(code, lack.missing, lack.due_at) for code, gist in gists.items() for lack in gist.due if lack.due_at]
    bodies = select(FindingRow.body).where(FindingRow.site_id == site_id, FindingRow.severity == DEVIATION.value)
    found = map(_FINDING.validate_json, db.exec(bodies.order_by(col(FindingRow.element), col(FindingRow.rule))))
    waiting = [Matter(f.element, f.title, f.since) for f in found if f.is_open and f.since]
    return Glance(sum(stage in _FINISHED for stage in stages), len(stages), _earliest(waiting), _earliest(due))


def _earliest(matters: list[Matter]) -> Matter | None:
    return min(matters, key=lambda matter: matter.at, default=None)
