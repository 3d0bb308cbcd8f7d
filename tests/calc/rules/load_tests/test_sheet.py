import pytest

from tests.calc.rules.load_tests.records import (
    STIFF,
    ZERO,
    curve,
    dials,
    finish,
    held,
    in_clay,
    logged,
    on_pile,
    on_pit,
    reading,
    step,
    verdict,
)
from tests.calc.sites import after


def sheet(*records, **settings):
    return verdict(*records, **settings).sheet


def remarks(*records):
    return " ".join(remark.en for remark in sheet(*records).remarks)


class TestRemarks:
    @pytest.mark.parametrize(
        ("records", "words"),
        [
            ([on_pit()], "0.2 × 100 mm = 20 mm"),
            ([on_pit(enlarged=True, limit_settlement_mm=150)], "0.3 × 150 mm, but no more than 40 mm"),
            ([in_clay()], "20 mm, from table 2"),
            ([on_pit(), *STIFF], "The capacity so far is 700 kN: that is a lower bound"),
            ([on_pit(), *curve(8, 16, 26), finish()], "The capacity is 240 kN: the settlement reaches the criterion"),
            ([on_pit(), *curve(1, 2, 9)], "200 kN: that is the step before the break at 300 kN"),
            ([on_pit(), ZERO, reading(0, 100, 1), finish()], "rests on steps that were not stable: 100 kN"),
            ([on_pit(), ZERO, reading(0, 100, -1)], "These readings give no result"),
            ([on_pit(), ZERO, reading(0, 100, 1), dials(1, 100, 9)], "It is not confirmed"),
            ([in_clay(), *STIFF], "700 / 1 = 700 kN. The method gives an ultimate load, and no safety factor"),
            ([on_pile(material_capacity_kn=600), *STIFF], "and 600 for the shaft, over 1.25: 480 kN"),
            ([on_pile(material_capacity_kn=None), *STIFF], "1 × 700 / 1.25 = 560 kN. The shaft is not checked"),
            ([on_pit(mid_area_m2=0.5), *STIFF, finish()], "1 × 700 kN / 0.5 m² = 1400 kPa"),
            ([on_pit(mid_area_m2=0.5, layout="strip_member"), *STIFF, finish()], "0.8 × 700 kN / 0.5 m² = 1120 kPa"),
        ],
    )
    def test_the_working_is_shown(self, records, words):
        assert words in remarks(*records)

    def test_formula_25_is_not_for_an_enlarged_base(self):
        assert "formula 25" not in remarks(on_pit(mid_area_m2=0.5, enlarged=True), *STIFF, finish())

    def test_an_unstable_step_past_the_capacity_is_not_blamed(self):
        assert "not stable" not in remarks(on_pit(), ZERO, *held(0, 100, 25), reading(60, 200, 50), finish(60))

    @pytest.mark.parametrize("count", [5, 6])
    def test_a_series(self, count):
        records = []
        for number, load in enumerate([600, 570, 630, 590, 610, 600][:count], 1):
            code = f"T-{number}"
            records += [on_pit(code=code, series="A", mid_area_m2=0.5), step(load, 20, of=code), finish(of=code)]
        said = remarks(*records)
        assert f"The series has {count} tests; the least governs: 570 kN (T-2)" in said
        assert "= 1140 kPa" in said
        # √((900 + 900 + 100 + 100) / 5) = 20
        assert ("mean is 600 kN, and its standard deviation 20 kN" in said) == (count == 6)


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([on_pit()], {}),
        ([on_pit(), *STIFF], {"load": (700, None), "settlement": (7, None)}),
        ([on_pile(), *STIFF, finish()], {"capacity": (700, None), "allowed": (560, "passed")}),
        ([on_pile(), *STIFF[:6], finish()], {"capacity": (600, None), "allowed": (480, "failed")}),
        ([on_pile(material_capacity_kn=None), *STIFF, finish()], {"capacity": (700, None), "allowed": (560, None)}),
        ([on_pit(), ZERO, *held(0, 700, -5), finish(60)], {}),
    ],
)
def test_a_figure_passes_only_where_the_rule_does(records, expected):
    assert {shown.name: (shown.value, shown.state) for shown in sheet(*records).figures} == expected


