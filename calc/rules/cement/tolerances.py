"""Checks that piles, strips and slabs share."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import Any, TypeVar

from calc.base.norms import Limit
from calc.base.text import Text
from calc.engine.case import Kind
from calc.engine.rule import Breach, NoDataError, lack_of, need, together
from calc.engine.statements import worked_under
from calc.engine.verdict import DEVIATION, WARNING, Severity
from calc.kinds.base import Entry
from calc.kinds.cement import MixingDone, Stretch
from calc.rules.cement.case import MixedCase
from calc.rules.shared.bounds import Bounds, broken, in_each, out_of_bounds

Travel = TypeVar("Travel", bound=Stretch)

FLUID_NAMES = {"water": Text("Воды", "Water"), "grout": Text("Раствора", "Grout")}
TOO_LATE = Text("Смесь схватилась: сообщите проектировщику.", "The mix has set: tell the designer.")
SETTLE_FIRST = Text(
    "Сначала выясните, повтор записан или второй проход.", "First settle whether a repeat or a second pass is logged."
)


def in_lower_case(words: Text) -> Text:
    return Text(words.ru[:1].lower() + words.ru[1:], words.en[:1].lower() + words.en[1:])


def with_brief(breach: Breach | None, what: Text) -> Breach | None:
    """So that it is named after another fault without a capital."""
    brief = Text("{aside}: {measured}{unit}", "{aside}: {measured}{unit}")
    return breach and replace(breach, brief=brief, words={**breach.words, "aside": in_lower_case(what)})


def rate_in_each(
    stretches: Sequence[Travel],
    rate: Callable[[Travel], Decimal],
    bounds: Bounds,
    severity: Severity,
    what: Text,
    remedy: Text,
) -> Breach | None:
    """The finding tells of the stretch that is furthest out, and names the rest."""
    rates = list(map(rate, stretches))
    if not (rates and (broken(min(rates), bounds) or broken(max(rates), bounds))):
        return None

    def faults() -> Iterator[Breach | None]:
        passes = Counter[tuple[Decimal, Decimal]]()
        for stretch in stretches:
            a, b = stretch.from_m, stretch.to_m
            passes[a, b] += 1
            ends = Text("{a}→{b} м", "{a}→{b} m").format(a=a, b=b)
            named = Text("{what} на ходе {ends}", "{what} on the stretch {ends}").format(what=what, ends=ends)
            where = what.en, a, b, passes[a, b]
            if breach := out_of_bounds(severity, named, rate(stretch), bounds, remedy, [stretch], where):
                brief = Text("{measured}{unit} на ходе {ends}", "{measured}{unit} on {ends}")
                yield replace(breach, brief=brief, words={**breach.words, "ends": ends})

    return together(faults())


@lru_cache(256)
def around(value: Decimal, tolerance: Limit, unit: str) -> tuple[Limit, Limit]:
    """The band of a design value, from a tolerance in per cent. Most of a site's piles ask for the same."""
    return tolerance.times(-value / 100, unit).plus(value), tolerance.times(value / 100, unit).plus(value)


def total_volume(
    case: MixedCase[Any], fluid: str, finish: type[MixingDone], travel: type[Stretch], limit: Limit
) -> Breach | None:
    if fluid == "grout" and case.design.grout_m3 is None and (dry := _without_grout(case)):
        return dry
    design = need(case.design, f"{fluid}_m3")
    end = case.end(finish)
    case.some(travel)
    metered = case.metered(fluid)
    if design and not metered:
        raise NoDataError(lack_of(travel, f"{fluid}_l"))
    pumped, band = case.pumped_m3(fluid), around(design, limit, "m3")
    if not broken(pumped, band):
        return None
    if pumped > design:
        remedy = Text("Отрегулируйте подачу и сообщите технадзору.", "Adjust the flow and tell the supervisor.")
    elif case.has_set:
        remedy = TOO_LATE
    elif case.course.replays:
        remedy = SETTLE_FIRST
    else:
        remedy = Text(
            "Добавьте недостающее повторным проходом, пока смесь не схватилась.",
            "Add the rest in another pass, before the mix sets.",
        )
    what = Text("{fluid} подано", "{fluid} pumped").format(fluid=FLUID_NAMES[fluid])
    return out_of_bounds(DEVIATION, what, pumped, band, remedy, [*metered, end])


def _without_grout(case: MixedCase[Any]) -> Breach | None:
    """That is too little, whatever the design. Where some stretches give no volume, it may have gone in unmetered."""
    if not (end := case.course.end) or not (metered := case.metered("grout")) or case.pumped_m3("grout"):
        return None
    return Breach(
        DEVIATION if len(metered) == len(case.stretches) else WARNING,
        "По журналу подано 0 л раствора. Исправьте записи или сообщите проектировщику.",
        "By the journal, 0 L of grout was pumped. Correct the entries, or tell the designer.",
        on=[*metered, end],
        where="no grout",
    )


def as_set_up(case: MixedCase[Any], kind: type[Entry], remedy: Text, **bounds: Bounds) -> Breach | None:
    """Each of these fields is within bounds, in every set-up that counts for it."""
    counted: list[Entry] = []
    lack = None
    for name in bounds:
        try:
            for setup in case.set_up(kind, name):
                counted.append(_only(setup, name, bounds))
        except NoDataError as error:
            lack = lack or error
    breach = in_each(counted, DEVIATION, remedy, **bounds) if counted else None
    if lack and not breach:
        raise lack
    return breach


def as_used(tests: Sequence[Kind], work: Callable[[], Sequence[Entry]], *names: str) -> list[Kind]:
    """The tests of something that can be improved and tested again, each with only the values that count: the latest,
    and those that work was done on. A result may come after the work, so the first speaks for all before it.

    With none stated, one blank test is left."""
    found = []
    for name in names:
        stated = [test for test in tests if getattr(test, name) is not None]
        if len(stated) > 1 and (done := work()):
            first = stated[:1] if done[0].order < stated[0].order else []
            stated = list({test.arrival: test for test in (*first, *worked_under(stated, done), stated[-1])}.values())
        else:
            stated = stated[-1:]
        found += [_only(test, name, names) for test in stated]
    return found or [tests[-1]]


def _only(entry: Kind, name: str, among: Iterable[str]) -> Kind:
    blanks: dict[str, Any] = {other: None for other in among if other != name}
    return replace(entry, **blanks) if blanks else entry
