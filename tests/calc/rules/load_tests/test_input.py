import pytest

from calc.rulebook import DEFAULT_LIMITS
from tests.calc.rules.load_tests.records import (
    STIFF,
    ZERO,
    dials,
    finish,
    held,
    in_clay,
    logged,
    on_pile,
    on_pit,
    step,
    verdict,
)
from tests.calc.sites import problems, section, site_file


@pytest.mark.parametrize(
    ("test", "field"),
    [
        (on_pit(limit_settlement_mm=None), "limit_settlement_mm"),
        (on_pit(mid_width_m=None), "mid_width_m"),
        (in_clay(stone_ratio=None), "stone_ratio"),
        (in_clay(base_resistance_mpa=None), "base_resistance_mpa"),
        (on_pile(psi=None), "psi"),
        (on_pile(limit_settlement_mm=None), "limit_settlement_mm"),
        (on_pit(method="plate"), "method"),
        (on_pit(of="K-9"), "of"),
        (on_pit(of="S-1"), "of"),
        (on_pit(gauge_sign=0), "gauge_sign"),
        (on_pit(design_load_kn=0), "design_load_kn"),
        (on_pit(design_load_kn=500_000), "design_load_kn"),
        (on_pit(limit_settlement_mm=0.1), "limit_settlement_mm"),
        (on_pit(mid_width_m=80), "mid_width_m"),
        (in_clay(base_resistance_mpa=1000), "base_resistance_mpa"),
        (on_pile(gamma_g=0.8), "gamma_g"),
    ],
)
def test_a_bad_design_names_its_field(test, field):
    assert list(problems(site_file(test, section()))) == [f"elements[1].{field}"]


@pytest.mark.parametrize(
    ("record", "field"),
    [
        (logged("reading", gauges_mm=[0, 0]), "load_kn"),
        (dials(0, 98, 0, 0, load_tf=10), "load_tf"),
        (step(100, 1, pressure_mpa=5, ram_area_cm2=200), "pressure_mpa"),
        (logged("step", settlement_mm=1, pressure_mpa=5), "ram_area_cm2"),
        (logged("step", settlement_mm=1, pressure_mpa=400, ram_area_cm2=200), "pressure_mpa"),
        (logged("step", settlement_mm=1, pressure_mpa=5, ram_area_cm2=0.02), "ram_area_cm2"),
        (step(-1, 1), "load_kn"),
        (dials(0, 0), "gauges_mm"),
        (dials(0, 0, None, None), "gauges_mm"),
        (dials(0, 0, 1, "2"), "gauges_mm[1]"),
        (logged("test_setup", saturation=80), "saturation"),
        (logged("test_setup", concrete_percent=0.7), "concrete_percent"),
    ],
)
def test_a_bad_entry_names_its_field(record, field):
    assert list(problems(site_file(on_pit(), record))) == [f"entries[0].{field}"]


NEVER_NOUGHT = "test.step_size", "test.unloading", "test.capacity.clay_gamma_g", "test.capacity.pile_gamma_g"


@pytest.mark.parametrize("name", NEVER_NOUGHT)
def test_a_step_or_a_safety_factor_of_nought_is_refused(name):
    assert list(problems(site_file(limits={name: 0}))) == [f"site.limits.{name}.value"]


@pytest.mark.parametrize("name", [n for n in DEFAULT_LIMITS if n.startswith("test.") and n not in NEVER_NOUGHT])
def test_any_other_limit_may_be_nought(name):
    timed = ZERO, *held(0, 100, 1), *held(60, 200, 9), *held(120, 0, 8)
    for records in (
        [on_pit(), *STIFF[:2]],
        [on_pit(instrument="level"), *timed[:3]],
        [in_clay(), *timed, finish(180)],
        [on_pile(), *STIFF, finish()],
    ):
        assert verdict(*records, limits={name: 0}).advice
