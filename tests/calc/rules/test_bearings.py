from dataclasses import replace

import pytest

from calc.kinds import read_element
from calc.kinds.base import WholeSite
from calc.kinds.supervision import STAGES
from calc.rulebook import CHAPTERS, RULES
from calc.rules.bearings import SITE_CONCERNS, Bearings
from calc.rules.shared.rule_stages import FIRST_ASKED, first_stage
from tests.calc.rules.cement.records import pile
from tests.calc.sites import done, finding, pit


@pytest.mark.parametrize(
    ("stage", "rules"),
    [
        ("formation", "section.soil section.fill_density pit.setting_out"),
        ("pits", "pit.depth pit.spacing pit.moisture pit.fresh_concrete stone.volume shallow.depth shallow.crane"),
        ("foundations", "pit.top_level pit.precast_bed pit.heave concrete.strength shallow.slump pit.concreting_delay"),
        ("piles", "pile.depth strip.speed core.strength cement.binder"),
    ],
)
def test_each_rule_has_its_stage(stage, rules):
    assert {first_stage(RULES[rule].id) for rule in rules.split()} == {stage}


def test_the_tables_name_only_rules_that_there_are():
    beginnings = [beginning for listed in FIRST_ASKED.values() for beginning in listed]
    assert [one for one in beginnings if not any(rule.startswith(one) for rule in RULES)] == []
    assert SITE_CONCERNS.keys() <= {rule.id for rule in CHAPTERS[WholeSite].rules}


@pytest.mark.parametrize(("element", "codes"), [("K-1", ["K-1"]), (None, ["K-1", "P-1"])])
def test_a_rule_that_nobody_has_placed_holds_up_every_stage(element, codes):
    new = replace(finding("pit.depth", done(2.7)), rule="pit.novelty", element=element)
    bearings = Bearings(map(read_element, [pit(), pile()]), [new], lambda _: [])
    assert [code for code in ("K-1", "P-1") if all(bearings.is_held(code, stage) for stage in STAGES)] == codes
