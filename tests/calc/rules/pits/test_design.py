import pytest

from tests.calc.sites import DEVIATION, NOT_APPLIED, NOTE, PASSED, facts, finding, missing, outcome, pit


@pytest.mark.parametrize(
    ("depth", "stone", "expected"),
    [(1.61, 1, PASSED), (1.6, 1, PASSED), (1.59, 1, DEVIATION), (1, 0, NOT_APPLIED), (1, None, NOT_APPLIED)],
)
def test_an_enlarged_base_is_two_mid_widths_deep(depth, stone, expected):
    assert outcome("pit.enlarged_depth", pit(depth_m=depth, stone_m3=stone)) == expected


@pytest.mark.parametrize(
    ("mass", "stone", "expected"),
    [
        (2.11, 0, PASSED),
        (2.1, 0, PASSED),  # 2100 kgf on 7000 cm²
        (2.09, 0, DEVIATION),
        (3.51, 1, PASSED),
        (3.5, 1, PASSED),
        (3.49, 1, DEVIATION),
    ],
)
def test_static_pressure(mass, stone, expected):
    assert outcome("pit.tamper_pressure", pit(tamper_mass_t=mass, tamper_base_m2=0.7, stone_m3=stone)) == expected


@pytest.mark.parametrize(
    ("height", "expected"), [(2.59, DEVIATION), (2.6, PASSED), (2.65, PASSED), (2.7, PASSED), (2.71, NOTE)]
)
def test_the_tamper_is_10_to_20_cm_taller_than_the_pit(height, expected):
    assert outcome("pit.tamper_height", pit(tamper_height_m=height)) == expected


@pytest.mark.parametrize(("capacity", "expected"), [(5.41, PASSED), (5.4, PASSED), (5.39, DEVIATION)])
def test_the_crane_lifts_a_fifth_more_than_the_tamper(capacity, expected):
    assert outcome("pit.crane_capacity", pit(tamper_mass_t=4.5, crane_capacity_t=capacity)) == expected


@pytest.mark.parametrize(
    ("rule", "design", "expected"),
    [
        ("pit.enlarged_depth", {"depth_m": 1.5, "stone_m3": 1}, (1.5, 1.6, "m", [])),
        ("pit.tamper_pressure", {"tamper_mass_t": 2, "tamper_base_m2": 1}, (0.2, 0.3, "kgf_cm2", [])),
        ("pit.tamper_height", {"tamper_height_m": 2.55}, (5, 10, "cm", [])),
        ("pit.tamper_height", {"tamper_height_m": 3}, (50, 20, "cm", [])),
        ("pit.crane_capacity", {"tamper_mass_t": 5, "crane_capacity_t": 5.5}, (5.5, 6, "t", [])),
    ],
)
def test_findings_rest_on_the_design_alone(rule, design, expected):
    assert facts(finding(rule, pit(**design))) == expected


@pytest.mark.parametrize(
    ("rule", "design", "expected"),
    [
        ("pit.tamper_pressure", {"tamper_base_m2": 1}, "Design: Tamper mass"),
        ("pit.tamper_pressure", {"tamper_mass_t": 3}, "Design: Tamper base area"),
        ("pit.tamper_height", {}, "Design: Tamper height"),
        ("pit.crane_capacity", {"tamper_mass_t": 3}, "Design: Crane capacity at its reach"),
        ("pit.crane_capacity", {"crane_capacity_t": 9}, "Design: Tamper mass"),
    ],
)
def test_what_is_missing_is_named(rule, design, expected):
    assert missing(rule, pit(**design)) == expected
