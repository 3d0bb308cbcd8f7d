"""What a load test is held to, and how many a site needs."""

from calc.base.text import Text
from calc.engine.chapter import Chapter, Subject, Work
from calc.engine.rule import rules_in
from calc.kinds.base import WholeSite
from calc.kinds.load_tests import LoadTest
from calc.rules.load_tests import advice, links
from calc.rules.load_tests.case import LoadTestCase
from calc.rules.load_tests.checks import foundation, gauges, loading, preparation, programme, result
from calc.rules.load_tests.sheet import illustrate_test

LOAD_TESTS = Subject(
    {
        LoadTest: Chapter(
            rules_in(foundation, preparation, gauges, loading, result),
            LoadTestCase,
            advise=advice.advise,
            illustrate=illustrate_test,
        ),
        WholeSite: Chapter(rules_in(programme)),
    },
    links.LINKS,
    {"load_tests": Work(Text("Статические испытания", "Load tests"), ("load_test",), ("test",))},
)
