"""This part of the tables that `test_rulebook` and `test_catalogue` hold the rulebook to."""

from tests.calc.rules.excavation.records import (
    BAYS,
    closed,
    dig,
    digging,
    driving,
    fill,
    opened,
    pumping,
    wall,
    water,
    wellpoints,
    wet,
)

CHECKED = dig(), pumping(), water(2.25), water(6)

STRICTER = {
    "dig.measures.above": (1, [dig(1.2)]),
    "dig.measures.below": (0.5, [dig(2.8, support="designed")]),
    "dig.sheet_length.depth": (2.5, [wet(sheet_length_m=6)]),
    "dig.sheet_length.water": (0.5, [wet(sheet_length_m=6)]),
    "dig.returns": (0.5, [dig(compressible_m=10), wall(returns_m=3)]),
    "dig.bay_length": (1, [BAYS, opened(length=1.2)]),
    "dig.bay_length.reach": (8, [BAYS, opened(length=3, distance_m=6)]),
    "dig.bay_time": (24, [BAYS, opened(), closed(h=30)]),
    "dig.tools": (30, [dig(), digging("drop_ball", distance_m=25)]),
    "dig.fill": (0.3, [dig(), fill(0.4)]),
    "dig.sheet_driving": (30, [dig(loose_soil=True), driving("sheet", 25)]),
    "dig.pile_driving": (30, [dig(), driving("pile", 25)]),
    "dig.hammer_drop": (30, [dig(), driving("pile", 25, drop_cm=40)]),
    "dig.wellpoints": (1.5, [dig(), wellpoints(5)]),
    "dig.water_checks.first": (1, CHECKED),
    "dig.water_checks.second": (4, CHECKED),
    "dig.water_checks.slack": (10, CHECKED),
}
TESTED_APART = {"dig.bay_time.leave"}
WITHOUT_LIMITS = {
    "dig.fines": [dig(), water(2, fines=True)],
    "dig.bay_order": [BAYS, closed()],
    "dig.sheet_order": [wet(), opened(), wall(h=1)],
}
CLAUSES = {
    "3.4": "dig.fill",
    "4.13": "dig.returns",
    "5.2": "dig.sheet_length dig.sheet_order dig.bay_length",
    "5.2, 5.6–5.8": "dig.measures",
    "5.3": "dig.bay_time",
    "5.4": "dig.tools",
    "5.10, 5.11": "dig.sheet_driving",
    "5.12": "dig.wellpoints",
    "5.13": "dig.fines dig.water_checks",
    "6.2, 6.5": "dig.pile_driving",
    "6.6": "dig.hammer_drop",
    None: "dig.bay_order",
}
