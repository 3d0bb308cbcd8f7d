"""Rules for what comes before the first blow."""

from calc.kinds.pits import SettingOut, Setup
from calc.norms import PITS_GUIDE, Limit, default
from calc.pits.case import PitCase, offset_past
from calc.rule import Breach, need, rule
from calc.verdict import DEVIATION, WARNING


@rule(
    "pit.setting_out",
    "Разбивка центра",
    "Setting out",
    PITS_GUIDE.at("6.6"),
    limit=default(3, "cm", "Наибольшее отклонение центра", "Largest offset of the mark"),
)
def setting_out(case: PitCase, limit: Limit) -> Breach | None:
    """In the latest setting out, the centre is marked within the limit of its design place. Otherwise a deviation."""
    marked = case.latest(SettingOut)
    if (offset := offset_past(marked, limit.value)) is None:
        return None
    return Breach(
        DEVIATION,
        "Центр разбит в {measured} см от проектного при допуске {limit} см. Повторите разбивку.",
        "The centre is marked {measured} cm from its design place; {limit} cm is allowed. Set it out again.",
        measured=offset,
        limit=limit,
        on=[marked],
    )


@rule(
    "pit.tamper_offset",
    "Центровка трамбовки",
    "Tamper over the centre",
    PITS_GUIDE.at("6.11"),
    limit=default(3, "cm", "Наибольшее смещение трамбовки", "Largest offset of the tamper"),
)
def tamper_offset(case: PitCase, limit: Limit) -> Breach | None:
    """In the latest set-up, the tamper's radial offset is within the limit. Otherwise a deviation."""
    setup = case.latest(Setup)
    if (offset := offset_past(setup, limit.value)) is None:
        return None
    return Breach(
        DEVIATION,
        "Трамбовка смещена на {measured} см при допуске {limit} см. Установите её заново.",
        "The tamper is {measured} cm off centre; {limit} cm is allowed. Set it up again.",
        measured=offset,
        limit=limit,
        on=[setup],
    )


@rule(
    "pit.tamper_rotation",
    "Разворот трамбовки",
    "Tamper rotation",
    PITS_GUIDE.at("6.11"),
    limit=default(5, "deg", "Наибольший разворот осей", "Largest rotation"),
)
def tamper_rotation(case: PitCase, limit: Limit) -> Breach | None:
    """In the latest set-up, the tamper is turned no more than the limit either way. Otherwise a deviation."""
    setup = case.latest(Setup)
    rotation = abs(need(setup, "rotation_deg"))
    if rotation <= limit.value:
        return None
    return Breach(
        DEVIATION,
        "Трамбовка развёрнута на {measured}° при допуске {limit}°. Выставьте её по осям.",
        "The tamper is turned by {measured}°; {limit}° is allowed. Square it to the axes.",
        measured=rotation,
        limit=limit,
        on=[setup],
    )


@rule(
    "pit.moisture",
    "Влажность грунта",
    "Soil moisture",
    PITS_GUIDE.at("2.12, 6.32"),
    limit=default(0.05, "", "Наибольшее отклонение от оптимальной", "Largest gap from the optimum"),
    enlarged=default(0.02, "", "То же при уширенном основании", "The same with an enlarged base"),
)
def moisture(case: PitCase, limit: Limit, enlarged: Limit) -> Breach | None:
    """In the latest set-up, moisture is within the limit of the optimum. Otherwise a deviation, or a warning with
    the air below 0 °C, when soil is tamped as it lies."""
    optimum = need(case.design, "optimum_moisture")
    setup = case.latest(Setup)
    gap = need(setup, "moisture") - optimum
    allowed = enlarged if case.design.enlarged else limit
    if abs(gap) <= allowed.value:
        return None
    if case.freezing and gap > 0:
        ru, en = "Следите, не засасывает ли трамбовку.", "Watch for the tamper sticking."
    elif case.freezing:
        ru, en = "В мороз водой не увлажняйте; следите за стенками.", "Add no water in frost; watch the walls."
    elif gap < 0:
        ru, en = "Доувлажните грунт.", "Wet the soil."
    else:
        ru, en = "Дайте грунту подсохнуть.", "Let the soil dry."
    return Breach(
        WARNING if case.freezing else DEVIATION,
        "Влажность {moisture} отличается от оптимальной {optimum} на {measured} при допуске {limit}. " + ru,
        "Moisture {moisture} is {measured} from the optimum of {optimum}; {limit} is allowed. " + en,
        measured=abs(gap),
        limit=allowed,
        on=[setup],
        words={"moisture": setup.moisture, "optimum": optimum},
    )


@rule(
    "pit.frost",
    "Промерзание грунта",
    "Frost depth",
    PITS_GUIDE.at("6.31"),
    limit=default(30, "cm", "Наибольшее промерзание", "Deepest frost"),
)
def frost(case: PitCase, limit: Limit) -> Breach | None:
    """In the latest set-up, frost is no deeper than the limit, or the soil was thawed. Otherwise a deviation."""
    setup = case.latest(Setup)
    if setup.thawed or need(setup, "frost_cm") <= limit.value:
        return None
    return Breach(
        DEVIATION,
        "Грунт промёрз на {measured} см, допускается {limit} см. Отогрейте его на всю глубину промерзания.",
        "The soil is frozen {measured} cm deep; {limit} cm is allowed. Thaw it right through.",
        measured=setup.frost_cm,
        limit=limit,
        on=[setup],
    )


def needed_thawing(case: PitCase) -> bool:
    setups = case.all(Setup)
    if not setups or not setups[-1].thawed:
        return False
    return setups[-1].frost_cm is None or setups[-1].frost_cm > case.limits["pit.frost"].value


@rule(
    "pit.thawed_patch",
    "Оттаянное пятно",
    "Thawed patch",
    PITS_GUIDE.at("6.5"),
    when=needed_thawing,
    limit=default(3, "", "Наименьший диаметр, в средних ширинах", "Least diameter, in mid widths"),
)
def thawed_patch(case: PitCase, limit: Limit) -> Breach | None:
    """Where deep frost was thawed, the patch is at least three mid widths across. Otherwise a deviation."""
    setup = case.latest(Setup)
    least = limit.times(case.design.mid_width_m, "m")
    if need(setup, "thawed_patch_m") >= least.value:
        return None
    return Breach(
        DEVIATION,
        "Диаметр оттаявшего пятна {measured} м, а нужно {limit} м. Расширьте его.",
        "The thawed patch is {measured} m across, but {limit} m is needed. Widen it.",
        measured=setup.thawed_patch_m,
        limit=least,
        on=[setup],
    )
