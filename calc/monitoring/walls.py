"""Rules for a building's marks taken together."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from calc.kinds.buildings import Building, Level, LevellingLine, Mark
from calc.monitoring.case import BuildingCase
from calc.monitoring.marks import by_structure
from calc.monitoring.track import Track, shared_days
from calc.norms import NEIGHBOURS_CODE, PRODUCT_DEFAULT, SHALLOW_CODE, Limit, by_design, default
from calc.rule import Breach, NoDataError, lack_of, need, rule
from calc.text import Text
from calc.units import ZERO, snapped
from calc.verdict import DEVIATION, WARNING

Marked = tuple[Mark, Track]


@dataclass(frozen=True)
class Distortion:
    marks: Sequence[Mark]
    amount_mm: Decimal
    length_m: Decimal
    levels: list[Level]

    @property
    def ratio(self) -> Decimal:
        return snapped(abs(self.amount_mm) / 1000 / self.length_m)


def distance(a: Mark, b: Mark) -> Decimal | None:
    """Nothing, unless both have a place of their own."""
    if a.x_m is None or a.y_m is None or b.x_m is None or b.y_m is None:
        return None
    return ((a.x_m - b.x_m) ** 2 + (a.y_m - b.y_m) ** 2).sqrt() or None


def _moves(group: Sequence[Marked]) -> tuple[list[Decimal], list[Level]]:
    """How far each settled between the first and the last day on which all were levelled."""
    if (days := shared_days(*(track for _, track in group))) is None:
        codes = ", ".join(mark.code for mark, _ in group)
        raise NoDataError(Text("Два общих цикла марок {codes}", "Two days with levels of {codes}").format(codes=codes))
    ends = [(track, track.by_day[days[0]], track.by_day[days[1]]) for _, track in group]
    moves = [track.settlements[last] - track.settlements[first] for track, first, last in ends]
    return moves, [track.levels[index] for track, *indexes in ends for index in indexes]


def _span(a: Mark, b: Mark) -> Decimal:
    if (length := distance(a, b)) is None:
        raise NoDataError(
            Text("Координаты марок {a} и {b}", "The places of marks {a} and {b}").format(a=a.code, b=b.code)
        )
    return length


def _tilt(pair: Sequence[Marked]) -> Distortion:
    (a, _), (b, _) = pair
    length = _span(a, b)
    (first, second), levels = _moves(pair)
    return Distortion([a, b], second - first, length, levels)


def _bend(triple: Sequence[Marked]) -> Distortion:
    """How far the middle mark lies below the line between the other two."""
    (a, _), (middle, _), (b, _) = triple
    length, share = _span(a, b), _span(a, middle) / (_span(a, middle) + _span(middle, b))
    (first, own, last), levels = _moves(triple)
    return Distortion([a, middle, b], own - (first + (last - first) * share), length, levels)


def _past(limit: Limit, groups: Sequence[Sequence[Marked]]) -> list[Distortion]:
    """The worst first. A group that lacks data keeps the others from passing, but not from failing."""
    found, lack = [], None
    for group in groups:
        try:
            found.append(_tilt(group) if len(group) == 2 else _bend(group))
        except NoDataError as error:
            lack = lack or error
    over = sorted((d for d in found if d.ratio > limit.value), key=lambda distortion: -distortion.ratio)
    if lack and not over:
        raise lack
    return over


def _wall(case: BuildingCase) -> list[Marked]:
    if len(case.along_the_wall) < 2:
        raise NoDataError(lack_of(Building, "marks"))
    return case.along_the_wall


def _uneven(case: BuildingCase, limit: Limit) -> Breach | None:
    if not (over := _past(limit, list(pairwise(_wall(case))))):
        return None
    worst = over[0]
    return Breach(
        DEVIATION,
        "Осадки марок {a} и {b} различаются на {mm} мм при расстоянии {m} м: это {measured} при допуске {limit}. "
        "Осмотрите стену и вызовите проектировщика.",
        "The settlements of marks {a} and {b} differ by {mm} mm over {m} m: {measured}, where {limit} is allowed. "
        "Inspect the wall and call the designer.",
        measured=worst.ratio,
        limit=limit,
        on=[level for distortion in over for level in distortion.levels],
        words={"a": worst.marks[0].code, "b": worst.marks[1].code, "mm": abs(worst.amount_mm), "m": worst.length_m},
    )


def _is_watched(case: BuildingCase) -> bool:
    return bool(case.design.marks or case.tracks)


@rule(
    "mark.differential",
    "Неравномерность осадки",
    "Differential settlement",
    NEIGHBOURS_CODE.at("4.7, 4.8"),
    when=_is_watched,
)
def differential(case: BuildingCase) -> Breach | None:
    """For marks next to each other in the building's list, the difference in their settlement over their distance is
    within the building's limit. It counts from the first to the last site-time day on which both were levelled, and a
    day's last level counts. Otherwise a deviation, on the building."""
    return _uneven(case, by_design(need(case.design, "limit_differential"), ""))


