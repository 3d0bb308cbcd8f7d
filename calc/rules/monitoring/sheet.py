"""Settlement against time and along the wall, and a crack's width."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from decimal import Decimal
from itertools import accumulate, pairwise

from calc.base.norms import Limits
from calc.base.sheet import (
    SETTLEMENT,
    TIME,
    Chart,
    Guide,
    Quantity,
    Series,
    Sheet,
    Table,
    drawn,
    figure,
    guide,
    points,
    quantity,
    row,
    series,
)
from calc.base.text import Text, listed, written_day
from calc.base.units import ZERO, days
from calc.kinds.buildings import Building, CrackReading
from calc.rules.ground.forecasts import HEAVE, LACKING, Forecast, forecasts
from calc.rules.monitoring.case import BuildingCase, CrackCase, MarkCase, measured_periods
from calc.rules.monitoring.distortion import distance
from calc.rules.monitoring.survey import Survey
from calc.rules.monitoring.track import Track, first_days

_RATE = Text("Скорость", "Rate")
_MOST_LINES = 6
_PROFILES = 4
_FORECAST_POINTS = 12


def _limits_drawn(building: Building | None, limits: Limits, least: Decimal) -> Iterator[Guide]:
    if building and (most := building.limit_settlement_mm):
        yield guide("y", Text("Предел {mm} мм", "Limit {mm} mm").format(mm=most), most)
    if building and building.structure and (least < 0 or not building.limit_settlement_mm):
        rise = limits[f"mark.heave.{building.structure}"].value
        yield guide("y", Text("Предельный подъём {mm} мм", "Limit of heave {mm} mm").format(mm=rise), -rise)


def _bounds(building: Building | None, limits: Limits, settled: Decimal) -> tuple[Decimal | None, Decimal | None]:
    """A mark that has risen answers to the limit of heave as well."""
    if building is None:
        return None, None
    least = -limits[f"mark.heave.{building.structure}"].value if building.structure and settled < 0 else None
    return least, building.limit_settlement_mm


def _is_past(building: Building | None, limits: Limits, settled: Decimal) -> bool:
    least, most = _bounds(building, limits, settled)
    return (least is not None and settled < least) or (most is not None and settled > most)


def _heaved(building: Building | None, limits: Limits, survey: Survey) -> dict[datetime, Decimal]:
    """The rises that are past the limit."""
    if building is None or building.structure is None:
        return {}
    most, track = limits[f"mark.heave.{building.structure}"].value, survey.least_risen(survey.believed)
    return {track.levels[place].at: rise for place, (rise, _) in track.rises(most).items()}


def _is_surely_past(building: Building | None, limits: Limits, survey: Survey, track: Track) -> bool:
    return all(_is_past(building, limits, way.settlements[-1]) for way in survey.both_ways(track))


def _has_failed(case: BuildingCase, survey: Survey) -> bool:
    is_past = any(_is_surely_past(case.design, case.limits, survey, each) for each in (survey.believed, survey.doubted))
    return is_past or bool(_heaved(case.design, case.limits, survey))


def illustrate_mark(case: MarkCase) -> Sheet:
    track, building = case.track, case.building
    expected = list(forecasts(case, building, [case.design]))
    calculations = [forecast.reckoning() for forecast in expected]
    if not track.levels:
        return Sheet(calculations=calculations)
    settled = track.settlements[-1]
    unknown, heaved = case.survey.unknown(case.newest) or case.unsettled, _heaved(building, case.limits, case.survey)
    can_tell = not unknown or _is_surely_past(building, case.limits, case.survey, track)
    bounds = _bounds(building if can_tell else None, case.limits, settled)
    figures = [figure("settlement", SETTLEMENT.label, settled, "mm", *bounds)]
    if building and heaved and (greatest := max(heaved.values())) != -settled:
        most = case.limits[f"mark.heave.{building.structure}"].value
        figures.append(figure("heave", Text("Наибольший подъём", "Greatest rise"), greatest, "mm", high=most))
    measured = list(zip((level.at for level in track.levels), track.settlements, strict=True))
    lines = [series(Text("Измерено", "Measured"), measured)]
    if case.periods:
        figures.append(figure("rate", _RATE, round(case.periods[0].rate, 1), "mm_month"))
    until = last = track.levels[-1].at
    if fit := case.forecast:
        ahead = [last + (last - fit.start) * step / _FORECAST_POINTS for step in range(_FORECAST_POINTS + 1)]
        until = ahead[-1]
        lines.append(
            series(Text("Прогноз", "Forecast"), [(moment, fit.at(moment)) for moment in ahead], style="dashed")
        )
        figures.append(
            figure("forecast", Text("Прогноз конечной осадки", "Forecast of the final value"), fit.final, "mm")
        )
    lines += _calculated(expected, [case.design.code], track.levels[0].at, until)
    guides = list(_limits_drawn(building, case.limits, min(track.settlements)))
    title = Text("Осадка во времени", "Settlement against time")
    odd = {*heaved, *(jump.level.at for jump in case.survey.jumps)}
    flagged = points((at, mm) for at, mm in measured if at in odd or _is_past(building, case.limits, mm))
    chart = Chart(title, TIME, SETTLEMENT, lines, guides, downwards=True, flagged=flagged)
    remarks = [*_trend(case), *_beyond(expected, {case.design.code: track}, case.limits)]
    if unknown:
        remarks.append(LACKING.format(what=unknown))
    return Sheet(figures, remarks, [chart], calculations=calculations)


def _calculated(expected: list[Forecast], codes: list[str], since: datetime, until: datetime) -> Iterator[Series]:
    """A final value with no course in time, so a level line: that of the mark that is to move most."""
    for forecast in expected:
        if values := [forecast.settlements_mm[code] for code in codes if code in forecast.settlements_mm]:
            furthest = max(values, key=abs)
            yield series(forecast.label, [(since, furthest), (max(until, since + days(1)), furthest)], style="dashed")


def _beyond(expected: list[Forecast], tracks: Mapping[str, Track], limits: Limits) -> Iterator[Text]:
    noise = limits["mark.rate"].value
    for forecast in expected:
        sign = -1 if forecast.label is HEAVE else 1
        if codes := [
            code
            for code, mm in forecast.settlements_mm.items()
            if code in tracks and max(sign * (moved - mm) for moved in tracks[code].settlements) > noise
        ]:
            words = Text("{what} меньше, чем измерено на марках: {codes}.", "{what} is exceeded at: {codes}.")
            yield words.format(what=forecast.label, codes=listed(codes))


def _trend(case: MarkCase) -> Iterator[Text]:
    noise = case.limits["mark.rate"].value
    if case.excess is not None:
        if case.excess > noise:
            yield Text("Осадка ускоряется.", "The settlement is speeding up.")
        elif case.periods[0].settlement < -noise:
            yield Text("Марка поднимается.", "The mark is rising.")
        elif case.periods[1].settlement < -noise:
            yield Text("Подъём прекратился.", "The rise has stopped.")
        elif case.excess < -noise or case.forecast:
            yield Text("Осадка затухает.", "The settlement is dying down.")
        else:
            yield Text("В пределах точности скорость не меняется.", "Within levelling error, the rate is unchanged.")
    if case.forecast:
        yield Text(
            "Прогноз — гипербола по прошлым циклам; он верен, пока не меняются нагрузка и влажность.",
            "The forecast is a hyperbola through past levels; it holds while the load and the moisture stay as they "
            "are.",
        )
    else:
        yield Text("Для прогноза данных недостаточно.", "The levels do not support a forecast.")


def illustrate_building(case: BuildingCase) -> Sheet:
    others = [pair for code, pair in case.tracks.items() if code not in case.design.listed_marks]
    levelled = [(mark, track) for mark, track in (*case.along_the_wall, *others) if track.levels]
    expected = list(forecasts(case, case.design, [mark for mark, _ in (*case.along_the_wall, *others)]))
    calculations = [forecast.reckoning() for forecast in expected]
    if not levelled:
        return Sheet(calculations=calculations)
    guides = list(_limits_drawn(case.design, case.limits, min(min(track.settlements) for _, track in levelled)))
    furthest = sorted(levelled, key=lambda pair: -abs(pair[1].settlements[-1]))[:_MOST_LINES]
    title = Text("Осадка во времени", "Settlement against time")
    if len(furthest) < len(levelled):
        title = Text("Марки с наибольшим смещением", "The marks that moved most")
    lines = [
        series(Text(mark.code, mark.code), zip((level.at for level in track.levels), track.settlements, strict=True))
        for mark, track in furthest
    ]
    times = [level.at for _, track in furthest for level in (track.levels[0], track.levels[-1])]
    lines += _calculated(expected, [mark.code for mark, _ in levelled], min(times), max(times))
    columns = [
        quantity("Марка", "Mark"),
        Quantity(Text("Снята", "Levelled"), time=True),
        quantity("Отметка", "Height", "m"),
        SETTLEMENT,
        Quantity(_RATE, "mm_month"),
    ]
    rows = [
        row(
            mark.code,
            track.levels[-1].at,
            float(track.levels[-1].height_m),
            track.settlements[-1],
            next((round(period.rate, 1) for period in measured_periods(survey.doubted, case.limits)), None),
            state="failed" if _has_failed(case, survey) else None,
        )
        for mark, track in levelled
        for _, survey in [case.surveys[mark.code]]
    ]
    charts = drawn(_profile(case, guides, expected), Chart(title, TIME, SETTLEMENT, lines, guides, downwards=True))
    return Sheet(
        remarks=list(_beyond(expected, {mark.code: track for mark, track in levelled}, case.limits)),
        charts=charts,
        tables=[Table(Text("Марки", "Marks"), columns, rows)],
        calculations=calculations,
    )


def _profile(case: BuildingCase, guides: list[Guide], expected: list[Forecast]) -> Chart:
    wall = case.along_the_wall
    gaps = [distance(a, b) for (a, _), (b, _) in pairwise(wall)]
    placed = (
        list(zip(accumulate((gap or ZERO for gap in gaps), initial=ZERO), wall, strict=True))
        if gaps and all(gaps)
        else []
    )
    begun = first_days((level for _, (_, track) in placed for level in track.levels), case.site_time)
    by_cycle = [
        (along, {begun[level.arrival]: mm for level, mm in zip(track.levels, track.settlements, strict=True)})
        for along, (_, track) in placed
    ]
    every = sorted(set(begun.values()), reverse=True)[:-1]
    lines = [
        series(written_day(day), [(along, settled[day]) for along, settled in by_cycle if day in settled])
        for day in every[:: max(1, -(-len(every) // _PROFILES))]
    ]
    lines += (
        series(label, [(along, mm[mark.code]) for along, (mark, _) in placed if mark.code in mm], style="dashed")
        for label, mm in ((forecast.label, forecast.settlements_mm) for forecast in expected)
        if mm
    )
    along_wall = Quantity(Text("Вдоль стен", "Along the walls"), "m")
    names = [(float(along), mark.code) for along, (mark, _) in placed]
    return Chart(
        Text("Осадка вдоль стен", "Settlement along the walls"),
        along_wall,
        SETTLEMENT,
        lines,
        guides,
        downwards=True,
        names=names,
    )


def illustrate_crack(case: CrackCase) -> Sheet:
    readings = case.all(CrackReading)
    if not readings:
        return Sheet()
    width = quantity("Раскрытие", "Width", "mm")
    widest = min(reading.width_mm for reading in readings) + case.limits["crack.widening"].value
    chart = Chart(
        Text("Раскрытие во времени", "Width against time"),
        TIME,
        width,
        [series(width.label, [(reading.at, reading.width_mm) for reading in readings])],
        [guide("y", Text("Допустимый прирост", "Widening allowed"), widest)],
        flagged=points((reading.at, reading.width_mm) for reading in readings if reading.telltale == "broken"),
    )
    return Sheet([figure("width", width.label, readings[-1].width_mm, "mm", high=widest)], charts=[chart])
