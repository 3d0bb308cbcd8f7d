import pytest

from tests.calc.rules.cement.records import TRIAL, each_edge, edges, run, strip, strip_done, strip_setup
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    REASON,
    WARNING,
    facts,
    finding,
    outcome,
    verdict,
)


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([], NOT_CHECKED),
        (TRIAL, PASSED),
        ([*TRIAL, run(h=1)], PASSED),
        ([*TRIAL, run(h=-1), run(h=1)], DEVIATION),
        ([strip("L-0", trial=True), run(0, 5.94, of="L-0"), run(h=1)], DEVIATION),
        ([strip("L-0", trial=True), run(0, 5.95, of="L-0"), run(h=1)], PASSED),
        ([strip("L-0", trial=True), run(of="L-0"), run(h=1), strip_done(of="L-0", h=9)], PASSED),
        ([*TRIAL, run(h=1), strip_done(of="L-0", h=9)], PASSED),
        ([*TRIAL, run()], PASSED),
        ([run(), *TRIAL], DEVIATION),
        ([strip("L-0"), strip_done(of="L-0"), run(h=1)], DEVIATION),
    ],
)
def test_a_trial_strip_comes_first(records, expected):
    assert outcome("strip.trial", strip(), *records) == expected


def test_the_trial_strip_needs_no_trial():
    assert outcome("strip.trial", strip(trial=True), run()) == NOT_APPLIED


@pytest.mark.parametrize(
    ("name", "value", "within"), each_edge(0.1, auger_offset_mm=(None, 20), auger_angle_deg=(75, 80))
)
def test_augers(name, value, within):
    setup = strip_setup(auger_offset_mm=5, auger_angle_deg=77) | {name: value}
    assert outcome("strip.augers", strip(), setup) == (PASSED if within else DEVIATION)


def test_augers_are_judged_as_last_set():
    astray = strip(), strip_setup(auger_offset_mm=30)
    assert outcome("strip.augers", *astray, strip_setup(auger_angle_deg=77)) == DEVIATION
    assert outcome("strip.augers", *astray, strip_setup(auger_offset_mm=5)) == NOT_CHECKED
    assert outcome("strip.augers", *astray, strip_setup(auger_offset_mm=5, auger_angle_deg=77)) == PASSED


@pytest.mark.parametrize(
    ("rule", "bad", "good"),
    [
        ("strip.augers", {"auger_offset_mm": 21, "auger_angle_deg": 77}, {"auger_offset_mm": 5, "auger_angle_deg": 77}),
        ("strip.cross_slope", {"cross_slope": 0.02}, {"cross_slope": 0}),
    ],
)
def test_a_set_up_counts_if_a_stretch_was_made_under_it(rule, bad, good):
    bad, good, blank = strip_setup(**bad), strip_setup(**good), strip_setup()
    assert outcome(rule, strip(), bad, good, blank, run(), bad) == PASSED
    assert outcome(rule, strip(), bad, blank, run(0, 3), good, run(3, 6)) == DEVIATION
    assert outcome(rule, strip(), good, run(0, 3), bad, run(3, 6), good) == DEVIATION
    assert outcome(rule, strip(), bad, strip_done(), good) == DEVIATION
    assert outcome(rule, strip(), run(), good) == NOT_CHECKED
    assert outcome(rule, strip(), run(), bad, good) == DEVIATION


class TestWholeLength:
    STRIP = strip(grout_m3=0.6)

    @pytest.mark.parametrize(
        ("stretches", "expected"),
        [
            ([(0, 5.95)], PASSED),
            ([(0, 5.94)], DEVIATION),
            ([(6, 3), (0, 2.95)], PASSED),
            ([(6, 3), (0, 2.94)], DEVIATION),
            ([(0, 3), (3, 0)], DEVIATION),
            ([], NOT_CHECKED),
        ],
    )
    def test_it_is_mixed(self, stretches, expected):
        assert outcome("strip.length", strip(), *(run(*ends) for ends in stretches), strip_done()) == expected

    def test_every_gap_is_named_once_it_is_finished(self):
        runs = run(1, 2), run(2, 3.5)
        found = finding("strip.length", strip(), *runs, strip_done())
        assert facts(found) == (2.5, 0.05, "m", [0, 1, 2])
        assert found.message.en.startswith("The length 3.5–6 m is not mixed")
        assert found.message.en.endswith("Also: the length 0–1 m.")
        assert outcome("strip.length", strip(), *runs) == NOT_CHECKED

    @pytest.mark.parametrize(
        ("litres", "expected"), [(190, PASSED), (189.9, WARNING), (180, WARNING), (179.9, DEVIATION), (None, DEVIATION)]
    )
    def test_each_metre_gets_its_hundred_litres(self, litres, expected):
        runs = run(0, 2, grout_l=210), run(2, 4, grout_l=litres), run(4, 6, grout_l=209)
        assert outcome("strip.starved", self.STRIP, *runs, strip_done()) == expected

    def test_a_dry_length_shows_though_the_total_is_right(self):
        records = self.STRIP, run(0, 3, grout_l=600), run(3, 6, grout_l=0), strip_done()
        assert outcome("strip.grout_volume", *records) == PASSED
        assert finding("strip.starved", *records).message.en.startswith("Grout at 3–6 m: 0 L/m; at least 95 L/m")

    def test_what_was_never_mixed_is_not_also_starved(self):
        assert outcome("strip.starved", self.STRIP, run(0, 3, grout_l=300), strip_done()) == NOT_CHECKED

    def test_one_long_stretch_cannot_pass(self):
        records = self.STRIP, run(grout_l=600), strip_done()
        assert outcome("strip.starved", *records) == NOT_CHECKED
        assert outcome("strip.starved", *records, limits={"strip.starved.stretch": 6}) == PASSED


