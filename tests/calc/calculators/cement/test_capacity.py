"""A pile's capacity, against appendix 3 and tables 1 to 3 and 7. Its area is 0.19635 m², and its perimeter 1.5708 m."""

import pytest

from calc.base.problems import InputError
from calc.calculators import CALCULATORS, calculate

APPENDIX_3 = CALCULATORS["pile-capacity"].example
GENERAL = {
    "diameter_m": 0.5,
    "length_m": 6,
    "grade": 75,
    "conditions": "general",
    "base_resistance_kpa": 700,
    "layers": [{"thickness_m": 2, "side_resistance_kpa": 20}, {"thickness_m": 9, "side_resistance_kpa": 30}],
}


def pile(inputs=APPENDIX_3, **changes):
    return calculate("pile-capacity", inputs | changes)


def uniform(conditions, void_ratio, liquidity_index=None, **changes):
    layers = [{"thickness_m": 5, "void_ratio": void_ratio, "liquidity_index": liquidity_index}]
    return APPENDIX_3 | {"conditions": conditions, "layers": layers} | changes


def toe(calculation):
    return next(
        step.result.amount
        for step in calculation.working.items
        if hasattr(step, "result") and step.result.symbol == "R"
    )


def side(calculation):
    return [row.cells[2] for row in calculation.working.tables[0].rows]


def remarks(calculation):
    return " ".join(remark.en for remark in calculation.working.remarks)


def test_appendix_3():
    # 1.4 · (360 · 0.19635 + 1.5708 · 57) / 0.9, and over 1.2. The material: 0.85 · 0.19635 · 2300 / 0.9.
    found = pile()
    assert [found["capacity_kn"], found["allowed_load_kn"], found["capacity_material_kn"]] == pytest.approx(
        [249.2, 207.7, 426.5], abs=0.05
    )
    assert "denser than table 3" in remarks(found)


def test_appendix_3_with_each_layer_read_at_its_middle():
    # 18 − 2 · 0.008 / 0.07, 18.5 − 2 · 0.006 / 0.07 and 19.5 − 2 · 0.002 / 0.07 make 55.543.
    found = pile(layers=[layer | {"side_resistance_kpa": None} for layer in APPENDIX_3["layers"]])
    assert [found["capacity_kn"], found["allowed_load_kn"]] == pytest.approx([245.7, 204.7], abs=0.05)


def test_the_nomogram_of_appendix_3():
    # It reads 15 tf. R = 261.14; Σfl = 14.286 + 14.786 + 0.4 · 15.486; 1.4 · (51.275 + 55.395) / 0.9 / 1.2 = 14.1 tf.
    assert pile(uniform("leaks", 0.88, length_m=2.4))["allowed_load_kn"] == pytest.approx(138.3, abs=0.05)


@pytest.mark.parametrize(
    ("void_ratio", "row"), [(0.5, [850, 650, 550, 450]), (0.7, [650, 550, 450, 350]), (1, [550, 450, 350, 250])]
)
def test_table_1(void_ratio, row):
    shaft = {"thickness_m": 3, "side_resistance_kpa": 30}
    under = ({"thickness_m": 1, "void_ratio": void_ratio, "liquidity_index": index} for index in (0, 0.2, 0.4, 0.6))
    found = [pile(conditions="dry", layers=[shaft, layer]) for layer in under]
    assert [toe(each) for each in found] == row
    assert ["misprint" in remarks(each) for each in found] == [False, void_ratio == 0.5, False, False]


@pytest.mark.parametrize(
    ("void_ratio", "shallow", "deep"),
    [
        (0.55, [60, 48, 37, 25], [68, 53, 40, 29]),
        (0.7, [55, 45, 34, 23], [65, 50, 37, 26]),
        (1, [50, 40, 29, 20], [60, 45, 32, 21]),
    ],
)
def test_table_2(void_ratio, shallow, deep):
    for index, upper, lower in zip((0, 0.2, 0.4, 0.6), shallow, deep, strict=True):
        assert side(pile(uniform("dry", void_ratio, index))) == pytest.approx([upper, (upper + lower) / 2, lower])


