"""Rules about a pit and the pits around it."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta
from decimal import Decimal
from itertools import groupby
from operator import attrgetter

from calc import units
from calc.kinds.base import Entry
from calc.kinds.pits import Blows, Closing, Concreting, Pit, Tamping
from calc.norms import PITS_GUIDE, Limit, default
from calc.pits.case import PitCase
from calc.pits.links import CLOSE_PITS, POURS, TWINS
from calc.pits.plan import centre_distance, clear_distance
from calc.rule import Breach, NoDataError, lack_of, rule
from calc.units import ZERO, in_hours
from calc.verdict import DEVIATION, WARNING


def _tamping(case: PitCase) -> list[Tamping]:
    if not case.all(Tamping):
        raise NoDataError(lack_of(Blows))
    return case.all(Tamping)


def _plainly_apart(a: Pit, b: Pit, *, clear: float, between_centres: float) -> bool:
    """By more than so many mid widths. Told in floats, with a centimetre to spare; the rest are measured exactly."""
    distance, width = math.dist(a.centre, b.centre) - 0.01, max(a.mid_width, b.mid_width)
    if distance <= between_centres * width and (a.enlarged or b.enlarged):
        return False
    return distance - (a.across + b.across) / 2 > clear * width


def _width(a: Pit, b: Pit) -> Decimal:
    return max(a.mid_width_m, b.mid_width_m)


@rule(
    "pit.spacing",
    "Расстояние между котлованами",
    "Spacing of pits",
    PITS_GUIDE.at("2.7"),
    limit=default(0.5, "", "Наименьшее расстояние в свету, в средних ширинах", "Least clear distance, in mid widths"),
    enlarged=default(3, "", "Наименьшее в осях при уширении", "Least between centres with an enlarged base"),
)
def spacing(case: PitCase, limit: Limit, enlarged: Limit) -> Breach | None:
    """The clear distance to each other pit is at least half the larger mid width. If either has an enlarged base,
    their centres are three mid widths apart as well. Twins are exempt. Otherwise a deviation, on both."""
    pit, clear, between_centres = case.design, float(limit.value), float(enlarged.value)
    gaps: list[tuple[Decimal, Limit, Pit, str, str]] = []
    for other, _ in case.linked(CLOSE_PITS):
        if _plainly_apart(pit, other, clear=clear, between_centres=between_centres) or pit.is_twin_of(other):
            continue
        gaps.append((clear_distance(pit, other), limit.times(_width(pit, other), "m"), other, "в свету", "clear"))
        if pit.enlarged or other.enlarged:
            least = enlarged.times(_width(pit, other), "m")
            gaps.append((centre_distance(pit, other), least, other, "в осях", "between centres"))
    if not gaps:
        return None
    distance, least, other, ru, en = min(gaps, key=lambda gap: gap[0] - gap[1].value)
    if distance >= least.value:
        return None
    return Breach(
        DEVIATION,
        "До котлована {other} — {measured} м " + ru + ", а нужно не менее {limit} м. Уточните проект.",
        "Pit {other} is {measured} m away, " + en + "; at least {limit} m is needed. Query the design.",
        measured=distance,
        limit=least,
        words={"other": other.code},
        besides=sorted({near.code for gap, needed, near, *_ in gaps if gap < needed.value} - {other.code}),
    )


def pours_in_reach(case: PitCase, matters: Callable[[Concreting], bool]) -> Iterator[tuple[Pit, Concreting]]:
    """Of the pours that matter, those near enough for tamping here to shake."""
    for other, pours in case.linked(POURS):
        for pour in pours:
            if matters(pour) and centre_distance(case.design, other) < case.limits["pit.fresh_concrete"].value:
                yield other, pour


def _falls_within(curing: timedelta, pour: Concreting, tamping: Sequence[Tamping]) -> bool:
    first_after = bisect_left(tamping, pour.at, key=attrgetter("at"))
    return first_after < len(tamping) and tamping[first_after].at - pour.at < curing


@rule(
    "pit.fresh_concrete",
    "Свежий бетон рядом",
    "Fresh concrete nearby",
    PITS_GUIDE.at("6.9"),
    limit=default(15, "m", "Наименьшее расстояние в осях", "Least distance between centres"),
    hours=default(72, "h", "Срок твердения", "How long concrete is fresh"),
)
def fresh_concrete(case: PitCase, limit: Limit, hours: Limit) -> Breach | None:
    """There is no tamping less than 15 m from another pit that was concreted less than 72 h before. Otherwise a
    deviation, on the pit being tamped."""
    tamping, curing = _tamping(case), units.hours(hours.value)
    shaken = list(pours_in_reach(case, lambda pour: _falls_within(curing, pour, tamping)))
    if not shaken:
        return None
    nearest = min((other for other, _ in shaken), key=lambda other: math.dist(case.design.centre, other.centre))
    shaking = [entry for entry in tamping if any(_falls_within(curing, pour, [entry]) for _, pour in shaken)]
    return Breach(
        DEVIATION,
        "Трамбовали в {measured} м от {other}, где бетон твердел меньше {hours} ч; нужно не ближе {limit} м. "
        "Перейдите на другую захватку и осмотрите бетон.",
        "There was tamping {measured} m from {other}, whose concrete was under {hours} h old; {limit} m is needed. "
        "Move to another section and inspect that concrete.",
        measured=centre_distance(case.design, nearest),
        limit=limit,
        also=[hours],
        on=[*(pour for _, pour in shaken), *shaking],
        basis=[pour for _, pour in shaken],
        words={"other": nearest.code, "hours": hours.value},
    )


def _one_pass_gap(case: PitCase, other: Pit) -> Limit:
    enlarged = case.design.enlarged or other.enlarged
    return case.limits["pit.alternate_order.enlarged" if enlarged else "pit.alternate_order"]


def alternating_with(case: PitCase) -> Iterator[tuple[Pit, Entry, tuple[Closing, ...]]]:
    """The pits begun before this one and too close to be tamped in one pass with it, with their start and closings."""
    pit, own = case.design, case.all(Tamping)
    for other, milestones in case.linked(CLOSE_PITS):
        start = milestones.start
        if start is None or (own and own[0].order < start.order) or pit.is_twin_of(other):
            continue
        if clear_distance(pit, other) < _one_pass_gap(case, other).value * _width(pit, other):
            yield other, start, milestones.closings


@rule(
    "pit.alternate_order",
    "Вытрамбовывание через один",
    "Tamping alternate pits",
    PITS_GUIDE.at("6.10, 6.20"),
    limit=default(0.8, "", "Через один при расстоянии в свету менее, в ширинах", "Alternate below this gap, in widths"),
    enlarged=default(2, "", "То же при уширенном основании", "The same with an enlarged base"),
    hours=default(72, "h", "Выдержка после бетонирования", "Wait after concreting"),
)
def alternate_order(case: PitCase, hours: Limit, **_: Limit) -> Breach | None:
    """Of two pits with a clear distance less than 0.8 mid widths (2 if either has an enlarged base), the later starts
    72 h or more after the earlier was concreted. Twins are exempt. Otherwise a deviation, on the later."""
    start = _tamping(case)[0]
    hasty: list[tuple[Decimal | None, Pit, Entry]] = []
    for other, its_start, closings in alternating_with(case):
        before = [closing for closing in closings if closing.order < start.order]
        if not before:
            hasty.append((None, other, its_start))
        elif in_hours(start.at - before[-1].at) < hours.value:
            hasty.append((in_hours(start.at - before[-1].at), other, before[-1]))
    if not hasty:
        return None
    waited, other, _entry = min(hasty, key=lambda item: -1 if item[0] is None else item[0])
    if waited is None:
        ru = "Котлован начат, когда соседний {other} ещё не был забетонирован, а нужна выдержка {limit} ч. "
        en = "The pit was started before its neighbour {other} was concreted; it must wait {limit} h after that. "
    else:
        ru = "Котлован начат через {measured} ч после бетонирования соседнего {other}, а нужна выдержка {limit} ч. "
        en = "The pit was started {measured} h after its neighbour {other} was concreted; it must wait {limit} h. "
    return Breach(
        DEVIATION,
        ru + "Остановитесь и осмотрите {other}.",
        en + "Stop and inspect {other}.",
        measured=waited,
        limit=hours,
        also=[_one_pass_gap(case, other)],
        on=[start, *(entry for *_, entry in hasty)],
        words={"other": other.code},
    )


@rule(
    "pit.twin_turns",
    "Этапы спаренных котлованов",
    "Turns of twin pits",
    PITS_GUIDE.at("6.13"),
    when=lambda case: bool(case.linked(TWINS)),
    min=default(0.2, "", "Наименьший этап, в долях глубины", "Shortest turn, as a share of the depth"),
    max=default(0.4, "", "Наибольший этап, в долях глубины", "Longest turn, as a share of the depth"),
)
def twin_turns(case: PitCase, min: Limit, max: Limit) -> Breach | None:
    """Twin pits go down in turns of 0.2–0.4 of the depth; the last turn may be shorter. Otherwise a warning."""
    own = case.story.own.readings
    if not own:
        raise NoDataError(lack_of(Blows))
    theirs = [e for _, entries in case.linked(TWINS) for e in entries if isinstance(e, Blows) and not e.portion]
    in_order = sorted([*own, *theirs], key=lambda entry: entry.order)
    turns = [list(turn) for code, turn in groupby(in_order, lambda entry: entry.element) if code == case.design.code]
    shortest, longest = min.times(case.design.depth_m, "m"), max.times(case.design.depth_m, "m")
    reached = ZERO
    faults: list[tuple[Decimal, Limit, list[Blows]]] = []
    for turn in turns:
        gone, reached = turn[-1].depth - reached, turn[-1].depth
        if gone > longest.value:
            faults.append((gone, longest, turn))
        elif gone < shortest.value and any(not later[0].finishing for later in turns[turns.index(turn) + 1 :]):
            faults.append((gone, shortest, turn))
    if not faults:
        return None
    *_, (gone, passed, _turn) = sorted(faults, key=lambda fault: abs(fault[0] - fault[1].value))
    return Breach(
        WARNING,
        "За один этап пройдено {measured} м, а нужно {low}–{high} м. Чередуйте спаренные котлованы.",
        "One turn went down {measured} m; it should be {low}–{high} m. Take the twin pits in turns.",
        measured=gone,
        limit=passed,
        on=[entry for *_, turn in faults for entry in turn],
        words={"low": shortest.value, "high": longest.value},
    )
