import pytest

from tests.calc.rules.excavation.records import dig, driving
from tests.calc.sites import DEVIATION, NOT_APPLIED, NOT_CHECKED, NOTE, PASSED, WARNING, facts, finding, outcome

LOOSE, FIRM, UNKNOWN = dig(loose_soil=True), dig(loose_soil=False), dig()


@pytest.mark.parametrize(
    ("design", "work", "expected"),
    [
        (LOOSE, driving("sheet", 19.99), DEVIATION),
        (LOOSE, driving("sheet", 20), PASSED),
        (LOOSE, driving("sheet", 20.01), PASSED),
        (LOOSE, driving("sheet", 5, "vibration"), DEVIATION),
        (LOOSE, driving("sheet", 5, proved_safe=True), DEVIATION),
        (LOOSE, driving("sheet", 0, "pressing"), PASSED),
        (dig(loose_soil=True, soil_grouted=True), driving("sheet", 5), PASSED),
        (FIRM, driving("sheet", 5), PASSED),
        (UNKNOWN, driving("sheet", 5), NOT_CHECKED),
        (UNKNOWN, driving("sheet", 20), PASSED),
        (LOOSE, driving("pile", 5), NOT_APPLIED),
    ],
)
def test_sheet_piles(design, work, expected):
    assert outcome("dig.sheet_driving", design, work) == expected


@pytest.mark.parametrize(
    ("design", "works", "expected"),
    [
        (FIRM, [driving("pile", 19.99)], DEVIATION),
        (LOOSE, [driving("pile", 20)], PASSED),
        (LOOSE, [driving("pile", 20.01)], PASSED),
        (UNKNOWN, [driving("pile", 5, "vibration")], DEVIATION),
        (LOOSE, [driving("pile", 1, "pressing"), driving("pile", 1, "boring")], PASSED),
        (FIRM, [driving("pile", 5, proved_safe=True)], NOTE),
        (FIRM, [driving("pile", 5, proved_safe=True), driving("pile", 8)], DEVIATION),
        (LOOSE, [driving("pile", 5, proved_safe=True)], DEVIATION),
        (UNKNOWN, [driving("pile", 5, proved_safe=True)], NOT_CHECKED),
        (LOOSE, [driving("sheet", 5)], NOT_APPLIED),
    ],
)
def test_piles(design, works, expected):
    assert outcome("dig.pile_driving", design, *works) == expected


@pytest.mark.parametrize(("rule", "what"), [("dig.sheet_driving", "sheet"), ("dig.pile_driving", "pile")])
def test_the_nearest_is_quoted(rule, what):
    found = finding(rule, LOOSE, *(driving(what, distance) for distance in (15, 30, 8)))
    assert facts(found) == (8, 20, "m", [0, 2])


@pytest.mark.parametrize(
    ("works", "expected"),
    [
        ([driving("pile", 25, drop_cm=49.9)], PASSED),
        ([driving("pile", 25, drop_cm=50)], WARNING),
        ([driving("pile", 25, drop_cm=50.1), driving("pile", 25)], WARNING),
        ([driving("pile", 25, drop_cm=40), driving("pile", 25)], PASSED),
        ([driving("pile", 25), driving("pile", 25, drop_cm=40)], NOT_CHECKED),
        ([driving("pile", 25, "vibration"), driving("sheet", 25, drop_cm=80)], NOT_APPLIED),
    ],
)
def test_a_hammer_drops_less_than_50_cm(works, expected):
    assert outcome("dig.hammer_drop", UNKNOWN, *works) == expected
