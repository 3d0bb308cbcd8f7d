"""This part of the tables that `test_rulebook` and `test_catalogue` hold the rulebook to."""

from tests.calc.rules.lab.records import pile, pile_done
from tests.calc.rules.load_tests.records import (
    STIFF,
    ZERO,
    curve,
    dials,
    finish,
    held,
    in_clay,
    on_pile,
    on_pit,
    read,
    reading,
    rigging,
    step,
)
from tests.calc.sites import pit

_LEVEL = on_pit(instrument="level", expected_settlement_mm=25)
_CREEPING = ZERO, reading(0, 100, 1), reading(300, 100, 1.3), finish(300)
# 12 mm at the design load, and 24 mm at twice that.
_SOFT = *curve(6, 12, 18, 24, by=250), finish()
_UNLOADED = (
    on_pit(),
    ZERO,
    *held(0, 100, 1),
    *held(60, 200, 2),
    *held(120, 300, 3),
    *held(180, 100, 2),
    reading(240, 0, 1),
)


def _kinked(test, *settlements):
    """The step that steepens is the one to 500 kN."""
    return [test, *curve(*settlements), finish()]


STRICTER = {
    "test.concrete": (80, [on_pit(), rigging(concrete_percent=75)]),
    "test.soaking": (4, [on_pit(collapsible=True), rigging(soaked_depth_m=2.5)]),
    "test.soaking.enlarged": (6, [on_pit(collapsible=True, enlarged=True), rigging(soaked_depth_m=4.5)]),
    "test.soaking.saturation": (0.9, [on_pile(collapsible=True), rigging(saturation=0.85)]),
    "test.supports": (2, [on_pit(top_width_m=1), rigging(support_gap_m=1.8)]),
    "test.pile_age": (60, [on_pile(), rigging(pile_age_days=30)]),
    "test.pile_place": (3, [on_pile(), rigging(building_distance_m=4)]),
    "test.gauges": (4, [on_pit(), ZERO]),
    "test.gauge_agreement": (0.1, [on_pit(), ZERO, dials(0, 100, 0.2, 0)]),
    "test.gauge_agreement.lag": (5, [on_pit(), ZERO, dials(0, 100, 2, 0.3)]),
    "test.off_curve": (5, [on_pit(), *curve(5, 10, 15), step(200, 16.2)]),
    "test.gauge_agreement.fine": (0.05, [on_pit(), *read(0, 0.1)]),
    "test.gauge_agreement.scatter": (0.5, [on_pit(), ZERO, reading(0, 100, 5), reading(30, 100, 4.2)]),
    "test.gauge_missing.reset": (10, [on_pit(), ZERO, reading(0, 100, 1), dials(20, 100, 0, 0, reset=True)]),
    "test.foundation": (0.2, [pit(stone_m3=1), in_clay(of="K-1")]),
    "test.stabilisation.drift": (
        1,
        [on_pit(), ZERO, reading(0, 100, 1), reading(30, 98, 1), reading(60, 100, 1), finish(60)],
    ),
    "test.levelling": (30, [_LEVEL]),
    "test.stabilisation": (0.05, [on_pit(), *_CREEPING]),
    "test.stabilisation.minutes": (120, [on_pit(), ZERO, *held(0, 100, 1), finish(60)]),
    "test.stabilisation.level": (0.2, [_LEVEL, *_CREEPING]),
    "test.stabilisation.level_minutes": (360, [_LEVEL, *_CREEPING]),
    "test.step_size": (0.1, [on_pit(), step(100, 1)]),
    "test.max_load": (1.5, [on_pit(), *STIFF, finish()]),
    "test.pile_extent": (60, [on_pile(), step(900, 45), finish()]),
    "test.pile_extent.firm": (2, [on_pile(firm_ground=True), step(800, 5), finish()]),
    "test.unloading": (1, _UNLOADED),
    "test.unloading.minutes": (90, _UNLOADED),
    "test.capacity.xi": (0.1, [on_pit(), *_SOFT]),
    "test.capacity.xi_large": (0.1, [on_pit(enlarged=True), *_SOFT]),
    "test.capacity.wide": (1.5, [on_pit(mid_width_m=1.4, limit_settlement_mm=50), *_SOFT]),
    "test.capacity.cap": (10, [on_pit(), *_SOFT]),
    "test.capacity.jump": (2, _kinked(on_pit(), 1, 2, 3, 4, 6.5)),
    "test.capacity.jump_start": (35, _kinked(on_pit(limit_settlement_mm=200), 10, 20, 30, 31, 38)),
    "test.capacity.least_jump": (0.5, _kinked(on_pit(), 0.1, 0.2, 0.3, 0.4, 1.2)),
    "test.capacity.clay": (0.5, [in_clay(), *_SOFT]),
    "test.capacity.clay_gamma_g": (1.5, [in_clay(), *STIFF, finish()]),
    "test.capacity.pile_jump": (3, _kinked(on_pile(gamma_g=1), 1, 2, 3, 4, 8)),
    "test.capacity.pile_jump_start": (25, _kinked(on_pile(gamma_g=1), 7, 14, 21, 22, 28)),
    "test.capacity.pile_gamma_g": (1.5, [on_pile(), *STIFF, finish()]),
    "test.places": (3, [on_pit(variable_ground=True), on_pit(code="T-2"), step(900, 25), step(900, 25, of="T-2")]),
}
TESTED_APART = {"test.stabilisation.interval"}
WITHOUT_LIMITS = {
    "test.gauge_missing": [on_pit(), ZERO, dials(0, 100, 1, None)],
    "test.zero_reading": [on_pit(), reading(0, 100, 0)],
    "test.direction": [on_pit(), ZERO, reading(0, 100, -1.5)],
    "test.governing": [
        *(on_pit(series="A"), *STIFF, finish()),
        *(on_pit(series="A", code="T-2"), step(500, 25, of="T-2"), finish(of="T-2")),
    ],
    "test.piles_tested": [pile(), pile_done()],
}
CLAUSES = {
    "3.3": "test.piles_tested",
    "4.1": "test.pile_age",
    "4.4": "test.pile_place",
    "4.7": "test.pile_extent",
    "5.3": "test.places",
    "5.6": "test.supports",
    "5.8": "test.gauges test.levelling",
    "5.10": "test.concrete test.soaking",
    "5.12": "test.stabilisation test.step_size test.max_load",
    "5.13": "test.unloading",
    "5.15, 5.16": "test.capacity",
    "5.17": "test.governing",
    None: "test.gauge_missing test.zero_reading test.direction test.gauge_agreement test.off_curve test.foundation",
}
