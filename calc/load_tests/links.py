"""What a test's rules see of other elements, and what the site's rules see of tests."""

from collections.abc import Sequence

from calc.kinds.base import Entry
from calc.kinds.cement import Pile, PileDone
from calc.kinds.lab import Specimen
from calc.kinds.load_tests import LoadTest, LoadTestDone, Reading, ReportedStep, UnderLoad
from calc.kinds.pits import Concreting, Pit
from calc.links import Link, code_keys, of_kind, site_link


def _once_finished(entries: Sequence[Entry]) -> tuple[Entry, ...]:
    return tuple(entries) if of_kind(LoadTestDone, entries) else ()


def _was_carried_out(entries: Sequence[Entry]) -> bool:
    return any(isinstance(entry, UnderLoad) and entry.load for entry in _once_finished(entries))


TESTED_PIT: Link[LoadTest, Pit, tuple[Entry, ...]] = Link(
    reader=LoadTest,
    seen=Pit,
    keys_of_seen=lambda test, _: code_keys(test.of),
    keys_of_readers=lambda *_: [LoadTest.type],
    joins=lambda test, _: lambda pit: pit.code == test.of and not test.on_pile,
    kinds=[Concreting, Specimen],
    view=tuple,
)
TESTED_PILE: Link[LoadTest, Pile, tuple[PileDone, ...]] = Link(
    reader=LoadTest,
    seen=Pile,
    keys_of_seen=lambda test, _: code_keys(test.of),
    keys_of_readers=lambda *_: [LoadTest.type],
    joins=lambda test, _: lambda pile: pile.code == test.of and test.on_pile,
    kinds=[PileDone],
    view=lambda entries: of_kind(PileDone, entries),
)
LIKE_TESTS: Link[LoadTest, LoadTest, tuple[Entry, ...]] = Link(
    reader=LoadTest,
    seen=LoadTest,
    keys_of_seen=lambda test, _: [LoadTest.type] if test.series else [],
    keys_of_readers=lambda test, _: [LoadTest.type] if test.series else [],
    joins=lambda test, _: lambda other: (other.series, other.method) == (test.series, test.method),
    kinds=[Reading, ReportedStep, LoadTestDone],
    view=_once_finished,
)
SITE_TESTS = site_link(LoadTest, [Reading, ReportedStep, LoadTestDone], _was_carried_out)

LINKS = (TESTED_PIT, TESTED_PILE, LIKE_TESTS, SITE_TESTS)
