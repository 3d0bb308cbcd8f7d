"""Rules for strips."""

from dataclasses import replace
from operator import attrgetter

from calc.bounds import at_most, in_each, in_latest
from calc.cement.case import STRIP_SOILS, StripCase
from calc.cement.checks import around, rate_in_each, total_volume
from calc.cement.links import TRIAL_STRIPS
from calc.cement.rates import SPEED
from calc.kinds.cement import StripDone, StripRun, StripSetup
from calc.norms import CEMENT_GUIDE, PRODUCT_DEFAULT, Limit, default
from calc.rule import Breach, NoDataError, lack_of, rule
from calc.text import Text
from calc.verdict import DEVIATION, WARNING

_METHOD = CEMENT_GUIDE.at("6.27")


@rule("strip.trial", "Пробная лента", "Trial strip first", _METHOD, when=lambda case: not case.design.trial)
def trial(case: StripCase) -> Breach | None:
    """A trial strip is finished on the site before a working strip is begun. Otherwise a deviation."""
    finishes = [done for _, found in case.linked(TRIAL_STRIPS) for done in found]
    if not case.stretches and finishes:
        return None
    first = case.some(StripRun)[0]
    if any(done.at <= first.at for done in finishes):
        return None
    return Breach(
        DEVIATION,
        "Лента начата раньше, чем окончена пробная. Устройте пробную ленту и оформите акт.",
        "The strip was begun before a trial strip was finished. Make the trial strip and sign it off.",
        on=[first],
    )


@rule(
    "strip.augers",
    "Установка шнеков",
    "Setting of the augers",
    _METHOD,
    limit=default(20, "mm", "Наибольшее отклонение от плоскости оси", "Furthest off the axis plane"),
    angle_min=default(75, "deg", "Угол между шнеками: от", "Angle between the augers: from"),
    angle_max=default(80, "deg", "Угол между шнеками: до", "Angle between the augers: to"),
)
def augers(case: StripCase, limit: Limit, angle_min: Limit, angle_max: Limit) -> Breach | None:
    """As last set, the augers are within 20 mm of the strip's axis plane, at 75–80° to each other. Otherwise a
    deviation."""
    remedy = Text("Выверьте шнеки.", "Set the augers again.")
    return in_latest(
        case.some(StripSetup), DEVIATION, remedy, auger_offset_mm=at_most(limit), auger_angle_deg=(angle_min, angle_max)
    )


@rule(
    "strip.cross_slope",
    "Поперечный уклон",
    "Cross slope",
    _METHOD,
    limit=default(0.01, "", "Наибольший уклон", "Steepest slope"),
)
def cross_slope(case: StripCase, limit: Limit) -> Breach | None:
    """The latest cross slope of the ground is 0.01 or less. Otherwise a deviation."""
    return in_latest(
        case.some(StripSetup), DEVIATION, Text("Спланируйте полосу.", "Grade the track."), cross_slope=at_most(limit)
    )


@rule(
    "strip.speed",
    "Скорость машины",
    "Speed of travel",
    _METHOD,
    sand=default(0.07, "", "Пески и супеси: число пластичности до", "Sands and sandy loams: plasticity index up to"),
    sand_min=default(0.2, "m_min", "Пески и супеси: от", "Sands and sandy loams: from"),
    sand_max=default(0.25, "m_min", "Пески и супеси: до", "Sands and sandy loams: to"),
    light=default(
        0.12, "", "Лёгкие и средние суглинки: число пластичности до", "Light and medium loams: plasticity index up to"
    ),
    light_min=default(0.12, "m_min", "Лёгкие и средние суглинки: от", "Light and medium loams: from"),
    light_max=default(0.2, "m_min", "Лёгкие и средние суглинки: до", "Light and medium loams: to"),
    heavy=default(0.15, "", "Тяжёлые суглинки: число пластичности до", "Heavy loams: plasticity index up to"),
    heavy_min=default(0.09, "m_min", "Тяжёлые суглинки: от", "Heavy loams: from"),
    heavy_max=default(0.12, "m_min", "Тяжёлые суглинки: до", "Heavy loams: to"),
)
def speed(case: StripCase, **limits: Limit) -> Breach | None:
    """Every stretch is within the design's range of speed, or else a deviation. With no range it is within table 12 for
    the soil's plasticity, or else a warning. An index on a boundary takes the lighter soil."""
    if (band := case.speed_band) is None:
        raise NoDataError(
            Text(
                "Проект: скорость или число пластичности из табл. 12",
                "Design: a speed, or a plasticity index within table 12",
            )
        )
    if not (moving := [run for run in case.stretches if run.travel]):
        raise NoDataError(lack_of(StripRun))
    severity = DEVIATION if case.design.speed_range else WARNING
    breach = rate_in_each(
        moving, attrgetter("speed"), band, severity, SPEED, Text("Измените скорость.", "Change the speed.")
    )
    if breach is None or case.design.speed_range:
        return breach
    row = STRIP_SOILS.index(case.soil)
    return replace(breach, also=[limits[soil] for soil in STRIP_SOILS[max(row - 1, 0) : row + 1]])


@rule(
    "strip.water_volume",
    "Объём воды",
    "Volume of water",
    CEMENT_GUIDE.at("8.3"),
    limit=default(5, "percent", "Допуск на объём", "Tolerance on the volume"),
)
def water_volume(case: StripCase, limit: Limit) -> Breach | None:
    """The finished strip's water is within 5 % of the design. Otherwise a deviation."""
    return total_volume(case, "water", StripDone, StripRun, limit)


@rule(
    "strip.grout_volume",
    "Объём раствора",
    "Volume of grout",
    CEMENT_GUIDE.at("8.3"),
    limit=default(5, "percent", "Допуск на объём", "Tolerance on the volume"),
)
def grout_volume(case: StripCase, limit: Limit) -> Breach | None:
    """The finished strip's grout is within 5 % of the design. Otherwise a deviation."""
    return total_volume(case, "grout", StripDone, StripRun, limit)


@rule(
    "strip.water_cement",
    "В/Ц раствора",
    "Water/cement ratio",
    _METHOD,
    min=default(0.5, "", "Наименьшее В/Ц", "Lowest ratio"),
    max=default(0.6, "", "Наибольшее В/Ц", "Highest ratio"),
    design=default(5, "percent", "Допуск на проектное В/Ц", "Tolerance on the design's ratio", PRODUCT_DEFAULT),
)
def water_cement(case: StripCase, min: Limit, max: Limit, design: Limit) -> Breach | None:
    """Each measured water/cement ratio of the grout is 0.5–0.6, and within the tolerance of the design's, if there is
    one. Otherwise a deviation."""
    remedy = Text("Исправьте дозировку и отберите керны из этой ленты.", "Correct the batching, and core this strip.")
    breach = in_each(case.some(StripDone), DEVIATION, remedy, water_cement=(min, max))
    if breach or (wanted := case.design.water_cement) is None:
        return breach
    return in_each(case.some(StripDone), DEVIATION, remedy, water_cement=around(wanted, design, ""))
