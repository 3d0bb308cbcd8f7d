"""What must hold for any design and any ground."""

from contextlib import suppress
from random import Random

import pytest

from calc.base.descriptions import describe
from calc.base.problems import InputError
from calc.base.records import fields_of, to_json
from calc.engine.rule import NoDataError
from calc.kinds import read_element
from calc.kinds.ground import SOILS, Layer
from tests.calc.rules.estimates.records import (
    block,
    mixed,
    pile,
    pile_profile,
    pit,
    profile,
    reckoning,
    soft_loam,
    stoned,
)
from tests.calc.rules.estimates.test_targets import filled
from tests.calc.rules.lab.records import core
from tests.calc.rules.shallow.records import driven
from tests.calc.sites import report

_NUMBERS = [field for field in describe(fields_of(Layer).values()) if field.sort == "number"]


def odd_layer(dice):
    odd = {field.name: dice.choice([*field.possible, None]) for field in dice.sample(_NUMBERS, dice.randint(0, 2))}
    return soft_loam(dice.choice([0.01, 0.8, 2.5, 20]), soil=dice.choice(["loam"] * 12 + list(SOILS)), **odd)


def odd_site(dice):
    def pick(usual, *odd):
        return dice.choice(odd) if dice.random() < 0.15 else usual

    conditions = dice.choice(["general", "dry", "leaks", "small_leaks", "flooded"])
    ground = profile(*(odd_layer(dice) for _ in range(dice.randint(0, 2))), soft_loam(), pile_conditions=conditions)
    depth, top, mid = dice.choice([(2.5, 1, 0.8), (1.2, 1.1, 1), (0.8, 0.6, 0.5)])
    sizes = {"depth_m": pick(depth, 0.1, 10), "top_width_m": pick(top, 0.1, 5), "mid_width_m": pick(mid, 0.1, 5)}
    tamper = {"tamper_base_m2": pick(None, 0.01, 25), "top_length_m": pick(None, 0.1, 8)}
    rest = {"shape": pick(None, "round", "hexagon"), "optimum_moisture": pick(None, 0, 1), "shallow": depth < 1}
    mix = {"cement_ratio": pick(0.22, 0.01, 1), "water_cement": pick(0.4, 0.1, 10), "mix_method": pick(None, "1b")}
    designs = [
        pit(stone_m3=dice.choice([None, 0, 1, 50]), face_force_kn=pick(60, None, 0), **sizes, **tamper, **rest),
        pile(diameter_m=pick(0.5, 0.1, 5), length_m=pick(3, 0.3, 60), **mix),
        block(x_m=90, face_force_kn=pick(60, None, 2000), **sizes),
    ]
    reached = pick(depth, 0, 1e-9, depth + 0.004, 10)
    work = [
        *stoned(pick(0.1, 0, 20), depth=reached),
        *mixed(pick(3, 0, 3.004, 80)),
        core(pick(5, 0, 19)),
        driven(reached),
    ]
    return ground, designs, work


def test_no_design_raises_anything():
    dice, judged = Random(7), 0
    for _ in range(70):
        ground, designs, work = odd_site(dice)
        try:
            read_element(ground)
        except InputError:  # a layer that cannot be
            continue
        verdicts = report(ground, *designs, *work).verdicts
        to_json(verdicts)
        judged += sum(bool(verdict.sheet.calculations) for verdict in verdicts)
        for design in designs[:2]:
            with suppress(NoDataError):
                assert filled(ground, filled(ground, design)) == filled(ground, design)
    assert judged > 40


def never_rises(*falling, of="K-1"):
    loads = [reckoning(*records, of=of).figures[0].value for records in falling]
    assert loads == sorted(loads, reverse=True)
    assert loads[0] > loads[-1]


@pytest.mark.parametrize("seed", range(4))
def test_less_stone_depth_or_strength_never_carries_more(seed):
    dice = Random(seed)
    tabled = dict.fromkeys(["base_resistance_kpa", "side_resistance_kpa"] if seed % 2 else [])
    soil = soft_loam(dry_density_t_m3=dice.uniform(1.36, 1.45), moisture=dice.uniform(0.1, 0.2), **tabled)
    ground, mid = (
        pile_profile(soil, pile_conditions="dry", compacted_cohesion_kpa=30, compacted_friction_deg=24),
        dice.uniform(0.6, 1),
    )
    sizes = {"top_width_m": mid * 1.2, "mid_width_m": mid, "shape": dice.choice(["square", "round", "hexagon"])}
    never_rises(*([ground, pit(**sizes), *stoned(m3)] for m3 in (3, 1.5, 1, 0.5, 0.3, 0.2, 0.1, 0.01, 0)))
    for stone in (1, None):
        never_rises(*([ground, pit(stone_m3=stone, **sizes), *stoned(1, depth=m)] for m in (3.5, 3, 2.5, 2.4, 2)))
    ordinary = pit(stone_m3=None, depth_m=0.9, **sizes)
    never_rises([ground, ordinary, *stoned(depth=0.9)], [ground, ordinary, *stoned(depth=0.3)])
    never_rises(
        *([ground, pile(), *mixed(m), core(mpa)] for m, mpa in ((3.2, 9), (3, 5), (3, 3.5), (2, 3.5))), of="P-1"
    )
