"""The load that a pile may carry: the lesser of what the soil and its own material bear."""

import math
from dataclasses import dataclass
from typing import Annotated, NamedTuple

from calc.base.fields import Choice, Flag, Only
from calc.base.norms import CEMENT_GUIDE
from calc.base.problems import unfit
from calc.base.records import Rows
from calc.base.tables import linear
from calc.calculators.calculator import calculator
from calc.calculators.cement.ground import Ground, Layer, State
from calc.calculators.cement.material import Shaft, by_material, checked_section
from calc.calculators.cement.pile import LENGTH, LONGEST_M
from calc.calculators.cement.tables import LENGTHS_M
from calc.calculators.inputs import Given, needed, within
from calc.calculators.terms import PI, Term, least, term
from calc.calculators.working import Working
from calc.kinds.ground import PILE_CONDITIONS


class _Rural(NamedTuple):
    state: State
    drained: float
    undrained: float
    """The factor of working conditions, by whether the soil under the collapsible layer drains."""
    clause: str


_RURAL = {
    "dry": _Rural("natural", 1, 1, "3.17.1"),
    "leaks": _Rural("soaked", 1.4, 1.3, "3.17.2"),
    "small_leaks": _Rural("soaked", 1.9, 1.8, "3.17.2"),
    "flooded": _Rural("soaked", 0.9, 0.9, "3.17.3"),
}
_IMPORTANCE = term(0.9, "", "γ_n")

_LIVES_YEARS = (10.0, 50.0)
_RELIABILITY_CALCULATED = (1.2, 1.4)
_RELIABILITY_TESTED = (1.1, 1.25)


@dataclass(frozen=True, kw_only=True)
class LoadedPile(Shaft):
    length_m: Annotated[Term, LENGTH]
    conditions: Annotated[str, Choice("Здание и замачивание", "Building and soaking", PILE_CONDITIONS)]
    undrained: Annotated[
        bool,
        Flag(
            "Под просадочной толщей недренирующий слой",
            "The soil under the collapsible layer does not drain",
            only=Only("conditions", ("leaks", "small_leaks")),
        ),
    ] = False
    toe_on_loess: Annotated[
        bool,
        Flag(
            "Пята на лёссе или на покровном глинистом грунте со степенью влажности менее 0,85",
            "The toe is on loess, or on cover clay less than 0.85 saturated",
            only=Only("conditions", ("general",)),
        ),
    ] = False
    layers: Annotated[
        tuple[Layer, ...] | None, Rows("Слои от верха сваи", "Layers from the pile's head", Layer, 30)
    ] = None
    base_resistance_kpa: Annotated[
        Term | None,
        Given("Сопротивление грунта под пятой", "Resistance under the toe", (0, 10_000), (150, 2500), symbol="R"),
    ] = None
    tested_capacity_kn: Annotated[
        Term | None,
        Given("Несущая способность по испытаниям", "Capacity by load tests", (1, 20_000), symbol="F_гр", rare=True),
    ] = None
    service_years: Annotated[
        Term | None,
        Given(
            "Срок службы, лет",
            "Service life, years",
            (1, 300),
            (10, 100),
            symbol="T",
            only=Only("conditions", tuple(_RURAL)),
        ),
    ] = None
    load_kn: Annotated[Term | None, Given("Расчётная нагрузка", "Design load", (0, 20_000), (20, 1500), symbol="N")] = (
        None
    )


