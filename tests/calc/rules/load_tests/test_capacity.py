import pytest

from tests.calc.rules.lab.records import pile
from tests.calc.rules.load_tests.records import (
    STIFF,
    ZERO,
    curve,
    decision,
    dials,
    finish,
    held,
    in_clay,
    logged,
    on_pile,
    on_pit,
    read,
    reading,
    step,
    verdict,
)
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    REASON,
    facts,
    finding,
    missing,
    outcome,
)


def capacity(*records):
    results = verdict(*records).results
    return results["capacity_kn"], results["capacity_basis"]


class TestCriterion:
    @pytest.mark.parametrize(
        ("design", "expected"),
        [
            ({"mid_width_m": 1.2}, 20),
            ({"mid_width_m": 1.21}, 30),
            ({"enlarged": True}, 30),
            ({"layout": "strip_fragment"}, 30),
            ({"layout": "strip_member", "enlarged": True, "mid_width_m": 1.5}, 20),
            ({"limit_settlement_mm": 199}, 39.8),
            ({"limit_settlement_mm": 200}, 40),
            ({"limit_settlement_mm": 201}, 40),
        ],
    )
    def test_of_a_pit(self, design, expected):
        assert verdict(on_pit(**design)).results == {"criterion_mm": expected}

    @pytest.mark.parametrize(
        ("resistance", "row"),
        [
            (0.5, [15, 16, 18, 19, 20]),
            (1, [18, 19, 20, 23, 25]),
            (1.5, [20, 23, 25, 27, 30]),
            (2, [25, 28, 30, 33, 35]),
        ],
    )
    def test_in_clay_by_table_2(self, resistance, row):
        tests = [in_clay(base_resistance_mpa=resistance, stone_ratio=ratio) for ratio in (0, 0.5, 1, 1.5, 2)]
        assert [verdict(test).results["criterion_mm"] for test in tests] == row

    @pytest.mark.parametrize(
        ("resistance", "ratio", "expected"),
        [(1.25, 1.25, (20 + 23 + 25 + 27) / 4), (0.75, 0, 16.5), (0.2, 0, 15), (3, 4, 35), (3, 0.25, 26.5)],
    )
    def test_in_clay_between_and_beyond_the_cells(self, resistance, ratio, expected):
        assert verdict(in_clay(base_resistance_mpa=resistance, stone_ratio=ratio)).results["criterion_mm"] == expected

    def test_a_pile_has_no_cap(self):
        assert verdict(on_pile(psi=0.4, limit_settlement_mm=150)).results["criterion_mm"] == 60


class TestCurve:
    @pytest.mark.parametrize(
        ("settlements", "expected"),
        [
            ((8, 16, 26), (240, "settlement")),
            ((25,), (80, "settlement")),
            ((8, 14, 20), (300, "settlement")),
            ((8, 14, 19.99), (300, "max_load")),
            ((10, 20, 19, 25), (200, "settlement")),
            ((10, 18, 58), (200, "break")),
            ((10, 20, 60), (200, "settlement")),
        ],
    )
    def test_the_least_of_three_loads(self, settlements, expected):
        assert capacity(on_pit(), *curve(*settlements)) == expected

    def test_a_cycle_is_left_out(self):
        cycle = step(0, 3), step(100, 12), step(200, 21)
        assert capacity(on_pit(), *curve(8, 16), *cycle, step(300, 26)) == (240, "settlement")

    @pytest.mark.parametrize(("sign", "after"), [(1, (34, 76)), (-1, (-14, 24))])
    def test_settlement_is_the_mean_change_at_the_last_reading(self, sign, after):
        readings = dials(0, 0, 10, 50), dials(0, 100, 10, 50), dials(60, 100, *after)
        assert capacity(on_pit(gauge_sign=sign), *readings) == (80, "settlement")

    @pytest.mark.parametrize(
        ("test", "settlements", "broke_at"),
        [
            (on_pit, (1, 2, 5), None),
            (on_pit, (1, 2, 5.01), 300),
            (on_pit, (28.99, 29.99, 40), 300),
            (on_pit, (29, 30, 40), None),
            (on_pit, (0.1, 0.2, 1.2), 300),
            (on_pit, (0.1, 0.2, 1.19), None),
            (on_pit, (1, 1, 9), None),
            (on_pit, (1, 2, 6, 7), 300),
            (on_pit, (1, 2, 6, 7, 8), None),
            (on_pit, (1, 2, 6, 10, 14), 300),
            (on_pit, (1, 2, 6, 10, 13), None),
            (on_pit, (1, 5, 9, 13), None),
            (on_pit, (1, 2, 6, 26), 300),
            (in_clay, (1, 2, 5.01), 300),
            (on_pile, (1, 2, 7), 300),
            (on_pile, (1, 2, 6.99), None),
            (on_pile, (19, 20, 25), 300),
            (on_pile, (19.01, 20.01, 26), None),
        ],
    )
    def test_a_break(self, test, settlements, broke_at):
        assert verdict(test(), *curve(*settlements)).results.get("break_load_kn") == broke_at

    @pytest.mark.parametrize(("last", "expected"), [(step(600, 6), (600, "max_load")), (step(225, 3), (200, "break"))])
    def test_steps_are_compared_per_kn(self, last, expected):
        assert capacity(on_pit(), *curve(1, 2), last) == expected

    @pytest.mark.parametrize(("settlements", "expected"), [((1, 2, 3), 200), ((1, 2, 6, 7), 200), ((1,), 0)])
    def test_a_plunge_breaks_the_last_step_unless_one_broke_earlier(self, settlements, expected):
        assert capacity(on_pit(), *curve(*settlements), finish(plunged=True)) == (expected, "break")


