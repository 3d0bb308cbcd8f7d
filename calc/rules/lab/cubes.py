"""A pit's concrete cubes, in series."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from itertools import groupby

from calc.base.norms import Limits
from calc.base.units import ZERO, days, snapped
from calc.engine.links import SiteTime, of_kind
from calc.kinds.base import Entry
from calc.kinds.lab import Specimen
from calc.kinds.pits import Concreting, Pit
from calc.rules.lab.specimens import Reduced, reduced

_STANDARD_CUBE_MM = 150


@dataclass(frozen=True)
class Series:
    """The cubes of one age and one curing."""

    age_days: Decimal
    specimens: list[Specimen]
    mean: Decimal
    percent: Decimal
    """Of the design strength."""


class Cubes:
    def __init__(self, pit: Pit, entries: Sequence[Entry], limits: Limits) -> None:
        self._pours = of_kind(Concreting, entries)
        poured = max(filter(None, (pour.strength_mpa for pour in self._pours)), default=None)
        self.design_mpa = pit.concrete_strength_mpa or poured
        """The design's, or else that of the grade or class that was poured."""
        self.results = reduced(of_kind(Specimen, entries), _factor, self.design_mpa, limits["concrete.unit"])
        self.series = self._in_series(result for result in self.results if result.counts)

    @property
    def at_best(self) -> list[Series]:
        """The series with their cubes that have no size factor, at the most that any factor could make of those."""
        return self._in_series(result for result in self.results if result.believable)

    def _in_series(self, results: Iterable[Reduced]) -> list[Series]:
        kin = groupby(sorted(results, key=_kinship), _kinship) if self.design_mpa else ()
        return [self._series(list(alike)) for _, alike in kin]

    def latest_by(self, moment: datetime | None, site_time: SiteTime) -> Series | None:
        """The oldest series that was crushed by that day: by its age, as a lab may enter a result days later.

        Steamed cubes say nothing of how far concrete has hardened in the ground."""

        def crushed(series: Series) -> date:
            entered = series.specimens[0].at
            return site_time(min(entered, self._pours[0].at + days(series.age_days)) if self._pours else entered).date()

        normal = [series for series in self.series if not series.specimens[0].steamed]
        known = [series for series in normal if moment is None or crushed(series) <= site_time(moment).date()]
        return max(known, key=lambda series: series.age_days, default=None)

    def _series(self, results: list[Reduced]) -> Series:
        mean = snapped(sum((result.at_best for result in results), ZERO) / len(results))
        percent = snapped(mean * 100 / (self.design_mpa or 1))
        return Series(results[0].specimen.age_days, [result.specimen for result in results], mean, percent)


def _factor(cube: Specimen) -> Decimal | None:
    """The sources give no size factors for concrete."""
    return Decimal(1) if cube.shape == "cube" and cube.size_mm == _STANDARD_CUBE_MM else None


def _kinship(result: Reduced) -> tuple[Decimal, bool]:
    return result.specimen.age_days, result.specimen.steamed
