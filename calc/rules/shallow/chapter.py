"""What footings on a cushion and driven blocks are held to, and shallow pits besides their own rules."""

from calc.base.text import Text
from calc.engine.chapter import Chapter, Subject, Work, in_turn
from calc.engine.rule import rules_in
from calc.kinds.pits import Pit
from calc.kinds.shallow import Block, Footing
from calc.rules.ground.forecasts import illustrate_heave
from calc.rules.shallow import blocks, compacted, cushion, heave_class, pits
from calc.rules.shallow.sheet import illustrate_block, illustrate_footing

SHALLOW = Subject(
    {
        Footing: Chapter(
            rules_in(heave_class, cushion),
            heave_class.FootingCase,
            illustrate=in_turn(illustrate_footing, illustrate_heave),
        ),
        Block: Chapter(rules_in(compacted, blocks), blocks.BlockCase, illustrate=illustrate_block),
        Pit: Chapter(rules_in(compacted, pits)),
    },
    works={
        "shallow": Work(
            Text("Мелкозаглублённые фундаменты", "Shallow foundations"),
            ("footing", "block"),
            ("footing", "shallow", "block"),
        )
    },
)
