"""Blanks, repeats and late entries clear nothing and raise nothing, and a decision covers only what was seen."""

import pytest

from tests.calc.decided import stands
from tests.calc.rules.excavation.records import (
    BAYS,
    closed,
    dig,
    digging,
    driving,
    opened,
    pumping,
    wall,
    water,
    wellpoints,
    wet,
)
from tests.calc.sites import DEVIATION, NOT_CHECKED, NOTE, PASSED, SECOND, WARNING, facts, finding, outcome

SHORT, LONG = wall(sheet_length_m=5), wall(sheet_length_m=5.5)
BORED, DIRTY = wellpoints(5, "bored"), water(2, fines=True)
FIRM = dig(loose_soil=False)


@pytest.mark.parametrize(
    ("rule", "records", "expected"),
    [
        ("sheet_length", [wet(), SHORT, opened(), LONG], DEVIATION),
        ("sheet_length", [wet(), SHORT, digging("hand"), LONG], DEVIATION),
        ("sheet_length", [wet(), SHORT, LONG, opened(), wall()], PASSED),
        ("sheet_length", [wet(), opened(), closed(), LONG], NOT_CHECKED),
        ("sheet_length", [wet(sheet_length_m=6), opened()], NOT_CHECKED),
        ("sheet_length", [wet(), opened(), SHORT], DEVIATION),
        ("sheet_length", [wet(), wall(), opened(), LONG], PASSED),
        ("sheet_order", [wet(), opened(), closed(), LONG], WARNING),
        ("sheet_order", [dig(2.5, support="designed"), digging("excavator"), LONG], WARNING),
        ("sheet_order", [wet(), driving("sheet", 1, "pressing"), opened(), LONG], PASSED),
        ("sheet_order", [wet(), opened()], NOT_CHECKED),
        # 2 m is a quarter of 8 m, but not of 9 m.
        ("returns", [dig(), wall(sheet_length_m=9, returns_m=2), wall(sheet_length_m=8)], DEVIATION),
        ("bay_length", [BAYS, opened(length=2), opened()], DEVIATION),
        ("bay_length", [BAYS, opened(), opened(length=2)], DEVIATION),
        ("bay_length", [BAYS, opened(length=3, distance_m=6), opened(length=3)], PASSED),
        ("bay_length", [BAYS, opened(length=3), opened(length=3, distance_m=6)], DEVIATION),
        ("bay_length", [BAYS, opened(), closed(), closed("2")], NOT_CHECKED),
        ("bay_time", [BAYS, opened(), closed(h=48), closed(h=90)], PASSED),
        ("bay_time", [BAYS, opened(), closed(), closed("2")], NOT_CHECKED),
        ("bay_time", [BAYS, closed(), opened(h=1)], DEVIATION),
        ("bay_time", [BAYS, opened(), closed(h=8), opened(h=9)], NOT_CHECKED),
        ("bay_time", [BAYS, opened(distance_m=1), closed(h=8), opened(h=9)], NOT_CHECKED),
        ("bay_time", [BAYS, opened(), closed(h=8), opened(h=9), closed(h=60)], DEVIATION),
        ("bay_order", [BAYS, closed(), opened(h=1)], WARNING),
        ("bay_order", [BAYS, opened(), closed(h=1), opened(h=2)], WARNING),
        ("bay_order", [BAYS, opened(), opened(), closed(h=1), closed(h=2), opened(h=3), closed(h=4)], PASSED),
        ("tools", [dig(), digging("drop_ball", distance_m=20), digging("drop_ball")], PASSED),
        ("tools", [dig(), digging("hand", distance_m=20), digging("drop_ball")], DEVIATION),
        ("tools", [dig(), digging("drop_ball"), digging("drop_ball", distance_m=20)], DEVIATION),
        ("pile_driving", [FIRM, driving("pile", 5, proved_safe=True), driving("pile", 5)], NOTE),
        ("pile_driving", [FIRM, driving("pile", 5), driving("pile", 5, proved_safe=True)], DEVIATION),
        ("fines", [dig(), BORED, DIRTY, wellpoints(5, "bored", h=3), water(6)], DEVIATION),
        ("fines", [dig(), BORED, DIRTY, wellpoints(6, "bored", h=3), water(6)], PASSED),
        ("water_checks", [dig(), pumping(), pumping(h=0.1), water(2), pumping(h=5), water(6)], PASSED),
        ("water_checks", [dig(), pumping(), water(2), water(6), pumping(h=11)], WARNING),
        ("water_checks", [dig(), pumping(), water(2), water(6), wellpoints(5, h=10), pumping(h=11)], DEVIATION),
    ],
)
def test_outcome(rule, records, expected):
    assert outcome(f"dig.{rule}", *records, as_of=100) == expected


