"""The mix for a pile, against appendices 9 and 10 and tables 10 and 11."""

import math
import random

import pytest

from calc.base.problems import InputError
from calc.calculators import CALCULATORS, calculate

SOIL = {"moisture": 0.16, "liquid_limit": 0.27, "dry_density": 1.4, "particle_density": 2.7, "cement_ratio": 0.22}
FIRST = SOIL | {"diameter_m": 0.8, "length_m": 8, "water_cement": 0.6}
SANDED = FIRST | {"sand_share": 0.25, "blend_liquid_limit": 0.22, "water_cement": 0.7, "sand_density": 2.6}
LEADER = SOIL | {"method": "1v", "diameter_m": 0.5, "length_m": 3, "fill_density": 1.2}
PLASTIC = SOIL | {"method": "2", "diameter_m": 0.5, "length_m": 3, "molecular_moisture": 0.14, "cement_ratio": 0.15}
NOMOGRAM = FIRST | {
    "moisture": 0.14,
    "liquid_limit": 0.38,
    "particle_density": 3,
    "cement_ratio": 0.2,
    "diameter_m": 0.7,
}


def mix(inputs, **changes):
    return calculate("pile-mix", inputs | changes)


def gives(calculation, within=0.0005, **expected):
    assert {name: calculation[name] for name in expected} == pytest.approx(expected, abs=within)


def remarks(calculation):
    return " ".join(remark.en for remark in calculation.working.remarks)


def test_appendix_9_method_1a():
    # W = 1.3 · 0.27 − 0.03; ρ = 2.7 / 1.8667; h = (1 − 1.4464 / 1.708) · 8; soil 1.4 · 0.50265 · 6.7747 = 4.7675 t;
    # cement 0.22 of it; grout · (1/3 + 0.6); water 4.7675 · (0.39162 − 0.16 − 0.132).
    found = mix(FIRST)
    gives(found, mix_moisture=0.321, mix_dry_density=1.446, starter_pit_m=1.225, cement_t=1.049, grout_m3=0.979)
    gives(found, water_m3=0.475, grout_water_m3=0.629)
    assert not remarks(found)


def test_appendix_9_with_sand_in_the_grout():
    # h = (1 − 1.5965 · 0.75 / 1.708) · 8; soil 3.9467 t; water (3.9467 + 1.3156 + 1.1577) · 0.256 − 0.8104 − 0.6315.
    found = mix(SANDED)
    gives(found, mix_moisture=0.256, starter_pit_m=2.392, sand_t=1.316, cement_t=1.158, grout_m3=1.702)
    gives(found, water_m3=0.202, grout_water_m3=0.810)


def test_appendix_9_method_1v():
    # 0.5 · √(0.308 / 1.508); soil 0.7854 · (0.25 − 0.05106) · 3 · 1.4 = 0.6562 t; water · 0.23162.
    gives(mix(LEADER), leader_diameter_m=0.226, cement_t=0.144, water_m3=0.152)


def test_appendix_9_method_1v_with_sand():
    # 0.5 · √(0.658 / 1.858); soil 0.5326 t; W = 0.282 is a liquid limit of 0.24; water · (0.282 · 1.47 − 0.16).
    found = mix(LEADER, sand_ratio=0.25, blend_liquid_limit=0.24)
    gives(found, mix_moisture=0.282, leader_diameter_m=0.2975, cement_t=0.1172, sand_t=0.1332, water_m3=0.1356)


def test_appendix_10_by_the_formulas():
    # ρ = 3 / 2.392; h / L = 1 − 1.2542 / 1.68 = 0.2535; soil 0.53878 t a metre; water · (0.5568 − 0.14 − 0.12).
    found = mix(NOMOGRAM, length_m=12)
    gives(found, starter_pit_m=3.042)
    gives(found, 0.05, pile_cement_kg_m=80.44, pile_grout_l_m=75.08, water_l_m=159.9)
    assert "over 10 m" in remarks(found)


def test_appendix_10_with_sand_by_the_formulas():
    # h / L = 1 − 1.2542 · 0.7 / 1.68 = 0.4774; soil 0.53878 · 4.1806 = 2.2524 t, which is 0.7 of the blend.
    gives(
        mix(NOMOGRAM, sand_share=0.3, blend_liquid_limit=0.38, sand_density=2.6),
        starter_pit_m=3.819,
        cement_t=0.6436,
        sand_t=0.9653,
    )