class TestAllowedLoad:
    RULE = "test.capacity"

    @pytest.mark.parametrize(
        ("test", "expected"),
        [
            (on_pit(), 700),
            (in_clay(), 700),
            (in_clay(gamma_g=1.4), 500),
            (on_pile(), 560),
            (on_pile(gamma_c=1.2, gamma_g=1.4), 600),
            (on_pile(gamma_c=1.2, material_capacity_kn=750), 600),
            # Formula 2 for М50: 0.85 × π × 0.25² m² × 2300 kPa = 383.86 kN.
            (on_pile(of="P-1", material_capacity_kn=None), 307.09),
            (on_pile(of="P-1", material_capacity_kn=500), 400),
        ],
    )
    def test_by_method(self, test, expected):
        assert verdict(pile(), test, *STIFF).results["allowed_load_kn"] == pytest.approx(expected, abs=0.005)

    @pytest.mark.parametrize(("design", "expected"), [(239.9, PASSED), (240, PASSED), (240.1, DEVIATION)])
    def test_against_the_design(self, design, expected):
        assert outcome(self.RULE, on_pit(design_load_kn=design), *curve(8, 16, 26), finish()) == expected

    def test_it_rests_on_the_steps_either_side(self):
        assert facts(finding(self.RULE, on_pit(), *curve(8, 16, 26, 37), finish())) == (240, 500, "kn", [1, 2, 4])

    @pytest.mark.parametrize(
        "records",
        [
            STIFF,
            [finish()],
            [ZERO, *held(0, 700, -5), finish(60)],
            [ZERO, *held(0, 700, 5), dials(60, 700, 40), finish(60)],
        ],
        ids=["unfinished", "never loaded", "dials count down", "a reading left out"],
    )
    def test_no_data_is_not_a_pass(self, records):
        assert outcome(self.RULE, on_pit(), *records) == NOT_CHECKED

    def test_an_unknown_shaft_can_fail_but_not_pass(self):
        test = on_pile(material_capacity_kn=None)
        assert missing(self.RULE, test, *STIFF, finish()) == "Design: The shaft's own capacity"
        assert outcome(self.RULE, test, *STIFF[:6], finish()) == DEVIATION

    @pytest.mark.parametrize(
        ("test", "settlements", "remedy"),
        [
            (on_pit(), (1, 2), "go on loading."),
            (on_pit(), (10, 21), "to the designer."),
            (on_pile(material_capacity_kn=150), (1, 2), "to the designer."),
        ],
    )
    def test_more_load_is_advised_only_where_it_could_help(self, test, settlements, remedy):
        assert finding(self.RULE, test, *curve(*settlements), finish()).message.en.endswith(remedy)

    @pytest.mark.parametrize(("limit", "value", "reason"), [("xi", 0.1, REASON), ("jump", 2, None), ("cap", 30, None)])
    def test_only_a_limit_that_had_a_say_is_cited(self, limit, value, reason):
        records = on_pit(), *curve(8, 16, 26), finish()
        assert finding(self.RULE, *records, limits={f"test.capacity.{limit}": value}).reason == reason


