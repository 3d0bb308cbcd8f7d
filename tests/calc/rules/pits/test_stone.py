import pytest

from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    NOTE,
    PASSED,
    SECOND,
    WARNING,
    after,
    concreting,
    done,
    facts,
    finding,
    missing,
    outcome,
    pit,
    portion,
    rammed,
    setup,
    stone_done,
    unchecked,
)

ENLARGED = pit(stone_m3=0.8)


@pytest.mark.parametrize("rule", ["portion_height", "portion_order", "portion_record", "strength"])
def test_portion_rules_wait_for_a_portion(rule):
    assert outcome(f"stone.{rule}", done()) == NOT_APPLIED
    assert missing(f"stone.{rule}", ENLARGED, done()) == "Stone portion"


@pytest.mark.parametrize(("fill", "expected"), [(0.59, WARNING), (0.6, PASSED), (1.2, PASSED), (1.21, WARNING)])
def test_portion_height(fill, expected):
    assert outcome("stone.portion_height", done(), portion(fill=fill)) == expected


def test_the_portion_furthest_out_is_quoted():
    found = finding("stone.portion_height", portion(1, fill=0.3), portion(2), portion(3, fill=1.3))
    assert facts(found) == (0.3, 0.6, "m", [0, 2])


@pytest.mark.parametrize(
    ("level", "reached", "expected"),
    [
        (None, 2.449, DEVIATION),
        (None, 2.45, PASSED),
        (None, 2.7, PASSED),
        (2.2, 2.15, PASSED),
        (2.2, 2.14, DEVIATION),
        (2.8, 2.5, DEVIATION),
    ],
)
def test_each_portion_is_rammed_down_before_the_next(level, reached, expected):
    records = pit(stone_m3=1, ram_depth_m=level), done(), portion(), rammed(8, reached), portion(2)
    assert outcome("stone.portion_order", *records) == expected


def test_the_first_portion_has_none_to_wait_for():
    assert outcome("stone.portion_order", done(2), portion()) == PASSED


def test_an_early_portion_rests_on_the_entry_that_left_the_bottom():
    assert facts(finding("stone.portion_order", done(), portion(), rammed(4, 2.2), portion(2))) == (
        0.3,
        0.05,
        "m",
        [2, 3],
    )
    assert facts(finding("stone.portion_order", done(), portion(), portion(2))) == (0.8, 0.05, "m", [1, 2])


@pytest.mark.parametrize(
    ("records", "places", "remedy"),
    [
        ([rammed(2, 2), rammed(4, 2.2)], [1, 2], "Log it"),
        ([rammed(2, 2), portion()], [1, 2], "Correct its time"),
        ([portion(), rammed(8, 2.5), portion()], [1, 3], "Withdraw one"),
    ],
)
def test_each_portion_is_logged_once_before_its_readings(records, places, remedy):
    found = finding("stone.portion_record", done(), *records)
    assert (found.severity, facts(found)[3]) == (WARNING, places)
    assert remedy in found.message.en


def test_a_tidy_record_of_portions_passes():
    assert outcome("stone.portion_record", done(), portion(), rammed(8, 2.5), portion(2)) == PASSED


class TestVolume:
    @pytest.mark.parametrize(("second", "expected"), [(0.099, DEVIATION), (0.1, PASSED), (0.2, PASSED)])
    def test_portions_add_up_exactly(self, second, expected):
        assert outcome("stone.volume", ENLARGED, portion(1, 0.7), portion(2, second), stone_done()) == expected

    def test_it_waits_for_the_finish(self):
        assert missing("stone.volume", ENLARGED, portion()) == "Stone done"

    def test_stone_after_the_finish_counts(self):
        assert outcome("stone.volume", ENLARGED, portion(), stone_done(), portion(2)) == PASSED

    def test_no_stone_at_all(self):
        assert facts(finding("stone.volume", ENLARGED, stone_done())) == (0, 0.8, "m3", [0])

    def test_refusal_does_not_excuse_it(self):
        records = ENLARGED, done(), portion(), rammed(10, 2.3), rammed(12, 2.31), stone_done()
        assert [outcome(rule, *records) for rule in ("stone.refusal", "stone.volume")] == [NOTE, DEVIATION]


def last_portion(*readings):
    """It raises the bottom to 1.7 m."""
    return ENLARGED, done(), portion(volume=0.8), *readings, stone_done()


