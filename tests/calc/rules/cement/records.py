"""Piles, strips and slabs that break no rule until a test says so."""

from functools import partial

from tests.calc.sites import entry, finding

DAY = 24


def pile(code="P-1", **fields):
    """3 m of М50 in loess."""
    design = {"x_m": 50, "y_m": 0, "diameter_m": 0.5, "length_m": 3, "soil": "loess", "grade": 50}
    return {"type": "pile", "code": code} | design | fields


def strip(code="L-1", **fields):
    return {"type": "strip", "code": code, "length_m": 6, "depth_m": 1.5, "grade": 50} | fields


def slabs(**fields):
    return {"type": "slab_batch", "code": "F-1", "grade": 100} | fields


def ground(code="G-1", **fields):
    return {"type": "cement_section", "code": code} | fields


def mixing(start=0, end=3, minutes=None, rpm=100, of="P-1", **fields):
    """At 0.8 m/min unless `minutes` is given: 8 mm a turn at 100 rpm."""
    minutes = (abs(end - start) / 0.8 or 1) if minutes is None else minutes
    return entry("mixing", of=of, from_m=start, to_m=end, minutes=minutes, rpm=rpm, **fields)


def metres(*litres, fluid="grout", top=0):
    """A descent, metre by metre."""
    return [mixing(top + n, top + n + 1, **{f"{fluid}_l": volume}) for n, volume in enumerate(litres)]


def run(start=0, end=6, minutes=None, of="L-1", **fields):
    """At 0.2 m/min unless `minutes` is given."""
    minutes = (abs(end - start) * 5 or 1) if minutes is None else minutes
    return entry("strip_run", of=of, from_m=start, to_m=end, minutes=minutes, **fields)


def core(of="P-1", **fields):
    return entry("sampling", of=of, label="1", shape="cylinder", size_mm=50, **fields)


pile_setup = partial(entry, "pile_setup", of="P-1")
pile_done = partial(entry, "pile_done", of="P-1")
head_cut = partial(entry, "head_cut", of="P-1")
capping = partial(entry, "capping", of="P-1")
strip_setup = partial(entry, "strip_setup", of="L-1")
strip_done = partial(entry, "strip_done", of="L-1")
slab_mix = partial(entry, "slab_mix", of="F-1")
moulding = partial(entry, "moulding", of="F-1")
materials = partial(entry, "materials", of="G-1")

TRIAL = strip("L-0", trial=True), strip_done(of="L-0")


def finished_piles(count, cored):
    codes = [f"P-{n}" for n in range(1, count + 1)]
    return [*map(pile, codes), *(pile_done(of=code) for code in codes), *map(core, codes[:cored])]


def grading(lowest, highest):
    return entry("grading", of="G-1", lowest_level_m=lowest, highest_level_m=highest)


def site_soil(**fields):
    usual = {"clay_percent": 15, "silt_percent": 60, "plasticity_index": 0.08, "ph": 7.5, "salts_percent": 1}
    return entry("cement_soil", of="G-1", **usual | fields)


def slab_soil(**fields):
    sands = {"coarse_sand_percent": 30, "fine_sand_percent": 30}
    rest = {"silt_percent": 30, "clay_percent": 10, "plasticity_index": 0.05, "ph": 7.5, "salts_percent": 1}
    return entry("slab_soil", of="F-1", **sands | rest | fields)


def steaming(**fields):
    usual = {"rest_h": 7, "rise_h": 2, "heat_h": 10, "cooling_h": 2, "temperature_c": 88}
    return entry("steaming", of="F-1", **usual | fields)


def edges(low, high, step):
    """Values on each end of a range and just past it, and whether each is within."""
    below = [] if low is None else [(round(low - step, 6), False), (low, True)]
    return below + ([] if high is None else [(high, True), (round(high + step, 6), False)])


def each_edge(step, **ranges):
    return [(name, *edge) for name, (low, high) in ranges.items() for edge in edges(low, high, step)]


def decided(rule, *records, of="P-1", h=1):
    """The records, and the supervisor's leave for what that rule finds in them."""
    facts = finding(rule, *records, of=of).facts
    return [*records, entry("decision", of=of, h=h, rule=rule, outcome="accepted", grounds="Письмо 7", facts=facts)]
