"""The steps that the methods of mixing share."""

import math
from decimal import Decimal
from typing import NamedTuple

from calc.base.problems import InputError, unfit
from calc.calculators.cement.recipe import THICKEST, THINNEST, SoilAndCement
from calc.calculators.inputs import cited
from calc.calculators.soil import WATER_DENSITY
from calc.calculators.terms import Operand, Term
from calc.calculators.working import Working

_STABLE_GROUT = (0.5, 0.6)
"""Water/cement ratios that pump well and do not bleed, 2.6."""


class Batch(NamedTuple):
    """What goes into one pile, and the length over which it goes in."""

    length: Term
    cement: Term
    grout: Term | None = None
    water: Term | None = None
    sand: Term | None = None


def mix_moisture(work: Working, formula: Term, clause: str) -> Term:
    return work.step("W_m", "Влажность смеси", "Moisture of the mix", formula, "", clause, "mix_moisture")


def mix_density(work: Working, formula: Term, clause: str) -> Term:
    return work.step(
        "ρ_dm", "Плотность сухой смеси", "Dry density of the mix", formula, "t_m3", clause, "mix_dry_density"
    )


def cement(work: Working, formula: Term, clause: str) -> Term:
    return work.step("G_ц", "Цемент", "Cement", formula, "t", clause, "cement_t")


def sand(work: Working, formula: Term, clause: str) -> Term:
    return work.step("G_п", "Песок", "Sand", formula, "t", clause, "sand_t")


def grout(work: Working, formula: Term, clause: str) -> Term:
    return work.step("V_р", "Раствор", "Grout", formula, "m3", clause, "grout_m3")


def grout_water(work: Working, formula: Term, clause: str) -> Term:
    return work.step("V_в.р", "Вода в растворе", "Water in the grout", formula, "m3", clause, "grout_water_m3")


def water(work: Working, formula: Operand, clause: str) -> Term:
    return work.step("V_в", "Вода, подаваемая в грунт", "Water into the ground", formula, "m3", clause, "water_m3")


def water_cement(work: Working, formula: Term, clause: str) -> Term:
    if formula.amount > THINNEST:
        raise unfit(
            "цемента слишком мало для раствора: В/Ц выходит {ratio}, а допустимо не более {most}",
            "is too little to make a grout: the water/cement ratio comes to {ratio}, and must be at most {most}",
            place="cement_ratio",
            ratio=-rounded_down(-formula.value),
            most=THINNEST,
        )
    return work.step("a", "В/Ц раствора", "Water/cement ratio", formula, "", clause, "water_cement")


def saturated_density(given: SoilAndCement, moisture: Term) -> Term:
    """Formula 24: the dry density of a mix whose pores are full."""
    return given.particle_density / (1 + given.particle_density * moisture / WATER_DENSITY)


def remark_on_grout(work: Working, ratio: Term) -> None:
    thickest, thinnest = _STABLE_GROUT
    if ratio.amount > thinnest:
        work.remark(
            "Раствор с В/Ц более 0,6 может расслаиваться: рекомендуются добавки (п. 2.7).",
            "Grout with a water/cement ratio over 0.6 may bleed: admixtures are recommended (2.7).",
        )
    elif ratio.amount < thickest:
        work.remark(
            "Раствор с В/Ц менее 0,5 может не пройти через насос (п. 2.6).",
            "Grout with a water/cement ratio under 0.5 may not pump (2.6).",
        )


def rounded_down(bound: float) -> Decimal:
    """An upper bound to quote, which is itself allowed."""
    return Decimal(math.floor(round(bound * 1000, 6))) / 1000


def too_wet(wettest: float, clause: str) -> InputError:
    return unfit(
        "грунт слишком влажен для такой смеси ({clause}): допустимо менее {most}",
        "the soil is too wet for this mix ({clause}): it must be under {most}",
        place="moisture",
        clause=cited(clause),
        most=rounded_down(max(wettest, 0)),
    )


def plastic_mix(
    given: SoilAndCement, work: Working, volume: Term, moisture: Term, measured: Term | None
) -> tuple[Term, Term]:
    """The cement and the grout for a volume of plastic mix, from which no soil is taken away."""
    soil, dose = given.dry_density, given.cement_ratio
    density = mix_density(work, measured or soil * (1 + dose), "6.8")
    if density.value >= given.particle_density.value:
        raise unfit(
            "в смеси не остаётся пор: её плотность в сухом состоянии должна быть менее {most} т/м³",
            "leaves the mix no pores: its dry density must be under {most} t/m³",
            place="mix_dry_density" if measured else "cement_ratio",
            most=rounded_down(given.particle_density.value),
        )
    if density.value > saturated_density(given, moisture).value:
        work.remark(
            "При такой плотности вода не помещается в порах смеси: часть смеси выйдет на поверхность.",
            "At this density the pores cannot hold the water: some of the mix will rise to the surface.",
        )
    lack = density * moisture - soil * given.moisture
    wettest = density.value * moisture.value / soil.value - THICKEST * dose.value
    if given.moisture.value > wettest:
        raise too_wet(wettest, "6.8 (39)")
    mass = cement(work, soil * dose * volume, "6.8 (38)")
    solids = work.step(
        "V_ц", "Объём частиц цемента", "Volume of the cement", mass / given.cement_density, "m3", "6.8 (38)"
    )
    liquid = grout_water(work, lack / WATER_DENSITY * volume, "6.8 (39)")
    suspension = grout(work, liquid + solids, "6.8 (37)")
    remark_on_grout(work, water_cement(work, liquid * WATER_DENSITY / mass, "6.8"))
    return mass, suspension