@calculator(
    "pile-capacity",
    "Несущая способность цементогрунтовой сваи",
    "Capacity of a soil-cement pile",
    CEMENT_GUIDE.at("3.7–3.11, 3.17"),
    {
        "diameter_m": 0.5,
        "length_m": 3,
        "grade": 50,
        "conditions": "leaks",
        "service_years": 10,
        "layers": [
            {"thickness_m": 1, "void_ratio": 0.758, "side_resistance_kpa": 18},
            {"thickness_m": 1, "void_ratio": 0.756, "side_resistance_kpa": 19},
            {"thickness_m": 1, "void_ratio": 0.752, "side_resistance_kpa": 20},
            {"thickness_m": 1, "void_ratio": 0.725},
            {"thickness_m": 1, "void_ratio": 0.605},
        ],
    },
)
def pile_capacity(given: LoadedPile, work: Working) -> None:
    """The allowed load on a pile: by the soil, from its layers or from load tests, and by its material."""
    rural, tested = _RURAL.get(given.conditions), given.tested_capacity_kn
    within(given.length_m, -math.inf, LONGEST_M, "1.1", "length_m")
    area = checked_section(given, work, "3.11")
    work.part("По грунту", "By the soil")
    formula, clause = (tested, "3.10") if tested else (_calculated(given, work, area, rural), "3.11 (3)")
    soil = work.step(
        "F_гр", "Несущая способность по грунту", "Capacity by the soil", formula, "kn", clause, "capacity_soil_kn"
    )
    work.part("По материалу", "By the material")
    material = by_material(given, work, area, _IMPORTANCE if rural and not tested else None)
    work.part("Нагрузка на сваю", "Load on the pile")
    capacity = work.step("F_d", "Несущая способность", "Capacity", least(soil, material), "kn", "3.8", "capacity_kn")
    formula = capacity / _reliability(given, work, rural)
    allowed = work.step("P", "Допускаемая нагрузка", "Allowed load", formula, "kn", "3.7 (1)", "allowed_load_kn")
    if given.load_kn:
        work.require(
            "Свая несёт нагрузку", "The pile carries the load", given.load_kn, allowed, "kn", "3.7 (1)", "carries_load"
        )


def _calculated(given: LoadedPile, work: Working, area: Term, rural: _Rural | None) -> Term:
    if not given.layers:
        raise unfit("обязательно, если свая не испытана", "is required, unless the pile was tested", place="layers")
    work.remark(
        "Расчёт по грунту предварительный: нагрузку на сваю устанавливают статическими испытаниями (п. 3.3, 3.10).",
        "The capacity by the soil is preliminary: static load tests settle it (3.3, 3.10).",
    )
    ground = Ground(given.layers, given.diameter_m, given.length_m, work)
    perimeter = work.step("u", "Периметр ствола", "Perimeter of the shaft", PI * given.diameter_m, "m", "3.11")
    if not rural:
        toe = needed(given.base_resistance_kpa, "base_resistance_kpa", "по СНиП II-17-77", "from SNiP II-17-77")
        carried = term(0.9, "", "γ_cR") * area * toe + perimeter * term(0.6, "", "γ_cf") * ground.side(None)
        return _working_factor(work, 0.8 if given.toe_on_loess else 1, "3.11") * carried
    within(given.length_m, -math.inf, LENGTHS_M[-1], "3.11", "length_m")
    carried = area * (given.base_resistance_kpa or ground.toe(rural.state)) + perimeter * ground.side(rural.state)
    factor = _working_factor(work, rural.undrained if given.undrained else rural.drained, rural.clause)
    capacity = factor * carried / _IMPORTANCE
    if given.conditions != "small_leaks":
        return capacity
    # So high a factor may not lift the soaked soil above the same soil unsoaked.
    soaked = work.step("F_зам", "С учётом замачивания", "Allowing for soaking", capacity, "kn", "3.11 (3)")
    natural = (area * ground.toe("natural") + perimeter * ground.side("natural", tabled=True)) / _IMPORTANCE
    return least(soaked, work.step("F_пр", "Без замачивания", "With no soaking", natural, "kn", "3.17.2, note 2"))


def _working_factor(work: Working, value: float, clause: str) -> Term:
    return work.step("γ_c", "Коэффициент условий работы", "Factor of working conditions", value, "", clause)


def _reliability(given: LoadedPile, work: Working, rural: _Rural | None) -> Term:
    """Only a rural building may take less than the factor for a life of 50 years."""
    life = given.service_years if rural else None
    years = within(life, _LIVES_YEARS[0], math.inf, "3.7", "service_years") if life else _LIVES_YEARS[-1]
    factor = linear(_LIVES_YEARS, _RELIABILITY_TESTED if given.tested_capacity_kn else _RELIABILITY_CALCULATED, years)
    return work.step("γ_g", "Коэффициент надёжности", "Factor of reliability", factor, "", "3.7", "reliability_factor")