class TestRefusal:
    @pytest.mark.parametrize(
        ("readings", "expected"),
        [
            ([rammed(6, 2.6)], PASSED),
            ([rammed(6, 2.45)], PASSED),
            ([rammed(6, 2.449)], DEVIATION),
            ([rammed(10, 2.2), rammed(12, 2.2)], NOTE),
            ([rammed(10, 2.2), rammed(12, 2.259)], NOTE),
            ([rammed(10, 2.2), rammed(12, 2.26)], WARNING),
            ([rammed(10, 2.2), rammed(12, 2.279)], WARNING),
            ([rammed(10, 2.2), rammed(12, 2.28)], DEVIATION),
            pytest.param([rammed(9, 2.2), rammed(11, 2.21)], DEVIATION, id="11 blows"),
            pytest.param([rammed(12, 2.05)], NOTE, id="35 cm from the start in 12 blows"),
            pytest.param([rammed(12, 2.06)], WARNING, id="36 cm from the start in 12 blows"),
            ([rammed(10, 2.2), rammed(12, 2.21, drop_m=3)], NOTE),
            ([rammed(10, 2.2), rammed(12, 2.21, drop_m=2.99)], DEVIATION),
            pytest.param([rammed(12, 2.3), rammed(13, 2.3, finishing=True)], DEVIATION, id="faked by a light blow"),
            ([rammed(10, 2.2), rammed(12, 2.21), rammed(13, 2.21, drop_m=1, finishing=True)], NOTE),
            pytest.param([rammed(10, 2.2), rammed(12, 2.19)], DEVIATION, id="the bottom rose"),
            pytest.param([rammed(12, 2.2), rammed(12, 2.2)], DEVIATION, id="the count stood"),
            pytest.param([], DEVIATION, id="never rammed"),
        ],
    )
    def test_the_last_portion_may_stop_short(self, readings, expected):
        assert outcome("stone.refusal", *last_portion(*readings)) == expected

    def test_refusal_of_an_earlier_portion_is_no_excuse(self):
        records = last_portion(rammed(10, 2.2), rammed(12, 2.21), portion(2), rammed(4, 2, 2))
        assert outcome("stone.refusal", *records) == DEVIATION

    def test_a_portion_after_the_finish_is_judged_when_it_is_covered(self):
        topped_up = *last_portion(rammed(6, 2.5)), portion(2)
        assert outcome("stone.refusal", *topped_up) == NOT_CHECKED
        assert outcome("stone.refusal", *topped_up, concreting()) == DEVIATION

    def test_a_portion_after_a_short_finish_clears_nothing_until_it_is_rammed(self):
        topped_up = *last_portion(rammed(4, 2.2)), portion(2)
        assert outcome("stone.refusal", *topped_up) == DEVIATION
        assert outcome("stone.refusal", *topped_up, rammed(8, 2.5, 2), stone_done()) == PASSED

    def test_what_it_quotes(self):
        refused = last_portion(rammed(8, 2.1), rammed(10, 2.2), rammed(12, 2.25))
        assert facts(finding("stone.refusal", *refused)) == (2.5, 3, "cm", [3, 4, 5])
        assert facts(finding("stone.refusal", *last_portion(rammed(4, 2.2)))) == (0.3, 0.05, "m", [1, 2, 3])

    @pytest.mark.parametrize(
        ("limits", "per_blow_cm", "expected"),
        [
            ({"stone.refusal": 2}, 1.9, NOTE),
            ({"stone.refusal": 2}, 2, DEVIATION),
            ({"stone.refusal": 5}, 4.9, NOTE),
            ({"stone.refusal": 2, "stone.refusal.warning": 3}, 2.5, WARNING),
            ({"stone.refusal.warning": 2}, 2.5, DEVIATION),
        ],
    )
    def test_a_site_threshold_has_no_band_unless_it_sets_one(self, limits, per_blow_cm, expected):
        records = last_portion(rammed(11, 2.2), rammed(12, 2.2 + per_blow_cm / 100))
        assert outcome("stone.refusal", *records, limits=limits) == expected

    def test_what_is_missing_is_named(self):
        assert missing("stone.refusal", ENLARGED, portion()) == "Stone done"
        assert missing("stone.refusal", ENLARGED, done(), stone_done()) == "Stone portion"


class TestWinterGap:
    RULE = "stone.winter_gap"
    FROSTY = ENLARGED, setup(air_temp_c=-0.1), done()

    @pytest.mark.parametrize(
        ("gap", "expected"), [(3, PASSED), (4, PASSED), (4 + SECOND, WARNING), (5, WARNING), (5 + SECOND, DEVIATION)]
    )
    def test_the_first_portion_follows_within_4_h(self, gap, expected):
        assert outcome(self.RULE, *self.FROSTY, portion(h=gap), portion(2, h=20)) == expected

    def test_zero_degrees_is_not_frost(self):
        assert outcome(self.RULE, ENLARGED, setup(air_temp_c=0), done(), portion(h=9)) == PASSED

    @pytest.mark.parametrize("now", [1, 9])
    def test_it_falls_due_until_the_portion_comes(self, now):
        assert unchecked(self.RULE, *self.FROSTY, as_of=now).due_at == after(4)

    def test_it_runs_from_the_last_finish_before_the_stone(self):
        assert facts(finding(self.RULE, *self.FROSTY, done(2.52, h=2), done(2.52, h=6), portion(h=8))) == (
            6,
            5,
            "h",
            [2, 4],
        )

    @pytest.mark.parametrize(
        ("limits", "gap", "expected"),
        [
            ({"stone.winter_gap.deviation": 3}, 3, PASSED),
            ({"stone.winter_gap.deviation": 3}, 3.5, DEVIATION),
            ({"stone.winter_gap": 6}, 6, PASSED),
            ({"stone.winter_gap": 6}, 6.5, DEVIATION),
        ],
    )
    def test_a_site_limit_may_cross_the_other_threshold(self, limits, gap, expected):
        assert outcome(self.RULE, *self.FROSTY, portion(h=gap), limits=limits) == expected

    def test_what_is_missing_is_named(self):
        assert missing(self.RULE, ENLARGED, setup(), done(), portion()) == "Set-up: Air temperature"
        assert missing(self.RULE, ENLARGED, setup(air_temp_c=-5), portion()) == "Tamping done"


@pytest.mark.parametrize(("strength", "expected"), [(301, PASSED), (300, PASSED), (299, DEVIATION), (None, PASSED)])
def test_stone_strength(strength, expected):
    assert outcome("stone.strength", portion(strength_kgf_cm2=600), portion(2, strength_kgf_cm2=strength)) == expected


def test_the_weakest_stone_is_quoted():
    found = finding("stone.strength", portion(strength_kgf_cm2=250), portion(2), portion(3, strength_kgf_cm2=200))
    assert facts(found) == (200, 300, "kgf_cm2", [0, 2])