def test_method_1b_puts_all_the_water_in_the_grout():
    # (0.39162 − 0.16) / 0.22; the grout is method 1А's 0.9789 + 0.4749.
    found = mix(FIRST, method="1b", water_cement=None)
    gives(found, water_cement=1.0528, starter_pit_m=1.225, cement_t=1.049, grout_m3=1.4539, water_m3=0)
    assert "admixtures" in remarks(found)
    # (0.256 · 1.22 − 0.16 · 0.75) / 0.22; 1.7023 + 0.2016.
    gives(mix(SANDED, method="1b"), water_cement=0.8742, grout_m3=1.9039, water_m3=0)


def test_method_2():
    # W = 0.112 + 0.075; V = 0.58905; cement 0.21 V; water (1.61 · 0.187 − 0.224) V; grout 0.0454 + 0.1237 / 3.
    found = mix(PLASTIC)
    gives(found, 0.00005, mix_moisture=0.187, cement_t=0.1237, grout_water_m3=0.0454, grout_m3=0.08663, water_m3=0)
    assert "may not pump" in remarks(found)
    # (1.75 · 0.187 − 0.224) V; the pores are full at 2.7 / 1.5049 = 1.794.
    gives(mix(PLASTIC, mix_dry_density=1.75), 0.00005, grout_water_m3=0.06082)
    assert ["pores" in remarks(mix(PLASTIC, mix_dry_density=density)) for density in (1.79, 1.8)] == [False, True]


@pytest.mark.parametrize(("spelling", "key"), [("1А", "1a"), ("1A", "1a"), ("1Б", "1b"), ("1В", "1v"), (2, "2")])
def test_a_method_as_the_source_spells_it(spelling, key):
    assert mix(FIRST, method=spelling, fill_density=1.2, molecular_moisture=0.14).given.method == key


def test_a_wider_pit_is_shallower_and_leaves_more_soil():
    # 1.2253 · 0.64; 0.22 · 0.70372 · 7.2158.
    gives(mix(FIRST, pit_diameter_m=1), starter_pit_m=0.7842, cement_t=1.1171)
    gives(mix(FIRST, pit_diameter_m=0.8), starter_pit_m=1.225)


def test_the_rates_of_the_crew():
    # 0.70372 t of soil a metre: cement 0.22 of it, grout 0.9333 of that, water 0.09962 of the soil.
    found = mix(FIRST, descent_m_min=0.5, withdrawal_m_min=0.8)
    gives(found, 0.05, cement_kg_m=154.8, grout_l_m=144.5, water_l_m=70.1, water_l_min=35.05, grout_l_min=115.6)
    gives(mix(FIRST, descent_m_min=0.5), 0.05, grout_l_min=72.25)
    gives(mix(LEADER, descent_m_min=0.5), 0.05, cement_kg_m=48.12, water_l_min=25.33)
    assert "water_l_min" not in mix(FIRST).results


@pytest.mark.parametrize(
    ("liquid_limit", "row"),
    [
        (0.25, [None, 2, 9, 15, 21]),
        (0.3, [4, 11, 17, 23, 27]),
        (0.35, [12, 19, 25, 29, 34]),
        (0.4, [18, 24, 29, 34, 38]),
        (0.45, [24, 30, 35, 39, 42]),
    ],
)
def test_table_10_gives_the_pit_in_centimetres_a_metre(liquid_limit, row):
    for density, printed in zip((1.2, 1.3, 1.4, 1.5, 1.6), row, strict=True):
        inputs = FIRST | {"liquid_limit": liquid_limit, "dry_density": density, "cement_ratio": 0.18, "length_m": 1}
        if printed is None:
            with pytest.raises(InputError, match=r"dry_density: .* at least 1\.274"):
                mix(inputs)
        else:
            gives(mix(inputs), 0.012, starter_pit_m=printed / 100)


def test_table_11_gives_the_water_in_a_cubic_metre_of_grout():
    found = mix(FIRST)
    assert found["grout_water_m3"] / found["grout_m3"] == pytest.approx(0.645, abs=0.003)