@pytest.mark.parametrize(
    ("void_ratio", "under", "along"),
    [(0.75, 350, 18), (0.785, 325, 17), (0.82, 300, 16), (0.89, 250, 14), (0.97, 200, 12)],
)
def test_table_3(void_ratio, under, along):
    found = [pile(uniform("flooded", void_ratio, length_m=length)) for length in (2, 2.5, 3)]
    assert [toe(each) for each in found] == pytest.approx([under, under + 5, under + 10])
    assert side(found[-1]) == pytest.approx([along, along + 0.5, along + 1.5])


def test_between_the_entries_of_tables_1_and_2():
    found = pile(uniform("dry", 0.85, 0.3))
    assert (toe(found), side(found)) == (450, pytest.approx([37, 39, 41]))
    assert found["capacity_soil_kn"] == pytest.approx(302.4, abs=0.05)  # (88.357 + 183.783) / 0.9


def test_hard_soil_is_taken_at_its_plastic_limit():
    found = pile(uniform("dry", 0.7, -0.4))
    assert (toe(found), side(found)) == (650, [55, 60, 65])
    assert "plastic limit" in remarks(found)


def test_the_toe_takes_the_mean_of_two_diameters():
    layers = [{"thickness_m": 3.25, "void_ratio": 0.76}, {"thickness_m": 0.75, "void_ratio": 0.84}]
    assert toe(pile(layers=layers)) == pytest.approx(310)  # 0.19 + 0.63 = 0.82


def test_splitting_a_layer_changes_nothing():
    whole = uniform("dry", 0.8, 0.1)
    split = [whole["layers"][0] | {"thickness_m": thickness} for thickness in (0.7, 0.1, 1.5, 1.1, 0.6)]
    assert pile(whole, layers=split).results == pytest.approx(pile(whole).results)


@pytest.mark.parametrize(
    ("conditions", "undrained", "factor"),
    [
        ("leaks", False, 1.4),
        ("leaks", True, 1.3),
        ("small_leaks", False, 1.9),
        ("small_leaks", True, 1.8),
        ("flooded", True, 0.9),
    ],
)
def test_factors_of_working_conditions(conditions, undrained, factor):
    # (360 · 0.19635 + 56 · 1.5708) / 0.9 = 176.278; unsoaked it is 448.2.
    found = pile(uniform(conditions, 0.75, 0, undrained=undrained))
    assert found["capacity_soil_kn"] == pytest.approx(factor * 176.278, abs=0.005)


def test_small_leaks_give_no_more_than_the_unsoaked_soil():
    # R = 333.33, Σfl = 22.5 + 23.833 + 25.167; (65.450 + 112.312) / 0.9.
    assert pile(uniform("small_leaks", 0.75, 0.6))["capacity_soil_kn"] == pytest.approx(197.5, abs=0.05)


def test_the_general_case():
    # 0.9 · 0.19635 · 700 + 1.5708 · 0.6 · 160 = 274.5; the material 0.85 · 0.19635 · 3500.
    found = pile(GENERAL, service_years=10)
    assert [found["capacity_kn"], found["capacity_material_kn"], found["allowed_load_kn"]] == pytest.approx(
        [274.5, 584.1, 196.1], abs=0.05
    )
    assert pile(GENERAL, toe_on_loess=True)["capacity_kn"] == pytest.approx(219.6, abs=0.05)


@pytest.mark.parametrize(
    ("years", "calculated", "tested"),
    [(10, 1.2, 1.1), (30, 1.3, 1.175), (50, 1.4, 1.25), (100, 1.4, 1.25), (None, 1.4, 1.25)],
)
def test_reliability_by_the_service_life(years, calculated, tested):
    assert pile(service_years=years)["reliability_factor"] == calculated
    assert pile(service_years=years, tested_capacity_kn=300)["allowed_load_kn"] == pytest.approx(300 / tested)


