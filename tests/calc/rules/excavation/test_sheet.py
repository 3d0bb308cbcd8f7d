import pytest

from tests.calc.rules.excavation.records import BAYS, closed, dig, opened, wall, wet
from tests.calc.sites import verdict


def sheet(*records, **settings):
    return verdict(*records, of="E-1", **settings).sheet


def lines(chart):
    return {line.name.en: line.pieces for line in chart.series}


@pytest.mark.parametrize(
    ("design", "remarks"),
    [
        (dig(1.5), ["Case 5.2 (a): the floor is 0.5 m above the footing's base.", "It needs no special measures."]),
        (dig(2), ["Case 5.2 (b): the floor is level with the footing's base.", "It needs: digging in bays."]),
        (
            dig(3),
            ["Case 5.2 (d): the floor is 1 m below the footing's base.", "It needs: calculated steel sheet piles."],
        ),
        (
            dig(5.2, water_depth_m=1, distance_m=6),
            [
                "Case 5.2 (c), (e): the floor is 3.2 m below the footing's base, and not above the water.",
                "It needs: sheet piles against the water; braced steel sheet piles or a diaphragm wall.",
                "Sheet piles must be at least 10.34 m long.",
            ],
        ),
    ],
)
def test_the_case_in_words(design, remarks):
    assert [remark.en for remark in sheet(design).remarks] == remarks


def test_with_no_water_level_it_gives_no_all_clear():
    _, remark = sheet(dig(1, water_depth_m=None)).remarks
    assert remark.en.startswith("The water level is not given")


@pytest.mark.parametrize(("driven", "flagged"), [(5.49, [(1, 5.49)]), (5.5, [])])
def test_the_cross_section(driven, flagged):
    (chart,) = sheet(wet(distance_m=1, sheet_length_m=6), wall(sheet_length_m=driven)).charts
    assert lines(chart)["Excavation"][0][:3] == [(0, 0), (1, 0), (1, 3)]
    assert lines(chart)["Sheet piles"] == [[(1, 0), (1, driven)]]
    assert {depth for _, depth in lines(chart)["Ground water"][0]} == {1}
    assert (chart.guides[-1].low, chart.flagged, chart.downwards) == (5.5, flagged, True)


@pytest.mark.parametrize(("water", "free"), [(10, 1.5), (1, 1), (None, 1.5)])
def test_the_depth_that_needs_no_measures(water, free):
    assert sheet(dig(0.8, water_depth_m=water)).charts[0].guides[0].low == free


def test_the_bays():
    entries = opened("A"), opened("B", h=10), opened("C", h=10, distance_m=5), closed("A", h=48)
    _, chart = sheet(BAYS, *entries, as_of=60).charts
    assert lines(chart) == {"Backfilled": [[(1, 48)]], "Still open": [[(2, 50), (3, 50)]]}
    assert (chart.flagged, chart.names) == ([(2, 50)], [(1, "A"), (2, "B"), (3, "C")])


@pytest.mark.parametrize(
    ("entries", "draft"),
    [
        ([], {"kind": "bay_opened", "bay": "1"}),
        ([opened("1"), opened("2")], {"kind": "bay_closed", "bay": "1"}),
        ([opened("2", 1.2), closed("2")], {"kind": "bay_opened", "bay": "3", "length_m": 1.2}),
        ([opened("A"), closed("A")], {"kind": "bay_opened", "bay": "2", "length_m": 1.5}),
    ],
)
def test_the_next_entry(entries, draft):
    assert sheet(BAYS, *entries).drafts == [draft]


@pytest.mark.parametrize(("entries", "stage"), [([], "planned"), ([opened()], "under_way")])
def test_the_stage(entries, stage):
    assert verdict(BAYS, *entries, of="E-1").stage == stage
