"""What goes into a pile that is mixed in the ground, and how fast."""

import math

from calc.base.norms import CEMENT_GUIDE
from calc.base.problems import unfit
from calc.base.records import fields_of
from calc.calculators.calculator import calculator
from calc.calculators.cement import batch
from calc.calculators.cement.grouted import grouted
from calc.calculators.cement.pile import LONGEST_M, WIDEST_M, section
from calc.calculators.cement.recipe import Recipe
from calc.calculators.inputs import needed, within
from calc.calculators.soil import WATER_DENSITY, check_phases
from calc.calculators.terms import PI, Term, sqrt
from calc.calculators.working import Working

_WIDEST_RIG_M = 1


@calculator(
    "pile-mix",
    "Состав смеси на сваю",
    "Mix for a pile",
    CEMENT_GUIDE.at("5.2, 6.5–6.8"),
    {
        "diameter_m": 0.8,
        "length_m": 8,
        "moisture": 0.16,
        "liquid_limit": 0.27,
        "dry_density": 1.4,
        "particle_density": 2.7,
        "cement_ratio": 0.22,
        "water_cement": 0.6,
    },
)
def pile_mix(given: Recipe, work: Working) -> None:
    """Cement, grout and water for one pile by method 1А, 1Б, 1В or 2, with or without sand, and the crew's rates."""
    check_phases(given.dry_density, given.particle_density, given.moisture)
    _check_scope(given, work)
    work.part("На одну сваю", "For one pile")
    area = section(given.diameter_m, work, "6.5.2")
    if given.method == "2":
        made = _plastic(given, work, area)
    else:
        moisture = batch.mix_moisture(work, 1.3 * _liquid_limit(given) - 0.03, "5.2 (18)")
        made = _by_leader(given, work, moisture) if given.method == "1v" else grouted(given, work, area, moisture)
    _rates(given, work, made)


def _check_scope(given: Recipe, work: Working) -> None:
    if within(given.diameter_m, -math.inf, _WIDEST_RIG_M, "1.1, appendix 7", "diameter_m") > WIDEST_M:
        work.remark(
            "Рекомендации распространяются на сваи диаметром до 0,8 м (п. 1.1): проверьте состав на опытных сваях.",
            "The recommendations cover piles up to 0.8 m wide (1.1): prove the mix on trial piles.",
        )
    if given.length_m.amount > LONGEST_M:
        work.remark(
            "Длиннее 10 м бывают только сваи, армирующие основание (п. 1.1).",
            "Only a pile that reinforces the ground may be over 10 m long (1.1).",
        )
    for name, field in fields_of(Recipe).items():
        if field.spec.only and given.method not in field.spec.only.values and getattr(given, name) is not None:
            if name in ("sand_share", "sand_ratio") and getattr(given, name).value:
                raise unfit(
                    "не для этого способа: песок задают как sand_share в 1А и 1Б, как sand_ratio в 1В",
                    "is not for this method: sand is sand_share in 1А and 1Б, and sand_ratio in 1В",
                    place=name,
                )
            work.remark(
                "Этот способ не использует: {what}.", "This method does not use: {what}.", what=field.spec.label
            )


def _liquid_limit(given: Recipe) -> Term:
    if any(sand and sand.value for sand in (given.sand_share, given.sand_ratio)):
        return needed(given.blend_liquid_limit, "blend_liquid_limit", "при добавке песка", "with sand")
    return needed(given.liquid_limit, "liquid_limit", "для текучей смеси", "for a fluid mix")


def _by_leader(given: Recipe, work: Working, moisture: Term) -> batch.Batch:
    fill = needed(given.fill_density, "fill_density", "для способа 1В", "for method 1В")
    density, diameter, sand = given.dry_density, given.diameter_m, given.sand_ratio
    added = given.cement_ratio + sand if sand else given.cement_ratio
    leader = work.step(
        "d_л",
        "Диаметр лидерной скважины",
        "Diameter of the leader hole",
        diameter * sqrt(density * added / (density * added + fill)),
        "m",
        "6.6.1 (34)",
        "leader_diameter_m",
    )
    around = PI / 4 * (diameter**2 - leader**2) * given.length_m * density
    soil = work.step("G", "Сухой грунт в свае", "Dry soil in the pile", around, "t", "6.6.4 (36)")
    wanted = moisture * (1 + added)
    if given.moisture.amount >= wanted.amount:
        raise batch.too_wet(wanted.value, "6.6.3 (35)")
    return batch.Batch(
        given.length_m,
        cement=batch.cement(work, soil * given.cement_ratio, "6.6.4 (36)"),
        sand=sand and batch.sand(work, soil * sand, "6.6.4 (36)"),
        water=batch.water(work, soil * (wanted - given.moisture) / WATER_DENSITY, "6.6.3 (35)"),
    )


def _plastic(given: Recipe, work: Working, area: Term) -> batch.Batch:
    molecular = needed(given.molecular_moisture, "molecular_moisture", "для способа 2", "for method 2")
    moisture = batch.mix_moisture(work, 0.8 * molecular + 0.5 * given.cement_ratio, "5.2 (20)")
    volume = work.step("V_m", "Объём сваи", "Volume of the pile", area * given.length_m, "m3", "6.8")
    cement, grout = batch.plastic_mix(given, work, volume, moisture, given.mix_dry_density)
    batch.water(work, 0, "6.8")
    return batch.Batch(given.length_m, cement, grout)


def _rates(given: Recipe, work: Working, made: batch.Batch) -> None:
    work.part("На метр хода с подачей", "For a metre of travel, pumping")
    clause = "6.19, appendix 13"
    work.step("g_ц", "Цемент на метр", "Cement a metre", made.cement / made.length, "kg_m", clause, "cement_kg_m")
    if made.sand:
        work.step("g_п", "Песок на метр", "Sand a metre", made.sand / made.length, "kg_m", clause, "sand_kg_m")
    grouting = (given.withdrawal_m_min if given.method == "1a" else None) or given.descent_m_min
    for index, ru, name, volume, speed in (
        ("р", "Раствор", "grout", made.grout, grouting),
        ("в", "Вода", "water", made.water, given.descent_m_min),
    ):
        if volume:
            en = name.capitalize()
            rate = work.step(
                f"q_{index}", f"{ru} на метр", f"{en} a metre", volume / made.length, "l_m", clause, f"{name}_l_m"
            )
            if speed:
                work.step(
                    f"Q_{index}", f"{ru} в минуту", f"{en} a minute", rate * speed, "l_min", clause, f"{name}_l_min"
                )
    if made.grout and made.length is not given.length_m:
        work.part("На метр готовой сваи", "For a metre of the finished pile")
        whole, clause = given.length_m, "appendix 10"
        work.step(
            "g_ц.L",
            "Цемент на метр сваи",
            "Cement a metre of pile",
            made.cement / whole,
            "kg_m",
            clause,
            "pile_cement_kg_m",
        )
        work.step(
            "q_р.L",
            "Раствор на метр сваи",
            "Grout a metre of pile",
            made.grout / whole,
            "l_m",
            clause,
            "pile_grout_l_m",
        )
