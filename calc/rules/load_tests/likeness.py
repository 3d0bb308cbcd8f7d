"""Which foundations a load test speaks for."""

from calc.kinds.base import Element
from calc.kinds.cement import Pile
from calc.kinds.load_tests import LoadTest
from calc.kinds.pits import Pit


def speaks_for(test: LoadTest, foundation: Element, tested: Element | None) -> bool:
    """The foundation is the one `tested`, which the test names, or is like it (5.17).

    A test that names none speaks for the pits whose type is its series; where either is not named, for the foundations
    that have its own kind and design load."""
    if not isinstance(foundation, Pit | Pile) or isinstance(foundation, Pile) != test.on_pile:
        return False
    if test.of:
        return tested is not None and are_alike(foundation, tested)
    if isinstance(foundation, Pit) and foundation.pit_type and test.series:
        return test.series == foundation.pit_type
    is_of_its_kind = isinstance(foundation, Pile) or (
        test.mid_width_m in (None, foundation.mid_width_m) and is_enlarged(test) == foundation.enlarged
    )
    return is_of_its_kind and test.design_load_kn == foundation.design_load_kn


def are_alike(one: Element, other: Element) -> bool:
    """Pits go by the names of their types where both have one, and otherwise by their sizes."""
    if isinstance(one, Pit) and isinstance(other, Pit):
        if one.pit_type and other.pit_type:
            return one.pit_type == other.pit_type
        same_stone = (one.stone_m3 or 0) == (other.stone_m3 or 0)
        return same_stone and (one.depth_m, one.mid_width_m) == (other.depth_m, other.mid_width_m)
    if isinstance(one, Pile) and isinstance(other, Pile):
        return (one.diameter_m, one.length_m, one.grade) == (other.diameter_m, other.length_m, other.grade)
    return False


def is_enlarged(test: LoadTest) -> bool:
    return test.enlarged or bool(test.stone_ratio)
