"""A pit 2.5 m deep whose journal skips, repeats and misdates its steps. Depth is held to 5 cm."""

import pytest

from tests.calc.rules.estimates import records as estimates
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    NOTE,
    PASSED,
    SECOND,
    WARNING,
    blows,
    concreting,
    done,
    entry,
    facts,
    finding,
    formation,
    outcome,
    pit,
    portion,
    precast,
    rammed,
    sample,
    section,
    setting_out,
    setup,
    soil,
    stone_done,
    verdict,
)

ENLARGED = pit(stone_m3=1)
ONE_PORTION = ENLARGED, done(), portion(), rammed(8, 2.5)
REFUSED = pit(stone_m3=0.5), done(), portion(), rammed(10, 2.2, drop_m=5), rammed(12, 2.25, drop_m=5)
BAD = {"offset_x_cm": 12, "offset_y_cm": 0, "rotation_deg": 15, "moisture": 0.08, "frost_cm": 60}
GOOD = {"offset_x_cm": 1, "offset_y_cm": 1, "rotation_deg": 1, "moisture": 0.17, "frost_cm": 0}


def survey(**fields):
    return entry("pit_survey", **fields)


class TestWorkEndsWhenItIsCovered:
    @pytest.mark.parametrize("cover", [concreting(), precast(), portion()])
    @pytest.mark.parametrize(("depth", "expected"), [(2.44, DEVIATION), (2.45, PASSED), (2.55, PASSED)])
    def test_the_last_reading_stands_in_for_done(self, cover, depth, expected):
        assert outcome("pit.depth", blows(16, depth), cover) == expected

    def test_a_pit_that_is_still_being_tamped_is_not_short(self):
        assert outcome("pit.depth", blows(16, 1.9)) == NOT_CHECKED

    def test_a_pour_with_no_readings_passes_no_depth(self):
        assert outcome("pit.depth", concreting()) == NOT_CHECKED

    @pytest.mark.parametrize(("depth", "expected"), [(2.4, DEVIATION), (2.5, PASSED), (2.6, DEVIATION)])
    def test_blows_after_done_count(self, depth, expected):
        assert outcome("pit.depth", done(2.3), blows(18, depth), concreting()) == expected

    def test_stone_is_judged_at_the_pour(self):
        assert outcome("stone.volume", *ONE_PORTION) == NOT_CHECKED
        assert facts(finding("stone.volume", *ONE_PORTION, concreting()))[:2] == (0.5, 1)
        assert facts(finding("stone.volume", ENLARGED, done(), concreting()))[:2] == (0, 1)
        assert outcome("stone.refusal", *ONE_PORTION, portion(2), rammed(2, 1.9, 2), concreting()) == DEVIATION

    @pytest.mark.parametrize(("h", "expected"), [(24, PASSED), (24 + SECOND, WARNING), (48 + SECOND, DEVIATION)])
    def test_the_clock_runs_from_the_last_reading(self, h, expected):
        assert outcome("pit.concreting_delay", blows(16, 2.5), concreting(h=h)) == expected

    @pytest.mark.parametrize(("depth", "expected"), [(2.45, DEVIATION), (2.44, NOT_CHECKED)])
    def test_a_pit_at_its_depth_falls_due_with_no_done(self, depth, expected):
        assert outcome("pit.concreting_delay", blows(16, depth), as_of=49) == expected

    @pytest.mark.parametrize(("h", "expected"), [(24, WARNING), (24 + SECOND, DEVIATION)])
    def test_a_done_written_up_over_a_day_later_starts_no_clock(self, h, expected):
        assert outcome("pit.concreting_delay", blows(16, 2.5), done(h=h), concreting(h=60)) == expected

    @pytest.mark.parametrize(("h", "expected"), [(24, PASSED), (24 + SECOND, WARNING), (120, WARNING)])
    def test_the_wait_before_stone(self, h, expected):
        records = ENLARGED, done(), portion(h=h), stone_done(h=h), concreting(h=h + 1)
        assert outcome("pit.concreting_delay", *records) == expected

    def test_the_winter_gap_runs_from_the_last_reading(self):
        records = ENLARGED, setup(air_temp_c=-5), blows(16, 2.5), portion(h=6)
        assert facts(finding("stone.winter_gap", *records))[:2] == (6, 5)


