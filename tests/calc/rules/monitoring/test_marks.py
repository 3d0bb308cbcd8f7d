import pytest

from tests.calc.rules.monitoring.records import (
    DAY,
    crack,
    house,
    hyperbola,
    level,
    level_missed,
    levels,
    line,
    mark,
    reading,
)
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    NOTE,
    PASSED,
    REASON,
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

WATCHED = house(limit_settlement_mm=30), mark()


def results(*records):
    return verdict(*WATCHED, *records, of="M-1").results


class TestSettlement:
    RULE = "mark.settlement"

    @pytest.mark.parametrize(
        ("mm", "expected"), [(-20, PASSED), (24, PASSED), (24.01, WARNING), (30, WARNING), (30.01, DEVIATION)]
    )
    def test_the_latest_counts(self, mm, expected):
        assert outcome(self.RULE, *WATCHED, *levels(0, 29, mm, every=90)) == expected

    def test_each_severity_cites_its_own_limit(self):
        near, over = (finding(self.RULE, *WATCHED, *levels(0, 9, mm)) for mm in (25, 31))
        assert (facts(near), near.source.en) == ((25, 24, "mm", [0, 2]), "product default")
        assert (facts(over), over.clause) == ((31, 30, "mm", [0, 2]), "2.16")

    def test_no_share_moves_the_designs_limit(self):
        assert outcome(self.RULE, *WATCHED, *levels(0, 31), limits={self.RULE: 150}) == DEVIATION

    @pytest.mark.parametrize(
        ("records", "lacking"),
        [
            ([house(), mark(), *levels(0, 1)], "Design: Limit of settlement"),
            ([WATCHED[0], mark(building=None), *levels(0, 1)], "Design: Building"),
            (WATCHED, "Level"),
            ([*WATCHED, level(0)], "A second level"),
            ([*WATCHED, level(0), level(500, 30, reset=True)], "A second level"),
        ],
    )
    def test_no_data_is_not_a_pass(self, records, lacking):
        assert missing(self.RULE, *records) == lacking

    def test_a_mark_belongs_to_the_building_that_lists_it(self):
        records = house(limit_settlement_mm=30, marks=["M-1"]), mark(building=None), *levels(0, 31)
        assert outcome(self.RULE, *records) == DEVIATION

    def test_a_new_mark_carries_on_from_the_old(self):
        records = *levels(0, 20), level(-300, 40, reset=True), level(-289, 60)
        assert facts(finding(self.RULE, *WATCHED, *records)) == (31, 30, "mm", [0, 2, 3])

    def test_levels_count_by_time_and_not_by_arrival(self):
        assert results(level(12, 30), level(0))["settlement_mm"] == 12


@pytest.mark.parametrize(
    ("structure", "limit"),
    [("panel", 25), ("masonry", 25), ("reinforced_masonry", 35), ("timber_strip", 50), ("timber_posts", 50)],
)
def test_heave(structure, limit):
    for mm, expected in [(-limit, PASSED), (-limit - 0.01, DEVIATION), (70, PASSED)]:
        assert (
            outcome("mark.heave", house(structure=structure), mark(), *levels(0, mm, 0 if mm < 0 else mm)) == expected
        )


def test_heave_needs_the_structure():
    assert missing("mark.heave", *WATCHED, *levels(0, -60)) == "Design: Structure"


class TestRate:
    RULE = "mark.rate"

    @pytest.mark.parametrize(
        ("records", "expected"),
        [
            (levels(0, 5, 12), PASSED),
            (levels(0, 5, 12.01), WARNING),
            (levels(0, -10, -8), PASSED),
            (levels(0, -10, 2), PASSED),
            (levels(0, -10, 2.01), WARNING),
            (levels(0, -30, -25, 0), PASSED),
            ([*levels(0, 5), level(17, 90)], PASSED),
            ([*levels(0, 5), level(17.1, 90)], WARNING),
            (levels(0, 5, 20, every=14), WARNING),
            (levels(0, 5, 20, every=13.9), NOT_CHECKED),
            (levels(0, 5, 20, every=0), NOT_CHECKED),
            (levels(0, 5), NOT_CHECKED),
        ],
    )
    def test_speeding_up(self, records, expected):
        assert outcome(self.RULE, *WATCHED, *records) == expected

    def test_the_finding(self):
        found = finding(self.RULE, *WATCHED, *levels(0, 1, 3, 9, every=15))
        assert facts(found) == (4, 2, "mm", [1, 2, 3])
        assert found.message.en.startswith("The settlement is speeding up: 12 mm a month, after 4.")

    def test_the_time_that_a_mark_was_lost_is_not_a_standstill(self):
        replaced = *levels(0, 5), level(100, 60, reset=True)
        assert "rate_mm_month" not in results(*replaced)
        assert outcome(self.RULE, *WATCHED, *replaced, level(105, 90)) == NOT_CHECKED
        assert outcome(self.RULE, *WATCHED, *replaced, level(105, 90), level(110, 120)) == PASSED

    def test_a_mark_that_was_moved_in_one_visit_keeps_its_rate(self):
        assert outcome(self.RULE, *WATCHED, *levels(0, 5), level(100, 30.01, reset=True), level(115, 60)) == WARNING


