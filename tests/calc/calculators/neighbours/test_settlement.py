"""The appendix's worked example, and settlements on plans that can be counted by hand."""

import pytest

from calc.base.problems import InputError
from calc.calculators.neighbours.added import added_settlement
from calc.calculators.neighbours.counted import counted_settlement
from calc.calculators.neighbours.depth import interpolated
from calc.calculators.neighbours.ground import EXAMPLE_GROUND
from calc.calculators.terms import Term

POINT_5 = {"building": "existing", "compressible_m": 24, "first_count": 226, "second_count": 279}


def area(x=50, y=0, length=100, width=100, pressure=100, **more):
    return {"x_m": x, "y_m": y, "length_m": length, "width_m": width, "pressure_kpa": pressure, **more}


def along(*xs):
    return [{"x_m": x, "y_m": 0} for x in xs]


def layers(*rows):
    return [{"thickness_m": thickness, "modulus_kpa": modulus} for thickness, modulus in rows]


def added(**changes):
    """At the edge of a vast load. With μ = 0.27, β is 0.80027, so a point is 20 mm · β · 100 / 10000."""
    plain = {"footings": [area()], "points": along(0), "compressible_m": 10, "mean_modulus_kpa": 10_000}
    return added_settlement(plain | {"poisson": 0.27} | changes)


MM_A_POINT = 0.160055


def counted(**changes):
    return counted_settlement(counted_settlement.example | changes)


def steps(calculation):
    return {item.result.symbol: item.result.amount for item in calculation.working.items if hasattr(item, "result")}


def refusal(calculate, **changes):
    with pytest.raises(InputError) as caught:
        calculate(**changes)
    (problem,) = caught.value.problems
    return problem.place, str(caught.value)


def remarks(calculation):
    return " ".join(remark.en for remark in calculation.working.remarks)


def test_the_example_s_depth_from_its_printed_trials():
    # (2264 · 1000 − 2000 · 360) / (1000 − 360)
    assert interpolated(*map(Term, (2000, 3000, 2264, 2624))).value == 2412.5


def test_the_example_unrounded():
    # a₀ₘ = 0.005146 and 0.004775; b_у = 459.1 and 442.3 cm; ω = 1.277 and 1.373;
    # H_p1 = 1172.5 + 3.452 · 317 = 2267; H_p2 = 1214.3 + 3.452 · 412 = 2636; H_p = (2267 − 2 · 369.7) / 0.6303 = 2423.
    # a₀ₘ = 0.005058; H_э = 1.225 · 1.395 · 320 + 2.115 · 357.2 = 1302 cm; S = 1302 · 0.005058 · 1.66 = 10.93 cm.
    found = steps(counted())
    by_hand = {"b_у1": 4.591, "b_у2": 4.423, "H_p1": 22.67, "H_p2": 26.36, "H_p": 24.23, "H_э": 13.02, "S": 109.3}
    assert {symbol: found[symbol] for symbol in by_hand} == pytest.approx(by_hand, rel=0.001)


def test_the_example_s_point_1():
    # The print rounds a₀ₘ to 0.0050, which is E = 14570 kPa: 1295 · 0.0050 · 1.66 = 10.75 cm, and its ω is 0.3% low.
    assert counted(compressible_m=24, mean_modulus_kpa=14570)["settlement_mm"] == pytest.approx(107.5, abs=0.3)
    # a₀ₘ = 2 · 14592.5 / 2400² = 0.005067; H_э = 1.225 · 1.3934 · 320 + 2.115 · 355 = 1297 cm.
    assert counted(compressible_m=24)["settlement_mm"] == pytest.approx(109.1, abs=0.05)


def test_the_example_s_point_5():
    # H_э = 2.115 · 247.2 = 522.8 cm. With a₀ₘ rounded to 0.0040 (E = 18212 kPa), S = 522.8 · 0.0040 · 1.66 = 3.47 cm.
    assert counted(**POINT_5, mean_modulus_kpa=18212)["settlement_mm"] == pytest.approx(34.7, abs=0.05)
    # a₀ₘ = 2 · 11674 / 2400² = 0.004053.
    assert counted(**POINT_5)["settlement_mm"] == pytest.approx(35.18, abs=0.02)


