"""Rules for how fast a pile's mixer turns and travels."""

from dataclasses import replace
from decimal import Decimal
from operator import attrgetter

from calc.base.norms import CEMENT_GUIDE, Limit, default
from calc.base.text import Text
from calc.engine.rule import Breach, NoDataError, rule, together
from calc.engine.verdict import DEVIATION, WARNING, Severity
from calc.kinds.cement import SOILS, Mixing, PileDone, Stretch
from calc.rules.cement.case import PileCase
from calc.rules.cement.tolerances import rate_in_each
from calc.rules.shared.bounds import Bounds, at_least, at_most, out_of_bounds

RPM, SPEED, FEED = Text("Обороты", "Rotation"), Text("Скорость", "Speed"), Text("Подача", "Feed")


def _table_9(unit: str, **bands: tuple[float, float]) -> dict[str, Limit]:
    return {
        f"{soil}_{end}": default(value, unit, f"{SOILS[soil].ru}: {ru}", f"{SOILS[soil].en}: {en}")
        for soil, band in bands.items()
        for value, (end, ru, en) in zip(band, [("min", "от", "from"), ("max", "до", "to")], strict=True)
    }


def _descents(case: PileCase) -> list[Mixing]:
    if case.drilled:
        return case.drilled
    raise NoDataError(
        Text("Ход бура ниже приямка", "A descent below the starter pit")
        if case.start
        else Text("Ход бура вниз", "A descent")
    )


def may_be_lowering(case: PileCase, stretch: Stretch, rate: Decimal, bounds: Bounds) -> bool:
    """It began in the starter pit, and is too fast only if some of its time went on coming down through that."""
    _, most = bounds
    if stretch.from_m >= case.start or most is None or rate <= most.value:
        return False
    return rate * (stretch.to_m - case.start) <= most.value * stretch.travel


def _travel_rate(
    case: PileCase, name: str, bounds: Bounds, severity: Severity, what: Text, remedy: Text
) -> Breach | None:
    rate, descents = attrgetter(name), _descents(case)
    known = [s for s in descents if not may_be_lowering(case, s, rate(s), bounds)] if case.start else descents
    breach = rate_in_each(known, rate, bounds, severity, what, remedy)
    if not breach and len(known) < len(descents):
        raise NoDataError(Text("Время хода от дна приямка", "A descent timed from the bottom of the starter pit"))
    return breach


@rule(
    "pile.rotation",
    "Обороты бура",
    "Rotation",
    CEMENT_GUIDE.at("6.3, 8.3"),
    None,
    rests_on=("rpm_range",),
    **_table_9("rpm", sand=(50, 80), loam=(40, 60), loess=(80, 120)),
)
def rotation(case: PileCase, **_: Limit) -> Breach | None:
    """Every descent below the starter pit is within the design's range of rotation, or else a deviation. With no range
    it is within table 9, or else a warning."""
    severity = DEVIATION if case.design.rpm_range else WARNING
    remedy = Text("Выставьте обороты.", "Set the rotation.")
    return rate_in_each(_descents(case), attrgetter("rpm"), case.rpm_band, severity, RPM, remedy)


@rule(
    "pile.speed",
    "Скорость погружения",
    "Speed of descent",
    CEMENT_GUIDE.at("6.3, 8.3"),
    None,
    rests_on=("speed_range",),
    **_table_9("m_min", sand=(0.4, 0.8), loam=(0.2, 0.5), loess=(0.4, 1.2)),
)
def speed(case: PileCase, **_: Limit) -> Breach | None:
    """Every descent below the starter pit is within the design's range of speed, or else a deviation. With no range it
    is within table 9, or else a warning. One that began in the starter pit is too fast only if its part below is."""
    severity = DEVIATION if case.design.speed_range else WARNING
    remedy = Text("Измените скорость погружения.", "Change the speed of descent.")
    return _travel_rate(case, "speed", case.speed_band, severity, SPEED, remedy)


@rule(
    "pile.feed",
    "Подача бура",
    "Feed",
    CEMENT_GUIDE.at("6.3"),
    lambda case: not case.by_design,
    rests_on=("soil",),
    **_table_9("mm_turn", sand=(8, 10), loam=(5, 8), loess=(5, 10)),
)
def feed(case: PileCase, **_: Limit) -> Breach | None:
    """The feed of every descent below the starter pit is within table 9, unless the design gives both ranges. Otherwise
    a warning."""
    remedy = Text("Согласуйте скорость с оборотами.", "Match the speed to the rotation.")
    return _travel_rate(case, "feed", case.band("pile.feed", case.design.soil), WARNING, FEED, remedy)


def withdrawal_is_limited(case: PileCase) -> bool:
    return not case.by_design and case.design.length_m <= case.limits["pile.withdrawal.length"].value


def ascent_bounds(case: PileCase) -> tuple[Bounds, Bounds]:
    """Of the rotation and of the feed."""
    if not withdrawal_is_limited(case):
        return (None, None), (None, None)
    return at_least(case.limits["pile.withdrawal.rpm"]), at_most(case.limits["pile.withdrawal.feed"])


@rule(
    "pile.withdrawal",
    "Подъём бура",
    "Withdrawal",
    CEMENT_GUIDE.at("6.20"),
    when=withdrawal_is_limited,
    rpm=default(100, "rpm", "Наименьшие обороты", "Least rotation"),
    feed=default(10, "mm_turn", "Наибольшая подача", "Largest feed"),
    length=default(3, "m", "Для свай не длиннее", "For piles no longer than", CEMENT_GUIDE.at("6.10")),
)
def withdrawal(case: PileCase, rpm: Limit, feed: Limit, length: Limit) -> Breach | None:
    """A pile of 3 m or less comes up at 100 rpm or more and 10 mm a turn or less, unless the design gives both ranges.
    Otherwise a warning, as the clause describes one rig."""
    if not case.ascents:
        raise NoDataError(Text("Ход бура вверх", "An ascent"))
    remedy = Text("Поднимайте бур медленнее и на больших оборотах.", "Come up more slowly, turning faster.")
    breaches = [
        rate_in_each(case.ascents, attrgetter("rpm"), at_least(rpm), WARNING, RPM, remedy),
        rate_in_each(case.ascents, attrgetter("feed"), at_most(feed), WARNING, FEED, remedy),
    ]
    breach = together(breaches)
    return breach and replace(breach, also=[length])


@rule(
    "pile.passes",
    "Число проходов",
    "Number of passes",
    CEMENT_GUIDE.at("6.3"),
    None,
    rests_on=("soil",),
    **_table_9("", sand=(1, 2), loam=(2, 3), loess=(1, 3)),
)
def passes(case: PileCase, **_: Limit) -> Breach | None:
    """The finished pile had as many passes as table 9 gives, counted below the starter pit, in the metre that was
    drilled through least often. Otherwise a warning; so is a log that begins over half a metre down."""
    done, descents = case.end(PileDone), _descents(case)
    remedy = Text("Сверьте число проходов с опытными сваями.", "Check the number against the trial piles.")
    if not (count := case.passes):
        remedy = Text(
            "Ход вниз записан не по всей длине: допишите недостающие ходы или укажите в проекте приямок.",
            "The descent is not logged along the whole length: log the rest, or give the design its starter pit.",
        )
    return out_of_bounds(
        WARNING,
        Text("Проходов", "Passes"),
        count,
        case.band("pile.passes", case.design.soil),
        remedy,
        [*descents, done],
    )
