"""A verdict stays current only if each link that its rules follow is known to the judge, and reads true backwards."""

import sys

from hypothesis import given, settings
from hypothesis import strategies as st

from calc.engine.links import Link, Surroundings
from calc.engine.store import MemoryStore
from calc.kinds.base import WHOLE_SITE
from calc.rulebook import LINKS, index_keys
from calc.site import limits_with, read_elements, read_limits
from tests import strategies


def test_every_link_is_in_the_rulebook():
    modules = [module for name, module in sys.modules.items() if name.startswith("calc.")]
    assert {value for module in modules for value in vars(module).values() if isinstance(value, Link)} == set(LINKS)


def test_whoever_sees_an_element_is_among_its_readers():
    followed = set()

    @settings(strategies.repeatable, max_examples=40)
    @given(st.data())
    def holds(data):
        for family in strategies.FAMILIES:
            elements = read_elements(data.draw(strategies.designs(family)))
            limits = limits_with(read_limits(data.draw(st.just({}) | strategies.limits(family))))
            around = Surroundings(MemoryStore(index_keys, elements), limits)
            for link in LINKS:
                readers = {e.code: e for e in (*elements, WHOLE_SITE) if isinstance(e, link.reader)}
                for code, sights in around.seen_by(readers.values(), link).items():
                    for seen, _ in sights:
                        assert readers[code] in around.readers_of(seen, link)
                        if link.mutual:
                            assert readers[code] in [other for other, _ in around.seen_by([seen], link)[seen.code]]
                        followed.add(link)

    holds()
    assert followed == set(LINKS)
