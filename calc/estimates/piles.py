"""A soil-cement pile's mix, and what it carries as built."""

from decimal import Decimal
from functools import partial

from calc.calculators.calculator import Calculation
from calc.calculators.cement.capacity import pile_capacity
from calc.calculators.cement.mix import pile_mix
from calc.cement.case import PileCase
from calc.estimates.estimate import Estimate, at_depth, result_of, worked
from calc.estimates.ground import Ground, ground_under
from calc.kinds.base import Entry
from calc.kinds.cement import Mixing, Pile, PileDone
from calc.kinds.ground import SoilProfile
from calc.lab import cores
from calc.lab.specimens import Reduced
from calc.rule import NoDataError, lack_of, need
from calc.text import Text
from calc.units import ZERO

_MIX = ("starter_pit_m", "cement_t", "grout_m3", "water_m3")


def targets(case: PileCase) -> tuple[dict[str, Decimal], list[Calculation]]:
    pile, ground = case.design, ground_under(case)
    mix = worked(
        pile_mix,
        method=pile.mix_method,
        diameter_m=pile.diameter_m,
        length_m=pile.length_m,
        cement_ratio=need(pile, "cement_ratio"),
        water_cement=need(pile, "water_cement"),
        liquid_limit=ground.mean("liquid_limit", ZERO, pile.length_m),
        **ground.state(ZERO, pile.length_m),
    )
    return {name: result_of(mix, name, 2 if name == "starter_pit_m" else 3) for name in _MIX}, [mix]


def as_built(case: PileCase) -> Estimate:
    pile, done = case.design, case.latest(PileDone)
    if not case.furthest:
        raise NoDataError(lack_of(Mixing))
    ground, weakest = ground_under(case), weakest_core(case)
    strength = weakest.strength if weakest else None
    built, remarks = at_depth(partial(_capacity, pile, ground, strength), case.furthest, pile.length_m, ZERO)
    deepest = next(stretch for stretch in case.stretches if case.furthest in (stretch.from_m, stretch.to_m))
    on: list[Entry] = [deepest, done, *([weakest.specimen] if weakest else [])]
    return Estimate(built, partial(_capacity, pile, ground, None, pile.length_m), on, [*remarks, _of_strength(weakest)])


def weakest_core(case: PileCase) -> Reduced | None:
    """An early test is only a forecast, and a moulded specimen says nothing of the pile as it was mixed."""
    final = (r for r in cores.results_of(case) if r.counts and r.specimen.cored and cores.is_final(case, r.specimen))
    return min(final, key=lambda result: result.strength, default=None)


def _of_strength(weakest: Reduced | None) -> Text:
    if weakest is None:
        return Text(
            "Кернов в марочном возрасте нет: прочность принята по марке.",
            "No core has had its final test: the strength is the grade's.",
        )
    words = Text("Прочность — по слабейшему керну, {label}.", "The strength is the weakest core's, {label}.")
    return words.format(label=weakest.specimen.label)


def _capacity(pile: Pile, ground: Ground, strength: Decimal | None, length: Decimal) -> Calculation:
    profile = ground.profile
    if profile.pile_conditions is None:
        raise NoDataError(lack_of(SoilProfile, "pile_conditions"))
    toe = ground.below(length)[0]
    general = profile.pile_conditions == "general"
    return worked(
        pile_capacity,
        diameter_m=pile.diameter_m,
        length_m=length,
        grade=pile.grade if strength is None else None,
        core_strength_mpa=strength,
        conditions=profile.pile_conditions,
        undrained=profile.undrained,
        toe_on_loess=general and (pile.soil == "loess" or toe.may_collapse),
        layers=[
            {
                "thickness_m": part.thickness,
                "void_ratio": part.void_ratio,
                "liquidity_index": part.liquidity_index,
                "side_resistance_kpa": part.layer.side_resistance_kpa,
            }
            for part in ground.below(ZERO)
        ],
        base_resistance_kpa=toe.need("base_resistance_kpa") if general else toe.layer.base_resistance_kpa,
        load_kn=pile.design_load_kn,
    )
