"""What the calculators of heave share: the classes of heave, and the forces of freezing ground."""

import math
from dataclasses import dataclass
from typing import Annotated

from calc.base.fields import Choice
from calc.base.problems import unfit
from calc.base.tables import bilinear
from calc.base.text import Text
from calc.base.units import exact
from calc.calculators.inputs import Given, within
from calc.calculators.shallow import tables
from calc.calculators.terms import Term, greatest, term
from calc.calculators.working import Working
from calc.kinds.buildings import STRUCTURES
from calc.kinds.shallow import LAYOUTS

HEAVE_CLASSES = {
    "none": Text("практически непучинистый", "practically non-heaving"),
    "slight": Text("слабопучинистый", "slightly heaving"),
    "moderate": Text("среднепучинистый", "moderately heaving"),
    "strong": Text("сильнопучинистый", "strongly heaving"),
    "excessive": Text("чрезмерно пучинистый", "excessively heaving"),
}

HEAVE_RATIO = Given("Относительное пучение, доли", "Relative heave, a fraction", (0, 0.5), (0, 0.2), symbol="ε_fh")
FROST_DEPTH = Given("Расчётная глубина промерзания", "Design frost depth", (0.1, 5), (0.6, 2.5), symbol="d_f")
DEPTH = Given("Глубина заложения", "Depth of the base", (0, 10), (0, 1.2), symbol="d")
SHEAR_RESISTANCE = Given(
    "Сопротивление смещению мёрзлого грунта",
    "Frozen soil's resistance to displacement",
    (1, 2000),
    (10, 300),
    symbol="σ_s",
    off_figure="1, appendix 4",
)
ROUGHNESS = Given(
    "Поверхность: гладкая 1, шероховатая 1,1–1,2",
    "Surface: smooth 1, rough 1.1–1.2",
    (1, 1.2),
    symbol="K_0",
    assumed=1,
    rare=True,
)
LAYOUT = Choice("Тип фундамента", "Layout", LAYOUTS)
STRUCTURE = Choice("Конструкция здания", "Structure of the building", STRUCTURES)

METRE_RUN = term(1, "m", "l_1")
"""A strip is worked by the metre."""


@dataclass(frozen=True, kw_only=True)
class Winter:
    """Moscow region's, unless given."""

    winter_months: Annotated[
        Term,
        Given("Продолжительность зимы", "Length of the winter", (1, 10), (3, 7), symbol="t_0", assumed=5, rare=True),
    ]
    coldest_month_c: Annotated[
        Term,
        Given(
            "Средняя температура самого холодного месяца",
            "Mean temperature of the coldest month",
            (-55, -0.1),
            (-25, -3),
            symbol="T_min",
            assumed=-10.5,
            rare=True,
        ),
    ]


def class_of(heave_ratio: Term) -> str:
    """Table 4.1, with the excessive class as clause 5.1.2 bounds it."""
    ratio = heave_ratio.amount
    if ratio >= 0.12:
        return "excessive"
    return next(
        (name for name, most in (("none", 0.01), ("slight", 0.035), ("moderate", 0.07)) if ratio <= most), "strong"
    )


def open_ground_heave(work: Working, expression: Term) -> Term:
    return work.step(
        "h_f",
        "Подъём открытой поверхности",
        "Heave of the open ground",
        expression,
        "mm",
        "appendix 4 (3)",
        "free_heave_mm",
    )


def heaving_layer(work: Working, thickness: Term) -> Term:
    left = thickness if round(thickness.value, 9) > 0 else 0
    return work.step(
        "d_z", "Пучащийся слой под фундаментом", "Heaving layer under the base", left, "m", "appendix 4, § 5"
    )


def even_heave(work: Working, free: Term, layer: Term, reach: Term) -> Term:
    """The layer's share of the open ground's heave, which arises down to `reach`."""
    if free.value and layer.value:
        work.remark(
            "h_fi найден не по табл. 1 прил. 4: пучение принято равномерным по глубине. "
            "Если оно с глубиной затухает, это оценка сверху.",
            "h_fi is not by table 1 of appendix 4: heave is taken as even with depth. "
            "Where it fades with depth, this is an upper bound.",
        )
    return free * layer / reach


def unloaded_heave(work: Working, heave: Term, name: str | None = None) -> Term:
    return work.step(
        "h_fi", "Подъём ненагруженного основания", "Heave of the unloaded base", heave, "mm", "appendix 4, § 4", name
    )


def lacks_shear(work: Working) -> None:
    work.remark(
        "Без σ_s подъём под нагрузкой не найден и не проверен; он не больше, чем без нагрузки.",
        "Without σ_s the heave under load is neither found nor checked; it is no more than the unloaded one.",
    )


