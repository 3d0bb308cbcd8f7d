"""The few figures of an element that the dashboard adds up and spreads out. They judge nothing."""

from collections.abc import Sequence
from decimal import ROUND_FLOOR, Decimal
from typing import Any

from calc.case import Case
from calc.kinds.base import Entry
from calc.kinds.cement import SoilCement
from calc.kinds.lab import Specimen
from calc.kinds.pits import Concreting, Pit
from calc.lab import cores
from calc.lab.cubes import Cubes
from calc.pits.story import Story
from calc.units import ZERO, plain, snapped
from calc.verdict import Results


def finished(case: Case[Any], finishes: Sequence[Entry]) -> Results:
    """The day on the site's own clock."""
    return {"finished_on": case.site_time(finishes[0].at).date().isoformat()} if finishes else {}


def depth_error(case: Case[Pit], story: Story | None = None) -> Results:
    """Above zero, the pit is too deep."""
    story = story or Story(case.history.standing)
    return {"depth_error_cm": plain(100 * (story.finished.depth - case.design.depth_m))} if story.is_tamped else {}


def concrete_poured(case: Case[Pit]) -> Results:
    """Unknown if any pour names no volume, as the rest would pass for a shortfall."""
    volumes = [pour.volume_m3 for pour in case.all(Concreting)]
    return {"concrete_m3": plain(sum(filter(None, volumes), ZERO))} if volumes and None not in volumes else {}


def concrete_strength(case: Case[Pit]) -> Results:
    if not case.all(Specimen):
        return {}
    every = Cubes(case.design, case.history.standing, case.limits).series
    age, needed = case.limits["concrete.strength.age"].value, case.limits["concrete.strength"].value
    oldest = max((series.age_days for series in every), default=ZERO)
    final = [(series.percent, needed) for series in every if series.age_days >= age]
    return _least(final, [(series.percent, needed) for series in every if series.age_days == oldest])


def cement_strength(case: Case[SoilCement]) -> Results:
    final: list[tuple[Decimal, Decimal]] = []
    early: list[tuple[Decimal, Decimal]] = []
    for result in cores.results_of(case):
        weak = cores.is_weak(case, result)
        if result.counts or weak:
            is_final = cores.is_final if weak else cores.settles
            decides = result.specimen.steamed or is_final(case, result.specimen)
            (final if decides else early).append(
                (cores.counted(case, result), cores.needed(case, result.specimen).value)
            )
    return _least(final, early)


def _least(final: list[tuple[Decimal, Decimal]], early: list[tuple[Decimal, Decimal]]) -> Results:
    """Of pairs of what was reached and what is needed. Rounded down, so that a near miss never shows as 100."""
    if not (shares := [snapped(100 * reached / needed) for reached, needed in final or early if needed]):
        return {}
    name = "strength_percent" if final else "early_strength_percent"
    return {name: plain(min(shares).quantize(Decimal("0.1"), ROUND_FLOOR))}
