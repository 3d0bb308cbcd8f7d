from functools import partial

from tests.calc.sites import entry, pit


def _given(fields):
    return {name: value for name, value in fields.items() if value is not None}


def footing(heave=None, **fields):
    """A strip on a cushion. Here and below, a field set to `None` is left out."""
    return _given(
        {"type": "footing", "code": "F-1", "layout": "strip", "base": "cushion", "heave_ratio": heave} | fields
    )


posts = partial(footing, layout="posts")

_SHAPE = {"depth_m": 0.8, "top_width_m": 0.6, "mid_width_m": 0.5}


def shallow_pit(**fields):
    """0.8 m deep, 0.6 m wide at the top and 0.5 m in the middle."""
    return _given(pit(shallow=True, **_SHAPE | fields))


def block(**fields):
    """Of the same shape, in stiff clay."""
    return _given({"type": "block", "code": "Z-1", "x_m": 0, "y_m": 0, "liquidity_index": 0.4} | _SHAPE | fields)


drainage = partial(entry, "drainage", of="F-1")
trench = partial(entry, "trench", of="F-1")
placed = partial(entry, "footing_placed", of="F-1")
backfill = partial(entry, "backfill", of="F-1", compacted=True, as_designed=True)
sand = partial(entry, "sand_fill", of="Z-1")


def layer(number=1, thickness=20):
    return entry("cushion_layer", of="F-1", layer=number, thickness_cm=thickness)


def sample(number=1, density=1.6, **fields):
    return entry("cushion_sample", of="F-1", layer=number, dry_density_t_m3=density, **fields)


def yard(density=1.6, **fields):
    return entry("yard_sample", of="F-1", dry_density_t_m3=density, **fields)


def frost(depth=50):
    return entry("block_setup", of="Z-1", frost_cm=depth)


def hole(diameter=0.75, depth=0.5):
    return entry("leader_hole", of="Z-1", diameter_m=diameter, depth_m=depth)


def driven(depth=0.8, **fields):
    return entry("block_driven", of="Z-1", depth_m=depth, **fields)