def test_a_weak_shaft_governs_a_tested_pile():
    # 0.85 · 0.19635 · 1600 / 1.25.
    found = pile(GENERAL, layers=None, grade=35, tested_capacity_kn=500)
    assert found["allowed_load_kn"] == pytest.approx(213.6, abs=0.05)


@pytest.mark.parametrize(("load", "carried"), [(239.9, True), (240, True), (240.1, False)])
def test_the_load(load, carried):
    assert pile(GENERAL, tested_capacity_kn=300, load_kn=load).results["carries_load"] is carried


@pytest.mark.parametrize(("grade", "resistance"), [(35, 1600), (50, 2300), (75, 3500), (100, 4500)])
def test_table_7_by_the_grade_and_by_cores_of_that_strength(grade, resistance):
    for material in ({"grade": grade}, {"core_strength_mpa": grade * 0.0980665}):
        found = calculate("pile-material", {"diameter_m": 0.8} | material)
        assert found["capacity_material_kn"] == pytest.approx(0.427257 * resistance, abs=0.01)
        assert found["tensile_strength_kpa"] == pytest.approx(grade * 9.80665)


@pytest.mark.parametrize(("strength", "resistance"), [(6.12915625, 2900), (12, 4500)])  # 62.5 and 122 kgf/cm²
def test_cores_between_the_grades_and_above_them(strength, resistance):
    assert pile(grade=None, core_strength_mpa=strength)["material_resistance_kpa"] == pytest.approx(resistance)


@pytest.mark.parametrize(
    ("inputs", "refusal"),
    [
        (APPENDIX_3 | {"grade": None}, "grade: needs one of"),
        (APPENDIX_3 | {"core_strength_mpa": 5}, "core_strength_mpa: keep only one"),
        (APPENDIX_3 | {"grade": None, "core_strength_mpa": 3.43}, r"core_strength_mpa: .* at least 3\.432"),
        (APPENDIX_3 | {"diameter_m": 0.81}, r"diameter_m: .* at most 0\.8"),
        (APPENDIX_3 | {"length_m": 3.01}, "length_m: .* at most 3"),
        (APPENDIX_3 | {"length_m": 1.99}, "length_m: .* from 2.m to 3"),
        (APPENDIX_3 | {"service_years": 9.9}, "service_years: .* at least 10"),
        (APPENDIX_3 | {"layers": None}, "layers: is required"),
        (APPENDIX_3 | {"layers": [{"thickness_m": 3.99, "void_ratio": 0.8}]}, "layers: .* at least 4 m"),
        (uniform("leaks", 0.749), r"layers\[0\].void_ratio: .* from 0\.75 to 0\.97"),
        (uniform("leaks", 0.971), r"void_ratio: .* at most 0\.97"),
        (uniform("dry", 0.49, 0), r"void_ratio: .* from 0\.5 to 1"),
        (uniform("dry", 0.54, 0), r"void_ratio: .* from 0\.55 to 1"),
        (uniform("dry", 1.01, 0), "void_ratio"),
        (uniform("dry", 0.7, 0.61), r"liquidity_index: .*table 1.* at most 0\.6"),
        (uniform("dry", 0.7, 0.61, base_resistance_kpa=300), r"liquidity_index: .*table 2.* at most 0\.6"),
        (uniform("small_leaks", 0.8), "liquidity_index: is required"),
        (GENERAL | {"length_m": 10.01}, "length_m: .* at most 10"),
        (GENERAL | {"base_resistance_kpa": None}, "base_resistance_kpa: is required"),
        (GENERAL | {"layers": [{"thickness_m": 9}]}, r"layers\[0\].side_resistance_kpa: is required"),
    ],
)
def test_refusals(inputs, refusal):
    with pytest.raises(InputError, match=refusal):
        pile(inputs)
