"""Rules for the foundation that fills the pit."""

from calc.kinds.base import Entry
from calc.kinds.pits import Closing, Concreting, Heave, Portion, Precast, Reseating, StoneDone, TampingDone
from calc.norms import PITS_GUIDE, SHALLOW_CODE, Limit, default, in_order
from calc.pits.case import PitCase
from calc.rule import Breach, NoDataError, lack_of, need, rule
from calc.units import ZERO, hours, in_hours
from calc.verdict import DEVIATION, WARNING


def open_since(case: PitCase) -> Entry:
    """The entry from which the pit waits for its foundation."""
    finished: list[Entry] = [*case.all(TampingDone), *case.all(StoneDone)]
    return max(finished or case.some(TampingDone), key=lambda entry: entry.order)


def delay_limits(case: PitCase) -> tuple[Limit, Limit]:
    """The longest wait with no finding, and with no deviation."""
    soft, hard = case.limits["pit.concreting_delay"], case.limits["pit.concreting_delay.deviation"]
    if not case.design.shallow:
        return in_order(soft, hard)
    hard = case.limits["pit.concreting_delay.shallow"]  # from another code, so only its own replacement relaxes it
    return min(hard, soft, key=lambda limit: limit.value), hard


@rule(
    "pit.concreting_delay",
    "Срок бетонирования",
    "Time to concreting",
    PITS_GUIDE.at("6.9"),
    limit=default(24, "h", "Срок без предупреждения", "Longest wait with no warning"),
    deviation=default(48, "h", "Срок без отклонения", "Longest wait with no deviation"),
    shallow=default(
        24, "h", "То же для мелкозаглублённых", "The same for a shallow foundation", SHALLOW_CODE.at("8.3")
    ),
)
def concreting_delay(case: PitCase, **_: Limit) -> Breach | None:
    """The pit is concreted, or its precast footing set, within 24 h of the latest finished tamping or stone. Later is
    a warning, and over 48 h (24 h if shallow) a deviation. It fires as time passes, with no new entry."""
    done = open_since(case)
    soft, hard = delay_limits(case)
    if closings := case.all(Closing):
        wait = in_hours(closings[0].at - done.at)
        if wait <= soft.value:
            return None
        return Breach(
            DEVIATION if wait > hard.value else WARNING,
            "Котлован простоял открытым {measured} ч при сроке {limit} ч. Подтвердите, что дно и стенки сохранились.",
            "The pit stood open for {measured} h; {limit} h is allowed. Confirm that its bottom and walls held.",
            measured=wait,
            limit=hard if wait > hard.value else soft,
            on=[done, closings[0]],
        )
    if not case.is_past(done.at + hours(soft.value)):
        raise NoDataError(lack_of(Concreting), done.at + hours(soft.value))
    late = case.is_past(done.at + hours(hard.value))
    return Breach(
        DEVIATION if late else WARNING,
        "Котлован открыт дольше {limit} ч. Осмотрите дно и стенки и бетонируйте.",
        "The pit has stood open for over {limit} h. Inspect its bottom and walls, and concrete it.",
        limit=hard if late else soft,
        on=[done],
        running_since=done.at,
    )


@rule(
    "pit.frozen_bottom",
    "Талое дно",
    "Unfrozen bottom",
    PITS_GUIDE.at("6.34–6.36"),
    when=lambda case: case.freezing or any(e.bottom_frozen for e in (*case.all(Portion), *case.all(Closing))),
)
def frozen_bottom(case: PitCase) -> Breach | None:
    """In frost, the bottom is unfrozen when stone goes in and when the foundation does. Otherwise a deviation."""
    fillings: list[Portion | Closing] = [*case.all(Portion), *case.all(Closing)]
    if frozen := [entry for entry in fillings if entry.bottom_frozen]:
        return Breach(
            DEVIATION,
            "Материал уложен на мёрзлое дно. Сообщите технадзору; остальные котлованы оттаивайте и укрывайте.",
            "Material went onto a frozen bottom. Tell the supervisor; thaw and cover the other pits.",
            on=frozen,
        )
    for entry in (*case.all(Portion)[:1], *(case.all(Closing) or case.some(Concreting))[:1]):
        need(entry, "bottom_frozen")
    return None


@rule(
    "pit.top_level",
    "Отметка верха",
    "Top level",
    PITS_GUIDE.at("6.25"),
    limit=default(10, "mm", "Допуск на отметку верха", "Tolerance on the top level"),
)
def top_level(case: PitCase, limit: Limit) -> Breach | None:
    """The latest top level is within the tolerance of the design. Otherwise a deviation."""
    design = need(case.design, "top_level_m")
    closings = case.all(Closing) or case.some(Concreting)
    levelled = next((entry for entry in reversed(closings) if entry.top_level_m is not None), closings[-1])
    error = abs(need(levelled, "top_level_m") - design) * 1000
    if error <= limit.value:
        return None
    return Breach(
        DEVIATION,
        "Верх фундамента отличается от проектного на {measured} мм при допуске {limit} мм. Доведите его до отметки.",
        "The top is {measured} mm from its design level; {limit} mm is allowed. Bring it to the level.",
        measured=error,
        limit=limit,
        on=[levelled],
    )


