import pytest

from tests.calc.rules.cement.records import each_edge, moulding, slab_mix, slab_soil, slabs, steaming
from tests.calc.sites import (
    DEVIATION,
    NOT_CHECKED,
    PASSED,
    SECOND,
    WARNING,
    after,
    facts,
    finding,
    outcome,
    unchecked,
    verdict,
)

TABLE_14 = {
    "coarse_sand_percent": (20, 40),
    "fine_sand_percent": (20, 40),
    "silt_percent": (25, 50),
    "clay_percent": (5, 15),
    "plasticity_index": (0.02, 0.07),
    "ph": (7, None),
    "salts_percent": (None, 3),
}
STEAMING = {
    "rest_h": (6, 8),
    "rise_h": (2, None),
    "heat_h": (10, None),
    "cooling_h": (2, None),
    "temperature_c": (85, 90),
}


@pytest.mark.parametrize(("name", "value", "within"), each_edge(0.001, **TABLE_14))
def test_soil(name, value, within):
    assert outcome("slab.soil", slabs(), slab_soil(**{name: value})) == (PASSED if within else WARNING)


def test_better_soil_clears_only_what_is_not_yet_made():
    acid, limed = slab_soil(ph=6), slab_soil()
    assert outcome("slab.soil", slabs(), acid, limed, slab_mix()) == PASSED
    assert outcome("slab.soil", slabs(), acid, slab_mix(), limed) == WARNING
    assert outcome("slab.soil", slabs(), slab_mix(), limed) == PASSED


@pytest.mark.parametrize(("name", "value", "within"), each_edge(0.1, **STEAMING))
def test_steaming(name, value, within):
    judged = outcome("slab.steaming", slabs(), steaming(**{name: value}), steaming())
    assert judged == (PASSED if within else WARNING)


@pytest.mark.parametrize(
    ("rule", "record"),
    [("slab.soil", slab_soil(ph=None)), ("slab.steaming", steaming(heat_h=None)), ("slab.density", moulding())],
)
def test_a_blank_is_not_a_pass(rule, record):
    assert outcome(rule, slabs(), record) == outcome(rule, slabs()) == NOT_CHECKED


@pytest.mark.parametrize(
    ("lumps", "large", "expected"),
    [(10, 5, PASSED), (10.1, 5, DEVIATION), (10, 5.1, DEVIATION), (10, None, NOT_CHECKED)],
)
def test_lumps(lumps, large, expected):
    assert outcome("slab.lumps", slabs(), slab_mix(lumps_percent=lumps, large_lumps_percent=large)) == expected


@pytest.mark.parametrize(("density", "expected"), [(2.199, DEVIATION), (2.2, PASSED)])
def test_density_of_every_moulding(density, expected):
    assert outcome("slab.density", slabs(), moulding(density_t_m3=density), moulding(density_t_m3=2.3)) == expected


class TestPlacing:
    RULE = "slab.placing"

    @pytest.mark.parametrize(
        ("records", "expected"),
        [
            ([slab_mix(), moulding(h=1)], PASSED),
            ([slab_mix(), moulding(h=1 + SECOND)], DEVIATION),
            ([slab_mix(), moulding(h=0.5, density_t_m3=2.3), moulding(h=1.5, density_t_m3=2.25)], DEVIATION),
            ([slab_mix(), moulding(h=0.5, density_t_m3=2.3), moulding(h=1.5, density_t_m3=2.3)], WARNING),
            ([slab_mix(), moulding(h=0.5, density_t_m3=2.3), moulding(h=1.5)], WARNING),
            ([slab_mix(lumps_percent=5), slab_mix(h=1), moulding(h=1.5)], DEVIATION),
            ([slab_mix(lumps_percent=5), slab_mix(h=1, lumps_percent=5), moulding(h=1.5)], DEVIATION),
            ([slab_mix(lumps_percent=5), slab_mix(h=1, lumps_percent=7), moulding(h=1.5)], WARNING),
            ([slab_mix(lumps_percent=5), slab_mix(h=0.5, lumps_percent=7), moulding(h=1)], PASSED),
            ([slab_mix(), moulding(h=0.5), slab_mix(h=1), moulding(h=1.5)], PASSED),
            ([moulding()], NOT_CHECKED),
            ([moulding(), slab_mix(h=1), moulding(h=1.5)], NOT_CHECKED),
        ],
    )
    def test_within_the_hour(self, records, expected):
        assert outcome(self.RULE, slabs(), *records) == expected

    @pytest.mark.parametrize(
        ("lumps", "mixed", "moulded", "expected"),
        [(7, 40, 85, PASSED), (5, 40, 85, WARNING), (5, 0, 85, DEVIATION), (5, 30, 91, DEVIATION), (5, 10, 60, PASSED)],
    )
    def test_mixes_that_wait_together_are_moulded_in_turn(self, lumps, mixed, moulded, expected):
        mixes = slab_mix(lumps_percent=5), slab_mix(h=mixed / 60, lumps_percent=lumps)
        mouldings = moulding(h=0.75, density_t_m3=2.25), moulding(h=moulded / 60, density_t_m3=2.3)
        assert outcome(self.RULE, slabs(), *mixes, *mouldings) == expected

    def test_the_longest_wait_is_reported(self):
        mouldings = [moulding(h=h, density_t_m3=density) for h, density in [(0.5, 2.2), (1.25, 2.3), (1.5, 2.4)]]
        found = finding(self.RULE, slabs(), slab_mix(), *mouldings)
        assert facts(found) == (90, 60, "min", [0, 2, 3])

    def test_a_mix_falls_due(self):
        assert unchecked(self.RULE, slabs(), slab_mix(), moulding(h=0.5), slab_mix(h=2)).due_at == after(3)


@pytest.mark.parametrize(("records", "stage"), [([], "planned"), ([slab_mix()], "under_way"), ([steaming()], "done")])
def test_stages(records, stage):
    assert verdict(slabs(), *records, of="F-1").stage == stage