@pytest.mark.parametrize("rule", ["pit.tamper_offset", "pit.tamper_rotation", "pit.moisture", "pit.frost"])
@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([setup(**BAD), setup(**GOOD), done()], PASSED),
        ([setup(**BAD), setup(), done()], DEVIATION),
        ([setup(**GOOD), setup(), done()], PASSED),
        ([setup(**BAD), done(), setup(**GOOD)], DEVIATION),
        ([setup(**BAD), blows(2, 0.4), setup(**GOOD), done()], DEVIATION),
        ([setup(**BAD), blows(0, 0), setup(**GOOD), done()], PASSED),
        ([setup(**GOOD), done(), setup(**BAD)], PASSED),
        ([setup(**GOOD), done(), setup(**BAD), done()], PASSED),
        ([setup(**GOOD), done(), setup(**BAD), portion()], DEVIATION),
        ([blows(2, 0.4), setup(**GOOD), done()], NOT_CHECKED),
        ([blows(2, 0.4), setup(**BAD), done()], DEVIATION),
        ([setup(**BAD), concreting(), setup(**GOOD)], DEVIATION),
    ],
)
def test_a_set_up_counts_if_work_was_done_under_it(rule, records, expected):
    assert outcome(rule, pit(optimum_moisture=0.17), *records) == expected


class TestConditions:
    DRY = pit(optimum_moisture=0.17)

    def test_the_weather_is_that_of_the_work(self):
        warm, cold = setup(moisture=0.08, air_temp_c=4), setup(moisture=0.08, air_temp_c=-1)
        assert outcome("pit.moisture", self.DRY, warm, done(), cold) == DEVIATION
        assert outcome("pit.moisture", self.DRY, cold, done(), warm) == WARNING
        assert outcome("pit.moisture", self.DRY, cold, setup(moisture=0.08), done()) == WARNING

    def test_a_thaw_after_tamping_does_not_lift_the_winter_gap(self):
        records = ENLARGED, setup(air_temp_c=-5), done(), setup(air_temp_c=2, h=5), portion(h=6)
        assert outcome("stone.winter_gap", *records) == DEVIATION

    def test_a_thaw_belongs_to_the_frost_that_it_was_logged_with(self):
        assert outcome("pit.frost", setup(frost_cm=60), setup(thawed=True), setup(), done()) == PASSED
        assert outcome("pit.frost", setup(frost_cm=60, thawed=True), setup(frost_cm=40), done()) == DEVIATION

    def test_each_axis_keeps_its_value(self):
        found = finding("pit.tamper_offset", setup(offset_x_cm=9, offset_y_cm=4), setup(offset_x_cm=3), done())
        assert found.measured == 5

    def test_setting_out_is_mended_only_before_the_first_blow(self):
        bad, good = setting_out(offset_x_cm=9, offset_y_cm=0), setting_out(offset_x_cm=0, offset_y_cm=0)
        assert outcome("pit.setting_out", bad, good, done()) == PASSED
        assert outcome("pit.setting_out", bad, done(), good) == DEVIATION
        assert outcome("pit.setting_out", done(), bad) == DEVIATION

    def test_a_blank_says_nothing_of_the_ground(self):
        ground, graded = section(formation_level_m=0), formation(organics=0.1, lowest_level_m=-0.2, fill_m3=500)
        assert outcome("section.organics", ground, graded, formation()) == DEVIATION
        assert outcome("section.formation", ground, graded, formation(highest_level_m=0)) == DEVIATION
        assert outcome("section.soil", ground, soil(saturation=0.9), soil(plasticity_index=0.1)) == DEVIATION

    def test_a_sample_that_may_be_logged_twice_makes_up_no_number(self):
        records = section(), formation(fill_m3=100), sample(1.56), sample(1.57)
        assert outcome("section.fill_samples", *records, sample(1.57)) == NOT_CHECKED
        assert outcome("section.fill_samples", *records, sample(1.57, spot="В")) == PASSED


