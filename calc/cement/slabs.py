"""Rules for precast slabs."""

from decimal import Decimal

from calc.bounds import at_least, at_most, in_each, in_latest, out_of_bounds
from calc.cement.case import SlabCase
from calc.kinds.slabs import Moulding, SlabMix, SlabSoil, Steaming
from calc.norms import CEMENT_GUIDE, Limit, default
from calc.rule import Breach, NoDataError, lack_of, rule
from calc.text import Text
from calc.units import in_minutes, minutes
from calc.verdict import DEVIATION, WARNING


@rule(
    "slab.soil",
    "Грунт для плит",
    "Soil for the slabs",
    CEMENT_GUIDE.at("7.5"),
    sand_min=default(20, "percent", "Каждая фракция песка: от", "Each fraction of sand: from"),
    sand_max=default(40, "percent", "Каждая фракция песка: до", "Each fraction of sand: to"),
    silt_min=default(25, "percent", "Пылеватые частицы: от", "Silt: from"),
    silt_max=default(50, "percent", "Пылеватые частицы: до", "Silt: to"),
    clay_min=default(5, "percent", "Глинистые частицы: от", "Clay: from"),
    clay_max=default(15, "percent", "Глинистые частицы: до", "Clay: to"),
    plasticity_min=default(0.02, "", "Число пластичности: от", "Plasticity index: from"),
    plasticity_max=default(0.07, "", "Число пластичности: до", "Plasticity index: to"),
    ph=default(7, "", "Наименьший pH", "Lowest pH"),
    salts=default(3, "percent", "Наибольшее содержание солей", "Most soluble salts"),
)
def soil(case: SlabCase, **limits: Limit) -> Breach | None:
    """The soil's latest test is within table 14, whose pH of 7 is read as "at least". Otherwise a warning, as the
    clause recommends."""
    sand = limits["sand_min"], limits["sand_max"]
    return in_latest(
        case.some(SlabSoil),
        WARNING,
        Text("Подберите состав добавкой песка или глины.", "Blend in sand or clay."),
        coarse_sand_percent=sand,
        fine_sand_percent=sand,
        silt_percent=(limits["silt_min"], limits["silt_max"]),
        clay_percent=(limits["clay_min"], limits["clay_max"]),
        plasticity_index=(limits["plasticity_min"], limits["plasticity_max"]),
        ph=at_least(limits["ph"]),
        salts_percent=at_most(limits["salts"]),
    )


@rule(
    "slab.lumps",
    "Комки в смеси",
    "Lumps in the mix",
    CEMENT_GUIDE.at("7.14"),
    limit=default(10, "percent", "Комки крупнее 10 мм", "Lumps over 10 mm"),
    large=default(5, "percent", "В том числе до 20 мм", "Among them, up to 20 mm"),
)
def lumps(case: SlabCase, limit: Limit, large: Limit) -> Breach | None:
    """No mix has over 10 % of lumps above 10 mm, or over 5 % of the largest, of up to 20 mm. Otherwise a deviation."""
    remedy = Text("Измельчите и просейте грунт.", "Crush and sieve the soil.")
    return in_each(
        case.some(SlabMix), DEVIATION, remedy, lumps_percent=at_most(limit), large_lumps_percent=at_most(large)
    )


def waits(case: SlabCase) -> list[tuple[Decimal, SlabMix, Moulding]]:
    """The minutes from the latest mix to each moulding."""
    found, mix = [], None
    for entry in case.history.standing:
        if isinstance(entry, SlabMix):
            mix = entry
        elif isinstance(entry, Moulding) and mix:
            found.append((in_minutes(entry.at - mix.at), mix, entry))
    return found


@rule(
    "slab.placing",
    "Срок укладки смеси",
    "Time to moulding",
    CEMENT_GUIDE.at("7.15"),
    limit=default(60, "min", "Наибольший срок", "Longest wait"),
)
def placing(case: SlabCase, limit: Limit) -> Breach | None:
    """Each moulding is within an hour of the latest mix before it. Otherwise a deviation. A mix falls due for
    moulding."""
    last_mix, timed = case.latest(SlabMix), waits(case)
    if late := [wait for wait in timed if wait[0] > limit.value]:
        what, remedy = (
            Text("Смесь ждала укладки", "The mix waited"),
            Text("Отделите эти плиты и испытайте их.", "Set those slabs aside and test them."),
        )
        on = [entry for _, *pair in late for entry in pair]
        return out_of_bounds(DEVIATION, what, max(wait for wait, *_ in late), at_most(limit), remedy, on)
    if not timed or timed[-1][1] is not last_mix:
        raise NoDataError(lack_of(Moulding), last_mix.at + minutes(limit.value))
    if len(timed) < len(case.all(Moulding)):
        raise NoDataError(lack_of(SlabMix))
    return None


@rule(
    "slab.density",
    "Плотность плит",
    "Density of the slabs",
    CEMENT_GUIDE.at("7.23"),
    limit=default(2.2, "t_m3", "Наименьшая плотность", "Lowest density"),
)
def density(case: SlabCase, limit: Limit) -> Breach | None:
    """Each moulding is compacted to 2.2 t/m³ or more. Otherwise a deviation."""
    return in_each(
        case.some(Moulding),
        DEVIATION,
        Text("Уплотняйте дольше.", "Compact it for longer."),
        density_t_m3=at_least(limit),
    )


@rule(
    "slab.steaming",
    "Режим пропарки",
    "Steaming",
    CEMENT_GUIDE.at("7.24"),
    rest_min=default(6, "h", "Выдержка: от", "Rest: from"),
    rest_max=default(8, "h", "Выдержка: до", "Rest: to"),
    rise=default(2, "h", "Подъём температуры не быстрее", "Heating up takes at least"),
    heat=default(10, "h", "Прогрев не менее", "Full heat lasts at least"),
    cooling=default(2, "h", "Охлаждение не быстрее", "Cooling takes at least"),
    temperature_min=default(85, "c", "Температура: от", "Full heat: from", CEMENT_GUIDE.at("5.7")),
    temperature_max=default(90, "c", "Температура: до", "Full heat: to"),
)
def steaming(case: SlabCase, **limits: Limit) -> Breach | None:
    """The slabs rest for 6–8 h, and then take at least 2 h to heat, 10 h at 85–90 °C and 2 h to cool. Otherwise a
    warning, as the clause recommends."""
    return in_each(
        case.some(Steaming),
        WARNING,
        Text("Проверьте прочность этих плит по образцам.", "Check those slabs' strength on specimens."),
        rest_h=(limits["rest_min"], limits["rest_max"]),
        rise_h=at_least(limits["rise"]),
        heat_h=at_least(limits["heat"]),
        cooling_h=at_least(limits["cooling"]),
        temperature_c=(limits["temperature_min"], limits["temperature_max"]),
    )
