"""What load tests say of a foundation: its own, and those of foundations like it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from calc.base.norms import Limits
from calc.engine.case import Case
from calc.engine.links import Link
from calc.kinds.base import Entry
from calc.kinds.cement import Pile
from calc.kinds.load_tests import LoadTest
from calc.kinds.pits import Pit
from calc.rules.cement.case import PileCase
from calc.rules.load_tests import shaft
from calc.rules.load_tests.curve.capacity import allowed_load, safety_factor
from calc.rules.load_tests.likeness import speaks_for
from calc.rules.load_tests.links import RECORDED
from calc.rules.load_tests.outcome import Outcome, outcome_of


class Evidence(NamedTuple):
    outcome: Outcome
    by_ground_kn: Decimal
    """The load that it allows, whatever a pile's shaft may carry."""
    gamma_g: Decimal


class Shortfall(NamedTuple):
    test: LoadTest
    allowed_kn: Decimal
    needed_kn: Decimal
    on: Sequence[Entry]


def _evidence(test: LoadTest, entries: Sequence[Entry], limits: Limits) -> Evidence | None:
    if (outcome := outcome_of(test, entries, limits)) is None:
        return None
    return Evidence(outcome, allowed_load(outcome.load, test, limits, None), safety_factor(test, limits))


def _allowed(foundation: Pit | Pile, test: LoadTest, evidence: Evidence, cored: PileCase | None = None) -> Decimal:
    if not isinstance(foundation, Pile):
        return evidence.by_ground_kn
    shaft_kn = shaft.as_cored(test, cored) if cored else shaft.by_design(test, foundation)
    return min(evidence.by_ground_kn, shaft_kn / evidence.gamma_g)


def _load_failed(foundation: Pit | Pile, test: LoadTest, evidence: Evidence, allowed: Decimal) -> Decimal | None:
    """The greater of the test's design load and the foundation's, of those that it fails.

    A test that passed its own without giving way says nothing against a greater one."""
    is_conclusive = not evidence.outcome.is_lower_bound or allowed < evidence.by_ground_kn
    loads = [test.design_load_kn, foundation.design_load_kn if is_conclusive else None]
    return max((load for load in loads if load and allowed < load), default=None)


def _counts_against(like: Pit | Pile, test: LoadTest, evidence: Evidence | None) -> bool:
    """A failed test spares a like foundation only by proving that foundation's lighter load."""
    if evidence is None:
        return False
    allowed, load = _allowed(like, test, evidence), like.design_load_kn
    is_spared = load is not None and load <= allowed and evidence.outcome.is_proven
    return not is_spared and _load_failed(like, test, evidence, allowed) is not None


SPEAKING_TESTS: Link[Pit | Pile, LoadTest, Evidence | None] = Link(
    reader=(Pit, Pile),
    seen=LoadTest,
    keys_of_seen=lambda *_: [LoadTest.type],
    keys_of_readers=lambda test, _: [Pile.type if test.on_pile else Pit.type],
    joins=lambda *_: lambda _: True,
    names=lambda test: test.of,
    joins_named=lambda foundation, test, tested: speaks_for(test, foundation, tested),
    kinds=RECORDED,
    weighed_view=_evidence,
    gist=lambda reader, test, seen: seen if test.of == reader.code else _counts_against(reader, test, seen),
)


def _with_evidence(case: Case[Any]) -> Iterator[tuple[LoadTest, Evidence, Decimal]]:
    for test, evidence in case.linked(SPEAKING_TESTS):
        if evidence:
            cored = case if isinstance(case, PileCase) and test.of == case.design.code else None
            yield test, evidence, _allowed(case.design, test, evidence, cored)


def own_failures(case: Case[Any]) -> Iterator[Shortfall]:
    """The failed tests of this very foundation."""
    for test, evidence, allowed in _with_evidence(case):
        if test.of == case.design.code and (load := _load_failed(case.design, test, evidence, allowed)):
            yield Shortfall(test, allowed, load, evidence.outcome.on)


def like_failures(case: Case[Any]) -> list[LoadTest]:
    """The failed tests of other foundations, which keep this one from passing."""
    own = case.design
    return [t for t, seen in case.linked(SPEAKING_TESTS) if t.of != own.code and _counts_against(own, t, seen)]


def allowed_by_tests(case: Case[Any]) -> Iterator[tuple[str, Decimal]]:
    """The code of each test that has failed or is proven, and the load that it allows."""
    for test, evidence, allowed in _with_evidence(case) if isinstance(case.design, Pit | Pile) else ():
        if evidence.outcome.is_proven or _load_failed(case.design, test, evidence, allowed):
            yield test.code, allowed
