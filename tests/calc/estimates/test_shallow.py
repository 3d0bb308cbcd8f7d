"""A block or a shallow pit as built, by appendix 6 of the shallow foundations code."""

import pytest

from tests.calc.estimates.records import block, profile, soft_loam
from tests.calc.shallow.records import driven
from tests.calc.sites import NOT_CHECKED, PASSED, SECOND, after, missing, outcome, verdict

RULE = "block.capacity"
GROUND = profile(soft_loam())


@pytest.mark.parametrize(("limits", "hours"), [(None, 24), ({"block.capacity.rest": 2}, 2)])
def test_a_block_that_stopped_short_is_judged_after_its_rest(limits, hours):
    short = GROUND, block(50), driven(0.6)
    assert outcome(RULE, *short, as_of=hours - SECOND, limits=limits) == NOT_CHECKED
    assert missing(RULE, *short, as_of=hours - SECOND, limits=limits) == "The end of the driving"
    assert verdict(*short, of="Z-1", as_of=0, limits=limits).recheck_at == after(hours)
    assert outcome(RULE, *short, as_of=hours, limits=limits) == PASSED
