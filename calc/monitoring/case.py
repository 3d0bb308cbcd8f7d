"""A mark, a building and a crack, as their rules see them."""

from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from calc.case import Case
from calc.kinds.buildings import Building, Crack, CrackReading, Level, Mark
from calc.monitoring.links import MARKS, OWN_BUILDING
from calc.monitoring.track import Hyperbola, Period, Track
from calc.norms import Limits
from calc.rule import NoDataError, lack_of
from calc.units import ZERO, days, plain
from calc.verdict import Results


def measured_periods(track: Track, limits: Limits) -> list[Period]:
    """Back as far as a reset that came over a day after the level before it: what the mark did meanwhile is lost."""
    periods = track.periods(days(limits["mark.rate.days"].value))
    if periods:
        for level, before in pairwise(reversed(track.levels)):
            if level.at <= periods[-1].since.at:
                break
            if level.reset and level.at - before.at > days(1):
                return [period for period in periods if period.since.at >= level.at]
    return periods


class MarkCase(Case[Mark]):
    @cached_property
    def track(self) -> Track:
        return Track(self.all(Level), self.site_time)

    @property
    def building(self) -> Building | None:
        return next((building for building, _ in self.linked(OWN_BUILDING)), None)

    def need_building(self) -> Building:
        if building := self.building:
            return building
        raise NoDataError(lack_of(Mark, "building"))

    @cached_property
    def periods(self) -> list[Period]:
        return measured_periods(self.track, self.limits)

    @property
    def excess(self) -> Decimal | None:
        """How much further it settled in the last period than the rate before would have taken it."""
        if len(self.periods) < 2:
            return None
        latest, before = self.periods
        return round(latest.settlement - max(before.settlement, ZERO) * latest.days / before.days, 9)

    @cached_property
    def forecast(self) -> Hyperbola | None:
        """Only where the levels support one."""
        limits, levels = self.limits, self.track.levels
        if (
            not levels
            or len(levels) < limits["mark.forecast.levels"].value
            or (self.excess or 0) > limits["mark.rate"].value
        ):
            return None
        fit = self.track.hyperbola()
        if fit is None or fit.misfit > limits["mark.forecast.misfit"].value:
            return None
        so_far = self.track.settlements[-1]
        telling = (
            so_far >= limits["mark.forecast.least"].value
            and so_far * 100 >= fit.final * limits["mark.forecast.share"].value
        )
        return fit if telling else None

    def results(self) -> Results:
        if not self.track.levels:
            return {}
        results: Results = {
            "settlement_mm": plain(self.track.settlements[-1]),
            "height_m": plain(self.track.levels[-1].height_m),
        }
        if self.periods:
            results["rate_mm_month"] = plain(round(self.periods[0].rate, 2))
        if self.forecast:
            results["forecast_mm"] = plain(round(self.forecast.final, 1))
        return results


class BuildingCase(Case[Building]):
    @cached_property
    def tracks(self) -> dict[str, tuple[Mark, Track]]:
        return {mark.code: (mark, Track(levels, self.site_time)) for mark, levels in self.linked(MARKS)}

    @property
    def along_the_wall(self) -> list[tuple[Mark, Track]]:
        return [self.tracks[code] for code in self.design.marks or () if code in self.tracks]


class CrackCase(Case[Crack]):
    def results(self) -> Results:
        last = self.all(CrackReading)[-1:]
        return {"width_mm": plain(last[0].width_mm), "telltale": last[0].telltale} if last else {}
