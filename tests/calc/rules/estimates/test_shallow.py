"""A block or a shallow pit as built, by appendix 6 of the shallow foundations code.

The usual one's faces lean 7.1°. Compacted, the loam has φ = 20° and c = 24 kPa.
The base carries 0.8·900·0.16 = 115.2 kN.
A face of 0.4028 m² carries 9.667 kN by cohesion and 60·(tg 7.1° + tg 20°) = 29.31 kN by friction, and the four count as
4·cos 7.1° = 3.969.
"""

import pytest

from tests.calc.rules.estimates.records import allowed, block, near, profile, reckoning, remarks, soft_loam, stoned
from tests.calc.rules.shallow.records import driven, shallow_pit
from tests.calc.sites import DEVIATION, NOT_CHECKED, PASSED, SECOND, after, done, missing, outcome, verdict

RULE = "block.capacity"
GROUND = profile(soft_loam())
PIT = {"design_load_kn": 150, "face_force_kn": 60}


@pytest.mark.parametrize(("load", "expected"), [(192.7, PASSED), (192.9, DEVIATION)])
def test_a_block_at_its_depth(load, expected):
    assert allowed(GROUND, block(load), driven(), of="Z-1") == near(192.8)  # (115.2 + 3.969·38.98) / 1.4
    assert outcome(RULE, GROUND, block(load), driven()) == expected


def test_with_no_earth_pressure_it_can_pass_but_not_fail():
    # (115.2 + 3.969·9.667) / 1.4 = 109.7
    assert outcome(RULE, GROUND, block(109, face_force_kn=None), driven()) == PASSED
    records = GROUND, block(110, face_force_kn=None), driven()
    assert missing(RULE, *records) == "Design: Earth pressure on a face, off appendix 6"
    shown = reckoning(*records, of="Z-1").figures[0]
    assert (shown.label.en, shown.value, shown.state) == ("Allowed, at least", 109.7, None)


@pytest.mark.parametrize(("load", "expected"), [(91, PASSED), (92, NOT_CHECKED), (174, NOT_CHECKED), (175, DEVIATION)])
def test_a_short_block_lies_between_no_earth_pressure_and_the_designs(load, expected):
    # At 0.6 m: (0.7·900·0.16 + 3.969·24·0.287) / 1.4 = 91.5, and 3.969·29.31 / 1.4 more is 174.6
    assert outcome(RULE, GROUND, block(load), driven(0.6), as_of=24) == expected


def test_a_depth_that_is_logged_again_puts_off_no_verdict():
    assert outcome(RULE, GROUND, block(175), driven(0.6), driven(0.6, h=23), as_of=24) == DEVIATION
    assert outcome(RULE, GROUND, block(175), driven(0.5), driven(0.6, h=23), as_of=24) == NOT_CHECKED


def test_a_short_block_says_which_bound_it_shows():
    lack = missing(RULE, GROUND, block(150), driven(0.6), as_of=24)
    assert lack == "The earth pressure on a face at the depth reached"
    assert remarks(GROUND, block(175), driven(0.6), of="Z-1")[-1].endswith("so this is an upper bound.")


@pytest.mark.parametrize(("depth", "expected"), [(0.75, PASSED), (0.74, NOT_CHECKED)])
def test_the_earth_pressure_holds_within_the_tolerance(depth, expected):
    assert outcome(RULE, GROUND, block(150), driven(depth), as_of=24) == expected


def test_the_earth_pressure_acts_in_the_layer_with_least_friction():
    ground = profile(soft_loam(0.3), soft_loam(friction_deg=10))
    # (115.2 + 3.969·(9.667 + 60·(tg 7.1° + tg 12°))) / 1.4
    assert allowed(ground, block(), driven(), of="Z-1") == near(167)


def test_a_block_driven_deeper_is_no_taller_but_stands_on_the_soil_that_it_reached():
    assert allowed(GROUND, block(), driven(1.1), of="Z-1") == near(192.8)
    ground = profile(soft_loam(1), soft_loam(base_resistance_kpa=300))
    assert allowed(ground, block(), driven(1.1), of="Z-1") == near(137.9)  # (115.2 / 3 + 154.72) / 1.4


@pytest.mark.parametrize(("moisture", "kpa"), [(0.159, 1000), (0.16, 900), (0.255, 900), (0.256, 800)])
def test_sand_under_the_base_is_read_by_its_saturation(moisture, kpa):
    # It is 0.5 saturated at 0.1596, and 0.8 at 0.2554.
    ground = profile(soft_loam(0.8), soft_loam(soil="silty_sand", moisture=moisture))
    assert allowed(ground, block(), driven(), of="Z-1") == near((0.8 * kpa * 0.16 + 154.72) / 1.4)


@pytest.mark.parametrize(
    ("field", "label"),
    [
        ("plastic_limit", "Plastic limit"),
        ("cohesion_kpa", "Cohesion"),
        ("base_resistance_kpa", "Resistance under a toe"),
    ],
)
def test_a_missing_property_is_named(field, label):
    assert missing(RULE, profile(soft_loam(**{field: None})), block(), driven()) == f"Profile BH-1, layer 1: {label}"


def test_a_shallow_pits_faces_count_nine_tenths():
    assert allowed(GROUND, shallow_pit(**PIT), done(0.8)) == near(181.7)  # (115.2 + 0.9·154.72) / 1.4


def test_stone_strengthens_a_shallow_pits_base():
    # 0.1 m³ is 0.494 of its volume: (115.2·(1 + 0.494·(0.8 - 0.3·0.494)) + 139.25) / 1.4
    assert allowed(GROUND, shallow_pit(**PIT, stone_m3=0.2), *stoned(0.1, depth=0.8)) == near(208.3)


@pytest.mark.parametrize("section", [{"shape": "round"}, {"shape": "hexagon"}, {"top_length_m": 3}])
def test_only_a_square_shallow_pit_is_judged(section):
    assert missing("pit.capacity", GROUND, shallow_pit(**PIT, **section), done(0.8)).endswith("for a square")


@pytest.mark.parametrize(("limits", "hours"), [(None, 24), ({"block.capacity.rest": 2}, 2)])
def test_a_block_that_stopped_short_is_judged_after_its_rest(limits, hours):
    short = GROUND, block(50), driven(0.6)
    assert outcome(RULE, *short, as_of=hours - SECOND, limits=limits) == NOT_CHECKED
    assert missing(RULE, *short, as_of=hours - SECOND, limits=limits) == "The end of the driving"
    assert verdict(*short, of="Z-1", as_of=0, limits=limits).recheck_at == after(hours)
    assert outcome(RULE, *short, as_of=hours, limits=limits) == PASSED