class TestMeasuringAgain:
    OFF = done(offset_x_cm=12, offset_y_cm=0, walls="collapsed")
    TRIMMED = {"offset_x_cm": 1, "offset_y_cm": 1, "walls": "intact"}  # noqa: RUF012

    @pytest.mark.parametrize("rule", ["pit.centre_offset", "pit.walls"])
    @pytest.mark.parametrize("again", [done, survey])
    def test_it_mends_hand_work_until_the_pour(self, rule, again):
        assert outcome(rule, self.OFF, again(**self.TRIMMED)) == PASSED
        assert outcome(rule, self.OFF, again()) == DEVIATION
        assert outcome(rule, self.OFF, concreting(), again(**self.TRIMMED)) == DEVIATION
        assert outcome(rule, blows(16, 2.5), concreting(), again(**self.TRIMMED)) == PASSED

    @pytest.mark.parametrize("again", [concreting(top_level_m=0.01), entry("top_survey", top_level_m=0.01)])
    def test_it_mends_the_top_level(self, again):
        assert outcome("pit.top_level", pit(top_level_m=0), concreting(top_level_m=0.03), again) == PASSED

    @pytest.mark.parametrize("again", [done(h=100), stone_done(h=100), blows(16, 2.5, h=100), survey(h=100)])
    def test_it_restarts_no_clock(self, again):
        assert finding("pit.concreting_delay", blows(16, 2.5), done(), again, concreting(h=101)).measured == 101

    def test_a_greater_depth_in_it_is_work(self):
        records = done(2.3), done(2.5, h=100), concreting(h=101)
        assert (outcome("pit.depth", *records), outcome("pit.concreting_delay", *records)) == (PASSED, PASSED)

    @pytest.mark.parametrize("lesser", [[done()], [done(2.7), done()], [blows(18, 2.5), done()]])
    def test_it_undoes_no_overshoot(self, lesser):
        assert finding("pit.depth", blows(16, 2.7), *lesser).measured == 0.2
        assert outcome("pit.reading_order", blows(16, 2.7), *lesser) == WARNING

    def test_but_a_portion_rammed_to_the_level_does(self):
        assert outcome("pit.depth", done(2.7), portion(), rammed(6, 2.5), done()) == PASSED

    def test_a_lesser_depth_in_it_is_neither_believed_nor_passed(self):
        assert outcome("pit.depth", done(), done(2.45)) == PASSED
        assert outcome("pit.depth", done(), done(2.44)) == NOT_CHECKED

    @pytest.mark.parametrize("depth", [2.25, 2.5])
    def test_under_stone_it_changes_neither_the_depth_nor_the_refusal(self, depth):
        records = *REFUSED, stone_done(), done(depth)
        assert (outcome("pit.depth", *records), outcome("stone.refusal", *records)) == (PASSED, NOTE)

    def test_a_reading_logged_twice_hides_no_refusal(self):
        assert outcome("stone.refusal", *REFUSED, REFUSED[-1], stone_done()) == NOTE

    def test_a_low_drop_still_holds_when_the_next_is_blank(self):
        records = *REFUSED[:3], rammed(10, 2.2, drop_m=2), rammed(12, 2.25), stone_done()
        assert outcome("stone.refusal", *records) == DEVIATION

    def test_a_portion_logged_twice_counts_once(self):
        records = ENLARGED, done(), portion(), portion(), rammed(8, 2.5), stone_done()
        assert finding("stone.volume", *records).measured == 0.5
        assert (outcome("stone.portion_order", *records), outcome("stone.portion_record", *records)) == (
            PASSED,
            WARNING,
        )

    def test_it_is_not_tamping_and_makes_no_concrete_younger(self):
        near, rule = pit("K-2", x_m=6), "pit.fresh_concrete"
        assert outcome(rule, near, done(), concreting(of="K-2", h=1), done(h=2)) == PASSED
        assert outcome(rule, near, done(), concreting(of="K-2", h=1), done(2.52, h=2)) == DEVIATION
        assert outcome(rule, near, concreting(of="K-2"), concreting(of="K-2", h=70), done(h=72)) == PASSED

    def test_entries_of_one_time_count_as_they_arrived(self):
        near, rule = pit("K-2", x_m=6), "pit.fresh_concrete"
        assert outcome(rule, near, done(), concreting(of="K-2")) == PASSED
        assert outcome(rule, near, concreting(of="K-2"), done()) == DEVIATION

    @pytest.mark.parametrize("before", [[blows(8, 2.48)], [done(2.49)], [blows(8, 2.4)]])
    def test_a_done_that_follows_loose_stone_rams_none_of_it(self, before):
        assert outcome("stone.refusal", ENLARGED, *before, portion(), done(), concreting()) == DEVIATION

    def test_a_portion_typed_up_again_with_its_readings_is_no_more_stone(self):
        records = *ONE_PORTION, *ONE_PORTION[2:], concreting()
        assert (finding("stone.volume", *records).measured, outcome("stone.refusal", *records)) == (0.5, PASSED)

    @pytest.mark.parametrize("again", [[done(2.5, h=47)], [blows(6, 2.3, h=47), blows(8, 2.5, h=47)]])
    def test_a_depth_that_had_been_reached_restarts_no_clock(self, again):
        records = blows(6, 2.3), blows(8, 2.5), done(2.49), *again, concreting(h=60)
        assert finding("pit.concreting_delay", *records).measured == 60

    def test_it_mends_a_slip_in_the_first_done_if_the_readings_bear_it_out(self):
        assert outcome("pit.depth", blows(8, 2.5), done(2.05), done(2.5)) == PASSED

    def test_a_done_written_up_late_shakes_no_concrete(self):
        records = pit("K-2", x_m=6), blows(8, 2.5), concreting(of="K-2", h=3), done(h=30)
        assert outcome("pit.fresh_concrete", *records) == PASSED

    @pytest.mark.parametrize(("h", "expected"), [(5, PASSED), (5 + SECOND, NOT_CHECKED)])
    def test_a_done_pressed_with_the_portion_passes_no_long_winter_gap(self, h, expected):
        records = ENLARGED, setup(air_temp_c=-5), blows(8, 2.5), done(h=h), portion(h=h)
        assert outcome("stone.winter_gap", *records) == expected