@rule(
    "mark.post_rise",
    "Разность подъёмов столбов",
    "Differential rise of posts",
    SHALLOW_CODE.at("5.2.2"),
    when=lambda case: _is_watched(case) and case.design.structure == "timber_posts",
    limit=default(0.006, "", "Наибольшая относительная разность", "Largest relative difference"),
)
def post_rise(case: BuildingCase, limit: Limit) -> Breach | None:
    """Under a timber house on posts, the same ratio is within table 5.1. Otherwise a deviation, on the building."""
    return _uneven(case, limit)


def straight_walls(marks: Sequence[Marked], corner_deg: Decimal) -> Iterator[Sequence[Marked]]:
    """A mark at a corner ends one wall and begins the next."""
    start = 0
    for index in range(1, len(marks) - 1):
        if _turn(marks[start][0], marks[index][0], marks[index + 1][0]) > corner_deg:
            yield marks[start : index + 1]
            start = index
    yield marks[start:]


def _turn(a: Mark, b: Mark, c: Mark) -> float:
    if not (distance(a, b) and distance(b, c)):
        return 0
    headings = [
        math.atan2((q.y_m or ZERO) - (p.y_m or ZERO), (q.x_m or ZERO) - (p.x_m or ZERO)) for p, q in ((a, b), (b, c))
    ]
    return round(abs(math.degrees(math.remainder(headings[1] - headings[0], math.tau))), 9)


@rule(
    "mark.deflection",
    "Прогиб или выгиб стены",
    "Sag or hog of a wall",
    SHALLOW_CODE.at("5.2.2"),
    lambda case: _is_watched(case) and case.design.structure != "timber_posts",
    corner=default(
        30,
        "deg",
        "Угол здания: ряд марок поворачивает более чем на",
        "A corner: the line of marks turns by over",
        PRODUCT_DEFAULT,
    ),
    rests_on=None,
    **by_structure("", panel=0.00035, masonry=0.0005, reinforced_masonry=0.0006, timber_strip=0.002),
)
def deflection(case: BuildingCase, corner: Limit, **limits: Limit) -> Breach | None:
    """On each straight wall, no mark lies further from the line between the wall's end marks, over the wall's length,
    than table 5.1 allows. Otherwise a deviation, on the building."""
    if case.design.structure is None:
        raise NoDataError(lack_of(Building, "structure"))
    limit = limits[case.design.structure]
    triples = [(wall[0], inner, wall[-1]) for wall in straight_walls(_wall(case), corner.value) for inner in wall[1:-1]]
    if not triples:
        raise NoDataError(Text("Три марки на одной стене", "Three marks on one wall"))
    if not (over := _past(limit, triples)):
        return None
    worst = over[0]
    return Breach(
        DEVIATION,
        "{shape} стены {a}–{b} у марки {mark}: {mm} мм на {m} м, это {measured} при допуске {limit}. "
        "Осмотрите стену и вызовите проектировщика.",
        "{shape} of the wall {a}–{b} at mark {mark}: {mm} mm over {m} m, or {measured}, where {limit} is allowed. "
        "Inspect the wall and call the designer.",
        measured=worst.ratio,
        limit=limit,
        also=[corner],
        on=[level for distortion in over for level in distortion.levels],
        words={
            "shape": Text("Прогиб", "Sag") if worst.amount_mm > 0 else Text("Выгиб", "Hog"),
            **dict(zip(("a", "mark", "b"), (mark.code for mark in worst.marks), strict=True)),
            "mm": abs(worst.amount_mm),
            "m": worst.length_m,
        },
    )


@rule(
    "mark.misclosure",
    "Невязка хода",
    "Misclosure",
    PRODUCT_DEFAULT,
    when=lambda case: _is_watched(case) or bool(case.all(LevellingLine)),
    limit=default(
        1, "mm", "Допуск, умножаемый на корень из числа станций", "Tolerance, times the root of the number of stations"
    ),
)
def misclosure(case: BuildingCase, limit: Limit) -> Breach | None:
    """Each levelling line closes within the limit times the root of its number of stations; a line that is run again
    under the same name and cycle takes the place of the first. Otherwise a warning, or against a site's own limit a
    deviation."""
    lines = {(line.line, line.cycle or case.site_time(line.at).date()): line for line in case.some(LevellingLine)}
    allowed = {line.arrival: limit.times(Decimal(line.stations).sqrt(), "mm") for line in lines.values()}
    if not (loose := [line for line in lines.values() if abs(line.misclosure_mm) > allowed[line.arrival].value]):
        return None
    return Breach(
        DEVIATION if limit.reason else WARNING,
        "Невязка хода {measured} мм при допуске {limit} мм. Повторите ход.",
        "The line's misclosure is {measured} mm; {limit} mm is allowed. Run it again.",
        measured=abs(loose[-1].misclosure_mm),
        limit=allowed[loose[-1].arrival],
        on=loose,
    )
