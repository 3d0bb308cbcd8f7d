"""Which foundations a load test speaks for."""

from decimal import Decimal

from calc.kinds.base import Element
from calc.kinds.cement import Pile
from calc.kinds.load_tests import LoadTest
from calc.kinds.pits import Pit

_NEAR = Decimal("1.05")
"""Sizes and loads that differ by no more are one design, rounded or written in other units."""
_LOOKALIKES = str.maketrans("авекмнорстух", "abekmhopctyx", " -‐‑–—_")


def is_of_its_kind(test: LoadTest, foundation: Element) -> bool:
    return isinstance(foundation, Pile if test.on_pile else Pit)


def speaks_for(test: LoadTest, foundation: Element, tested: Element | None) -> bool:
    """The foundation is the one `tested`, which the test names, or is like it (5.17).

    A test that names none speaks for the pits whose type is its series; where either is not named, for the foundations
    that have about its own width and design load, and a base that it does not rule out."""
    if not isinstance(foundation, Pit | Pile) or not is_of_its_kind(test, foundation):
        return False
    if test.of:
        return tested is not None and are_alike(foundation, tested)
    if isinstance(foundation, Pit):
        if foundation.pit_type and test.series:
            return _spelt(test.series) == _spelt(foundation.pit_type)
        is_base_unstated = test.method == "pit" and not test.enlarged
        if not is_base_unstated and is_enlarged(test) != foundation.enlarged:
            return False
        if test.mid_width_m and not _are_near(test.mid_width_m, foundation.mid_width_m):
            return False
    return foundation.design_load_kn is not None and _are_near(test.design_load_kn, foundation.design_load_kn)


def are_alike(one: Element, tested: Element) -> bool:
    """Pits go by the names of their types where both have one. Otherwise it is as large, or only a little larger."""
    if isinstance(one, Pit) and isinstance(tested, Pit) and one.pit_type and tested.pit_type:
        return _spelt(one.pit_type) == _spelt(tested.pit_type)
    if isinstance(one, Pile) and isinstance(tested, Pile) and one.grade != tested.grade:
        return False
    return type(one) is type(tested) and all(its <= own <= its * _NEAR for own, its in _beside(one, tested))


def is_no_stronger(one: Element, tested: Element) -> bool:
    """In the ground, that is: no size of it is clearly larger. Names do not count, nor does a pile's grade."""
    return type(one) is type(tested) and all(own <= its * _NEAR for own, its in _beside(one, tested))


def sizes(foundation: Element) -> tuple[Decimal, ...]:
    if isinstance(foundation, Pit):
        return foundation.depth_m, foundation.mid_width_m, foundation.stone_m3 or Decimal(0)
    return (foundation.diameter_m, foundation.length_m) if isinstance(foundation, Pile) else ()


def _beside(one: Element, other: Element) -> list[tuple[Decimal, Decimal]]:
    return list(zip(sizes(one), sizes(other), strict=True))


def _are_near(one: Decimal, other: Decimal) -> bool:
    return max(one, other) <= min(one, other) * _NEAR


def _spelt(name: str) -> str:
    """«ФК-1» and «фк 1» are one name, whichever alphabet the К is from."""
    return name.casefold().translate(_LOOKALIKES)


def is_enlarged(test: LoadTest) -> bool:
    return test.enlarged or bool(test.stone_ratio)
