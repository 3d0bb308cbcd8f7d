"""Rules for precast slabs."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from calc.base.norms import CEMENT_GUIDE, Limit, default
from calc.base.text import Text
from calc.base.units import in_minutes, minutes
from calc.engine.rule import Breach, NoDataError, lack_of, rule
from calc.engine.verdict import DEVIATION, WARNING, Severity
from calc.kinds.base import IN_ORDER, Entry
from calc.kinds.slabs import Moulding, SlabMix, SlabSoil, Steaming
from calc.rules.cement.case import SlabCase
from calc.rules.cement.tolerances import as_used, with_brief
from calc.rules.shared.bounds import Bounds, at_least, at_most, in_each, out_of_bounds

_SET_ASIDE = Text("Отделите эти плиты и испытайте их.", "Set those slabs aside and test them.")
_IF_MOULDED_ONCE = Text(
    "Если это повтор записи, отмените его; если был новый замес, запишите его.",
    "If the moulding was logged twice, withdraw this one; if there was a new mix, log it.",
)
_IF_THROWN_AWAY = Text(
    "Если тот замес выброшен, отмените его запись; иначе испытайте эти плиты.",
    "If that mix was thrown away, withdraw its entry; otherwise test those slabs.",
)
_IF_MIXED_ONCE = Text(
    "Это так, только если один замес записан дважды: тогда отмените повтор и испытайте эти плиты.",
    "That is so only if one mix was logged twice: then withdraw the repeat and test those slabs.",
)


@rule(
    "slab.soil",
    "Грунт для плит",
    "Soil for the slabs",
    CEMENT_GUIDE.at("7.5"),
    rests_on=("grade",),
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
    """The soil's latest test, and any under which slabs were made, is within table 14, whose pH of 7 is read as "at
    least". Otherwise a warning, as the clause recommends."""
    sand = limits["sand_min"], limits["sand_max"]
    bounds: dict[str, Bounds] = {
        "coarse_sand_percent": sand,
        "fine_sand_percent": sand,
        "silt_percent": (limits["silt_min"], limits["silt_max"]),
        "clay_percent": (limits["clay_min"], limits["clay_max"]),
        "plasticity_index": (limits["plasticity_min"], limits["plasticity_max"]),
        "ph": at_least(limits["ph"]),
        "salts_percent": at_most(limits["salts"]),
    }
    tests = as_used(case.some(SlabSoil), lambda: sorted(case.course.work + case.course.finishes, key=IN_ORDER), *bounds)
    remedy = Text("Подберите состав добавкой песка или глины.", "Blend in sand or clay.")
    return in_each(tests, WARNING, remedy, **bounds)


@rule(
    "slab.lumps",
    "Комки в смеси",
    "Lumps in the mix",
    CEMENT_GUIDE.at("7.14"),
    rests_on=(),
    limit=default(10, "percent", "Комки крупнее 10 мм", "Lumps over 10 mm"),
    large=default(5, "percent", "В том числе до 20 мм", "Among them, up to 20 mm"),
)
def lumps(case: SlabCase, limit: Limit, large: Limit) -> Breach | None:
    """No mix has over 10 % of lumps above 10 mm, or over 5 % of the largest, of up to 20 mm. Otherwise a deviation."""
    remedy = Text("Измельчите и просейте грунт.", "Crush and sieve the soil.")
    return in_each(
        case.some(SlabMix), DEVIATION, remedy, lumps_percent=at_most(limit), large_lumps_percent=at_most(large)
    )


class _Placed(NamedTuple):
    moulding: Moulding
    mix: SlabMix
    """The one that its clock runs from."""
    earlier: SlabMix | None
    """Another that it may have been made of."""
    may_be_repeat: bool


def _states_more(entry: Entry, than: Entry, *names: str) -> bool:
    return any(getattr(entry, name) not in (None, getattr(than, name)) for name in names)


def _differs(mix: SlabMix, before: SlabMix) -> bool:
    return _states_more(mix, before, "lumps_percent", "large_lumps_percent")


def _placings(case: SlabCase) -> tuple[list[_Placed], SlabMix | None]:
    """And the mix that awaits its moulding. Mixes that wait together are moulded in turn. One with the figures of the
    last may be only that one logged again, so it starts a clock only for a moulding of its own."""
    found: list[_Placed] = []
    mixes: list[SlabMix] = []
    distinct: list[SlabMix] = []
    moulded: Moulding | None = None
    turn = 0
    for entry in case.course.entries:
        if isinstance(entry, SlabMix):
            if moulded or not mixes:
                mixes, distinct, moulded, turn = [entry], [entry], None, 0
            elif _differs(entry, distinct[-1]):
                mixes.append(entry)
                distinct.append(entry)
            elif entry.at > mixes[-1].at:
                mixes.append(entry)
        elif isinstance(entry, Moulding) and mixes:
            again = moulded is not None and not _states_more(entry, moulded, "density_t_m3")
            if moulded and not (again and entry.at == found[-1].moulding.at):
                turn += 1
            mix, earlier = max(distinct[-1], mixes[: turn + 1][-1], key=IN_ORDER), distinct[: turn + 1][-1]
            found.append(_Placed(entry, mix, None if earlier is mix else earlier, again))
            moulded = moulded if again else entry
    return found, None if moulded or not mixes else distinct[-1]


def waits(case: SlabCase) -> list[tuple[Decimal, SlabMix, Moulding]]:
    """The minutes from its mix to each moulding."""
    return [(in_minutes(one.moulding.at - one.mix.at), one.mix, one.moulding) for one in _placings(case)[0]]


@rule(
    "slab.placing",
    "Срок укладки смеси",
    "Time to moulding",
    CEMENT_GUIDE.at("7.15"),
    rests_on=(),
    limit=default(60, "min", "Наибольший срок", "Longest wait"),
)
def placing(case: SlabCase, limit: Limit) -> Iterator[Breach | None]:
    """Each moulding is within an hour of its mix, as first logged; mixes that wait together are moulded in turn.
    Otherwise a deviation. It is a warning where the journal cannot settle it: a late moulding that may be the last one
    logged again, or one that is in time only for the later of two mixes that it may be made of. A mix falls due for
    moulding."""
    case.some(SlabMix)
    placings, waiting = _placings(case)
    for moulding, mix, earlier, may_be_repeat in placings:
        severity, remedy = (WARNING, _IF_MOULDED_ONCE) if may_be_repeat else (DEVIATION, _SET_ASIDE)
        if late := _late(severity, mix, moulding, limit, remedy):
            yield late
        elif earlier:
            yield _late(
                WARNING, earlier, moulding, limit, _IF_THROWN_AWAY if _differs(mix, earlier) else _IF_MIXED_ONCE
            )
    if waiting:
        raise NoDataError(lack_of(Moulding), waiting.at + minutes(limit.value))
    if len(placings) < len(case.all(Moulding)):
        raise NoDataError(lack_of(SlabMix))


def _late(severity: Severity, mix: SlabMix, moulding: Moulding, limit: Limit, remedy: Text) -> Breach | None:
    what, wait = Text("Смесь ждала укладки", "The mix waited"), in_minutes(moulding.at - mix.at)
    late = out_of_bounds(severity, what, wait, at_most(limit), remedy, [mix, moulding], where=moulding.at)
    return with_brief(late, what)


@rule(
    "slab.density",
    "Плотность плит",
    "Density of the slabs",
    CEMENT_GUIDE.at("7.23"),
    rests_on=(),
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
    rests_on=("grade",),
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
