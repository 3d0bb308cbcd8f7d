"""Rules that a shallow pit has on top of any pit's."""

from collections.abc import Iterator
from dataclasses import replace

from calc.bounds import at_least, in_each, out_of_bounds
from calc.kinds.pits import Concreting, Precast, Setup
from calc.norms import SHALLOW_CODE, Limit, default
from calc.pits.case import PitCase
from calc.pits.setup import needed_thawing
from calc.rule import Breach, need, rule
from calc.shallow.heave_class import weak_concrete
from calc.text import Text
from calc.verdict import DEVIATION


def _is_poured(case: PitCase) -> bool:
    return case.design.shallow and (bool(case.all(Concreting)) or not case.all(Precast))


def _is_trench(case: PitCase) -> bool:
    pit = case.design
    return pit.shallow and pit.top_length_m is not None and pit.top_length_m > pit.top_width_m


@rule(
    "shallow.crane",
    "Грузоподъёмность механизма",
    "Capacity of the rig",
    SHALLOW_CODE.at("8.2"),
    when=lambda case: case.design.shallow,
    rests_on=("tamper_mass_t", "crane_capacity_t"),
    limit=default(2.5, "", "Наименьшая грузоподъёмность, в массах трамбовки", "Least capacity, in tamper masses"),
)
def crane(case: PitCase, limit: Limit) -> Breach | None:
    """For a shallow pit, the crane lifts at least 2.5 times the tamper's mass. Otherwise a deviation."""
    least = limit.times(need(case.design, "tamper_mass_t"), "t")
    remedy = Text("Уменьшите вылет или замените кран.", "Shorten the reach or change the crane.")
    return in_each([case.design], DEVIATION, remedy, crane_capacity_t=at_least(least))


@rule(
    "shallow.concrete_class",
    "Класс бетона",
    "Class of the concrete",
    SHALLOW_CODE.at("8.4"),
    when=_is_poured,
    rests_on=(),
    limit=default(15, "", "Наименьший класс, В", "Lowest class, B"),
)
def concrete_class(case: PitCase, limit: Limit) -> Breach | None:
    """A shallow pit's concrete is В15 or better. Otherwise a deviation."""
    remedy = Text("Остановите бетонирование и сообщите технадзору.", "Stop the pour and tell the supervisor.")
    return weak_concrete(case.some(Concreting), limit, remedy)


@rule(
    "shallow.slump",
    "Осадка конуса",
    "Slump",
    SHALLOW_CODE.at("8.5"),
    when=_is_poured,
    rests_on=(),
    min=default(3, "cm", "Наименьшая осадка конуса", "Least slump"),
    max=default(5, "cm", "Наибольшая осадка конуса", "Greatest slump"),
)
def slump(case: PitCase, min: Limit, max: Limit) -> Breach | None:
    """Its slump is 3–5 cm. Otherwise a deviation."""
    return in_each(
        case.some(Concreting), DEVIATION, Text("Потребуйте другую смесь.", "Ask for another mix."), slump_cm=(min, max)
    )


@rule(
    "shallow.thawed_strip",
    "Длина оттаянной полосы",
    "Length of the thawed strip",
    SHALLOW_CODE.at("8.8"),
    when=lambda case: _is_trench(case) and needed_thawing(case),
    rests_on=("mid_width_m", "top_length_m"),
    limit=default(2, "", "Запас по длине, в ширинах пятна", "Extra length, in widths of the patch"),
)
def thawed_strip(case: PitCase, limit: Limit) -> Iterator[Breach]:
    """For a shallow pit that is longer than it is wide, each set-up that counts has deep frost thawed over its length
    and two widths of the patch more. Otherwise a deviation. The patch's width is `pit.thawed_patch`."""
    patch = case.limits["pit.thawed_patch"]
    least = limit.times(patch.value * case.design.mid_width_m, "m").plus(need(case.design, "top_length_m"))
    what, remedy = Text("Длина оттаявшей полосы", "Length of the thawed strip"), Text("Удлините её.", "Lengthen it.")
    for setup in case.in_force(Setup, "thawed_length_m"):
        if breach := out_of_bounds(DEVIATION, what, need(setup, "thawed_length_m"), at_least(least), remedy, [setup]):
            yield replace(breach, also=[patch])
