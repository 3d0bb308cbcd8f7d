import pytest

from calc.base.sheet import Sheet
from tests.calc.rules.monitoring.records import (
    DAY,
    crack,
    cycle,
    house,
    hyperbola,
    levels,
    mark,
    marks_at,
    moved,
    reading,
)
from tests.calc.sites import after, verdict

DESIGN = {"limit_settlement_mm": 50, "structure": "masonry"}
WATCHED = house(**DESIGN), mark()
NO_FORECAST = "The levels do not support a forecast."


def sheet(code, *records):
    return verdict(*records, of=code).sheet


def figures(found):
    return {figure.name: (figure.value, figure.low, figure.high, figure.state) for figure in found.figures}


def moment(day):
    return after(day * DAY).timestamp() * 1000


@pytest.mark.parametrize("code", ["B-1", "M-1", "C-1"])
def test_nothing_is_drawn_of_nothing(code):
    assert sheet(code, *WATCHED, crack()) == Sheet()


@pytest.mark.parametrize(
    ("mm", "least", "state", "guides"),
    [
        (50, None, "passed", [50]),
        (51, None, "failed", [50]),
        (-25, -25, "passed", [50, -25]),
        (-26, -25, "failed", [50, -25]),
    ],
)
def test_a_mark_against_its_limits(mm, least, state, guides):
    records = *WATCHED, *levels(0, mm)
    found = sheet("M-1", *records)
    (chart,) = found.charts
    assert figures(found) == {"settlement": (mm, least, 50, state), "rate": (mm, None, None, None)}
    assert chart.series[0].pieces == [[(moment(0), 0), (moment(30), mm)]]
    assert [guide.low for guide in chart.guides] == guides
    assert chart.flagged == ([(moment(30), mm)] if state == "failed" else [])
    assert (chart.downwards, chart.y.label.en) == (True, "Settlement (down is plus)")
    (row,) = sheet("B-1", *records).tables[0].rows
    assert (row.state == "failed") == (state == "failed")


def test_a_mark_on_no_building_has_no_limits():
    found = sheet("M-1", mark(building=None), *levels(0, -5))
    assert (figures(found)["settlement"], found.charts[0].guides) == ((-5, None, None, None), [])


@pytest.mark.parametrize(
    ("settlements", "trend"),
    [
        ((0, 5), []),
        ((0, 5, 13), ["The settlement is speeding up."]),
        ((0, 5, 7), ["The settlement is dying down."]),
        ((0, 5, 10), ["Within levelling error, the rate is unchanged."]),
        ((0, 5, 2), ["The mark is rising."]),
        ((0, -10, -10), ["The rise has stopped."]),
    ],
)
def test_the_trend_in_words(settlements, trend):
    assert [remark.en for remark in sheet("M-1", *WATCHED, *levels(*settlements)).remarks] == [*trend, NO_FORECAST]


def test_a_forecast_is_labelled_and_drawn_apart():
    found = sheet("M-1", *WATCHED, *hyperbola(44, 1))
    ahead = found.charts[0].series[1]
    assert figures(found)["forecast"] == (44, None, None, None)
    assert (ahead.name.en, ahead.style) == ("Forecast", "dashed")
    assert ahead.pieces[0][-1] == (moment(300), pytest.approx(44 * 10 / 11, abs=0.01))
    assert "hyperbola" in found.remarks[-1].en


def test_a_building():
    found = sheet("B-1", *marks_at(0, 6, (6, 4), **DESIGN), *moved(2, 4, 6), *cycle(60, 3, None, 9))
    profile, in_time = found.charts
    assert profile.names == [(0, "M-1"), (6, "M-2"), (10, "M-3")]
    assert {each.name.en: each.pieces for each in profile.series} == {
        "2026-07-31": [[(0, 3), (10, 9)]],
        "2026-07-01": [[(0, 2), (6, 4), (10, 6)]],
    }
    assert [each.name.en for each in in_time.series] == ["M-3", "M-2", "M-1"]
    assert [row.cells for row in found.tables[0].rows] == [
        ["M-1", after(60 * DAY), 99.997, 3, 1],
        ["M-2", after(30 * DAY), 99.996, 4, 4],
        ["M-3", after(60 * DAY), 99.991, 9, 3],
    ]


def test_of_many_marks_those_that_moved_most_are_drawn():
    found = sheet("B-1", *marks_at(*[(None, None)] * 7), *moved(1, 2, 3, 4, 5, 6, -7))
    (chart,) = found.charts
    assert (chart.title.en, len(found.tables[0].rows)) == ("The marks that moved most", 7)
    assert [each.name.en for each in chart.series] == ["M-7", "M-6", "M-5", "M-4", "M-3", "M-2"]


def test_a_crack():
    found = sheet("C-1", house(), crack(), reading(1.1), reading(1, day=1), reading(1.4, "broken", 2))
    (chart,) = found.charts
    assert figures(found) == {"width": (1.4, None, 1.3, "failed")}
    assert ([guide.low for guide in chart.guides], chart.flagged) == ([1.3], [(moment(2), 1.4)])
