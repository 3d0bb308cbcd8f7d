"""Calculated settlement and heave, beside a building's levels."""

import pytest

from calc.calculators import calculate
from tests.calc.rules.estimates.records import loam, profile, reckoning, remarks
from tests.calc.rules.monitoring.records import house, levels, mark, marks_at, moved
from tests.calc.rules.shallow.records import footing
from tests.calc.sites import verdict

GROUND = profile(loam(3, modulus_mpa=10), loam(40, modulus_mpa=20))
RAFT = {"x_m": -8, "y_m": 0, "length_m": 12, "width_m": 12, "pressure_kpa": 200}
NEW = house("B-2", new=True, footing_depth_m=2, footings=[RAFT])
WALL = marks_at(0, 3, 9)
FROSTY = {"building": "B-1", "frost_depth_m": 1.5, "depth_m": 0.4, "cushion_m": 0.2}


def dashed(chart):
    return [[y for _, y in line.pieces[0]] for line in chart.series if line.style == "dashed"]


def on_the_mark(*records, of="M-1"):
    return dashed(verdict(*records, of=of).sheet.charts[0])


@pytest.mark.parametrize("compressible_m", [None, 12])
def test_each_mark_has_the_settlement_of_its_place_on_every_chart(compressible_m):
    by_hand = {
        "layers": [{"thickness_m": 1, "modulus_kpa": 10_000}, {"thickness_m": 40, "modulus_kpa": 20_000}],
        "resistance_kpa": 200,
        "depth_m": 2,
        "unit_weight_kn_m3": 16.21,  # 1.45·1.14·9.80665
        "compressible_m": compressible_m,
        "footings": [RAFT],
        "points": [{"x_m": x, "y_m": 0} for x in (0, 3, 9)],
        "counting": "areas",
    }
    expected = [round(mm, 1) for mm in calculate("added-settlement", by_hand).results["settlements_mm"]]
    records = GROUND, NEW | {"compressible_m": compressible_m}, *WALL, *moved(1, 0, 0)
    along_the_wall, in_time = verdict(*records, of="B-1").sheet.charts
    assert expected[0] > expected[1] > 0
    assert (dashed(along_the_wall), dashed(in_time)) == ([expected], [expected[:1] * 2])
    assert [on_the_mark(*records, of=f"M-{n}")[0][0] for n in (1, 2, 3)] == expected


def test_a_mark_that_has_gone_further_is_named_but_is_no_finding():
    judged = verdict(GROUND, NEW, *WALL, *moved(1, 1, 9), of="B-1")
    assert [remark.en for remark in judged.sheet.remarks] == ["Calculated settlement is exceeded at: M-3."]
    assert judged.findings == verdict(*WALL, *moved(1, 1, 9), of="B-1").findings


@pytest.mark.parametrize(
    ("records", "lack"),
    [
        ([NEW, *WALL], "Soil profile"),
        ([profile(), NEW, *WALL], "Profile BH-1, layer 1: Deformation modulus"),
        ([GROUND, NEW | {"footing_depth_m": None}, *WALL], "Building or pipe run B-2: Depth of its footings"),
        ([GROUND, NEW, house(), mark()], "Settlement mark M-1: X"),
        ([footing(0.07, building="B-1"), *WALL], "A house's foundation F-1: Frost depth"),
    ],
)
def test_a_forecast_that_was_asked_for_says_what_it_lacks(records, lack):
    assert remarks(*records, of="M-1", name="forecast") == [f"Data is lacking. {lack}."]


@pytest.mark.parametrize(
    "records",
    [WALL, [GROUND, *WALL], [GROUND, NEW | {"new": False}, *WALL], [GROUND, NEW, *marks_at(0, new=True)]],
    ids=["no profile", "no footings", "not new", "the new building's own marks"],
)
def test_none_is_made_unasked(records):
    assert reckoning(*records, of="M-1", name="forecast") is None


def test_heave_with_no_load_is_an_upper_bound():
    records = footing(0.07, **FROSTY), house(), mark(), *levels(0, -10)
    assert on_the_mark(*records) == [[-63, -63]]  # 0.07·(1500 - 400 - 200) mm
    assert remarks(*records, of="F-1", name="forecast") == ["The heave with no load: it is an upper bound."]


def test_heave_on_compacted_ground():
    tamped = {"base": "compacted", "depth_m": 0.8, "width_m": 0.4, "face_angle_deg": 10, "service_load_kn": 100}
    records = footing(0.07, **FROSTY | tamped), house(), mark(), *levels(0, -10)
    assert on_the_mark(*records) == [[-48.3, -48.3]]  # (11), (12): (0.16 + 0.16·1.5 / 0.8)·105 mm


def test_heave_under_load():
    loaded = {"width_m": 0.4, "pressure_kpa": 100, "shear_resistance_kpa": 90}
    sizes = {"heave_ratio": 0.07, "frost_depth_m": 1.5, "depth_m": 0.4, "cushion_m": 0.2}
    expected = round(calculate("footing-heave", sizes | loaded)["heave_mm"], 1)
    assert 0 < expected < 63
    assert on_the_mark(footing(0.07, **FROSTY, **loaded), house(), mark(), *levels(0, -10)) == [[-expected] * 2]


@pytest.mark.parametrize(("mm", "named"), [(-63, False), (-70, True), (70, False)])
def test_only_a_rise_goes_beyond_the_heave(mm, named):
    said = verdict(footing(0.07, **FROSTY), house(), mark(), *levels(0, mm), of="M-1").sheet.remarks
    assert any("is exceeded" in remark.en for remark in said) == named
