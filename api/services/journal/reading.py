"""The journal out: a page after a number, a site's elements, or one element's whole story."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from sqlmodel import Session, col, select

from api.services.journal.design import existing_element
from api.services.journal.findings import judge_of
from calc.base.records import Json
from calc.engine.verdict import Summary, Verdict
from calc.kinds import write_element
from calc.kinds.base import Element
from models import journal
from models.journal import CHANGE_KINDS
from models.tables import ElementRow, EntryRow, SiteRow


@dataclass(frozen=True)
class Page:
    entries: list[Json]
    """As they were sent, with `seq`, `sender`, `received_at` and `hash`."""
    changes: list[Json]
    """Changes to the design and the settings, numbered in the same sequence."""
    next: int
    """The `after` of the next page."""
    more: bool


@dataclass(frozen=True)
class ElementState:
    design: Json
    summary: Summary


@dataclass(frozen=True)
class ElementStory:
    design: Json
    verdict: Verdict
    entries: list[Json]
    changes: list[Json]


def page(db: Session, site_id: int, after: int, limit: int) -> Page:
    rows = journal.rows_after(db, site_id, after, limit + 1)
    shown = rows[:limit]
    return Page(*_split(shown), next=shown[-1].seq if shown else after, more=len(rows) > limit)


def states_json(db: Session, site_id: int) -> str:
    """A list of `ElementState`, joined from the stored text: parsing it and writing it again takes far longer."""
    rows = select(ElementRow.design, ElementRow.summary).where(ElementRow.site_id == site_id)
    in_order = db.exec(rows.order_by(col(ElementRow.position))).all()
    return "[" + ",".join(f'{{"design":{design},"summary":{summary}}}' for design, summary in in_order) + "]"


def story(db: Session, site_id: int, code: str, now: datetime) -> ElementStory:
    return story_of(db, site_id, existing_element(db, site_id, code), now)


def story_of(db: Session, site_id: int, element: Element, now: datetime) -> ElementStory:
    """Judged afresh, since the advice depends on the minute."""
    code = element.code
    [verdict] = judge_of(db, db.get_one(SiteRow, site_id), now).verdicts([element], [code])
    return ElementStory(write_element(element), verdict, *_split(journal.rows_of_element(db, site_id, code)))


def _split(rows: Iterable[EntryRow]) -> tuple[list[Json], list[Json]]:
    entries: list[Json] = []
    changes: list[Json] = []
    for row in rows:
        receipt = {"seq": row.seq, "sender": row.sender, "received_at": row.received_at.isoformat(), "hash": row.hash}
        line = json.loads(row.payload) | {"id": row.id, "kind": row.kind} | receipt
        (changes if row.kind in CHANGE_KINDS else entries).append(line)
    return entries, changes
