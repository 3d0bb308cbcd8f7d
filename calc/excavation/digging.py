"""Rules for the measures that an excavation needs, and for how it is dug."""

from dataclasses import replace

from calc.bounds import at_least, at_most, in_each, in_latest, out_of_bounds
from calc.excavation.situation import ExcavationCase
from calc.kinds.base import Entry
from calc.kinds.excavations import TOOLS, BayOpened, Digging, SheetWall, SiteFill
from calc.norms import NEIGHBOURS_CODE, Limit, default
from calc.rule import Breach, NoDataError, need, rule
from calc.text import Text, listed
from calc.units import hours, in_hours
from calc.verdict import DEVIATION, WARNING


@rule(
    "dig.measures",
    "Защитные мероприятия",
    "Protective measures",
    NEIGHBOURS_CODE.at("5.2, 5.6–5.8"),
    above=default(
        0.5, "m", "Без мероприятий: дно выше подошвы не менее чем на", "No measures: the floor is above the footing by"
    ),
    below=default(
        1,
        "m",
        "Без раскрепления: дно ниже подошвы не более чем на",
        "No bracing: the floor is below the footing by at most",
    ),
)
def measures(case: ExcavationCase, **_: Limit) -> Breach | None:
    """The design has what its case demands: bays, from 0.5 m above the footing's base down to it; calculated steel
    sheet piles, to 1 m below it; braced ones or a diaphragm wall, deeper; and at or below the water, sheet piles and
    bays. Set back from the footing, a calculated slope may stand for the wall. Otherwise a deviation."""
    if lacking := [demand for demand in case.demands if not demand.met]:
        return Breach(
            DEVIATION,
            "В проекте нет обязательных здесь мер: {lacking}. Не копайте, пока их не предусмотрят.",
            "The design lacks what this excavation needs: {lacking}. Do not dig until that is put right.",
            also=[limit for demand in lacking for limit in demand.decided_by],
            words={"lacking": listed((demand.measure for demand in lacking), "; ")},
        )
    need(case.design, "water_depth_m")
    return None


@rule(
    "dig.sheet_length",
    "Длина шпунта",
    "Length of the sheet piles",
    NEIGHBOURS_CODE.at("5.2"),
    when=lambda case: case.design.support != "none" and (case.wet or case.design.water_depth_m is None),
    depth=default(2.2, "", "Множитель глубины котлована", "Factor on the excavation's depth"),
    water=default(1.1, "", "Множитель глубины воды", "Factor on the water's depth"),
)
def sheet_length(case: ExcavationCase, depth: Limit, water: Limit) -> Breach | None:
    """Below the water, the sheet piles reach an impervious layer under the floor, or 2.2 depths of the excavation less
    1.1 depths of the water (formula 5.1): as last driven, or until then as designed. Otherwise a deviation."""
    need(case.design, "water_depth_m")
    least, walls = at_least(case.least_sheet), case.all(SheetWall)
    breach = None
    if not any(wall.sheet_length_m for wall in walls):
        breach = in_each([case.design], DEVIATION, Text("Уточните проект.", "Query the design."), sheet_length_m=least)
    if walls and not breach:
        remedy = Text("Нарастите и погрузите шпунт глубже.", "Extend the piles and drive on.")
        breach = in_latest(walls, DEVIATION, remedy, sheet_length_m=least)
    return breach and replace(breach, also=[water])


@rule(
    "dig.returns",
    "Шпоры шпунта",
    "Returns of the sheet wall",
    NEIGHBOURS_CODE.at("4.13"),
    when=lambda case: (
        case.design.compressible_m is not None or any(wall.returns_m is not None for wall in case.all(SheetWall))
    ),
    limit=default(
        0.25, "", "Наименьшая длина, в долях сжимаемой толщи", "Least length, as a share of the compressible depth"
    ),
)
def returns(case: ExcavationCase, limit: Limit) -> Breach | None:
    """A separating sheet wall has a return at each end, at least a quarter of the compressible depth long, or with none
    given, of the piles' length. Otherwise a deviation."""
    driven = [wall.sheet_length_m for wall in case.all(SheetWall) if wall.sheet_length_m]
    depth = case.design.compressible_m or (driven[-1] if driven else need(case.design, "sheet_length_m"))
    remedy = Text("Удлините шпоры.", "Lengthen the returns.")
    return in_latest(case.some(SheetWall), DEVIATION, remedy, returns_m=at_least(limit.times(depth, "m")))


