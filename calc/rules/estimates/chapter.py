"""What the estimates add to the foundations of each kind of work."""

from calc.engine.chapter import Chapter, Subject, in_turn
from calc.kinds.cement import Pile
from calc.kinds.pits import Pit
from calc.kinds.shallow import Block
from calc.rules.estimates.capacity import block_capacity, illustrate_capacity, pile_capacity, pit_capacity
from calc.rules.estimates.like_tests import TEST_LINKS
from calc.rules.estimates.pits import SOUNDING
from calc.rules.estimates.targets import illustrate_targets

ESTIMATES = Subject(
    {
        Pit: Chapter((pit_capacity,), illustrate=in_turn(illustrate_capacity, illustrate_targets)),
        Pile: Chapter((pile_capacity,), illustrate=in_turn(illustrate_capacity, illustrate_targets)),
        Block: Chapter((block_capacity,), illustrate=illustrate_capacity),
    },
    (SOUNDING, *TEST_LINKS),
)
