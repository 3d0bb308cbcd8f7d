"""Decisions of version 0.1.0 hold a bare fingerprint, which knows nothing of the design under their finding.

So that one lapses with a change of that design, it is restated with the facts that its finding had just before.
"""

from collections.abc import Collection
from dataclasses import replace
from datetime import datetime
from uuid import uuid4

from sqlmodel import Session

from api.services.journal.findings import judge_of
from calc.engine.faults import covers, read_faults
from calc.kinds.base import IN_ORDER, Element, Entry
from calc.kinds.supervision import Decision
from models import journal
from models.journal import Line, Stamp
from models.store import DatabaseStore
from models.tables import SiteRow

_REASON = (
    "Изменён проект: записано, на каких данных принято решение / The design changed: the decision's facts are noted"
)


def standing(db: Session, site: SiteRow, elements: Collection[Element], now: datetime) -> list[Decision]:
    """The elements' bare decisions that hold, each with its finding's facts in place of its own."""
    stored = DatabaseStore(db, site.id).entries([element.code for element in elements], [Decision.kind])
    codes = {entry.element for entry in stored if _is_bare(entry)}
    found: list[Decision] = []
    for case in judge_of(db, site, now).cases([element for element in elements if element.code in codes]):
        rest = [entry for entry in case.history.standing if not isinstance(entry, Decision)]
        for decision in filter(_is_bare, case.all(Decision)):
            # Each is tried alone: one that a later decision hides would come forward when that one lapses.
            judge = judge_of(db, site, now)
            judge.remember({case.design.code: replace(case.history, standing=sorted([*rest, decision], key=IN_ORDER))})
            [verdict] = judge.verdicts([case.design])
            found += (replace(decision, facts=finding.facts) for finding in verdict.findings if finding.decision)
    return found


def restate(db: Session, site: SiteRow, decisions: Collection[Decision], stamp: Stamp) -> None:
    """After the change, correct those of `standing` that no longer cover a finding. The caller then judges them."""
    elements = DatabaseStore(db, site.id).elements({decision.element for decision in decisions})
    verdicts = judge_of(db, site, stamp.now).verdicts(elements.values())
    now = {(verdict.element, finding.rule): finding.facts for verdict in verdicts for finding in verdict.findings}
    restated = [
        replace(decision, id=str(uuid4()), replaces=decision.id, reason=_REASON)
        for decision in decisions
        if not covers(decision.facts, now.get((decision.element, decision.rule), ""))
    ]
    journal.append(db, site, map(Line.of_entry, restated), stamp)


def _is_bare(entry: Entry) -> bool:
    return isinstance(entry, Decision) and not entry.void and not read_faults(entry.facts)
