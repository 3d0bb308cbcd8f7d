"""Load tests for the tests. Each is T-1, with a design load of 500 kN, and times are in minutes."""

from tests.calc import sites
from tests.calc.sites import entry

DAY = 1440


def _load_test(**fields):
    given = {"type": "load_test", "code": "T-1", "design_load_kn": 500} | fields
    return {name: value for name, value in given.items() if value is not None}


def on_pit(**fields):
    """The criterion is 0.2 × 100 = 20 mm."""
    return _load_test(**{"method": "pit", "limit_settlement_mm": 100, "mid_width_m": 0.8} | fields)


def in_clay(**fields):
    """The criterion is 20 mm."""
    return _load_test(**{"method": "pit_clay", "stone_ratio": 1, "base_resistance_mpa": 1} | fields)


def on_pile(**fields):
    """The criterion is 0.3 × 100 = 30 mm, and the shaft is strong."""
    usual = {"method": "pile", "limit_settlement_mm": 100, "psi": 0.3, "material_capacity_kn": 5000}
    return _load_test(**usual | fields)


def logged(kind, minute=0, of="T-1", **fields):
    return entry(kind, of=of, h=minute / 60, **fields)


def rigging(minute=0, **fields):
    return logged("test_setup", minute, **fields)


def dials(minute, load, *gauges, **fields):
    return logged("reading", minute, load_kn=load, gauges_mm=list(gauges), **fields)


def reading(minute, load, settlement):
    return dials(minute, load, settlement, settlement)


ZERO = reading(0, 0, 0)


def held(start, load, settlement, minutes=60):
    return reading(start, load, settlement), reading(start + minutes, load, settlement)


def step(load, settlement, **fields):
    return logged("step", load_kn=load, settlement_mm=settlement, **fields)


def curve(*settlements, by=100, **fields):
    """Equal steps from a report."""
    return [step(by * number, settlement, **fields) for number, settlement in enumerate(settlements, 1)]


def finish(minute=0, **fields):
    return logged("test_done", minute, **fields)


def decision(found, minute=0):
    said = {"rule": found.rule, "facts": found.facts, "outcome": "accepted", "grounds": "Письмо проектировщика"}
    return logged("decision", minute, of=found.element, **said)


def read(*settlements):
    """The zero reading, and equal steps of 100 kN that are each held for an hour. A pair is two gauges' readings."""
    readings = [ZERO]
    for number, settled in enumerate(settlements):
        gauges = settled if isinstance(settled, tuple) else (settled, settled)
        readings += [dials(60 * hour, 100 * (number + 1), *gauges) for hour in (number, number + 1)]
    return readings


def verdict(*records, **settings):
    return sites.verdict(*records, of="T-1", **settings)


# 1 mm for each 100 kN, up to 700 kN.
STIFF = curve(1, 2, 3, 4, 5, 6, 7)