@rule(
    "pit.concrete_grade",
    "Марка бетона",
    "Concrete grade",
    PITS_GUIDE.at("6.24"),
    when=lambda case: bool(case.all(Concreting)) or not case.all(Precast),
    limit=default(150, "", "Наименьшая марка", "Lowest grade"),
)
def concrete_grade(case: PitCase, limit: Limit) -> Breach | None:
    """The concrete is М150 or better. Otherwise a deviation."""
    pours = case.some(Concreting)
    weak = [pour for pour in pours if (pour.grade or limit.value) < limit.value]
    if not weak:
        for pour in pours:
            need(pour, "grade")
        return None
    return Breach(
        DEVIATION,
        "Уложен бетон М{measured}, а нужен не ниже М{limit}. Остановите бетонирование и сообщите технадзору.",
        "The concrete is M{measured}, but M{limit} is needed. Stop the pour and tell the supervisor.",
        measured=min(need(pour, "grade") for pour in weak),
        limit=limit,
        on=weak,
    )


def _is_precast(case: PitCase) -> bool:
    return bool(case.all(Precast))


@rule(
    "pit.precast_bed",
    "Постель под сборный башмак",
    "Bed of a precast footing",
    PITS_GUIDE.at("6.28"),
    when=_is_precast,
    min=default(3, "cm", "Наименьшая толщина", "Thinnest bed"),
    max=default(5, "cm", "Наибольшая толщина", "Thickest bed"),
)
def precast_bed(case: PitCase, min: Limit, max: Limit) -> Breach | None:
    """The mortar bed is 3–5 cm thick; both bounds grow by as much as the bottom lies below the design. Otherwise a
    deviation."""
    footing = case.latest(Precast)
    bed = need(footing, "bed_cm")
    overshoot = (case.story.until(footing).bottom.depth - case.design.depth_m) * 100
    thinnest, thickest = min.plus(overshoot.max(ZERO)), max.plus(overshoot.max(ZERO))
    if thinnest.value <= bed <= thickest.value:
        return None
    return Breach(
        DEVIATION,
        "Постель толщиной {measured} см, а нужно {low}–{high} см. Переложите её.",
        "The bed is {measured} cm thick; it should be {low}–{high} cm. Lay it again.",
        measured=bed,
        limit=thinnest if bed < thinnest.value else thickest,
        on=[footing],
        words={"low": thinnest.value, "high": thickest.value},
    )


@rule(
    "pit.precast_drop",
    "Добивка сборного башмака",
    "Seating a precast footing",
    PITS_GUIDE.at("6.29"),
    when=_is_precast,
    min=default(0.5, "m", "Наименьшая высота", "Lowest drop"),
    max=default(0.8, "m", "Наибольшая высота", "Highest drop"),
)
def precast_drop(case: PitCase, min: Limit, max: Limit) -> Breach | None:
    """The footing is seated by light drops within the range. Otherwise a warning."""
    footing = case.latest(Precast)
    drop = need(footing, "drop_m")
    if min.value <= drop <= max.value:
        return None
    return Breach(
        WARNING,
        "Башмак добивали с высоты {measured} м, а нужно {low}–{high} м. Осмотрите его и проверьте посадку.",
        "The footing was seated from {measured} m; it should be {low}–{high} m. Inspect it and check its seat.",
        measured=drop,
        limit=min if drop < min.value else max,
        on=[footing],
        words={"low": min.value, "high": max.value},
    )


@rule(
    "pit.heave",
    "Выпучивание",
    "Frost heave",
    PITS_GUIDE.at("6.39"),
    when=lambda case: bool(case.all(Heave)),
    limit=default(2, "cm", "Наибольший подъём", "Largest rise"),
    driven=default(5, "cm", "Осадка при добивке", "Settlement when driven down"),
)
def heave(case: PitCase, limit: Limit, driven: Limit) -> Breach | None:
    """An unloaded foundation that rose over 2 cm is afterwards driven down by 5 cm, or loaded down by as much as it
    rose. Until then a deviation."""
    unmended: list[Heave] = []
    for entry in case.history.standing:
        if isinstance(entry, Heave) and entry.rise_cm > limit.value:
            unmended.append(entry)
        elif isinstance(entry, Reseating) and unmended:
            needed = driven.value if entry.method == "driven" else max(rise.rise_cm for rise in unmended)
            if entry.settlement_cm >= needed:
                unmended = []
    if not unmended:
        return None
    return Breach(
        DEVIATION,
        "Фундамент поднялся на {measured} см при допуске {limit} см. После оттаивания добейте его на {driven} см "
        "или осадите пригрузкой на величину подъёма.",
        "The foundation rose {measured} cm; {limit} cm is allowed. After the thaw, drive it down {driven} cm, "
        "or load it down by as much as it rose.",
        measured=max(rise.rise_cm for rise in unmended),
        limit=limit,
        also=[driven],
        on=unmended,
        words={"driven": driven.value},
    )
