"""Soils and foundations whose capacity can be worked by hand. A field set to `None` is left out."""

import pytest

from tests.calc import sites
from tests.calc.rules.cement import records as cement
from tests.calc.rules.shallow import records as shallow


def _given(fields):
    return {name: value for name, value in fields.items() if value is not None}


def loam(thickness=20, **fields):
    """Its void ratio is 2.7 / 1.45 - 1 = 0.862, and it is 0.44 saturated."""
    state = {"dry_density_t_m3": 1.45, "particle_density_t_m3": 2.7, "moisture": 0.14}
    strength = {"soaked_modulus_mpa": 4, "resistance_kpa": 200, "base_resistance_kpa": 2000, "side_resistance_kpa": 10}
    return _given({"soil": "loam", "thickness_m": thickness} | state | strength | fields)


def soft_loam(thickness=20, **fields):
    """Its liquidity index is (0.22 - 0.18) / (0.28 - 0.18) = 0.4."""
    state = {"moisture": 0.22, "liquid_limit": 0.28, "plastic_limit": 0.18}
    return loam(thickness, **state | {"friction_deg": 18, "cohesion_kpa": 15, "base_resistance_kpa": 900} | fields)


def profile(*layers, code="BH-1", **fields):
    return _given({"type": "soil_profile", "code": code, "layers": list(layers or [loam()])} | fields)


def pile_profile(*layers, **fields):
    return profile(*layers or [soft_loam()], **{"pile_conditions": "general"} | fields)


def pit(load=500, **fields):
    """2.5 m deep; 1 m wide at the top, 0.8 m in the middle and 0.6 m at the tip; with 1 m³ of stone."""
    return _given(sites.pit(**{"stone_m3": 1, "design_load_kn": load} | fields))


def stoned(*volumes, depth=2.5):
    """Each portion fits the pit, and is rammed down to that depth."""
    portions = [
        record
        for number, volume in enumerate(volumes, 1)
        for record in (sites.portion(number, volume, fill=min(max(0.8, volume), 10)), sites.rammed(8, depth, number))
    ]
    return [sites.done(depth), *portions, sites.stone_done()]


def pile(load=100, **fields):
    """3 m of М50, 0.5 m across."""
    return _given(cement.pile(**{"soil": "loam", "design_load_kn": load} | fields))


def mixed(length=3):
    return [cement.mixing(0, length), cement.pile_done()]


def block(load=150, **fields):
    """0.8 m deep, 0.6 m wide at the top and 0.4 m at the base."""
    return shallow.block(**{"design_load_kn": load, "face_force_kn": 60} | fields)


def reckoning(*records, name="capacity", **settings):
    """What the element's page shows, or None."""
    return next((r for r in sites.verdict(*records, **settings).sheet.calculations if r.name == name), None)


def figures(*records, **settings):
    return {figure.name: figure.value for figure in reckoning(*records, **settings).figures}


def allowed(*records, **settings):
    return figures(*records, **settings)["allowed_load"]


def remarks(*records, **settings):
    return [remark.en for remark in reckoning(*records, **settings).remarks]


def near(kn):
    """A figure is shown to a tenth."""
    return pytest.approx(kn, abs=0.11)
