"""How much was cut off a pile's head."""

from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from calc.base.units import ZERO
from calc.kinds.base import IN_ORDER
from calc.kinds.cement import Capping, HeadCut
from calc.rules.cement.case import PileCase

_SCATTER = Decimal("0.25")
_SOON = timedelta(hours=1)


class Cuts(NamedTuple):
    counted: list[HeadCut]
    """Those before the cap, if there are any; of those with one figure, the first."""
    most: Decimal
    least: Decimal
    """With each one that may be a re-measurement taking the place of the one that it measures."""

    def leave_open(self, needed: Decimal) -> bool:
        return self.least < needed <= self.most


def _may_measure(later: HeadCut, cut: HeadCut) -> bool:
    """A rough head gives figures a little apart; and a greater one soon after may be the whole so far."""
    is_near = abs(later.cut_cm - cut.cut_cm) <= _SCATTER * max(later.cut_cm, cut.cut_cm)
    return is_near or (later.cut_cm > cut.cut_cm and later.at - cut.at <= _SOON)


def before_the_cap(case: PileCase) -> list[HeadCut]:
    caps = case.all(Capping)
    return [cut for cut in case.all(HeadCut) if not caps or cut.order < caps[0].order]


def cuts_of(case: PileCase) -> Cuts:
    logged = before_the_cap(case) or case.all(HeadCut)
    cuts = sorted({cut.cut_cm: cut for cut in reversed(logged)}.values(), key=IN_ORDER)
    sure = [cut for n, cut in enumerate(cuts) if not any(_may_measure(later, cut) for later in cuts[n + 1 :])]
    return Cuts(cuts, sum((cut.cut_cm for cut in cuts), ZERO), sum((cut.cut_cm for cut in sure), ZERO))