@pytest.mark.parametrize(
    ("rule", "bad", "good"),
    [
        ("section.organics", formation(organics=0.2), formation(organics=0.01)),
        ("section.formation", formation(lowest_level_m=-0.2, highest_level_m=0), formation(lowest_level_m=0)),
        ("section.soil", soil(dry_density_t_m3=1.8, plasticity_index=0.1, saturation=0.5), soil(dry_density_t_m3=1.5)),
        ("section.fill_density", sample(1.4, spot="А"), sample(1.57, spot="А")),
    ],
)
def test_the_ground_is_mended_only_before_its_first_working_foundation(rule, bad, good):
    ground = section(formation_level_m=0)
    assert outcome(rule, ground, pit(section="1"), bad, good, concreting()) == PASSED
    assert outcome(rule, ground, pit(section="1"), bad, concreting(), good) == DEVIATION
    assert outcome(rule, ground, pit(section="1", trial=True), bad, concreting(), good) == PASSED


def test_a_pit_with_nothing_tamped_is_not_ready_and_has_no_stone():
    assert verdict(stone_done()).stage == "planned"
    assert outcome("stone.volume", ENLARGED, concreting()) == DEVIATION


def test_an_overdue_pit_is_not_sent_to_concrete_unfinished():
    for records in ([ENLARGED, done()], [done(2.3)]):
        assert finding("pit.concreting_delay", *records, as_of=60).message.en.endswith("and finish the pit.")


def test_a_later_weak_series_of_cubes_outweighs_an_early_strong_one():
    def cube(days, mpa):
        return entry(
            "specimen", h=24 * days, label=str(days), shape="cube", size_mm=150, age_days=days, strength_mpa=mpa
        )

    records = pit(concrete_strength_mpa=20), concreting(), cube(7, 21)
    assert outcome("concrete.strength", *records) == PASSED
    assert outcome("concrete.strength", *records, cube(27, 10)) == WARNING