@pytest.mark.parametrize(("between", "expected"), [([], DEVIATION), ([wellpoints(5, h=1)], NOT_CHECKED)])
def test_only_new_wellpoints_put_off_a_check_of_the_water(between, expected):
    assert outcome("dig.water_checks", dig(), pumping(), *between, pumping(h=2), as_of=3) == expected


def test_a_bay_that_is_logged_twice_is_one_bay():
    assert facts(finding("dig.bay_time", BAYS, opened(), opened(h=1), closed(h=60))) == (60, 48, "h", [0, 2])


@pytest.mark.parametrize(
    ("rule", "records", "ending"),
    [
        ("bay_length", [BAYS, opened("1", 2), opened("2", 3)], "Also: bay 1, 2 m."),
        ("bay_time", [BAYS, opened("1"), closed("1", h=50), opened("2")], "Also: bay 1 stood open for 50 h."),
        ("tools", [dig(), digging("dragline"), digging("blasting")], "Also: Dragline."),
        ("pile_driving", [FIRM, driving("pile", 5), driving("pile", 9, "vibration")], "Also: Vibration, 9 m."),
        ("water_checks", [dig(), pumping()], "Also: no check at 6 h, on 2026-06-01."),
    ],
)
def test_every_fault_is_named(rule, records, ending):
    assert finding(f"dig.{rule}", *records, as_of=100).message.en.endswith(ending)


@pytest.mark.parametrize(
    ("rule", "seen", "later", "expected"),
    [
        ("measures", [dig(1.8)], [dig(1.8, loose_soil=True)], True),
        ("measures", [dig(1.8)], [dig(1.9)], False),
        ("sheet_length", [wet(sheet_length_m=5)], [wall(sheet_length_m=5, h=61), opened(h=62)], True),
        ("sheet_length", [wet(sheet_length_m=5)], [wall(sheet_length_m=4.9, h=61)], False),
        ("bay_length", [BAYS, opened(length=3)], [opened(length=3, h=61), closed(h=62), opened("2", h=63)], True),
        ("bay_length", [BAYS, opened(length=3)], [opened("2", 2, h=61)], False),
        ("bay_length", [BAYS, opened(length=3), closed(h=9)], [opened(length=3, h=61)], True),
        ("bay_length", [BAYS, opened(length=3)], [BAYS | {"footing_depth_m": 1.2}], False),
        ("bay_length", [BAYS, opened(length=3)], [BAYS | {"note": "ось А", "compressible_m": 9}], True),
        ("tools", [dig(), digging("dragline")], [dig(loose_soil=True)], False),
        ("fines", [dig(), water(59, fines=True)], [dig(distance_m=1)], False),
        ("bay_time", [BAYS, opened()], [closed(h=84)], True),
        ("bay_time", [BAYS, opened()], [closed(h=84 + SECOND)], False),
        ("bay_time", [BAYS, opened()], [], False),
        ("bay_time", [BAYS, opened(), closed(h=55)], [closed(h=99)], True),
        ("bay_time", [BAYS, opened(), closed(h=55)], [opened("2", h=61), closed("2", h=110)], False),
        ("tools", [dig(), digging("dragline", distance_m=9)], [digging("dragline", h=61)], True),
        ("tools", [dig(), digging("dragline", distance_m=9)], [digging("dragline", distance_m=8, h=61)], False),
        ("tools", [dig(), digging("dragline")], [digging("drop_ball", h=61)], False),
        ("pile_driving", [FIRM, driving("pile", 5)], [driving("pile", 6, h=61)], True),
        ("pile_driving", [FIRM, driving("pile", 5)], [driving("pile", 4, h=61)], False),
        ("pile_driving", [FIRM, driving("pile", 5)], [driving("pile", 6, "vibration", h=61)], False),
        ("pile_driving", [FIRM, driving("pile", 5)], [dig(loose_soil=True)], False),
        ("wellpoints", [dig(), wellpoints(2)], [wellpoints(2, h=61)], True),
        ("wellpoints", [dig(), wellpoints(2)], [wellpoints(3, h=61)], False),
        ("fines", [dig(), water(59, fines=True)], [water(61, fines=True)], True),
        ("fines", [dig(), water(59, fines=True)], [water(90, fines=True)], False),
        ("water_checks", [dig(), pumping()], [pumping(h=70)], False),
    ],
)
def test_a_decision_stands_until_a_fault_is_new_or_worse(rule, seen, later, expected):
    assert stands(f"dig.{rule}", seen, later, h=60, as_of=200) is expected
