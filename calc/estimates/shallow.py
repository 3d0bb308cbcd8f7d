"""What a shallow tamped pit or a driven block carries as built."""

import math
from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from calc.calculators.calculator import Calculation
from calc.calculators.shallow.capacity import compacted_capacity
from calc.case import Case
from calc.estimates.estimate import Estimate, at_depth, worked
from calc.estimates.ground import Ground, Slice, ground_under
from calc.kinds.base import Entry
from calc.kinds.pits import Pit
from calc.kinds.shallow import Block, BlockDriven
from calc.records import Json
from calc.units import ZERO


def block_as_built(case: Case[Block]) -> Estimate:
    driven = case.latest(BlockDriven)
    return on_compacted_ground(case, driven.depth_m, None, case.limits["block.order.depth"].value, [driven])


def on_compacted_ground(
    case: Case[Pit | Block], depth: Decimal, stone: Decimal | None, tolerance: Decimal, on: Sequence[Entry]
) -> Estimate:
    design = case.design
    work_out = partial(_capacity, design, ground_under(case), tolerance)
    built, remarks = at_depth(partial(work_out, stone), depth, design.depth_m, tolerance)
    return Estimate(built, partial(work_out, getattr(design, "stone_m3", None), design.depth_m), on, remarks)


def _capacity(
    design: Pit | Block, ground: Ground, tolerance: Decimal, stone: Decimal | None, depth: Decimal
) -> Calculation:
    base, sides = ground.below(depth)[0], ground.between(ZERO, depth)
    # The figure was read for one layer and for the design's depth, so it holds for nothing less.
    holds = len(sides) == 1 and depth >= design.depth_m - tolerance
    return worked(
        compacted_capacity,
        method="driven" if isinstance(design, Block) else "tamped",
        depth_m=depth,
        base_width_m=2 * design.mid_width_m - design.top_width_m,
        face_angle_deg=round(math.degrees(math.atan2(design.top_width_m - design.mid_width_m, design.depth_m)), 1),
        stone_m3=stone or None,
        layers=[
            _layer(part) | {"face_force_kn": design.face_force_kn if holds and part.number == 1 else None}
            for part in ground.below(ZERO)[: base.number]
        ],
        base_resistance_kpa=None if base.is_sand else base.need("base_resistance_kpa"),
        load_kn=design.design_load_kn,
    )


def _layer(part: Slice) -> Json:
    strength = {name: part.need(name) for name in ("friction_deg", "cohesion_kpa")}
    state = (
        {"void_ratio": part.void_ratio, "wetness": _wetness(part)}
        if part.is_sand
        else {"liquidity_index": part.liquidity_index}
    )
    return {"thickness_m": part.thickness, "soil": part.layer.soil, **strength, **state}


def _wetness(sand: Slice) -> str | None:
    """By its degree of saturation: to 0.5, to 0.8, and over."""
    if not sand.void_ratio or sand.layer.moisture is None:
        return None
    saturation = sand.layer.moisture * sand.need("particle_density_t_m3") / sand.void_ratio
    return "damp" if saturation <= Decimal("0.5") else "moist" if saturation <= Decimal("0.8") else "saturated"