class TestWithoutATidyFinish:
    RULE = "test.capacity"

    @pytest.mark.parametrize(
        ("settlements", "expected"),
        [
            ((4, 8, 12, 16, 20.1), DEVIATION),
            ((4, 8, 12, 16, 20), NOT_CHECKED),
            ((1, 2, 3, 4, 9), DEVIATION),
            ((1, 2, 3, 4, 5, 10), NOT_CHECKED),
            ((1, 2), NOT_CHECKED),
        ],
    )
    def test_the_criterion_or_a_break_settles_a_failure(self, settlements, expected):
        assert outcome(self.RULE, on_pit(), *curve(*settlements)) == expected

    @pytest.mark.parametrize("later", [[finish()], [step(600, 6), step(700, 7), finish()], [finish(plunged=True)]])
    def test_nothing_undoes_a_plunge(self, later):
        assert capacity(on_pit(), *STIFF[:5], finish(plunged=True), *later) == (400, "break")

    def test_a_second_finish_can_tell_of_one(self):
        assert capacity(on_pit(), *STIFF[:5], finish(), finish(plunged=True)) == (400, "break")

    def test_a_decision_stands_through_the_finish_and_lapses_with_a_worse_result_or_another_criterion(self):
        records = *curve(8, 16, 26), decision(finding(self.RULE, on_pit(), *curve(8, 16, 26)))
        assert finding(self.RULE, on_pit(place="A"), *records, step(400, 37), finish(), finish()).decision
        assert finding(self.RULE, on_pit(), *records, step(300, 30)).lapsed
        assert finding(self.RULE, on_pit(limit_settlement_mm=110), *records).lapsed


class TestShaftByCores:
    """0.85 × π × 0.25² m² is 0.16690 m², and the allowed load is that times table 7's resistance, over 1.25."""

    RULE = "test.capacity"

    @staticmethod
    def cored(kgf_cm2, age=90, given=None, **fields):
        core = {"label": "1", "shape": "cube", "size_mm": 150, "strength_kgf_cm2": kgf_cm2, "age_days": age} | fields
        test = on_pile(of="P-1", material_capacity_kn=given, design_load_kn=400)
        return pile(grade=100), test, logged("specimen", of="P-1", **core), *STIFF, finish()

    @pytest.mark.parametrize(
        ("kgf_cm2", "given", "allowed"),
        [
            (120, None, 560),
            (75, None, 467.31),  # 3500 kPa
            (62.5, None, 387.2),  # halfway from 2300 to 3500 kPa
            (62.5, 5000, 387.2),
            (75, 400, 320),
            (35, None, 213.63),  # 1600 kPa
            (34.9, None, 0),
        ],
    )
    def test_a_core_below_the_grade_governs(self, kgf_cm2, given, allowed):
        records = self.cored(kgf_cm2, given=given)
        assert verdict(*records).results["allowed_load_kn"] == pytest.approx(allowed, abs=0.01)
        assert outcome(self.RULE, *records) == (PASSED if allowed >= 400 else DEVIATION)

    @pytest.mark.parametrize(
        ("core", "expected"),
        [
            ({"kgf_cm2": 66, "age": 28}, NOT_CHECKED),
            ({"kgf_cm2": 67, "age": 28}, PASSED),
            ({"kgf_cm2": 120, "size_mm": 90}, NOT_CHECKED),
        ],
    )
    def test_a_weak_forecast_or_an_unjudged_core_is_no_pass(self, core, expected):
        assert outcome(self.RULE, *self.cored(**core)) == expected

    @pytest.mark.parametrize(("depth", "expected"), [(1.5, PASSED), (1.6, NOT_CHECKED)])
    def test_a_final_core_answers_a_weak_early_one_only_from_about_its_depth(self, depth, expected):
        early = self.cored(50, age=28, depth_m=1)[2]
        assert outcome(self.RULE, early, *self.cored(120, label="2", depth_m=depth)) == expected