@pytest.mark.parametrize(
    ("mu", "printed"),
    [
        (0, (1, 1, 0.863)),
        (0.1, (1.012, 0.98, 0.874)),
        (0.2, (1.067, 0.90, 0.921)),
        (0.25, (1.125, 0.83, 0.971)),
        (0.27, (1.158, 0.80, 1)),
        (0.3, (1.225, 0.74, 1.057)),
        (0.35, (1.408, 0.62, 1.216)),
        (0.4, (1.8, 0.47, 1.554)),
    ],
)
def test_table_1(mu, printed):
    found = steps(added(poisson=mu))
    assert (found["A"], round(found["β"], 2), found["K_в"]) == pytest.approx(printed, abs=0.0006)


@pytest.mark.parametrize(("depth", "points"), [(5, 140), (10, 300), (12, 300 + 140 * 2 / 5), (30, 900)])
def test_half_of_the_chart_is_on_a_load_that_reaches_the_point(depth, points):
    assert added(compressible_m=depth).results["settlements_mm"] == pytest.approx([points * MM_A_POINT], rel=1e-4)


def test_each_footing_counts_by_its_own_net_pressure():
    # 136 − 18 · 2 = 100 and 86 − 36 = 50 kPa, on 300 points each.
    found = added(footings=[area(pressure=136), area(x=-50, pressure=86)], depth_m=2, unit_weight_kn_m3=18)
    assert found["max_settlement_mm"] == pytest.approx(450 * MM_A_POINT, rel=1e-4)


def test_the_angle_turns_the_length_towards_y():
    # A sliver on the ray at 45°, from 2 to 6 m: 2.18, 2.66, 3.17, 3.74, 4.36, 5.07 and 5.91 m.
    sliver = area(8**0.5, 8**0.5, 4, 0.1, angle_deg=45)
    assert added(footings=[sliver])["max_settlement_mm"] == pytest.approx(7 * MM_A_POINT, rel=1e-4)
    assert added(footings=[sliver | {"angle_deg": -45}])["max_settlement_mm"] == 0


def test_settlements_and_tilts_keep_the_order_of_the_points():
    results = added(points=along(-32, -12, 0, 24)).results
    assert results["settlements_mm"] == pytest.approx([0, 0, 48.016, 96.033], abs=0.001)
    assert results["tilts"] == pytest.approx([0, 48.016 / 12_000, 48.016 / 24_000], rel=1e-4)
    assert results["max_tilt"] == results["tilts"][1]


@pytest.mark.parametrize(("limit", "allowed"), [(0.001999, False), (0.002, True), (0.002001, True)])
def test_a_tilt_on_its_limit_passes(limit, allowed):
    # At μ = 0, a point is 20 mm · 0.46 / 0.5329 · p / E; 300 of them make 60 mm, over 30 m.
    found = added(
        poisson=0, mean_modulus_kpa=46_000, footings=[area(pressure=532.9)], points=along(0, -30), limit_tilt=limit
    )
    assert found.results["tilt_allowed"] is allowed
    assert ("4.9" in remarks(found)) is not allowed


def test_the_depth_under_a_lone_footing_is_table_3_s():
    # Fully loaded uniform ground: H_p = 1.20 b for a square.
    for ground in ({}, {"mean_modulus_kpa": None, "layers": layers((15, 10_000))}):
        found = added(compressible_m=None, resistance_kpa=100, footings=[area(0, 0, 10, 10)], **ground)
        assert found["compressible_m"] == pytest.approx(12, abs=0.02)


def test_the_deepest_footing_sets_the_depth_for_all():
    # A quarter of the full pressure halves the notional width: 1.20 · 10 m, beside 1.20 · 5 m.
    footings = [area(200, 0, 5, 5, 400), area(0, 0, 20, 20, 100)]
    found = added(compressible_m=None, resistance_kpa=400, footings=footings)
    assert (found["compressible_m"], steps(found)["i"]) == pytest.approx((12, 2), abs=0.02)


def test_neighbours_deepen_the_layer_by_their_own_pressure():
    # The neighbour covers half of each chart at a tenth of R: 4 cm · 0.863 · 0.1 · (300; 440) = 1.036; 1.519 m.
    # 2 · (0.562; 0.656) · 10 m = 11.24; 13.12 m. H_p = (12.276 · 5 − 10 · 2.363) / (5 − 2.363) = 14.32 m.
    footings = [area(0, 0, 10, 10, 200), area(8, 0, 16, 32, 20)]
    found = added(compressible_m=None, resistance_kpa=200, footings=footings)
    assert found["compressible_m"] == pytest.approx(14.32, abs=0.01)


