"""Fills the crew's targets into the design of the work that has not begun."""

from collections import defaultdict
from dataclasses import dataclass

from sqlmodel import Session

from api.services.journal import design
from api.services.journal.findings import judge_of
from calc.base.text import Language, Text
from calc.engine.rule import NoDataError
from calc.kinds.cement import Pile
from calc.kinds.pits import Pit
from calc.rules.estimates.targets import awaits_targets, with_targets
from models.journal import Stamp
from models.store import DatabaseStore
from models.tables import SiteRow

_REASON = Text("Рассчитаны задания", "The targets were worked out")


@dataclass(frozen=True)
class Lack:
    missing: Text
    codes: list[str]


@dataclass(frozen=True)
class Targeted:
    changed: list[str]
    unchanged: int
    begun: int
    lacking: list[Lack]


def fill(db: Session, site: SiteRow, language: Language, stamp: Stamp) -> Targeted:
    elements = [element for element in DatabaseStore(db, site.id).all_elements() if isinstance(element, Pit | Pile)]
    waiting = list(filter(awaits_targets, judge_of(db, site, stamp.now).cases(elements)))
    changed, lacking = [], defaultdict(list)
    for case in waiting:
        try:
            if (renewed := with_targets(case)) != case.design:
                changed.append(renewed)
        except NoDataError as lack:
            lacking[lack.missing].append(case.design.code)
    design.write(db, site, [], changed, _REASON[language], stamp)
    return Targeted(
        changed=[element.code for element in changed],
        unchanged=len(waiting) - len(changed) - sum(map(len, lacking.values())),
        begun=len(elements) - len(waiting),
        lacking=[Lack(missing, codes) for missing, codes in lacking.items()],
    )
