import pytest

from tests.calc.rules.lab.records import FULL_DEPTH, down_the_axis, zone_sample
from tests.calc.sites import (
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    WARNING,
    done,
    facts,
    finding,
    outcome,
    pit,
    problems,
    site_file,
)


@pytest.mark.parametrize("rule", ["pit.compacted_zone", "pit.zone_samples"])
def test_only_a_trial_pit_must_be_sampled(rule):
    assert (outcome(rule, pit()), outcome(rule, pit(trial=True))) == (NOT_APPLIED, NOT_CHECKED)


def test_a_density_in_kg_m3_is_refused():
    assert list(problems(site_file(zone_sample(3, 1650)))) == ["entries[0].dry_density_t_m3"]


@pytest.mark.parametrize(
    ("samples", "expected"),
    [
        ([zone_sample(2.6, 1.551)], PASSED),
        ([zone_sample(2.6, 1.55)], WARNING),
        ([zone_sample(2.6, 1.45, natural_density_t_m3=1.4)], PASSED),
        ([zone_sample(2.6, 1.44, natural_density_t_m3=1.4)], PASSED),
        ([zone_sample(2.6, 1.439, natural_density_t_m3=1.4)], WARNING),
        ([zone_sample(4, 1.4), zone_sample(2.6)], PASSED),
        ([zone_sample(4), zone_sample(2.6, 1.4), zone_sample(1, offset=0.6)], WARNING),
        ([zone_sample(1, 1.4, offset=2), zone_sample(1, offset=0.6)], PASSED),
    ],
)
def test_the_nearest_sample_under_the_bottom_is_compacted(samples, expected):
    assert outcome("pit.compacted_zone", *samples) == expected


class TestSamples:
    RULE = "pit.zone_samples"

    @pytest.mark.parametrize(
        ("depths", "expected"),
        [
            ([*FULL_DEPTH, 4.2], None),
            (FULL_DEPTH, None),
            ([*FULL_DEPTH[:-1], 4.09], (1.59, 1.6)),
            ([2.75, 3.01, *FULL_DEPTH[2:]], (0.26, 0.25)),
            ([2.76, *FULL_DEPTH[1:]], (0.26, 0.25)),
            ([4.1], (1.6, 0.25)),
            ([1], (0, 1.6)),
        ],
    )
    def test_two_mid_widths_down_and_25_cm_apart(self, depths, expected):
        if expected:
            assert facts(finding(self.RULE, *down_the_axis(*depths)))[:2] == expected
        else:
            assert outcome(self.RULE, *down_the_axis(*depths)) == PASSED

    def test_the_stone_of_an_enlarged_base_is_not_sampled(self):
        assert outcome(self.RULE, pit(stone_m3=1), *down_the_axis(*FULL_DEPTH[3:])) == PASSED

    def test_depth_counts_from_the_bottom_as_built(self):
        assert facts(finding(self.RULE, done(2.55), *down_the_axis(*FULL_DEPTH)))[:2] == (1.55, 1.6)

    @pytest.mark.parametrize(("offset", "expected"), [(0.4, PASSED), (0.41, WARNING)])
    def test_under_the_bottom_is_within_half_a_mid_width(self, offset, expected):
        assert outcome(self.RULE, *(zone_sample(depth, offset=offset) for depth in FULL_DEPTH)) == expected


def test_a_sample_that_is_logged_again_can_supply_its_natural_density():
    loose = zone_sample(2.6, 1.5)
    assert outcome("pit.compacted_zone", loose, loose | {"natural_density_t_m3": 1.46}, loose) == PASSED
    assert outcome("pit.compacted_zone", loose, zone_sample(2.6, 1.7)) == WARNING
