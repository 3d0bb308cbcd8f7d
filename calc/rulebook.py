"""Which rules, links and limits belong to each type of element."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from calc import acceptance, journal_rules, sections
from calc.case import Case
from calc.cautions import with_cautions
from calc.cement import advice as mixer_advice
from calc.cement import design as cement_design
from calc.cement import links as cement_links
from calc.cement import materials, piles, rates, sampling, season, slabs, stretches, strips
from calc.cement.case import PileCase, SlabCase, StripCase
from calc.cement.sheet import illustrate_pile, illustrate_slabs, illustrate_strip
from calc.estimates import capacity
from calc.estimates.forecasts import illustrate_heave
from calc.estimates.ground import PROFILES
from calc.estimates.like_tests import SPEAKING_TESTS
from calc.estimates.pits import SOUNDING
from calc.estimates.profile_sheet import illustrate_profile
from calc.estimates.targets import illustrate_targets
from calc.excavation import digging, driving, wellpoints
from calc.excavation.sheet import illustrate_excavation
from calc.excavation.situation import ExcavationCase
from calc.kinds.base import Element, WholeSite
from calc.kinds.buildings import Building, Crack, Mark
from calc.kinds.cement import CementSection, Pile, Strip
from calc.kinds.excavations import Excavation
from calc.kinds.ground import SoilProfile
from calc.kinds.load_tests import LoadTest
from calc.kinds.pits import Pit
from calc.kinds.sections import Section
from calc.kinds.shallow import Block, Footing
from calc.kinds.slabs import SlabBatch
from calc.kinds.soundings import Sounding
from calc.lab import concrete, cores, zone
from calc.lab.sheet import illustrate_pit
from calc.links import Link
from calc.load_tests import advice as test_advice
from calc.load_tests import foundation as tested_foundation
from calc.load_tests import gauges, loading, preparation, programme, result
from calc.load_tests import links as test_links
from calc.load_tests.case import LoadTestCase
from calc.load_tests.sheet import illustrate_test
from calc.monitoring import cracks, marks, walls
from calc.monitoring import links as monitoring_links
from calc.monitoring.case import BuildingCase, CrackCase, MarkCase
from calc.monitoring.sheet import illustrate_building, illustrate_crack, illustrate_mark
from calc.norms import Limits
from calc.pits import advice, buildings, design, foundation, hindsight, links, neighbours, setup, stone, tamping, trials
from calc.pits.case import PitCase
from calc.rule import Breach, Rule, rules_in
from calc.shallow import blocks, compacted, cushion, heave_class
from calc.shallow import pits as shallow_pits
from calc.shallow.sheet import illustrate_block, illustrate_footing
from calc.sheet import Sheet
from calc.soundings import illustrate_sounding
from calc.verdict import Advice, Finding


@dataclass(frozen=True)
class Chapter:
    rules: tuple[Rule, ...] = ()
    case: type[Case[Any]] = Case
    index_keys: Callable[[Any], Iterable[str]] = lambda _: ()
    advise: Callable[[Any, Mapping[str, Finding]], Advice | None] = lambda *_: None
    in_hindsight: Callable[[Any, Rule, Breach], Breach] = lambda _case, _rule, breach: breach
    illustrate: Callable[[Any], Sheet] = lambda _: Sheet()


def _together(*parts: Callable[[Any], Sheet]) -> Callable[[Any], Sheet]:
    return lambda case: sum((part(case) for part in parts), Sheet())


CHAPTERS: Mapping[type[Element], Chapter] = {
    Pit: Chapter(
        (
            *rules_in(design, buildings, setup, tamping, neighbours, trials, stone, foundation),
            capacity.pit_capacity,
            *rules_in(zone, concrete, compacted, shallow_pits, acceptance, journal_rules),
        ),
        PitCase,
        links.index_keys,
        advice.advise,
        hindsight.reword,
        _together(illustrate_pit, capacity.illustrate_capacity, illustrate_targets),
    ),
    Section: Chapter((*rules_in(sections, journal_rules), acceptance.review)),
    SoilProfile: Chapter(rules_in(journal_rules), illustrate=illustrate_profile),
    Sounding: Chapter(rules_in(journal_rules), illustrate=illustrate_sounding),
    LoadTest: Chapter(
        rules_in(tested_foundation, preparation, gauges, loading, result, journal_rules),
        LoadTestCase,
        advise=test_advice.advise,
        illustrate=illustrate_test,
    ),
    Pile: Chapter(
        (
            *rules_in(cement_design, season, rates, piles, stretches, cores, journal_rules),
            capacity.pile_capacity,
            acceptance.review,
        ),
        PileCase,
        cement_links.index_keys,
        advise=with_cautions(mixer_advice.advise),
        illustrate=_together(illustrate_pile, capacity.illustrate_capacity, illustrate_targets),
    ),
    Strip: Chapter(
        (*rules_in(cement_design, season, strips, stretches, cores, journal_rules), acceptance.review),
        StripCase,
        advise=mixer_advice.advise,
        illustrate=illustrate_strip,
    ),
    SlabBatch: Chapter(rules_in(cement_design, slabs, cores, journal_rules), SlabCase, illustrate=illustrate_slabs),
    CementSection: Chapter(rules_in(materials, journal_rules)),
    Mark: Chapter(rules_in(marks, journal_rules), MarkCase, illustrate=illustrate_mark),
    Building: Chapter(rules_in(walls, journal_rules), BuildingCase, illustrate=illustrate_building),
    Crack: Chapter(rules_in(cracks, journal_rules), CrackCase, illustrate=illustrate_crack),
    Excavation: Chapter(
        rules_in(digging, driving, wellpoints, journal_rules), ExcavationCase, illustrate=illustrate_excavation
    ),
    Footing: Chapter(
        rules_in(heave_class, cushion, journal_rules),
        heave_class.FootingCase,
        illustrate=_together(illustrate_footing, illustrate_heave),
    ),
    Block: Chapter(
        (*rules_in(compacted, blocks, journal_rules), capacity.block_capacity),
        blocks.BlockCase,
        illustrate=_together(illustrate_block, capacity.illustrate_capacity),
    ),
    WholeSite: Chapter((*rules_in(programme, sampling), journal_rules.conflict, journal_rules.original)),
}

LINKS: tuple[Link[Any, Any, Any], ...] = (
    *links.LINKS,
    *sections.LINKS,
    *test_links.LINKS,
    *cement_links.LINKS,
    *monitoring_links.LINKS,
    PROFILES,
    SOUNDING,
    SPEAKING_TESTS,
)

RULES: Mapping[str, Rule] = {rule.id: rule for chapter in CHAPTERS.values() for rule in chapter.rules}

DEFAULT_LIMITS: Limits = {
    rule.limit_name(parameter): limit for rule in RULES.values() for parameter, limit in rule.defaults.items()
}


def index_keys(element: Element) -> list[str]:
    """Where links find the element."""
    return [element.type, *CHAPTERS[type(element)].index_keys(element)]