@rule(
    "dig.bay_length",
    "Длина захватки",
    "Length of a bay",
    NEIGHBOURS_CODE.at("5.2"),
    when=lambda case: case.held_to_bays,
    limit=default(1.5, "m", "Наибольшая длина", "Longest bay"),
    reach=default(5, "m", "Ширина полосы у здания", "Width of the band beside the building"),
)
def bay_length(case: ExcavationCase, limit: Limit, reach: Limit) -> Breach | None:
    """Where the case or the design calls for bays, each that is nearer than 5 m to the footing is 1.5 m long or less.
    Otherwise a deviation."""
    case.some(BayOpened)
    if not (long := [bay.opened for bay in case.near_bays if bay.opened.length_m > limit.value]):
        return None
    worst = max(long, key=lambda opened: opened.length_m)
    what = Text("Длина захватки {bay}", "Length of bay {bay}").format(bay=worst.bay)
    remedy = Text(
        "Если она открыта, засыпьте лишнее; проверьте марки и маяки.",
        "If it is open, backfill the excess; check the marks and telltales.",
    )
    breach = out_of_bounds(DEVIATION, what, worst.length_m, at_most(limit), remedy, long)
    return breach and replace(breach, also=[reach])


@rule(
    "dig.bay_time",
    "Срок захватки",
    "Time for a bay",
    NEIGHBOURS_CODE.at("5.3"),
    when=lambda case: case.held_to_bays,
    limit=default(48, "h", "Наибольший срок", "Longest time"),
)
def bay_time(case: ExcavationCase, limit: Limit) -> Breach | None:
    """Each such bay is dug, built and backfilled within two days. Otherwise a deviation. It fires as time passes."""
    case.some(BayOpened)
    still_open = [bay.opened for bay in case.near_bays if bay.closed is None]
    slow = [
        (wait, bay.opened, bay.closed)
        for bay in case.near_bays
        if bay.closed and (wait := in_hours(bay.closed.at - bay.opened.at)) > limit.value
    ]
    rests_on: list[Entry] = [entry for _, *pair in slow for entry in pair]
    if late := [opened for opened in still_open if case.is_past(opened.at + hours(limit.value))]:
        return Breach(
            DEVIATION,
            "Захватка {bay} открыта дольше {limit} ч. Закончите фундамент и засыпьте её немедленно.",
            "Bay {bay} has stood open for over {limit} h. Finish the foundation and backfill it at once.",
            limit=limit,
            also=[case.reach],
            on=[*rests_on, *late],
            words={"bay": late[0].bay},
            running_since=late[0].at,
        )
    if slow:
        wait, opened, _ = max(slow, key=lambda bay: bay[0])
        return Breach(
            DEVIATION,
            "Захватка {bay} была открыта {measured} ч, а допускается {limit} ч. Проверьте марки и маяки.",
            "Bay {bay} stood open for {measured} h; {limit} h is allowed. Check the marks and telltales.",
            measured=wait,
            limit=limit,
            also=[case.reach],
            on=rests_on,
            words={"bay": opened.bay},
        )
    if still_open:
        missing = Text("Засыпка захватки {bay}", "Backfill of bay {bay}").format(bay=still_open[0].bay)
        raise NoDataError(missing, still_open[0].at + hours(limit.value))
    return None


@rule(
    "dig.tools",
    "Способ разработки",
    "Way of digging",
    NEIGHBOURS_CODE.at("5.4"),
    limit=default(20, "m", "Шар и клин-молот не ближе", "A drop ball or wedge, no nearer than"),
)
def tools(case: ExcavationCase, limit: Limit) -> Breach | None:
    """There is no blasting and no dragline, and no drop ball or wedge nearer than 20 m; with no distance logged, the
    excavation's own counts. Otherwise a deviation."""
    works = case.some(Digging)
    balls = [
        (case.design.distance_m if work.distance_m is None else work.distance_m, work)
        for work in works
        if work.tool == "drop_ball"
    ]
    near = [(distance, work) for distance, work in balls if distance < limit.value]
    remedy = Text("Остановите работы, проверьте марки и маяки.", "Stop the work, and check the marks and telltales.")
    if banned := [work for work in works if work.tool in ("blasting", "dragline")]:
        return Breach(
            DEVIATION,
            "{tool}: этот способ у здания запрещён. " + remedy.ru,
            "{tool}: that is forbidden beside a building. " + remedy.en,
            on=[*banned, *(work for _, work in near)],
            words={"tool": TOOLS[banned[0].tool]},
        )
    if not near:
        return None
    what = Text("От шара или клин-молота до здания", "From the drop ball or wedge to the building")
    return out_of_bounds(
        DEVIATION, what, min(distance for distance, _ in near), at_least(limit), remedy, [work for _, work in near]
    )


@rule(
    "dig.fill",
    "Подсыпка у здания",
    "Fill beside the building",
    NEIGHBOURS_CODE.at("3.4"),
    when=lambda case: bool(case.all(SiteFill)),
    limit=default(0.5, "m", "Наибольшая высота", "Highest fill"),
)
def fill(case: ExcavationCase, limit: Limit) -> Breach | None:
    """The latest height of fill beside the building is 0.5 m or less. Otherwise a warning, as the clause recommends."""
    remedy = Text(
        "Срежьте подсыпку или рассчитайте дополнительную осадку.", "Lower it, or calculate the added settlement."
    )
    return in_latest(case.some(SiteFill), WARNING, remedy, height_m=at_most(limit))
