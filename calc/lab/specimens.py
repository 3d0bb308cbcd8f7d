"""What soil-cement and concrete share: a strength reduced to a 150 mm cube, and specimens that await their test."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

from calc.case import Case
from calc.kinds.base import Entry
from calc.kinds.cement import MixingDone
from calc.kinds.lab import Sampling, Specimen
from calc.kinds.pits import Concreting
from calc.kinds.slabs import Moulding
from calc.norms import Limit
from calc.rule import Breach, NoDataError
from calc.text import Text, listed, rounded
from calc.units import MPA_PER_KGF_CM2, days, snapped
from calc.verdict import WARNING


@dataclass(frozen=True)
class Reduced:
    specimen: Specimen
    factor: Decimal | None
    """To a 150 mm cube. It is never guessed: without it the specimen is not judged."""
    believable: bool

    @classmethod
    def of(cls, specimen: Specimen, tabled: Decimal | None, design_mpa: Decimal | None, most_times: Limit) -> "Reduced":
        factor = specimen.size_factor or (tabled if specimen.height_mm in (None, specimen.size_mm) else None)
        return cls(
            specimen, factor, not design_mpa or specimen.strength * (factor or 1) <= design_mpa * most_times.value
        )

    @property
    def counts(self) -> bool:
        return self.factor is not None and self.believable

    @property
    def strength(self) -> Decimal:
        return snapped(self.specimen.strength * (self.factor or 1))


def without_factor(results: Sequence[Reduced]) -> Breach | None:
    if not (unlisted := [result.specimen for result in results if result.factor is None]):
        return None
    return Breach(
        WARNING,
        "Для образцов такого размера нет переходного коэффициента, и они не оценены: {labels}. "
        "Укажите коэффициент лаборатории.",
        "There is no size factor for specimens of this size, so they are not judged: {labels}. Give the lab's own.",
        on=unlisted,
        words={"labels": listed(specimen.label for specimen in unlisted)},
    )


def in_wrong_unit(results: Sequence[Reduced], design_mpa: Decimal, most_times: Limit) -> Breach | None:
    if not (odd := [result for result in results if not result.believable]):
        return None
    guess = Text("; если это кгс/см², то выйдет {mpa} МПа", "; if it is in kgf/cm², it makes {mpa} MPa")
    guess = guess.format(mpa=rounded(odd[0].strength * MPA_PER_KGF_CM2))
    return Breach(
        WARNING,
        "Образец {label} не оценён: {measured} МПа — больше правдоподобных {limit} МПа{guess}. Проверьте единицы.",
        "Specimen {label} is not judged: {measured} MPa is above a believable {limit} MPa{guess}. Check the unit.",
        measured=odd[0].strength,
        limit=most_times.times(design_mpa, "mpa"),
        on=[result.specimen for result in odd],
        words={"label": odd[0].specimen.label, "guess": guess if odd[0].specimen.strength_mpa else ""},
    )


def made_at(case: Case[Any]) -> datetime | None:
    """From when a specimen's age counts."""
    makings: list[Entry] = [*case.all(MixingDone), *case.all(Concreting), *case.all(Moulding)]
    return makings[-1].at if makings else None


@dataclass(frozen=True)
class Pending:
    sampling: Sampling
    born: datetime
    due: datetime


def pending(case: Case[Any], usual_age: Decimal) -> list[Pending]:
    """Specimens that were taken and have no result, the soonest first. A result closes one specimen of its label."""
    waiting = []
    for sampling in case.all(Sampling):
        born = min(made_at(case) or sampling.at, sampling.at)
        # A steamed specimen is tested within days of its taking, whatever the age of the work.
        early = sampling.steamed and sampling.test_age_days is None
        age = usual_age if sampling.test_age_days is None else sampling.test_age_days
        waiting.append(Pending(sampling, born, sampling.at + days(3) if early else born + days(age)))
    results = Counter(specimen.label for specimen in case.all(Specimen))
    left = []
    for specimen in sorted(waiting, key=lambda specimen: specimen.due):
        results[specimen.sampling.label] -= 1
        if results[specimen.sampling.label] < 0:
            left.append(specimen)
    return left


def tested_in_time(case: Case[Any], waiting: Sequence[Pending], grace: Limit) -> Breach | None:
    if late := [specimen for specimen in waiting if case.is_past(specimen.due + days(grace.value))]:
        return Breach(
            WARNING,
            "Срок испытания прошёл более {limit} сут назад: {labels}. Испытайте образцы и внесите результаты.",
            "The test is over {limit} days late: {labels}. Test the specimens and enter the results.",
            limit=grace,
            on=[specimen.sampling for specimen in late],
            words={"labels": listed(specimen.sampling.label for specimen in late)},
        )
    if waiting:
        labels = listed(s.sampling.label for s in waiting if s.due - waiting[0].due < days(1))
        raise NoDataError(
            Text("Испытание образцов: {labels}", "Test of specimens: {labels}").format(labels=labels), waiting[0].due
        )
    return None
