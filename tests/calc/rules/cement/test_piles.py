import pytest

from tests.calc.rules.cement.records import (
    DAY,
    capping,
    edges,
    ground,
    head_cut,
    metres,
    mixing,
    pile,
    pile_done,
    pile_setup,
    run,
    strip,
    strip_done,
)
from tests.calc.sites import (
    DEVIATION,
    NOT_CHECKED,
    PASSED,
    SECOND,
    WARNING,
    after,
    facts,
    finding,
    missing,
    outcome,
    problems,
    site_file,
    unchecked,
    verdict,
)


@pytest.mark.parametrize(
    ("x", "y", "expected"),
    [(3, -4, PASSED), (3, 4.01, DEVIATION), (5, None, NOT_CHECKED), (5.1, None, DEVIATION), (None, None, NOT_CHECKED)],
)
def test_setting_out(x, y, expected):
    assert outcome("pile.setting_out", pile(), pile_setup(offset_x_cm=x, offset_y_cm=y)) == expected


def test_only_a_new_survey_clears_the_setting_out():
    astray = pile(), pile_setup(offset_x_cm=6, offset_y_cm=8)
    assert facts(finding("pile.setting_out", *astray, pile_setup(ground_frozen=False))) == (10, 5, "cm", [0])
    assert outcome("pile.setting_out", *astray, pile_setup(offset_x_cm=0, offset_y_cm=0)) == PASSED


class TestDepth:
    @pytest.mark.parametrize(
        ("depth", "expected"), [(2.949, DEVIATION), (2.95, PASSED), (3.05, PASSED), (3.051, WARNING)]
    )
    def test_limits(self, depth, expected):
        assert outcome("pile.depth", pile(), mixing(0, depth), mixing(depth, 0), pile_done()) == expected

    def test_the_finding(self):
        found = finding("pile.depth", pile(), mixing(0, 1), mixing(1, 2.8), pile_done())
        assert facts(found) == (0.2, 0.05, "m", [1, 2])
        assert found.message.en == "The pile is 20 cm short; 5 cm is allowed. Drill it to depth."
        assert found.source.en == "product default"

    def test_drilling_on_clears_it(self):
        assert outcome("pile.depth", pile(), mixing(0, 2.8), pile_done(), mixing(0, 3)) == PASSED

    def test_what_it_needs(self):
        assert missing("pile.depth", pile(), mixing(0, 1)) == "Pile done"
        assert missing("pile.depth", pile(), pile_done()) == "Mixing stretch"


@pytest.mark.parametrize("fluid", ["water", "grout"])
@pytest.mark.parametrize(("work", "travel", "finish"), [(pile, mixing, pile_done), (strip, run, strip_done)])
class TestVolumes:
    @pytest.mark.parametrize(("litres", "within"), edges(142.5, 157.5, 0.1))
    def test_limits(self, fluid, work, travel, finish, litres, within):
        design = work(**{f"{fluid}_m3": 0.15})
        stretches = [travel(**{f"{fluid}_l": volume}) for volume in (100, None, round(litres - 100, 1))]
        judged = outcome(f"{design['type']}.{fluid}_volume", design, *stretches, finish())
        assert judged == (PASSED if within else DEVIATION)

    def test_no_data_is_not_a_pass(self, fluid, work, travel, finish):
        design, pumping = work(**{f"{fluid}_m3": 0.15}), travel(**{f"{fluid}_l": 150})
        for records in [
            (work(), pumping, finish()),
            (design, pumping),
            (design, travel(), finish()),
            (design, finish()),
        ]:
            assert outcome(f"{design['type']}.{fluid}_volume", *records) == NOT_CHECKED

    @pytest.mark.parametrize(("m3", "litres", "expected"), [(0, None, PASSED), (0, 1, DEVIATION), (0.15, 0, DEVIATION)])
    def test_zeros(self, fluid, work, travel, finish, m3, litres, expected):
        design = work(**{f"{fluid}_m3": m3})
        records = design, travel(**{f"{fluid}_l": litres}), finish()
        assert outcome(f"{design['type']}.{fluid}_volume", *records) == expected