class TestDatesOutOfOrder:
    @pytest.mark.parametrize("late", [done(h=50), blows(20, 2.5, h=50)])
    def test_work_after_the_pour_mends_nothing(self, late):
        records = done(2.2), concreting(h=1), late
        assert (finding("pit.depth", *records).measured, outcome("entry.after_cover", *records)) == (0.3, WARNING)

    def test_nor_does_stone(self):
        late = portion(2, h=2), rammed(8, 2.5, 2, h=2), stone_done(h=2)
        assert finding("stone.volume", *ONE_PORTION, concreting(h=1), *late).measured == 0.5

    @pytest.mark.parametrize(("depth", "expected"), [(2.2, DEVIATION), (2.5, NOT_CHECKED)])
    def test_a_pour_dated_too_early_hides_no_fault_and_passes_nothing(self, depth, expected):
        records = concreting(h=-480), blows(16, depth), done(depth)
        assert (outcome("pit.depth", *records), outcome("pit.concreting_delay", *records)) == (expected, NOT_CHECKED)

    def test_nor_does_it_free_a_close_neighbour(self):
        records = pit("K-2", x_m=1.5), concreting(of="K-2", h=-240), done(of="K-2"), blows(2, 0.4, h=10)
        assert outcome("pit.alternate_order", *records) == DEVIATION

    def test_faults_before_and_after_the_pour_are_both_named(self):
        message = finding("pit.depth", done(2.2), concreting(h=1), blows(20, 2.7, h=2)).message.en
        assert "30 cm above" in message
        assert "20 cm below" in message

    def test_what_is_only_logged_again_is_not_late(self):
        assert outcome("entry.after_cover", done(), concreting(h=1), done(h=2), concreting(h=3)) == PASSED
        assert outcome("entry.after_cover", done()) == NOT_APPLIED


def test_a_zero_reading_is_in_order_and_is_no_tamping():
    records = blows(0, 0), blows(2, 0.5, drop_m=5)
    assert {"pit.reading_order", "pit.blow_penetration", "pit.drop_height"} <= set(verdict(*records).passed)
    assert outcome("pit.fresh_concrete", pit("K-2", x_m=6), concreting(of="K-2"), blows(0, 0)) == NOT_CHECKED
    assert outcome("pit.reading_order", done(), portion(), rammed(0, 1.68), rammed(2, 2)) == PASSED


@pytest.mark.parametrize(
    ("design", "pour", "expected"),
    [
        (None, {"concrete_class": 7.5}, DEVIATION),
        (None, {"concrete_class": 10}, PASSED),
        (None, {"concrete_class": 7.5, "grade": 200}, DEVIATION),
        (None, {}, NOT_CHECKED),
        (19.6, {"grade": 200}, PASSED),  # 200 kgf/cm² is 19.61 MPa
        (19.7, {"grade": 200}, DEVIATION),
        (19.6, {"concrete_class": 15}, PASSED),
        (19.6, {"concrete_class": 12.5}, DEVIATION),
    ],
)
def test_concrete_by_grade_or_class_against_the_design(design, pour, expected):
    assert outcome("pit.concrete_grade", pit(concrete_strength_mpa=design), concreting(**pour)) == expected


@pytest.mark.parametrize(("cm", "expected"), [(4.9, PASSED), (5, PASSED), (5.1, DEVIATION)])
def test_under_a_precast_footing_the_centre_is_within_5_cm(cm, expected):
    assert outcome("pit.centre_offset", done(offset_x_cm=cm, offset_y_cm=0), precast()) == expected


@pytest.mark.parametrize(("m3", "portion_is", "volume_is"), [(0.8, PASSED, PASSED), (0.81, WARNING, NOT_CHECKED)])
def test_a_portion_fits_in_the_top_area_times_its_fill(m3, portion_is, volume_is):
    records = pit(stone_m3=m3), done(), portion(volume=m3, fill=0.8), stone_done()
    assert (outcome("stone.portion_volume", *records), outcome("stone.volume", *records)) == (portion_is, volume_is)


@pytest.mark.parametrize(("count", "expected"), [(30, PASSED), (39, PASSED), (40, WARNING), (20, WARNING)])
def test_blows_are_held_against_the_designs_own_figure(count, expected):
    records = pit(tamper_pointed=True, expected_blows=30), blows(count, 2.5), concreting()
    assert outcome("pit.blow_count", *records) == expected


def test_stone_left_in_the_shaft_passes_no_estimate():
    """With all of its stone the pit is allowed just over the load, so any less will not do."""
    ground, whole = estimates.profile(), estimates.stoned(0.5, 0.5)
    design = estimates.pit(load=estimates.allowed(ground, estimates.pit(), *whole) - 1)
    assert outcome("pit.capacity", ground, design, *whole) == PASSED
    assert outcome("pit.capacity", ground, design, *whole[:-2], rammed(2, 1.75, 2), stone_done()) == NOT_CHECKED