class TestLoadingAfterTheFinish:
    SHORT = on_pit(), ZERO, *held(0, 400, 4), finish(60)

    def test_it_reopens_the_test(self):
        records = *self.SHORT, reading(70, 700, 7)
        assert verdict(*records).stage == "under_way"
        assert {outcome(rule, *records) for rule in ("test.capacity", "test.max_load")} == {NOT_CHECKED}

    def test_the_new_step_is_judged_at_the_new_finish(self):
        records = *self.SHORT, reading(70, 700, 7), finish(71)
        assert (outcome("test.capacity", *records), outcome("test.stabilisation", *records)) == (PASSED, DEVIATION)

    def test_it_stays_short_until_the_load_is_enough(self):
        records = *self.SHORT, reading(70, 450, 4.5)
        assert [finding(rule, *records).measured for rule in ("test.capacity", "test.max_load")] == [450, 450]

    @pytest.mark.parametrize("again", [[], [finish(200)]])
    def test_another_reading_of_the_last_step_mends_nothing(self, again):
        records = on_pit(), ZERO, *held(0, 400, 4, 30), finish(30), reading(120, 400, 4), *again
        assert verdict(*records).stage == "done"
        assert [finding(rule, *records).measured for rule in ("test.stabilisation", "test.max_load")] == [30, 400]

    def test_but_it_can_show_a_failure(self):
        records = on_pit(), ZERO, *held(0, 700, 7), finish(60), reading(120, 700, 35)
        assert finding("test.capacity", *records).measured == 400  # 700 × 20 / 35
        assert finding("test.stabilisation", *records).measured == 28

    def test_a_finish_in_the_middle_of_a_step_that_more_loading_follows_ended_nothing(self):
        first, *rest = read(1, 2)[1:]
        assert outcome("test.stabilisation", on_pit(), ZERO, first, finish(10), *rest, finish(120)) == PASSED

    def test_unloading_does_not_reopen_it(self):
        assert verdict(*self.SHORT, reading(70, 0, 2)).stage == "done"


class TestLikeTests:
    RULE = "test.governing"
    SOUND = on_pit(series="A"), *STIFF, finish()

    @staticmethod
    def other(load, test=on_pit, series="A"):
        return test(code="T-2", series=series), step(load, 20, of="T-2"), finish(of="T-2")

    @pytest.mark.parametrize(("load", "expected"), [(501, PASSED), (500, PASSED), (499, DEVIATION)])
    def test_the_least_governs(self, load, expected):
        assert outcome(self.RULE, *self.SOUND, *self.other(load)) == expected

    def test_the_weak_one_is_named_and_has_only_its_own_deviation(self):
        records = *self.SOUND, *self.other(400)
        assert "T-2: it allows 400 kN" in finding(self.RULE, *records).message.en
        assert outcome(self.RULE, *records, of="T-2") == NOT_APPLIED

    def test_unlike_and_undecided_tests_have_no_say(self):
        under_way = on_pit(code="T-2", series="A"), step(400, 19, of="T-2")
        for other in self.other(400, series="B"), self.other(400, in_clay), under_way, under_way[:1]:
            assert outcome(self.RULE, *self.SOUND, *other) == PASSED

    @pytest.mark.parametrize(("load", "expected"), [(499, DEVIATION), (500, NOT_CHECKED)])
    def test_one_that_was_never_closed_can_fail_but_not_pass(self, load, expected):
        assert outcome(self.RULE, *self.SOUND, *self.other(load)[:-1]) == expected

    def test_a_site_limit_that_weakened_it_is_cited(self):
        assert finding(self.RULE, *self.SOUND, *self.other(600), limits={"test.capacity.xi": 0.1}).reason == REASON

    def test_it_waits_for_a_series_and_a_finish(self):
        assert outcome(self.RULE, on_pit(), *STIFF, finish()) == NOT_APPLIED
        assert outcome(self.RULE, *self.SOUND[:-1]) == NOT_CHECKED