class TestStarved:
    RULE = "pile.starved"
    PILE = pile(grout_m3=0.3)

    @pytest.mark.parametrize(
        ("stretches", "expected"),
        [
            (metres(100, 95, 105), PASSED),
            (metres(100, 94.9, 105.1), WARNING),
            (metres(100, 90, 110), WARNING),
            (metres(100, 89.9, 110.1), DEVIATION),
            (metres(0, 0, 0), DEVIATION),
            (metres(150, None, 150), DEVIATION),
            ([*metres(100, 60, 100), mixing(2, 1, grout_l=40)], PASSED),
            ([*metres(100, 100, 60), mixing(3, 3, grout_l=40)], PASSED),
            ([mixing(0, 1.5, grout_l=150), mixing(1.5, 3, grout_l=150)], PASSED),
            ([mixing(0, 1.6, grout_l=160), mixing(1.6, 3, grout_l=140)], NOT_CHECKED),
            ([mixing(0, 2, grout_l=150), mixing(2, 3, grout_l=150)], DEVIATION),
            ([mixing()], NOT_CHECKED),
        ],
    )
    def test_each_metre_gets_its_share(self, stretches, expected):
        assert outcome(self.RULE, self.PILE, *stretches, pile_done()) == expected

    def test_it_shows_though_the_total_is_right(self):
        records = self.PILE, *metres(120, 60, 120), pile_done()
        found = finding(self.RULE, *records)
        assert outcome("pile.grout_volume", *records) == PASSED
        assert facts(found) == (60, 95, "l_m", [1, 3])
        assert found.message.en.startswith("Grout at 1–2 m: 60 L/m; at least 95 L/m")

    def test_it_names_every_lean_metre_of_either_fluid(self):
        pumped = [(94, 75), (103, 75), (103, 0)]
        stretches = [mixing(n, n + 1, grout_l=grout, water_l=water) for n, (grout, water) in enumerate(pumped)]
        found = finding(self.RULE, pile(grout_m3=0.3, water_m3=0.15), *stretches, pile_done())
        assert found.message.en.startswith("Water at 2–3 m: 0 L/m; at least 47.5 L/m")
        assert found.message.en.endswith("Also: grout at 0–1 m: 94 L/m of 95.")

    def test_a_site_that_allows_more_than_the_warning_band_has_none(self):
        outcomes = [
            outcome(self.RULE, self.PILE, *metres(100, litres, 115), pile_done(), limits={self.RULE: 15})
            for litres in (85, 84.9)
        ]
        assert outcomes == [PASSED, DEVIATION]

    def test_a_share_that_does_not_divide_is_still_on_the_limit(self):
        halves = mixing(0, 1.5, grout_l=95), mixing(1.5, 3, grout_l=95)
        assert outcome(self.RULE, pile(grout_m3=0.2), *halves, pile_done()) == PASSED

    @pytest.mark.parametrize("in_the_pit", [None, 30])
    @pytest.mark.parametrize(("litres", "expected"), [(95, PASSED), (94, WARNING), (89, DEVIATION)])
    def test_the_starter_pit_has_no_share(self, in_the_pit, litres, expected):
        design = pile(length_m=5, starter_pit_m=2, grout_m3=0.3)
        stretches = mixing(0, 2, grout_l=in_the_pit), *metres(litres, 100, 100, top=2)
        assert outcome(self.RULE, design, *stretches, pile_done()) == expected

    def test_water_is_judged_too(self):
        lean, even = metres(60, 30, 60, fluid="water"), metres(50, 50, 50, fluid="water")
        assert facts(finding(self.RULE, pile(water_m3=0.15), *lean, pile_done())) == (30, 47.5, "l_m", [1, 3])
        assert missing(self.RULE, pile(water_m3=0.15), *even, pile_done()) == "Design: Grout"

    def test_a_site_may_judge_by_longer_stretches(self):
        records = self.PILE, mixing(grout_l=300), pile_done()
        assert outcome(self.RULE, *records, limits={"pile.starved.stretch": 3}) == PASSED