def test_rock_ends_the_layer():
    # (13): E = (2 · 20 − 10) · 10 / (2 · (4 · 18 / 8000 + 6 · 13 / 13000)) = 10000 kPa, on the 10 m chart.
    found = added(compressible_m=20, rock_m=10, mean_modulus_kpa=None, layers=layers((4, 8000), (6, 13_000)))
    assert found["mean_modulus_kpa"] == pytest.approx(10_000)
    assert found["max_settlement_mm"] == pytest.approx(300 * MM_A_POINT, rel=1e-4)
    assert "compaction" in remarks(found)


def test_the_depth_comes_from_virgin_ground_and_the_settlement_from_compacted():
    plan = added_settlement.example
    virgin = added_settlement(plan | {"layers": [row | {"compacted_modulus_kpa": None} for row in plan["layers"]]})
    compacted = added_settlement(plan)
    assert compacted["compressible_m"] == virgin["compressible_m"]
    assert compacted["max_settlement_mm"] == pytest.approx(0.8 * virgin["max_settlement_mm"], rel=1e-4)  # table 5


def test_a_coarse_count_is_said_to_be_so():
    pit = {"footings": [area(10.1, 0.79, 1, 1, 500)], "compressible_m": 20, "points": [along(0)[0] | {"name": "М-1"}]}
    assert added(**pit)["max_settlement_mm"] == 0
    assert "too coarse for points М-1" in remarks(added(**pit))
    # Its cell is 0.76 m by 1.59 m, so it covers 0.83 of a point.
    spread = added(**pit, counting="areas")
    assert spread["max_settlement_mm"] == pytest.approx(0.83 * 5 * MM_A_POINT, rel=0.02)
    assert remarks(spread) == remarks(added()) == ""


@pytest.mark.parametrize(("resistance", "noted"), [(100, False), (99.9, True)])
def test_a_pressure_over_the_design_pressure_is_noted(resistance, noted):
    assert ("design pressure" in remarks(added(resistance_kpa=resistance))) is noted


SOUGHT = {"compressible_m": None, "resistance_kpa": 100}


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        ({"compressible_m": 4.99}, "compressible_m", "from 5"),
        ({"compressible_m": 30.01}, "compressible_m", "to 30"),
        ({"rock_m": 4.99}, "rock_m", "from 5"),
        ({"poisson": 0.41}, "poisson", "from 0 to 0.4"),
        ({"compressible_m": None}, "resistance_kpa", "required"),
        (SOUGHT, "compressible_m", "over 30 m"),
        (SOUGHT | {"footings": [area(0, 0, 1, 1)]}, "compressible_m", "under 5 m"),
        (SOUGHT | {"layers": layers((12, 9000))}, "layers", "at least 15 m"),
        ({"mean_modulus_kpa": None}, "layers", "to 10 m"),
        ({"mean_modulus_kpa": None, "layers": layers((9.99, 9000))}, "layers", "to 10 m"),
        ({"mean_modulus_kpa": 200}, "mean_modulus_kpa", "1/10"),
        ({"depth_m": 2}, "unit_weight_kn_m3", "required"),
        ({"depth_m": 5, "unit_weight_kn_m3": 20}, "footings[0].pressure_kpa", "100 kPa"),
        ({"points": along(0, 0.009)}, "points[1]", "0.01 m"),
        ({"limit_tilt": 0.002}, "points", "two or more"),
    ],
)
def test_a_plan_outside_the_method_is_refused(changes, place, words):
    found, message = refusal(added, **changes)
    assert found == place
    assert words in message


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        ({"first_count": 1201}, "first_count", "to 1200"),
        ({"second_count": 900}, "charts", "the next"),
        ({"first_count": 100, "second_count": 150}, "charts", "thinner"),
        ({"compressible_m": 19}, "charts", "from 20"),
        ({"width_m": None}, "width_m", "required"),
        ({"building": "existing"}, "compressible_m", "required"),
    ],
)
def test_a_count_outside_the_method_is_refused(changes, place, words):
    found, message = refusal(counted, **changes)
    assert found == place
    assert words in message


def test_the_example_s_moduli_are_table_5_s():
    beta_kpa = (1 - 2 * 0.3**2 / 0.7) * 98.0665
    found = [
        beta_kpa / row[name] for name in ("modulus_kpa", "compacted_modulus_kpa") for row in EXAMPLE_GROUND["layers"]
    ]
    assert found == pytest.approx([0.0025, 0.005, 0.0075, 0.0015, 0.002, 0.004, 0.006, 0.0012], rel=1e-4)
