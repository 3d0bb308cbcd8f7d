"""Methods 1А and 1Б: a fluid mix made with grout, below a starter pit that takes its swell."""

from calc.base.problems import unfit
from calc.base.units import exact
from calc.calculators.cement import batch
from calc.calculators.cement.recipe import THICKEST, Recipe
from calc.calculators.inputs import needed, within
from calc.calculators.soil import WATER_DENSITY
from calc.calculators.terms import Term, greatest
from calc.calculators.working import Working

_PIT_WIDER_BY_M = 0.2


def grouted(given: Recipe, work: Working, area: Term, moisture: Term) -> batch.Batch:
    share = given.sand_share if given.sand_share and given.sand_share.value else None
    pit = _starter_pit(
        given, work, batch.mix_density(work, batch.saturated_density(given, moisture), "6.5.2 (24)"), share
    )
    length = work.step(
        "l", "Длина ниже приямка", "Length below the pit", given.length_m - pit, "m", "6.5.1", "mixed_length_m"
    )
    soil = work.step("G", "Сухой грунт в свае", "Dry soil in the pile", given.dry_density * area * length, "t", "6.5.1")
    ratio = _water_cement(given, work, moisture, share)
    batch.remark_on_grout(work, ratio)
    dose, sand = given.cement_ratio, None
    paste = 1 / given.cement_density + ratio / WATER_DENSITY
    if share:
        particles = needed(given.sand_density, "sand_density", "при добавке песка", "with sand")
        sand = batch.sand(work, soil * share / (1 - share), "6.5.7 (30)")
        cement = batch.cement(work, dose * soil / (1 - share), "6.5.7 (31)")
        grout = batch.grout(work, cement * paste + sand / particles, "6.5.7 (32)")
        lack, clause = (moisture * (1 + dose) - ratio * dose) / (1 - share) - given.moisture, "6.5.7 (29)"
    else:
        cement = batch.cement(work, dose * soil, "6.5.1 (22)")
        grout = batch.grout(work, cement * paste, "6.5.5 (26)")
        lack, clause = moisture * (1 + dose) - given.moisture - ratio * dose, "6.5.4 (25)"
    batch.grout_water(work, ratio * cement / WATER_DENSITY, "6.5.6 (27)")
    # In method 1Б the grout brings all the water; so it may in 1А, but for the noise in the last digits.
    if lack.value < 1e-9:
        batch.water(work, 0, "6.5.8" if given.method == "1b" else clause)
        return batch.Batch(length, cement, grout, sand=sand)
    return batch.Batch(length, cement, grout, batch.water(work, soil * lack / WATER_DENSITY, clause), sand)


def _starter_pit(given: Recipe, work: Working, density: Term, share: Term | None) -> Term:
    solids = density * (1 - share) if share else density
    kept = solids / (given.dry_density * (1 + given.cement_ratio))
    if kept.amount > 1:
        raise unfit(
            "из такого рыхлого грунта смеси на всю сваю не хватит (табл. 10): допустимо не менее {least} т/м³",
            "so loose a soil gives too little mix to fill the pile (table 10): it must be at least {least} t/m³",
            place="dry_density",
            least=-batch.rounded_down(-kept.value * given.dry_density.value),
        )
    depth = (1 - kept if kept.value <= 1 else greatest(1 - kept, 0)) * given.length_m
    if wider := given.pit_diameter_m:
        diameter = given.diameter_m.amount
        within(wider, diameter, round(diameter + _PIT_WIDER_BY_M, 9), "6.5.2", "pit_diameter_m")
        depth = depth * given.diameter_m**2 / wider**2
    clause = "6.5.7 (28)" if share else "6.5.2 (23)"
    return work.step("h_п", "Глубина приямка", "Depth of the starter pit", depth, "m", clause, "starter_pit_m")


def _water_cement(given: Recipe, work: Working, moisture: Term, share: Term | None) -> Term:
    """Method 1Б takes the ratio at which the grout brings all the water. Method 1А may not exceed it."""
    dose, soil_share = given.cement_ratio, 1 - share.value if share else 1
    wanted = moisture * (1 + dose)
    thinnest = (wanted - (given.moisture * (1 - share) if share else given.moisture)) / dose
    if thinnest.amount < THICKEST:
        wettest = (wanted.value - THICKEST * dose.value) / soil_share
        raise batch.too_wet(wettest, "6.5.8 (33)" if given.method == "1b" else "6.5.4 (25)")
    if given.method == "1b":
        return batch.water_cement(work, thinnest, "6.5.8 (33)")
    ratio = needed(given.water_cement, "water_cement", "для способа 1А", "for method 1А")
    if ratio.amount > thinnest.amount:
        raise unfit(
            "при влажности грунта {moisture} раствор вносит больше воды, чем нужно смеси (6.5.4 (25)): "
            "допустимо не более {most}",
            "at the soil's moisture of {moisture}, the grout brings more water than the mix needs (6.5.4 (25)): "
            "it must be at most {most}",
            place="water_cement",
            moisture=exact(given.moisture.value),
            most=batch.rounded_down(thinnest.value),
        )
    return ratio