@pytest.mark.parametrize(("slope", "expected"), [(0, PASSED), (0.01, PASSED), (0.0101, DEVIATION), (None, NOT_CHECKED)])
def test_cross_slope(slope, expected):
    assert outcome("strip.cross_slope", strip(), strip_setup(cross_slope=slope)) == expected


class TestSpeed:
    RULE = "strip.speed"

    @pytest.mark.parametrize(
        ("plasticity", "speed", "within"),
        [
            (index, *edge)
            for indexes, band in [((0, 0.07), (0.2, 0.25)), ((0.071, 0.12), (0.12, 0.2)), ((0.121, 0.15), (0.09, 0.12))]
            for index in indexes
            for edge in edges(*band, 0.001)
        ],
    )
    def test_table_12(self, plasticity, speed, within):
        judged = outcome(self.RULE, strip(plasticity_index=plasticity), run(0, speed, minutes=1))
        assert judged == (PASSED if within else WARNING)

    @pytest.mark.parametrize(("speed", "within"), edges(0.3, 0.4, 0.001))
    def test_the_design_overrides_it(self, speed, within):
        design = strip(plasticity_index=0.05, speed_range=[0.3, 0.4])
        assert outcome(self.RULE, design, run(speed, 0, minutes=1)) == (PASSED if within else DEVIATION)

    @pytest.mark.parametrize("plasticity", [None, 0.151])
    def test_a_soil_outside_the_table_is_not_guessed(self, plasticity):
        assert outcome(self.RULE, strip(plasticity_index=plasticity), run()) == NOT_CHECKED

    def test_a_site_may_extend_the_table(self):
        found = finding(self.RULE, strip(plasticity_index=0.17), run(), limits={"strip.speed.heavy": 0.18})
        assert (found.limit, found.reason) == (0.12, REASON)

    def test_a_boundary_that_had_no_say_is_not_cited(self):
        found = finding(self.RULE, strip(plasticity_index=0.05), run(minutes=10), limits={"strip.speed.heavy": 0.18})
        assert (found.clause, found.reason) == ("6.27", None)

    def test_standing_still_neither_fails_nor_passes(self):
        assert outcome(self.RULE, strip(plasticity_index=0.05), run(0, 0)) == NOT_CHECKED
        assert outcome(self.RULE, strip(plasticity_index=0.05), run(0, 0), run()) == PASSED


@pytest.mark.parametrize(
    ("design", "ratio", "within"),
    [
        *((None, *edge) for edge in edges(0.5, 0.6, 0.001)),
        *((0.54, *edge) for edge in edges(0.513, 0.567, 0.001)),
        (0.6, 0.61, False),
    ],
)
def test_water_cement(design, ratio, within):
    finishes = strip_done(water_cement=ratio), strip_done(water_cement=design or 0.55)
    assert outcome("strip.water_cement", strip(water_cement=design), *finishes) == (PASSED if within else DEVIATION)


@pytest.mark.parametrize(
    ("stretches", "length"),
    [([], 0), ([(0, 2), (2, 4)], 4), ([(6, 4)], 2), ([(0, 2), (1, 3), (5, 6)], 4), ([(0, 6.5)], 6.5), ([(3, 3)], 0)],
)
def test_the_length_is_what_was_mixed(stretches, length):
    assert verdict(strip(), *(run(*ends) for ends in stretches), of="L-1").results["length_m"] == length
