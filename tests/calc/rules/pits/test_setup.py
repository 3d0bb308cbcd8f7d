import pytest

from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    WARNING,
    done,
    facts,
    finding,
    missing,
    outcome,
    pit,
    setting_out,
    setup,
)

CENTRING = pytest.mark.parametrize(("rule", "logged"), [("pit.setting_out", setting_out), ("pit.tamper_offset", setup)])


@CENTRING
@pytest.mark.parametrize(
    ("x", "y", "expected"),
    [
        (0, 0, PASSED),
        (2.99, 0, PASSED),
        (1.8, -2.4, PASSED),
        (1.8, -2.41, DEVIATION),
        (-2.5, 2.5, DEVIATION),
        (3, None, NOT_CHECKED),
        (None, -3.1, DEVIATION),
        (None, None, NOT_CHECKED),
    ],
)
def test_the_radial_offset_is_within_3_cm(rule, logged, x, y, expected):
    assert outcome(rule, logged(offset_x_cm=x, offset_y_cm=y)) == expected


@CENTRING
def test_only_the_latest_counts(rule, logged):
    off, true = logged(offset_x_cm=3, offset_y_cm=4), logged(offset_x_cm=0, offset_y_cm=0)
    assert outcome(rule, off, true) == PASSED
    assert facts(finding(rule, true, off)) == (5, 3, "cm", [1])


@pytest.mark.parametrize(
    ("degrees", "expected"), [(4.9, PASSED), (5, PASSED), (-5, PASSED), (5.1, DEVIATION), (-5.1, DEVIATION)]
)
def test_rotation_either_way(degrees, expected):
    assert outcome("pit.tamper_rotation", setup(rotation_deg=degrees)) == expected


@pytest.mark.parametrize(
    ("moisture", "stone", "air", "expected"),
    [
        (0.129, 0, None, DEVIATION),
        (0.13, 0, None, PASSED),
        (0.23, 0, None, PASSED),
        (0.231, 0, None, DEVIATION),
        (0.159, 1, None, DEVIATION),
        (0.16, 1, None, PASSED),
        (0.2, 1, None, PASSED),
        (0.201, 1, None, DEVIATION),
        (0.1, 0, 0, DEVIATION),
        (0.1, 0, -0.1, WARNING),
    ],
)
def test_moisture_near_the_optimum(moisture, stone, air, expected):
    records = pit(optimum_moisture=0.18, stone_m3=stone), setup(moisture=moisture, air_temp_c=air)
    assert outcome("pit.moisture", *records) == expected


@pytest.mark.parametrize(
    ("moisture", "air", "remedy"),
    [(0.1, 15, "Wet the soil"), (0.3, 15, "Let the soil dry"), (0.1, -5, "Add no water"), (0.3, -5, "tamper sticking")],
)
def test_the_remedy_suits_the_soil_and_the_weather(moisture, air, remedy):
    found = finding("pit.moisture", pit(optimum_moisture=0.18), setup(moisture=moisture, air_temp_c=air))
    assert remedy in found.message.en


@pytest.mark.parametrize(
    ("frost", "thawed", "expected"),
    [(0, False, PASSED), (30, False, PASSED), (30.1, False, DEVIATION), (80, True, PASSED), (None, True, PASSED)],
)
def test_frost(frost, thawed, expected):
    assert outcome("pit.frost", setup(frost_cm=frost, thawed=thawed)) == expected


@pytest.mark.parametrize(
    ("frost", "thawed", "patch", "expected"),
    [
        (50, True, 2.41, PASSED),
        (50, True, 2.4, PASSED),
        (50, True, 2.39, DEVIATION),
        (None, True, 2.39, DEVIATION),
        (30, True, 1, NOT_APPLIED),
        (50, False, 1, NOT_APPLIED),
    ],
)
def test_the_thawed_patch_is_three_mid_widths_across(frost, thawed, patch, expected):
    assert outcome("pit.thawed_patch", setup(frost_cm=frost, thawed=thawed, thawed_patch_m=patch)) == expected


@pytest.mark.parametrize(
    ("rule", "fields", "expected"),
    [
        ("pit.tamper_rotation", {"rotation_deg": -8}, (8, 5, "deg", [1])),
        ("pit.moisture", {"moisture": 0.11}, (0.07, 0.05, "", [1])),
        ("pit.frost", {"frost_cm": 45}, (45, 30, "cm", [1])),
        ("pit.thawed_patch", {"thawed": True, "thawed_patch_m": 2}, (2, 2.4, "m", [1])),
    ],
)
def test_findings_rest_on_the_latest_setup(rule, fields, expected):
    assert facts(finding(rule, pit(optimum_moisture=0.18), setup(), setup(**fields))) == expected


@pytest.mark.parametrize(
    ("rule", "records", "expected"),
    [
        ("pit.setting_out", [], "Setting out"),
        ("pit.tamper_offset", [], "Set-up"),
        ("pit.tamper_offset", [setup(offset_x_cm=1)], "Set-up: Offset along Y"),
        ("pit.tamper_rotation", [setup(), done(), setup(rotation_deg=1)], "Set-up: Rotation"),
        ("pit.moisture", [setup(moisture=0.2)], "Design: Optimum moisture, a fraction"),
        ("pit.moisture", [pit(optimum_moisture=0.18), setup()], "Set-up: Moisture, a fraction"),
        ("pit.frost", [setup()], "Set-up: Frost depth"),
        ("pit.thawed_patch", [setup(thawed=True)], "Set-up: Thawed patch, across"),
    ],
)
def test_what_is_missing_is_named(rule, records, expected):
    assert missing(rule, *records) == expected