def test_a_soil_that_needs_no_more_water():
    assert mix(FIRST, moisture=0.25962)["water_m3"] == 0  # 0.39162 − 0.132


@pytest.mark.parametrize(("diameter", "remarked"), [(0.8, False), (0.81, True), (1, True)])
def test_a_pile_wider_than_the_scope(diameter, remarked):
    assert ("0.8 m wide" in remarks(mix(FIRST, diameter_m=diameter))) is remarked


@pytest.mark.parametrize(
    ("inputs", "refusal"),
    [
        (FIRST | {"moisture": 0.26}, r"water_cement: .* at most 0\.598"),
        (SANDED | {"moisture": 0.25}, r"water_cement: .* at most 0\.567"),
        (FIRST | {"moisture": 0.291, "liquid_limit": 0.22}, r"moisture: .* under 0\.29$"),
        (FIRST | {"method": "1b", "moisture": 0.33, "liquid_limit": 0.22}, r"moisture: .* under 0\.29$"),
        (LEADER | {"moisture": 0.33, "liquid_limit": 0.22}, r"moisture: .* under 0\.312"),
        (PLASTIC | {"moisture": 0.201}, r"moisture: .* under 0\.2$"),
        (PLASTIC | {"cement_ratio": 0.93}, r"cement_ratio: .* under 2\.7"),
        (FIRST | {"method": "1b", "cement_ratio": 0.01, "dry_density": 1.5}, "cement_ratio: .* at most 10"),
        (FIRST | {"moisture": 0.4}, "moisture: the pores"),
        (FIRST | {"moisture": 16}, "moisture: .* from 0 to 1"),
        (FIRST | {"particle_density": 1.4}, "dry_density: must be less"),
        (FIRST | {"diameter_m": 1.01}, "diameter_m: .* at most 1"),
        (FIRST | {"pit_diameter_m": 0.79}, r"pit_diameter_m: .* from 0\.8.m to 1.m"),
        (FIRST | {"pit_diameter_m": 1.01}, "pit_diameter_m"),
        (FIRST | {"water_cement": None}, "water_cement: is required"),
        (FIRST | {"liquid_limit": None}, "liquid_limit: is required"),
        (SANDED | {"blend_liquid_limit": None}, "blend_liquid_limit: is required"),
        (SANDED | {"sand_density": None}, "sand_density: is required"),
        (LEADER | {"sand_share": 0.25}, "sand_share: is not for this method"),
        (FIRST | {"method": "3"}, "method: .* 1a, 1b, 1v, 2"),
    ],
)
def test_refusals(inputs, refusal):
    with pytest.raises(InputError, match=refusal):
        mix(inputs)


def test_the_mix_fills_the_pile_at_its_moisture():
    chance = random.Random(9)
    for _ in range(30):
        density, moisture, share = chance.uniform(1.4, 1.6), chance.uniform(0.05, 0.18), chance.choice([0, 0.1, 0.3])
        limit = chance.uniform(0.27, 0.45)
        found = mix(
            SANDED,
            dry_density=density,
            moisture=moisture,
            sand_share=share,
            liquid_limit=limit,
            blend_liquid_limit=limit,
            method=chance.choice(["1a", "1b"]),
        )
        soil = density * math.pi * 0.16 * (8 - found["starter_pit_m"])
        solids = soil + found["cement_t"] + found.results.get("sand_t", 0)
        water = soil * moisture + found["grout_water_m3"] + found["water_m3"]
        assert water / solids == pytest.approx(1.3 * limit - 0.03)
        assert solids / 2.7 + water == pytest.approx(math.pi * 0.16 * 8)


def test_a_strip():
    # W = 0.18 + 0.02 in 4 m³: cement 0.21 · 4; water (1.61 · 0.2 − 0.21) · 4; grout 0.448 + 0.28.
    strip = CALCULATORS["strip-mix"]
    found = strip(strip.example | {"speed_m_min": 0.2})
    gives(found, cement_t=0.84, grout_water_m3=0.448, grout_m3=0.728, water_cement=0.5333, grout_l_min=14.56)
    gives(strip(strip.example | {"depth_m": 2, "extra_moisture": 0.03}), mix_moisture=0.21, cement_kg_m=168)
    with pytest.raises(InputError, match=r"depth_m: .* at most 2"):
        strip(strip.example | {"depth_m": 2.01})
