import pytest

from calc.base.problems import InputError
from calc.calculators import calculate

SOIL = {"dry_density": 1.45, "moisture": 0.12}
PIT = {"mid_width_m": 1, "dry_density": 1.45, "particle_density": 2.7, "moisture": 0.14}


@pytest.mark.parametrize(
    ("tamper", "blows"),
    [
        ({"tamper_base_m2": 0.99}, 24),
        ({"tamper_base_m2": 1}, 30),
        ({"tamper_base_m2": 2}, 30),
        ({"tamper_base_m2": 2.01}, 40),
        ({"tamper_base_m2": 0.3, "tamper_pointed": True}, 16),
        ({"tamper_base_m2": 0.5, "dry": True}, 24 / 0.7),
    ],
)
def test_blows_for_the_pit_and_for_a_portion(tamper, blows):
    found = calculate("expected-blows", {"depth_m": 2.4, "portion_m": 0.8} | tamper).results
    assert found == pytest.approx({"blows": blows, "portion_blows": blows / 2})


@pytest.mark.parametrize(
    ("inputs", "water"),
    [
        # 1.2 · 1.45 · 0.05 = 0.087 m³ for each m³ of the zone.
        ({"optimum_moisture": 0.17, "mid_width_m": 0.8}, 0.087 * 1.2 * 1.6 * 1.6),
        ({"plastic_limit": 0.19, "mid_width_m": 0.8, "mid_length_m": 1.4}, 0.087 * 1.2 * 1.6 * 2.2),
        ({"optimum_moisture": 0.17, "thickness_m": 2, "area_m2": 5}, 0.87),
        ({"optimum_moisture": 0.17, "mid_width_m": 1, "area_m2": 2}, 0.261),
        ({"optimum_moisture": 0.11, "mid_width_m": 1}, 0),
    ],
)
def test_wetting_water(inputs, water):
    assert calculate("wetting-water", SOIL | inputs)["water_m3"] == pytest.approx(water)


def test_least_depth_of_an_ordinary_pit():
    # 1.2 · 1.5 · (1 − 1.45 / 1.6757)
    expected = {"compacted_density": 1.6757, "least_depth_m": 0.24245}
    assert calculate("least-depth", PIT).results == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(("depth", "enough"), [(1.39, False), (1.4, True)])
def test_an_enlarged_base_is_twice_as_deep_as_wide(depth, enough):
    found = calculate("least-depth", {"mid_width_m": 0.7, "enlarged": True, "depth_m": depth}).results
    assert found == {"least_depth_m": 1.4, "deep_enough": enough}


@pytest.mark.parametrize(
    ("name", "inputs", "message"),
    [
        ("expected-blows", {"depth_m": 2}, "tamper_base_m2: is required"),
        ("wetting-water", SOIL | {"mid_width_m": 1}, "optimum_moisture: is required"),
        ("wetting-water", SOIL | {"optimum_moisture": 0.2, "area_m2": 2}, "mid_width_m: is required"),
        ("wetting-water", SOIL | {"optimum_moisture": 0.2, "mid_width_m": 1, "mid_length_m": 0.9}, "at least 1"),
        ("least-depth", PIT | {"moisture": 0.288}, "moisture: .*less than 0.287"),
        ("least-depth", {"mid_width_m": 1}, "dry_density: is required"),
    ],
)
def test_refusals(name, inputs, message):
    with pytest.raises(InputError, match=message):
        calculate(name, inputs)
