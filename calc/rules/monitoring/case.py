"""A mark, a building and a crack, as their rules see them."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Self

from calc.base.norms import Limits
from calc.base.units import ZERO, days, plain
from calc.engine.case import Case
from calc.engine.rule import NoDataError, lack_of
from calc.engine.verdict import Results
from calc.kinds.base import IN_ORDER, Entry
from calc.kinds.buildings import Building, Crack, CrackReading, Level, Mark, Visit
from calc.rules.monitoring.links import MARKS, OWN_BUILDING, last_measured
from calc.rules.monitoring.survey import Survey, Visits
from calc.rules.monitoring.track import Hyperbola, Period, Track


def measured_periods(track: Track, limits: Limits) -> list[Period]:
    """Back as far as a reset that came over a day after the level before it: what the mark did meanwhile is lost."""
    periods = track.periods(days(limits["mark.rate.days"].value))
    return [period for period in periods if not track.lost or period.since.at >= track.levels[track.lost[-1]].at]


class _AllMarks:
    def __init__(self, seen: list[tuple[Mark, Visits]]) -> None:
        self.visits = {mark.code: visits for mark, visits in seen}
        self._marks = [mark for mark, _ in seen]
        self._newest: dict[str, Level | None] = {}

    def newest_on(self, building: Building) -> Level | None:
        if building.code not in self._newest:
            own = (self.visits[mark.code] for mark in self._marks if mark.is_on(building))
            self._newest[building.code] = _newest_of(own)
        return self._newest[building.code]


def _newest_of(records: Iterable[Sequence[Entry]]) -> Level | None:
    return max(filter(None, map(last_measured, records)), key=IN_ORDER, default=None)


class MarkCase(Case[Mark]):
    @cached_property
    def survey(self) -> Survey:
        own = Visits(self.all(Visit))
        shared = self.pooled(MARKS, _AllMarks).visits.get(self.design.code, own)
        return (shared if shared == own else own).survey(self.design.code, self.site_time, self.limits)

    @property
    def track(self) -> Track:
        return self.survey.track

    @cached_property
    def newest(self) -> Level | None:
        """The last level on any mark of its building."""
        return self.pooled(MARKS, _AllMarks).newest_on(self.building) if self.building else None

    @cached_property
    def building(self) -> Building | None:
        return next((building for building, _ in self.linked(OWN_BUILDING)), None)

    def need_building(self) -> Building:
        if building := self.building:
            return building
        raise NoDataError(lack_of(Mark, "building"))

    @cached_property
    def periods(self) -> list[Period]:
        return measured_periods(self.survey.doubted, self.limits)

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
            or self.survey.jumps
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
    _known_to: Entry | None = None

    def as_known_to(self, entry: Entry) -> Self:
        """Its findings rest on the marks' entries, so those are taken back to that moment too."""
        then = super().as_known_to(entry)
        then._known_to = entry
        return then

    @cached_property
    def surveys(self) -> dict[str, tuple[Mark, Survey]]:
        seen = self.linked(MARKS)
        if then := self._known_to:
            seen = [(mark, Visits(visit for visit in visits if visit.arrival < then.arrival)) for mark, visits in seen]
        return {mark.code: (mark, visits.survey(mark.code, self.site_time, self.limits)) for mark, visits in seen}

    @cached_property
    def tracks(self) -> dict[str, tuple[Mark, Track]]:
        return {code: (mark, survey.track) for code, (mark, survey) in self.surveys.items()}

    @cached_property
    def newest(self) -> Level | None:
        return _newest_of(track.levels for _, track in self.tracks.values())

    @property
    def unlisted(self) -> list[str]:
        return [code for code in self.surveys if code not in self.design.listed_marks]

    @property
    def along_the_wall(self) -> list[tuple[Mark, Track]]:
        return [self.tracks[code] for code in self.design.marks or () if code in self.tracks]


class CrackCase(Case[Crack]):
    def results(self) -> Results:
        last = self.all(CrackReading)[-1:]
        return {"width_mm": plain(last[0].width_mm), "telltale": last[0].telltale} if last else {}
