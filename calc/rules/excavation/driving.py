"""Rules for driving sheet piles and piles beside a building."""

from collections.abc import Iterator

from calc.base.norms import NEIGHBOURS_CODE, Limit, default
from calc.base.text import Text
from calc.engine.rule import Breach, need, rule
from calc.engine.statements import statements
from calc.engine.verdict import DEVIATION, NOTE, WARNING
from calc.kinds.excavations import DRIVING, Driving
from calc.rules.excavation.situation import GROUND, ExcavationCase

_BRIEF = Text("{method} — {measured} м", "{method}, {measured} m")


def _shaking(case: ExcavationCase, what: str, within: Limit) -> list[list[Driving]]:
    """By each method that was used too near; the nearest first."""
    near = [d for d in case.all(Driving) if d.what == what and d.distance_m < within.value]
    near.sort(key=lambda driving: driving.distance_m)
    return [alike for method in ("hammer", "vibration") if (alike := [d for d in near if d.method == method])]


@rule(
    "dig.sheet_driving",
    "Погружение шпунта",
    "Driving sheet piles",
    NEIGHBOURS_CODE.at("5.10, 5.11"),
    when=lambda case: any(driving.what == "sheet" for driving in case.all(Driving)),
    rests_on=GROUND,
    limit=default(20, "m", "Забивка и вибрация не ближе", "Hammering or vibration, no nearer than"),
)
def sheet_driving(case: ExcavationCase, limit: Limit) -> Iterator[Breach]:
    """In sands or sandy loams that are not dense or grouted, sheet piles are not hammered or vibrated nearer than 20 m.
    Otherwise a deviation."""
    for near in _shaking(case, "sheet", limit):
        if not case.design.soil_grouted and need(case.design, "loose_soil"):
            yield Breach(
                DEVIATION,
                "Шпунт погружают ударом или вибрацией в {measured} м от здания, а в неплотных песках и супесях можно с "
                "{limit} м. Вдавливайте его или закрепите грунт.",
                "Sheet piles are hammered or vibrated {measured} m from the building; in loose sands that is allowed "
                "from {limit} m. Press them in, or grout the soil.",
                measured=near[0].distance_m,
                limit=limit,
                on=near,
                where=near[0].method,
                brief=_BRIEF,
                words={"method": DRIVING[near[0].method]},
            )


@rule(
    "dig.pile_driving",
    "Забивка свай",
    "Driving piles",
    NEIGHBOURS_CODE.at("6.2, 6.5"),
    when=lambda case: any(driving.what == "pile" for driving in case.all(Driving)),
    rests_on=GROUND,
    limit=default(20, "m", "Забивка и вибрация не ближе", "Hammering or vibration, no nearer than"),
)
def pile_driving(case: ExcavationCase, limit: Limit) -> Iterator[Breach]:
    """Piles are not hammered or vibrated nearer than 20 m. Otherwise a deviation; or a note, where there are no loose
    sands or sandy loams and trial driving with a survey has shown it to be safe."""
    stop = Text("Остановите забивку; вдавливайте или бурите.", "Stop driving; press or bore the piles.")
    attach = Text("Приложите акт пробной забивки и обследования.", "Attach the report on the trial and the survey.")
    # Those with no trial come first: they fail whatever the soil is.
    for near in sorted(_shaking(case, "pile", limit), key=_are_proved):
        severity, remedy = (
            (NOTE, attach) if _are_proved(near) and not need(case.design, "loose_soil") else (DEVIATION, stop)
        )
        yield Breach(
            severity,
            "Сваи забивают в {measured} м от здания, ближе {limit} м. " + remedy.ru,
            "Piles are driven {measured} m from the building, nearer than {limit} m. " + remedy.en,
            measured=near[0].distance_m,
            limit=limit,
            on=near,
            where=near[0].method,
            brief=_BRIEF,
            words={"method": DRIVING[near[0].method]},
        )


def _are_proved(near: list[Driving]) -> bool:
    """An entry that repeats the distance of a trial need not say so again."""
    trials = [driving for driving in near if driving.proved_safe]
    return all(any(t.distance_m == d.distance_m and t.order <= d.order for t in trials) for d in near)


def _hammered(case: ExcavationCase) -> list[Driving]:
    hammered = [driving for driving in case.all(Driving) if driving.what == "pile" and driving.method == "hammer"]
    return statements(hammered, ["method", "drop_cm"])


@rule(
    "dig.hammer_drop",
    "Высота падения молота",
    "Drop of the hammer",
    NEIGHBOURS_CODE.at("6.6"),
    when=lambda case: bool(_hammered(case)),
    rests_on=GROUND,
    limit=default(50, "cm", "Высота падения менее", "A drop of less than"),
)
def hammer_drop(case: ExcavationCase, limit: Limit) -> Breach | None:
    """A pile hammer drops less than 50 cm; a blank drop is the last that was logged. Otherwise a warning, as the
    clause recommends."""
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
