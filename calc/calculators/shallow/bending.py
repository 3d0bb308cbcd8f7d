"""What uneven heave does to a foundation and the wall on it."""

from dataclasses import dataclass
from typing import Annotated

from calc.base.norms import SHALLOW_CODE
from calc.calculators.calculator import calculator
from calc.calculators.inputs import Given
from calc.calculators.shallow import frost, tables
from calc.calculators.terms import Term, sqrt
from calc.calculators.working import Working


def _off_figure(ru: str, en: str, symbol: str, figure: int) -> Given:
    return Given(ru, en, (0, 10), (0, 1), symbol=symbol, off_figure=f"{figure}, appendix 4")


@dataclass(frozen=True, kw_only=True)
class HeavedWall:
    length_m: Annotated[
        Term, Given("Длина стены или отсека", "Length of the wall or section", (1, 200), (4, 30), symbol="L")
    ]
    stiffness_knm2: Annotated[
        Term, Given("Приведённая жёсткость на изгиб", "Reduced bending stiffness", (1, 1e10), (1e4, 1e7), symbol="EI")
    ]
    base_heave_mm: Annotated[
        Term,
        Given("Подъём ненагруженного основания", "Heave of the unloaded base", (0.1, 1000), (5, 200), symbol="h_fi"),
    ]
    heave_force_kn_m: Annotated[
        Term, Given("Сила пучения на 1 м стены", "Heave force on 1 m of wall", (0.1, 10000), (10, 500), symbol="p_r")
    ]
    load_kn_m: Annotated[Term, Given("Нагрузка на основание", "Load on the base", (0, 2000), (20, 180), symbol="q")]
    cushion_factor: Annotated[
        Term, Given("Коэффициент влияния подушки", "The cushion's factor", (0.2, 1), symbol="β", assumed=1)
    ]
    deformation_factor: Annotated[
        Term | None, _off_figure("Коэффициент деформации", "Factor of deformation", "ω", 2)
    ] = None
    moment_factor: Annotated[Term | None, _off_figure("Коэффициент момента", "Factor of moment", "η", 3)] = None
    shear_factor: Annotated[Term | None, _off_figure("Коэффициент поперечной силы", "Factor of shear", "η_1", 4)] = None
    structure: Annotated[str | None, frost.STRUCTURE] = None


@calculator(
    "heave-bending",
    "Изгиб стены при пучении",
    "Bending of a wall by heave",
    SHALLOW_CODE.at("appendix 4, § 7"),
    {
        "length_m": 12,
        "stiffness_knm2": 400000,
        "base_heave_mm": 50,
        "heave_force_kn_m": 80,
        "load_kn_m": 50,
        "cushion_factor": 0.8,
        "deformation_factor": 0.1,
        "moment_factor": 0.05,
        "shear_factor": 0.08,
        "structure": "masonry",
    },
)
def heave_bending(given: HeavedWall, work: Working) -> None:
    """A wall's flexibility and, from the factors that its figures then give, its relative deformation, moment and
    shear."""
    length, stiffness, heave, force = given.length_m, given.stiffness_knm2, given.base_heave_mm, given.heave_force_kn_m
    bed = work.step(
        "C",
        "Жёсткость основания при пучении",
        "Stiffness of the heaving base",
        force / heave,
        "kpa",
        "appendix 5 (2), (3)",
    )
    flexibility = work.step(
        "K",
        "Показатель гибкости",
        "Flexibility",
        length / 2 * sqrt(sqrt(bed / (4 * stiffness))),
        "",
        "appendix 5 (1)",
        "flexibility",
    )
    work.step(
        "k_q",
        "Относительная нагрузка",
        "Relative load",
        given.cushion_factor * given.load_kn_m / force,
        "",
        "appendix 4, § 7",
        "load_ratio",
    )
    if given.deformation_factor is None:
        work.remark(
            "Деформация не найдена и не проверена: возьмите ω по рис. 2 прил. 4 при этих K и k_q.",
            "The deformation is neither found nor checked: read ω off figure 2 of appendix 4 at these K and k_q.",
        )
    else:
        _check_deformation(work, heave / length * given.deformation_factor, given.structure)
    if given.moment_factor is not None:
        moment = 8 * stiffness * flexibility**2 * given.moment_factor * heave / length**2
        work.step(
            "M",
            "Наибольший момент, по модулю",
            "Largest moment, unsigned",
            moment,
            "knm",
            "appendix 4 (12)",
            "moment_knm",
        )
    if given.shear_factor is not None:
        shear = 16 * stiffness * flexibility**3 * given.shear_factor * heave / length**3
        work.step(
            "F",
            "Наибольшая поперечная сила, по модулю",
            "Largest shear, unsigned",
            shear,
            "kn",
            "appendix 4 (13)",
            "shear_kn",
        )


def _check_deformation(work: Working, expression: Term, structure: str | None) -> None:
    found = work.step(
        "e_fp", "Относительная деформация", "Relative deformation", expression, "", "appendix 4 (11)", "deformation"
    )
    if structure:
        most = work.step(
            "e_u", "Предельная деформация", "Limit of deformation", tables.MOST_DEFORMATION[structure], "", "table 5.1"
        )
        work.require(
            "Деформация допустима", "The deformation is allowed", found, most, "", "5.2.2 (5.2)", "deformation_allowed"
        )
