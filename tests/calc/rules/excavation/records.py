from functools import partial

from tests.calc.sites import entry


def dig(depth=1.5, **fields):
    """Against a footing whose base is 2 m down, dry, and with no measures. A field set to `None` is left out."""
    design = {"distance_m": 0, "depth_m": depth, "footing_depth_m": 2, "water_depth_m": 10, "support": "none"} | fields
    return {"type": "excavation", "code": "E-1"} | {name: value for name, value in design.items() if value is not None}


def wet(**fields):
    """3 m deep with water at 1 m, so formula 5.1 gives 2.2 × 3 − 1.1 × 1 = 5.5 m."""
    return dig(**{"depth": 3, "water_depth_m": 1, "support": "designed", "in_bays": True} | fields)


BAYS = dig(1.8, in_bays=True)

_logged = partial(entry, of="E-1")
wall = partial(_logged, "sheet_wall")
pumping = partial(_logged, "pumping")


def opened(bay="1", length=1.5, **fields):
    return _logged("bay_opened", bay=bay, length_m=length, **fields)


def closed(bay="1", **fields):
    return _logged("bay_closed", bay=bay, **fields)


def digging(tool, **fields):
    return _logged("digging", tool=tool, **fields)


def driving(what, distance, method="hammer", **fields):
    return _logged("driving", what=what, method=method, distance_m=distance, **fields)


def fill(height):
    return _logged("site_fill", height_m=height)


def wellpoints(distance, method="jetted", tip=6, **fields):
    return _logged("wellpoints", method=method, distance_m=distance, tip_depth_m=tip, **fields)


def water(h, *, fines=False):
    return _logged("water_check", h=h, fines=fines)
