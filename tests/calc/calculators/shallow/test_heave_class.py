import pytest

from calc.calculators import calculate

CALCULATOR = "heave-parameter"


def test_a_loam_whose_ice_overfills_the_pores(worked):
    # W_sat = 1.1 / 4.32; R_f = 1.0672 (0.0018 + 0.25 · 0.06² / (0.25463 · 0.18 · 2.64575)).
    assert worked(heave_ratio=0.08).results["heave_class"] == "strong"
    assert worked().results == pytest.approx(
        {
            "plasticity_index": 0.12,
            "saturated_moisture": 0.25463,
            "ice_moisture": 0.24026,
            "heave_parameter": 0.0098416,
        },
        rel=1e-4,
    )


@pytest.mark.parametrize(("liquid_limit", "parameter"), [(0.35, 0.0022895), (0.36, 0.0017172)])
def test_a_loam_and_a_clay_with_room_for_the_ice(worked, liquid_limit, parameter):
    # 0.403364 (0.23 · 0.04² / 0.045833 − 0.010259 / K_p), with K_p 4.36 and 2.72.
    assert worked(moisture=0.23, liquid_limit=liquid_limit)["heave_parameter"] == pytest.approx(parameter, rel=1e-3)


def test_a_dry_soil_does_not_heave(worked):
    assert worked(moisture=0.2)["heave_parameter"] == 0
    assert worked(moisture=0.12, critical_moisture=0.3)["heave_parameter"] == 0


def test_below_the_critical_moisture_only_the_pore_water_counts(worked):
    assert worked(critical_moisture=0.28)["heave_parameter"] == pytest.approx(1.0672 * 0.0018)


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"moisture": 0.3}, "moisture"),
        ({"liquid_limit": 0.199}, "liquid_limit"),
        ({"plastic_limit": 0.3}, "plastic_limit"),
        ({"critical_moisture": 0.31}, "critical_moisture"),
        ({"particle_density": 1.6}, "dry_density"),
    ],
)
def test_refusals(refusal, changes, place):
    assert refusal(**changes).startswith(f"{place}:")


@pytest.mark.parametrize(
    ("ends", "name"),
    [
        ((0, 0.01), "none"),
        ((0.011, 0.035), "slight"),
        ((0.036, 0.07), "moderate"),
        ((0.071, 0.119), "strong"),
        ((0.12, 0.5), "excessive"),
    ],
)
def test_table_4_1(ends, name):
    assert [calculate("heave-class", {"heave_ratio": ratio}).results for ratio in ends] == [{"heave_class": name}] * 2


@pytest.mark.parametrize(
    ("basis", "key", "ends", "ratio", "name"),
    [
        ("sand", "saturation", (0, 0.6), None, "none"),
        ("sand", "saturation", (0.61, 0.8), 0.035, "slight"),
        ("sand", "saturation", (0.81, 0.95), 0.07, "moderate"),
        ("sand", "saturation", (0.96, 1), 0.1, "strong"),
        ("coarse", "fines_percent", (0, 10), None, "none"),
        ("coarse", "fines_percent", (10.1, 30), 0.035, "slight"),
        ("coarse", "fines_percent", (30.1, 50), 0.07, "moderate"),
    ],
)
def test_sands_and_coarse_soils(basis, key, ends, ratio, name):
    for value in ends:
        results = calculate("heave-class", {"basis": basis, key: value}).results
        assert (results.get("heave_ratio"), results["heave_class"]) == (ratio, name)
