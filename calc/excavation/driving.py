"""Rules for driving sheet piles and piles beside a building."""

from calc.excavation.situation import ExcavationCase
from calc.kinds.excavations import Driving
from calc.norms import NEIGHBOURS_CODE, Limit, default
from calc.rule import Breach, need, rule
from calc.verdict import DEVIATION, NOTE, WARNING


def _shaking(case: ExcavationCase, what: str, within: Limit) -> list[Driving]:
    """The nearest first."""
    near = (
        d
        for d in case.all(Driving)
        if d.what == what and d.method in ("hammer", "vibration") and d.distance_m < within.value
    )
    return sorted(near, key=lambda driving: driving.distance_m)


@rule(
    "dig.sheet_driving",
    "Погружение шпунта",
    "Driving sheet piles",
    NEIGHBOURS_CODE.at("5.10, 5.11"),
    when=lambda case: any(driving.what == "sheet" for driving in case.all(Driving)),
    limit=default(20, "m", "Забивка и вибрация не ближе", "Hammering or vibration, no nearer than"),
)
def sheet_driving(case: ExcavationCase, limit: Limit) -> Breach | None:
    """In sands or sandy loams that are not dense or grouted, sheet piles are not hammered or vibrated nearer than 20 m.
    Otherwise a deviation."""
    near = _shaking(case, "sheet", limit)
    if not near or case.design.soil_grouted or not need(case.design, "loose_soil"):
        return None
    return Breach(
        DEVIATION,
        "Шпунт погружают ударом или вибрацией в {measured} м от здания, а в неплотных песках и супесях можно с "
        "{limit} м. Вдавливайте его или закрепите грунт.",
        "Sheet piles are hammered or vibrated {measured} m from the building; in loose sands that is allowed from "
        "{limit} m. Press them in, or grout the soil.",
        measured=near[0].distance_m,
        limit=limit,
        on=near,
    )


@rule(
    "dig.pile_driving",
    "Забивка свай",
    "Driving piles",
    NEIGHBOURS_CODE.at("6.2, 6.5"),
    when=lambda case: any(driving.what == "pile" for driving in case.all(Driving)),
    limit=default(20, "m", "Забивка и вибрация не ближе", "Hammering or vibration, no nearer than"),
)
def pile_driving(case: ExcavationCase, limit: Limit) -> Breach | None:
    """Piles are not hammered or vibrated nearer than 20 m. Otherwise a deviation; or a note, where there are no loose
    sands or sandy loams and trial driving with a survey has shown it to be safe."""
    if not (near := _shaking(case, "pile", limit)):
        return None
    if all(driving.proved_safe for driving in near) and not need(case.design, "loose_soil"):
        severity, ru, en = (
            NOTE,
            "Приложите акт пробной забивки и обследования.",
            "Attach the report on the trial and the survey.",
        )
    else:
        severity, ru, en = (
            DEVIATION,
            "Остановите забивку; вдавливайте или бурите.",
            "Stop driving; press or bore the piles.",
        )
    return Breach(
        severity,
        "Сваи забивают в {measured} м от здания, ближе {limit} м. " + ru,
        "Piles are driven {measured} m from the building, nearer than {limit} m. " + en,
        measured=near[0].distance_m,
        limit=limit,
        on=near,
    )


def _hammered(case: ExcavationCase) -> list[Driving]:
    return [driving for driving in case.all(Driving) if driving.what == "pile" and driving.method == "hammer"]


@rule(
    "dig.hammer_drop",
    "Высота падения молота",
    "Drop of the hammer",
    NEIGHBOURS_CODE.at("6.6"),
    when=lambda case: bool(_hammered(case)),
    limit=default(50, "cm", "Высота падения менее", "A drop of less than"),
)
def hammer_drop(case: ExcavationCase, limit: Limit) -> Breach | None:
    """A pile hammer drops less than 50 cm. Otherwise a warning, as the clause recommends."""
    if not (high := [d for d in _hammered(case) if d.drop_cm is not None and d.drop_cm >= limit.value]):
        for driving in _hammered(case):
            need(driving, "drop_cm")
        return None
    return Breach(
        WARNING,
        "Молот падает с {measured} см, а нужно менее {limit} см. Возьмите молот тяжелее и уменьшите высоту.",
        "The hammer drops {measured} cm; it should be less than {limit} cm. Use a heavier hammer and a lower drop.",
        measured=max(need(driving, "drop_cm") for driving in high),
        limit=limit,
        on=high,
    )