class TestWaterCement:
    RULE = "pile.water_cement"

    @pytest.mark.parametrize(("ratio", "within"), edges(0.57, 0.63, 0.001))
    def test_limits(self, ratio, within):
        judged = outcome(self.RULE, pile(water_cement=0.6), pile_done(water_cement=ratio))
        assert judged == (PASSED if within else DEVIATION)

    @pytest.mark.parametrize(("design", "measured"), [(None, 0.6), (0.6, None)])
    def test_it_needs_both(self, design, measured):
        assert outcome(self.RULE, pile(water_cement=design), pile_done(water_cement=measured)) == NOT_CHECKED

    def test_a_second_finish_does_not_hide_the_grout_that_is_in_the_ground(self):
        finishes = pile_done(water_cement=0.9), pile_done(water_cement=0.6, h=1)
        assert facts(finding(self.RULE, pile(water_cement=0.6), *finishes)) == (0.9, 0.63, "", [0])


class TestHead:
    @pytest.mark.parametrize(
        ("cuts", "h", "expected"),
        [
            ([20], 24 - SECOND, WARNING),
            ([20], 24, PASSED),
            ([20], 72, PASSED),
            ([20], 72 + SECOND, WARNING),
            ([19.9], 48, DEVIATION),
            ([19.9], 100, DEVIATION),
            ([12, 8], 48, PASSED),
        ],
    )
    def test_the_cut(self, cuts, h, expected):
        assert outcome("pile.head_cut", pile(), pile_done(), *(head_cut(cut_cm=cm, h=h) for cm in cuts)) == expected

    def test_the_cut_falls_due_from_the_finish_until_the_cap(self):
        assert unchecked("pile.head_cut", pile(), mixing()).due_at is None
        assert unchecked("pile.head_cut", pile(), pile_done(h=2)).due_at == after(74)
        assert unchecked("pile.head_cut", pile(), pile_done(), capping(h=200)).due_at is None

    @pytest.mark.parametrize(("h", "expected"), [(6 * DAY - SECOND, DEVIATION), (6 * DAY, PASSED), (30 * DAY, PASSED)])
    def test_the_cap_waits_for_the_seventh_day(self, h, expected):
        assert outcome("pile.capping", pile(), pile_done(), capping(h=h), capping(h=40 * DAY)) == expected

    @pytest.mark.parametrize(("rule", "record"), [("pile.head_cut", head_cut(cut_cm=20)), ("pile.capping", capping())])
    def test_times_need_the_finish(self, rule, record):
        assert missing(rule, pile(), record) == "Pile done"


def test_results_and_stages():
    stretches = mixing(water_l=142.5, grout_l=100), mixing(3, 0, grout_l=110)
    made = verdict(pile(), *stretches, pile_done(), of="P-1")
    assert made.results == {"water_m3": 0.1425, "grout_m3": 0.21, "depth_m": 3}
    stages = [verdict(pile(), *records, of="P-1").stage for records in ([], stretches)]
    assert [*stages, made.stage] == ["planned", "under_way", "done"]


@pytest.mark.parametrize(
    ("records", "place"),
    [
        ([pile(), mixing(minutes=0)], "entries[0].minutes"),
        ([pile(), mixing(rpm=-1)], "entries[0].rpm"),
        ([pile(), mixing(grout_l=-1)], "entries[0].grout_l"),
        ([pile(), mixing(0, 300)], "entries[0].to_m"),
        ([pile(), mixing(of="P-2")], "entries[0].element"),
        ([strip(), mixing(of="L-1")], "entries[0].kind"),
        ([strip(), run(minutes=0)], "entries[0].minutes"),
        ([pile(rpm_range=[80, 50])], "elements[1].rpm_range"),
        ([pile(speed_range=0.5)], "elements[1].speed_range"),
        ([pile(grade="М50")], "elements[1].grade"),
        ([pile(grade=4.9)], "elements[1].grade"),
        ([pile(grade=150)], "elements[1].grade"),
        ([pile(soil="peat")], "elements[1].soil"),
        ([pile(length_m=0)], "elements[1].length_m"),
        ([strip(plasticity_index=12)], "elements[1].plasticity_index"),
        ([ground(frost_from="ноябрь")], "elements[1].frost_from"),
    ],
)
def test_bad_input_is_refused_by_its_place(records, place):
    assert list(problems(site_file(*records))) == [place]