def share_left(work: Working, load_over_force: Term) -> Term:
    """What a load leaves of the heave."""
    share = 1 - load_over_force
    if share.value > 0:
        return share
    work.remark("Нагрузка гасит пучение полностью.", "The load holds the heave down altogether.")
    return greatest(share, 0)


def base_area(work: Working, area: Term, clause: str) -> Term:
    return work.step("A_f", "Площадь подошвы", "Area of the base", area, "m2", clause)


def side_grip(work: Working, heave_ratio: Term, roughness: Term) -> Term:
    if (heave_class := class_of(heave_ratio)) == "none":
        raise unfit(
            "для практически непучинистого грунта силы пучения не нормированы (прил. 4, п. 3): допустимо более 0,01",
            "the code gives no forces for practically non-heaving soil (appendix 4, § 3): it must be over 0.01",
            place="heave_ratio",
        )
    normative = work.step(
        "τ_fhn",
        f"Нормативная касательная сила пучения: грунт {HEAVE_CLASSES[heave_class].ru}",
        f"Normative tangential heave force: {HEAVE_CLASSES[heave_class].en} soil",
        tables.SIDE_GRIP_KPA[heave_class],
        "kpa",
        "appendix 4, § 3",
    )
    return work.step(
        "τ_fh",
        "Расчётная касательная сила пучения",
        "Design tangential heave force",
        roughness * normative,
        "kpa",
        "appendix 4 (2)",
    )


def freezing_under_base(work: Working, winter: Winter, frozen_share: Term, base_heave: Term) -> None:
    """The two values that figure 1 is entered with. `frozen_share` is the part of the frost depth above the layer."""
    whole, coldest = winter.winter_months, winter.coldest_month_c
    period = work.step(
        "t_d",
        "Время промерзания под фундаментом",
        "Time of freezing under the base",
        whole * (1 - frozen_share**2),
        "months",
        "appendix 4 (7)",
    )
    rate = work.step(
        "v_f",
        "Скорость пучения",
        "Rate of heave",
        base_heave / (30 * period),
        "m_day",
        "appendix 4 (6)",
        "heave_rate_m_day",
    )
    surface = work.step(
        "T_п",
        "Температура у поверхности",
        "Temperature at the surface",
        greatest(2 * coldest * period / whole * (1 - period / (2 * whole)), coldest / 2),
        "c",
        "appendix 4 (9)",
    )
    under = work.step(
        "T_d",
        "Температура грунта под фундаментом",
        "Temperature under the base",
        surface * (1 - frozen_share),
        "c",
        "appendix 4 (8)",
        "soil_temperature_c",
    )
    work.remark(
        "σ_s берут по рис. 1 прил. 4 при температуре {cold} °C и скорости пучения {rate} см/сут.",
        "Read σ_s off figure 1 of appendix 4 at {cold} °C and a heave of {rate} cm a day.",
        cold=exact(round(under.amount, 2)),
        rate=exact(round(rate.amount * 100, 4)),
    )


def normal_force(work: Working, layer: Term, area: Term, outline: Term, shear: Term, width_place: str) -> Term:
    """`outline` is the base's perimeter over its area: 2 / b for a strip."""
    clause = "appendix 4, table 2"
    factor = bilinear(
        tables.HEAVING_LAYERS_M,
        tables.BASE_AREAS_M2,
        tables.WORKING_FACTORS,
        within(layer, tables.HEAVING_LAYERS_M[0], math.inf, clause, "depth_m"),
        within(area, tables.BASE_AREAS_M2[0], math.inf, clause, width_place),
    )
    working = work.step("K_a", "Коэффициент условий работы грунта", "The soil's working factor", factor, "", clause)
    return work.step(
        "P_r",
        "Удельная нормальная сила пучения",
        "Normal heave pressure",
        working * layer * shear * outline,
        "kpa",
        "appendix 4 (4), (5)",
        "heave_pressure_kpa",
    )


def loaded_heave(work: Working, expression: Term, clause: str) -> Term:
    return work.step("h_fp", "Подъём фундамента", "Heave of the foundation", expression, "mm", clause, "heave_mm")


def check_heave(work: Working, heave: Term, structure: str | None) -> None:
    if structure:
        most = work.step(
            "S_u", "Предельный подъём", "Limit of heave", tables.MOST_HEAVE_MM[structure], "mm", "table 5.1"
        )
        work.require("Подъём допустим", "The heave is allowed", heave, most, "mm", "5.2.2 (5.1)", "heave_allowed")


def check_structure(structure: str | None, layout: str) -> None:
    """Table 5.1 has a row for timber on each layout."""
    if (structure, layout) in (("timber_strip", "posts"), ("timber_posts", "strip")):
        raise unfit(
            "не отвечает типу фундамента «{layout}»",
            "does not match the layout “{layout}”",
            place="structure",
            layout=LAYOUTS[layout],
        )
