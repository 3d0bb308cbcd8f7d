"""The crew's targets, by formulas 4 and 5 of the 1981 guide and appendix 9 of the soil-cement recommendations."""

import pytest

from calc.engine.rule import NoDataError
from calc.engine.store import MemoryStore
from calc.judge import Judge
from calc.kinds import write_element
from calc.rulebook import index_keys
from calc.rules.estimates.targets import with_targets
from calc.site import read_site_file
from tests.calc.rules.cement.records import mixing, pile_done
from tests.calc.rules.estimates.records import loam, pile, pit, profile, reckoning, remarks
from tests.calc.sites import START, blows, done, site_file, verdict

GROUND = profile(loam(plastic_limit=0.21))
"""Its optimum is 0.19, so it is 0.05 too dry."""
APPENDIX_9 = profile(loam(dry_density_t_m3=1.4, moisture=0.16, liquid_limit=0.27))
PILE = pile(diameter_m=0.8, length_m=8, cement_ratio=0.22, water_cement=0.6, speed_range=[0.4, 0.6])
OUTDATED = "The design or the profile has changed since: work out the targets again."


def filled(ground, design):
    file = read_site_file(site_file(ground, design))
    judge = Judge(MemoryStore(index_keys, file.elements), file.site.limits, START)
    [case] = judge.cases(file.elements[-1:])
    return write_element(with_targets(case))


def of_pit(design):
    return design["expected_blows"], design["wetting_water_m3"]


def of_pile(design):
    return [design[name] for name in ("starter_pit_m", "cement_t", "grout_m3", "water_m3")]


def lack(ground, design):
    with pytest.raises(NoDataError) as raised:
        filled(ground, design)
    return raised.value.missing.en


def at_the_rig(*records, **settings):
    return [target.en for target in verdict(*records, **settings).sheet.targets]


@pytest.mark.parametrize(
    ("design", "expected"),
    [
        # 10 cm a blow; the water is 1.2·1.45·1.2·2.56 = 5.345 m³ times the moisture that is lacking.
        ({}, (25, 0.27)),
        ({"optimum_moisture": 0.16}, (25, 0)),  # an enlarged base may be 0.02 too dry
        ({"optimum_moisture": 0.161}, (25, 0.11)),
        ({"stone_m3": None}, (36, 0)),  # any other 0.05, and it is then tamped at 0.7 of the rate
        ({"stone_m3": None, "optimum_moisture": 0.191}, (25, 0.27)),
        ({"stone_m3": None, "optimum_moisture": 0.17}, (25, 0)),
        ({"stone_m3": None, "optimum_moisture": 0.171}, (36, 0)),
        ({"optimum_moisture": 0.1}, (25, 0)),
        ({"tamper_pointed": True}, (17, 0.27)),  # 15 cm a blow
        ({"tamper_base_m2": 1}, (32, 0.27)),  # 8 cm
        ({"top_length_m": 2.6}, (32, 0.53)),  # a tip of 0.6 by 2.2 m, and a zone of 1.6 by 3.2 m
    ],
)
def test_a_pits_blows_and_water(design, expected):
    assert of_pit(filled(GROUND, pit(**design))) == expected


def test_the_designers_own_values_stay():
    assert of_pit(filled(GROUND, pit(expected_blows=40))) == (40, 0.27)
    assert of_pit(filled(GROUND, pit(wetting_water_m3=0))) == (36, 0)  # left dry, it takes more blows
    assert "calculated" not in filled(GROUND, pit(expected_blows=40, wetting_water_m3=1))


def test_calculated_values_are_renewed_unless_they_were_changed():
    first, wetter = filled(GROUND, pit()), profile(loam(plastic_limit=0.16))
    assert filled(GROUND, first) == first
    assert of_pit(filled(wetter, first | {"depth_m": 3})) == (30, 0)
    changed = filled(wetter, first | {"depth_m": 3, "wetting_water_m3": 0.5})
    assert of_pit(changed) == (30, 0.5)
    assert of_pit(filled(GROUND, changed)) == (30, 0.5)


def test_a_piles_mix_is_that_of_appendix_9():
    assert of_pile(filled(APPENDIX_9, PILE)) == [pytest.approx(1.225, abs=0.006), 1.049, 0.979, 0.475]


def test_by_method_1b_the_grout_brings_all_the_water():
    design = filled(APPENDIX_9, PILE | {"mix_method": "1b", "water_cement": None})
    # (33): (0.321·1.22 - 0.16) / 0.22 = 1.053; (26): 1.049·(1 / 3 + 1.053)
    assert (design["water_cement"], *of_pile(design)[2:]) == (1.05, 1.454, 0)
    assert lack(APPENDIX_9, design | {"mix_method": "1a"}) == "Design: Water/cement ratio"


@pytest.mark.parametrize(
    ("ground", "design", "cause"),
    [
        (profile(), pit(), "Profile BH-1, layer 1: Plastic limit"),
        (profile(loam(3.69, plastic_limit=0.21)), pit(), "Profile BH-1: layers down to 3.7 m"),
        (APPENDIX_9, PILE | {"cement_ratio": None}, "Design: Cement, as a share of the soil"),
        (APPENDIX_9, PILE | {"water_cement": 1.1}, "it must be at most 1.05"),
    ],
)
def test_what_is_lacking_is_named(ground, design, cause):
    assert cause in lack(ground, design)


def test_a_pit_shows_its_targets_while_they_matter():
    design = filled(GROUND, pit())
    assert at_the_rig(design) == ["wet with 270 L of water", "about 25 blows in all"]
    assert at_the_rig(design, blows(2, 0.3)) == ["about 25 blows in all"]
    assert at_the_rig(design, done()) == []


def test_a_piles_rates_follow_the_design_whoever_gave_it():
    design = PILE | {"starter_pit_m": 1, "cement_t": 1.05, "grout_m3": 0.98, "water_m3": 0.42}
    rates = ["water 60 L/m, 30 L/min at 0.5 m/min", "grout 140 L/m, 70 L/min at 0.5 m/min"]  # over 7 m
    assert at_the_rig(design, of="P-1") == ["starter pit 1 m", "cement 1050 kg", *rates]
    assert at_the_rig(design, mixing(), of="P-1") == rates
    assert at_the_rig(design, mixing(), pile_done(), of="P-1") == []


def test_the_page_says_when_the_targets_are_outdated():
    design = filled(GROUND, pit())
    assert len(reckoning(GROUND, design, name="targets").workings) == 2
    assert remarks(GROUND, design, name="targets") == []
    assert remarks(GROUND, design | {"expected_blows": 40}, name="targets") == []
    assert remarks(GROUND, design | {"depth_m": 3}, name="targets") == [OUTDATED]
    assert remarks(design, name="targets") == [OUTDATED, "Data is lacking. Soil profile."]