class TestForecast:
    @pytest.mark.parametrize(("final", "expected"), [(29.9, PASSED), (30.1, WARNING)])
    def test_it_finds_the_end_of_a_known_curve(self, final, expected):
        assert results(*hyperbola(final, 2))["forecast_mm"] == final
        assert outcome("mark.forecast", *WATCHED, *hyperbola(final, 2)) == expected

    @pytest.mark.parametrize(
        "records",
        [
            pytest.param(hyperbola(40, 1, count=5), id="five levels"),
            pytest.param(hyperbola(5.9, 1), id="4.9 mm so far"),
            pytest.param(hyperbola(40, 3.4), id="59.5 % so far"),
            pytest.param(levels(0, 17, 30, 28, 32, 33.5), id="scattered"),
            pytest.param(levels(0, 5, 10, 15, 20, 25), id="steady"),
            pytest.param(levels(0, 20, 26, 29, 29.5, 33), id="speeding up"),
            pytest.param(hyperbola(-40, 1), id="rising"),
            pytest.param(levels(0, 0, 0, 0, 0, 0), id="still"),
            pytest.param(levels(0, 9, 9, 9, 9, 9, every=0), id="all at once"),
        ],
    )
    def test_none_is_made_without_support(self, records):
        assert outcome("mark.forecast", *WATCHED, *records) == NOT_APPLIED
        assert "forecast_mm" not in results(*records)

    @pytest.mark.parametrize(("final", "half"), [(6, 1), (40, 3.3)])
    def test_the_least_support(self, final, half):
        assert results(*hyperbola(final, half))["forecast_mm"] == final


@pytest.mark.parametrize(
    ("records", "expected"),
    [([level(0)], NOT_APPLIED), ([level(0), level_missed(30)], NOTE), ([level_missed(), level(0, 30)], PASSED)],
)
def test_a_missed_level(records, expected):
    assert outcome("mark.missed", *WATCHED, *records) == expected


def test_a_missed_level_keeps_the_settlement_and_quotes_its_reason():
    records = *levels(0, 8), level_missed(60, "склад {закрыт}")
    assert results(*records)["settlement_mm"] == 8
    assert "(склад {закрыт})" in finding("mark.missed", *WATCHED, *records).message.ru


class TestOverdue:
    RULE = "mark.overdue"
    MONTHLY = house(cycle_days=30), mark(), level(0)

    @pytest.mark.parametrize(("now", "expected"), [(33 * DAY, NOT_CHECKED), (33 * DAY + SECOND, WARNING)])
    def test_three_days_of_grace(self, now, expected):
        assert outcome(self.RULE, *self.MONTHLY, as_of=now) == expected

    def test_it_falls_due_from_the_latest_visit(self):
        records = *self.MONTHLY, level_missed(20)
        assert unchecked(self.RULE, *records).due_at == after(50 * DAY)
        assert verdict(*records, of="M-1").recheck_at == after(53 * DAY)

    def test_a_site_may_give_less_grace(self):
        assert finding(self.RULE, *self.MONTHLY, as_of=32 * DAY, limits={self.RULE: 1}).reason == REASON

    def test_it_needs_an_interval(self):
        assert outcome(self.RULE, *WATCHED, level(0), as_of=400 * DAY) == NOT_APPLIED


def test_results():
    assert results() == {}
    assert results(*levels(0, -2.5, every=15)) == {"settlement_mm": -2.5, "height_m": 100.0025, "rate_mm_month": -5}


@pytest.mark.parametrize(
    ("records", "place"),
    [
        ([mark()], "elements[1].building"),
        ([crack(building="K-1")], "elements[1].building"),
        ([house(marks=["M-9"])], "elements[1].marks[0]"),
        ([house(marks=["M-1", "M-1"]), mark()], "elements[1].marks[1]"),
        ([house(limit_settlement_mm=0)], "elements[1].limit_settlement_mm"),
        ([house(limit_differential=2)], "elements[1].limit_differential"),
        ([house(structure="steel")], "elements[1].structure"),
        ([house(cycle_days=0)], "elements[1].cycle_days"),
        ([*WATCHED, level(0) | {"height_m": "сто"}], "entries[0].height_m"),
        ([*WATCHED, level_missed(reason=None)], "entries[0].reason"),
        ([house(), line(1, stations=0)], "entries[0].stations"),
        ([house(), crack(), reading(-1)], "entries[0].width_mm"),
        ([house(), crack(), reading(1, "lost")], "entries[0].telltale"),
    ],
)
def test_bad_input_is_refused_by_its_place(records, place):
    assert list(problems(site_file(*records))) == [place]
