"""The first choice of a shallow foundation."""

from dataclasses import dataclass
from typing import Annotated

from calc.base.fields import NumberChoice
from calc.base.norms import SHALLOW_CODE
from calc.base.text import Text
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given, within
from calc.calculators.terms import Term
from calc.calculators.working import Working

_GROUNDS = {
    "1": Text("1: крупнообломочные и скальные", "1: coarse soil and rock"),
    "2": Text("2: пески плотные и средней плотности", "2: dense and medium-dense sand"),
    "3": Text("3: глинистые, показатель текучести от 0 до 0,5", "3: clayey, liquidity index 0 to 0.5"),
    "4": Text("4: глинистые мягкопластичные, рыхлые пески", "4: soft clayey soil, loose sand"),
    "5": Text("5: глинистые, показатель текучести более 0,75", "5: clayey, liquidity index over 0.75"),
}
_FOUNDATIONS = {
    "posts": Text("столбчатый", "posts"),
    "strip": Text("ленточный", "a strip"),
    "posts_on_cushion": Text("столбчатый на песчано-гравийной подушке", "posts on a sand and gravel cushion"),
    "strip_on_gravel": Text("ленточный на песчано-гравийной подушке", "a strip on a sand and gravel cushion"),
    "strip_on_cushion": Text(
        "ленточный на песчаной или песчано-гравийной подушке", "a strip on a cushion of sand, or sand and gravel"
    ),
    "driven_blocks": Text("забивные блоки", "driven blocks"),
    "tamped_trench": Text(
        "ленточный в вытрамбованной или выштампованной траншее", "a strip in a tamped or stamped trench"
    ),
}
_MOST_ON_CUSHION_KN_M = {3: 120, 4: 100, 5: 80}


@dataclass(frozen=True, kw_only=True)
class Plot:
    ground_type: Annotated[int, NumberChoice("Тип грунтовых условий", "Type of ground", _GROUNDS)]
    load_kn_m: Annotated[
        Term, Given("Нагрузка на фундамент", "Load on the foundation", (1, 1000), (20, 180), symbol="q")
    ]
    water_depth_m: Annotated[
        Term, Given("Глубина подземных вод", "Depth of ground water", (0, 200), (0.5, 10), symbol="d_w")
    ]


@calculator(
    "foundation-choice",
    "Выбор мелкозаглубленного фундамента",
    "Choice of a shallow foundation",
    SHALLOW_CODE.at("appendix 2"),
    {"ground_type": 3, "load_kn_m": 90, "water_depth_m": 2.5},
)
def foundation_choice(given: Plot, work: Working) -> None:
    """The type of foundation that the code recommends for the ground, the load and the water level."""
    chosen, clause = _chosen(given), "appendix 2, table 2"
    work.conclude("Фундамент", "Foundation", _FOUNDATIONS[chosen], clause, "foundation", chosen)
    if chosen == "driven_blocks":
        within(given.water_depth_m, 0.5, float("inf"), "6.1.6", "water_depth_m")
    if chosen in ("driven_blocks", "tamped_trench"):
        work.remark("Проверьте грунт по пп. 6.1.5 и 6.1.6.", "Check the soil against clauses 6.1.5 and 6.1.6.")
    else:
        work.remark(
            "Подошва фундамента и подушка под ней должны быть выше подземных вод.",
            "The base, and any cushion under it, must lie above the ground water.",
        )


def _chosen(given: Plot) -> str:
    ground, load = given.ground_type, given.load_kn_m.amount
    if ground == 2 and load >= 120:
        return "strip_on_gravel"
    if ground <= 2:
        return "posts" if load <= 40 else "strip"
    if ground == 3 and load <= 30:
        return "posts_on_cushion"
    if load <= _MOST_ON_CUSHION_KN_M[ground]:
        return "strip_on_cushion"
    return "tamped_trench" if given.water_depth_m.amount > 2 else "driven_blocks"
