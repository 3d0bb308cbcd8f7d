"""Rules for lowering the water beside a building."""

from datetime import datetime
from itertools import zip_longest

from calc.bounds import at_least, out_of_bounds
from calc.excavation.situation import ExcavationCase
from calc.kinds.excavations import Pumping, WaterCheck, Wellpoints
from calc.norms import NEIGHBOURS_CODE, PRODUCT_DEFAULT, Limit, default
from calc.rule import Breach, NoDataError, rule
from calc.text import Text
from calc.units import hours, minutes
from calc.verdict import DEVIATION, WARNING


def _pumps(case: ExcavationCase) -> bool:
    return bool(case.all(Wellpoints) or case.all(Pumping) or case.all(WaterCheck))


@rule(
    "dig.wellpoints",
    "Погружение иглофильтров",
    "Sinking wellpoints",
    NEIGHBOURS_CODE.at("5.12"),
    when=_pumps,
    limit=default(
        1, "", "Наименьшее расстояние, в глубинах ниже подошвы", "Least distance, in depths below the footing"
    ),
)
def wellpoints(case: ExcavationCase, limit: Limit) -> Breach | None:
    """Jetted wellpoints are at least as far from the footing as their tips are below its base. Otherwise a
    deviation."""
    jetted = [
        (points, limit.times(points.tip_depth_m - case.design.footing_depth_m, "m"))
        for points in case.some(Wellpoints)
        if points.method == "jetted"
    ]
    if not (near := [(points, least) for points, least in jetted if points.distance_m < least.value]):
        return None
    worst, least = min(near, key=lambda pair: pair[0].distance_m - pair[1].value)
    what = Text("От размыва до фундамента", "From the jetting to the footing")
    remedy = Text(
        "Ближе ставьте иглофильтры в скважины с песчаной обсыпкой.",
        "Nearer than that, set them in sand-packed boreholes.",
    )
    return out_of_bounds(DEVIATION, what, worst.distance_m, at_least(least), remedy, [points for points, _ in near])


@rule("dig.fines", "Вынос грунта", "Fines in the water", NEIGHBOURS_CODE.at("5.13"), when=_pumps)
def fines(case: ExcavationCase) -> Breach | None:
    """The pumped water carries no fines. Otherwise a deviation, until the wellpoints are set again in boreholes and a
    later check is clean."""
    checks = case.some(WaterCheck)
    if not (dirty := [check for check in checks if check.fines]):
        return None
    bored = [points for points in case.all(Wellpoints) if points.method == "bored"]
    if any(dirty[-1].order < points.order < checks[-1].order for points in bored):
        return None
    return Breach(
        DEVIATION,
        "Вода выносит грунт из-под здания. "
        "Остановите водоотлив и переставьте иглофильтры в скважины с обратным фильтром.",
        "The water carries soil from under the building. "
        "Stop pumping, and move the wellpoints to boreholes with a graded filter.",
        on=dirty,
    )


@rule(
    "dig.water_checks",
    "Пробы воды",
    "Checks of the water",
    NEIGHBOURS_CODE.at("5.13"),
    when=_pumps,
    first=default(2, "h", "Первая проба через", "The first check after"),
    second=default(6, "h", "Вторая проба через", "The second check after"),
    slack=default(30, "min", "Допуск на время пробы", "Tolerance on its time", PRODUCT_DEFAULT),
)
def water_checks(case: ExcavationCase, first: Limit, second: Limit, slack: Limit) -> Breach | None:
    """The water is checked 2 h and 6 h after each start of pumping, within half an hour either way, unless it has been
    started again by then. Each check falls due. One that is missed is a deviation, and a warning once a later check
    has been made."""
    starts, checks, leeway = case.some(Pumping), case.all(WaterCheck), minutes(slack.value)
    missed: list[tuple[Limit, datetime, Pumping]] = []
    pending: list[tuple[Limit, datetime, Pumping]] = []
    for begun, again in zip_longest(starts, starts[1:]):
        for after in sorted((first, second), key=lambda limit: limit.value):
            due = begun.at + hours(after.value)
            made = any(check.order > begun.order and abs(check.at - due) <= leeway for check in checks)
            if not made and not (again and again.at <= due + leeway):
                (missed if case.is_past(due + leeway) else pending).append((after, due, begun))
    if missed:
        after, due, _ = missed[-1]
        made_up = any(check.at > due for check in checks)
        return Breach(
            WARNING if made_up else DEVIATION,
            "Нет пробы воды через {limit} ч после начала водоотлива. "
            + ("Отметьте это в журнале." if made_up else "Возьмите её сейчас."),
            "The water was not checked {limit} h after pumping began. "
            + ("Mention it in the journal." if made_up else "Check it now."),
            limit=after,
            also=[slack],
            on=[begun for *_, begun in missed],
        )
    if pending:
        after, due, _ = pending[0]
        raise NoDataError(Text("Проба воды через {n} ч", "The water check at {n} h").format(n=after.value), due)
    return None
