import pytest

from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    NOTE,
    PASSED,
    WARNING,
    done,
    facts,
    finding,
    formation,
    missing,
    outcome,
    pit,
    sample,
    section,
    soil,
)

FIT = {"plasticity_index": 0.1, "dry_density_t_m3": 1.45, "saturation": 0.5}
TRIAL = pit("T-1", x_m=50, section="1", trial=True)


@pytest.mark.parametrize(
    ("soil_has", "untried", "tried"),
    [
        ({}, PASSED, PASSED),
        ({"plasticity_index": 0.03}, PASSED, PASSED),
        ({"plasticity_index": 0.029}, DEVIATION, NOTE),
        ({"dry_density_t_m3": 1.6}, PASSED, PASSED),
        ({"dry_density_t_m3": 1.61}, DEVIATION, NOTE),
        ({"dry_density_t_m3": 1.75}, DEVIATION, NOTE),
        ({"dry_density_t_m3": 1.76}, DEVIATION, DEVIATION),
        ({"saturation": 0.8}, DEVIATION, NOTE),
        ({"saturation": None}, NOT_CHECKED, NOT_CHECKED),
        ({"saturation": None, "plasticity_index": 0}, DEVIATION, NOTE),
    ],
)
def test_soil_outside_the_range_needs_trial_works(soil_has, untried, tried):
    records = section(), TRIAL, soil(**FIT | soil_has)
    assert outcome("section.soil", *records) == untried
    assert outcome("section.soil", *records, done(of="T-1")) == tried


@pytest.mark.parametrize(
    ("depth", "saturation", "expected"),
    [(1.2, 0.75, PASSED), (1.2, 0.76, DEVIATION), (1.21, 0.65, PASSED), (1.21, 0.66, DEVIATION)],
)
def test_pits_deeper_than_one_and_a_half_widths_need_drier_soil(depth, saturation, expected):
    records = section(), pit(section="1", depth_m=depth), soil(**FIT | {"saturation": saturation})
    assert outcome("section.soil", *records) == expected


def test_pits_of_another_section_have_no_say():
    elsewhere = section(), TRIAL | {"section": "2"}, done(of="T-1")
    assert outcome("section.soil", *elsewhere, soil(**FIT | {"saturation": 0.7})) == PASSED
    assert outcome("section.soil", *elsewhere, soil(saturation=0.8)) == DEVIATION


@pytest.mark.parametrize(("share", "expected"), [(0, PASSED), (0.05, PASSED), (0.051, DEVIATION)])
def test_organics(share, expected):
    assert outcome("section.organics", section(), formation(organics=0.2), formation(organics=share)) == expected


@pytest.mark.parametrize(
    ("lowest", "highest", "expected"),
    [
        (101.15, 101.25, PASSED),
        (101.149, 101.2, DEVIATION),
        (101.2, 101.251, DEVIATION),
        (101.2, None, NOT_CHECKED),
        (None, 101.3, DEVIATION),
    ],
)
def test_formation_within_5_cm(lowest, highest, expected):
    records = section(formation_level_m=101.2), formation(lowest_level_m=lowest, highest_level_m=highest)
    assert outcome("section.formation", *records) == expected


@pytest.mark.parametrize(
    ("samples", "expected"),
    [
        ([sample(1.549)], DEVIATION),
        ([sample(1.55), sample(1.6)], PASSED),
        ([sample(1.601)], WARNING),
        ([sample(1.5), sample(1.57)], DEVIATION),
        ([sample(1.5, spot="А/1"), sample(1.57, spot="А/1")], PASSED),
        ([sample(1.5, spot="А/1"), sample(1.57, spot="А/2")], DEVIATION),
    ],
)
def test_fill_density(samples, expected):
    assert outcome("section.fill_density", section(), *samples) == expected


@pytest.mark.parametrize(
    ("fill", "count", "expected"),
    [(50, 2, DEVIATION), (50, 3, PASSED), (300, 3, PASSED), (301, 3, DEVIATION), (301, 4, PASSED), (0, 0, NOT_APPLIED)],
)
def test_a_sample_per_100_m3_and_at_least_three(fill, count, expected):
    samples = (sample(h=n) for n in range(count))
    assert outcome("section.fill_samples", section(), formation(fill_m3=fill), *samples) == expected


@pytest.mark.parametrize(
    ("rule", "records", "expected"),
    [
        ("section.soil", [soil(**FIT), soil(dry_density_t_m3=1.8)], (1.8, 1.75, "t_m3", [1])),
        ("section.organics", [formation(organics=0.08)], (0.08, 0.05, "", [0])),
        ("section.formation", [formation(lowest_level_m=-0.08, highest_level_m=0.06)], (8, 5, "cm", [0])),
        ("section.fill_density", [sample(1.7), sample(), sample(1.5)], (1.5, 1.55, "t_m3", [0, 2])),
        ("section.fill_samples", [formation(fill_m3=450), sample(spot="1"), sample(spot="1")], (1, 5, "", [0, 2])),
    ],
)
def test_what_findings_quote(rule, records, expected):
    assert facts(finding(rule, section(formation_level_m=0), *records)) == expected


@pytest.mark.parametrize(
    ("rule", "records", "expected"),
    [
        ("section.soil", [], "Soil properties"),
        ("section.organics", [formation()], "Formation: Organics left, a fraction"),
        ("section.formation", [formation()], "Design: Formation level"),
        ("section.fill_density", [], "Fill sample"),
        ("section.fill_samples", [formation(), sample()], "Formation: Volume of fill"),
        ("section.fill_samples", [formation(fill_m3=200)], "Fill sample"),
    ],
)
def test_what_is_missing_is_named(rule, records, expected):
    assert missing(rule, section(), *records) == expected