class TestCharts:
    def test_against_load(self):
        (chart,) = sheet(on_pit(), *curve(1, 2, 9), step(100, 8)).charts
        assert [line.pieces for line in chart.series] == [
            [[(0, 0), (100, 1), (200, 2), (300, 9)]],
            [[(300, 9), (100, 8)]],
        ]
        assert [(guide.axis, guide.low, guide.high) for guide in chart.guides] == [("y", 20, 20), ("x", 500, 500)]
        assert (chart.downwards, chart.flagged) == (True, [(300, 9)])

    def test_against_time(self):
        _, chart = sheet(on_pit(), ZERO, reading(30, 100, 1), finish(30), limits={"test.capacity.cap": 15}).charts
        start, end = (after(h).timestamp() * 1000 for h in (0, 0.5))
        assert (chart.series[0].pieces, chart.flagged) == ([[(start, 0), (end, 1)]], [(end, 1)])
        assert [guide.low for guide in chart.guides] == [15]


class TestSteps:
    def test_those_taken(self):
        records = ZERO, reading(0, 100, 1), reading(60, 100, 1.05), *held(60, 200, 2, 30), finish(90)
        rows = sheet(on_pit(), *records).tables[0].rows
        assert [(row.cells, row.state) for row in rows] == [
            ([100, 10.2, 1.05, 60, 0.05], "passed"),
            ([200, 20.4, 2, 30, None], "failed"),
        ]

    @pytest.mark.parametrize(
        ("records", "plan"),
        [
            ([on_pit()], [100, 200, 300, 400, 500, 600, 700, 500, 300, 100, 0]),
            ([on_pit(), *STIFF[:5]], [600, 700, 500, 300, 100, 0]),
            ([on_pit(), *STIFF, step(500, 6)], [300, 100, 0]),
            ([on_pit(), *curve(1, 2, 9)], [100, 0]),
            ([on_pit(), *STIFF, finish()], []),
            ([in_clay(gamma_g=1.5), *STIFF[:6]], [700, 800, 600, 400, 200, 0]),
            ([on_pile(firm_ground=True), *STIFF], [800, 600, 400, 200, 0]),
            ([on_pile(material_capacity_kn=400)], [100, 200, 300, 400, 200, 0]),
            ([on_pile(), *STIFF[:6]], [700, 800]),
            ([on_pile(), step(900, 20)], [1000]),
        ],
    )
    def test_the_plan(self, records, plan):
        assert [row.cells[0] for row in sheet(*records).tables[0].rows if row.state == "open"] == plan


class TestDraft:
    def test_the_zero_reading(self):
        assert sheet(on_pit()).drafts == [{"kind": "reading", "load_kn": 0, "load_tf": 0}]

    def test_a_step_is_rounded_down_in_each_unit(self):
        # 100 kN is 10.197 tf, and on 150 cm² it is 6.667 MPa or 67.98 kgf/cm².
        loads = {"load_kn": 100, "load_tf": 10.1, "pressure_mpa": 6.6, "pressure_kgf_cm2": 67.9}
        assert sheet(on_pit(ram_area_cm2=150), ZERO).drafts == [{"kind": "reading", "ram_area_cm2": 150} | loads]

    def test_unloading_is_rounded_up(self):
        (draft,) = sheet(on_pit(), *STIFF).drafts
        assert (draft["load_kn"], draft["load_tf"]) == (500, 51)

    def test_a_held_load_is_repeated_as_it_was_given(self):
        (draft,) = sheet(
            on_pit(), ZERO, logged("reading", pressure_mpa=6.25, ram_area_cm2=150, gauges_mm=[1, 1])
        ).drafts
        assert (draft["pressure_mpa"], draft["ram_area_cm2"]) == (6.25, 150)
