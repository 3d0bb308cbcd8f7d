"""What load tests say of a foundation: its own, and those of foundations like it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from calc.base.norms import Limits
from calc.engine.case import Case
from calc.engine.links import Link, site_link
from calc.kinds.base import Element, Entry
from calc.kinds.cement import Pile
from calc.kinds.lab import Specimen
from calc.kinds.load_tests import LoadTest
from calc.kinds.pits import Pit
from calc.rules.cement.case import PileCase
from calc.rules.lab.cores import has_failed
from calc.rules.load_tests import shaft
from calc.rules.load_tests.curve.capacity import allowed_load, safety_factor
from calc.rules.load_tests.curve.off_curve import contradictions
from calc.rules.load_tests.curve.record import record_of
from calc.rules.load_tests.likeness import is_no_stronger, is_of_its_kind, sizes, speaks_for
from calc.rules.load_tests.links import RECORDED
from calc.rules.load_tests.outcome import Outcome, outcome_of

Objection = Literal["failed", "stopped_short", "contradicted"]
"""Why a test keeps a foundation from passing."""


class Evidence(NamedTuple):
    outcome: Outcome
    by_ground_kn: Decimal
    """The load that it allows, whatever a pile's shaft may carry."""
    gamma_g: Decimal
    is_contradicted: bool = False
    """The outcome is not the curve's, but that of the steps left off it. It can hold a foundation, but not fail it."""


class Shortfall(NamedTuple):
    test: LoadTest
    allowed_kn: Decimal
    needed_kn: Decimal
    on: Sequence[Entry]


def _evidence(test: LoadTest, entries: Sequence[Entry], limits: Limits) -> Evidence | None:
    outcome = outcome_of(test, entries, limits)
    against = contradictions(record_of(test, entries, limits), test, limits)
    has_failed_anyway = outcome and allowed_load(outcome.load, test, limits, None) < test.design_load_kn
    if is_contradicted := bool(against) and not has_failed_anyway:
        outcome = Outcome(min(against[0].capacity, (outcome.load if outcome else against[0].capacity)), "", False, ())
    if outcome is None:
        return None
    by_ground = allowed_load(outcome.load, test, limits, None)
    return Evidence(outcome, by_ground, safety_factor(test, limits), is_contradicted)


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


def _objection(
    foundation: Pit | Pile, test: LoadTest, evidence: Evidence, allowed: Decimal, *, is_alike: bool = True
) -> Objection | None:
    """A failed test spares another foundation only by proving its lighter load; one that may be weaker, a load less."""
    load = foundation.design_load_kn
    is_lighter = load is not None and (load <= allowed if is_alike else load < allowed)
    if (is_lighter and evidence.outcome.is_proven) or _load_failed(foundation, test, evidence, allowed) is None:
        return None
    return _why(evidence, allowed)


def _why(evidence: Evidence, allowed: Decimal) -> Objection:
    if evidence.is_contradicted:
        return "contradicted"
    return "stopped_short" if evidence.outcome.is_lower_bound and allowed == evidence.by_ground_kn else "failed"


def _to_like(like: Pit | Pile, test: LoadTest, evidence: Evidence | None) -> Objection | None:
    return _objection(like, test, evidence, _allowed(like, test, evidence)) if evidence else None


def _as_tested(test: LoadTest, evidence: Evidence) -> Decimal:
    stated = test.material_capacity_kn
    return min(evidence.by_ground_kn, stated / evidence.gamma_g) if stated else evidence.by_ground_kn


def _to_weaker(weaker: Pit | Pile, test: LoadTest, evidence: Evidence | None) -> Objection | None:
    return _objection(weaker, test, evidence, _as_tested(test, evidence), is_alike=False) if evidence else None


def _to_all(test: LoadTest, evidence: Evidence | None) -> Objection | None:
    """A failure must not pass for want of a name."""
    if evidence is None or test.of or (allowed := _as_tested(test, evidence)) >= test.design_load_kn:
        return None
    return _why(evidence, allowed)


def _proof(reader: Pit | Pile, evidence: Evidence | None) -> bool | None:
    """What a pile needs of a test, to weigh it against the tested pile's cores."""
    return evidence.outcome.is_proven if evidence and isinstance(reader, Pile) else None


def _may_be_weaker(foundation: Pit | Pile, test: LoadTest, tested: Element | None) -> bool:
    if not is_of_its_kind(test, foundation) or speaks_for(test, foundation, tested):
        return False
    return not test.of or (tested is not None and is_no_stronger(foundation, tested))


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
    gist=lambda own, test, seen: seen if test.of == own.code else (_to_like(own, test, seen), _proof(own, seen)),
)
OTHER_TESTS = replace(
    SPEAKING_TESTS,
    joins_named=_may_be_weaker,
    hangs_on=lambda test, design: not test.of and speaks_for(test, design, None),
    gist=lambda own, test, seen: (_to_weaker(own, test, seen), _to_all(test, seen), _proof(own, seen)),
)
"""Those of a foundation that is no weaker, and those that name none. They count only against it."""
WEAK_CORES: Link[Pile, Pile, tuple[Entry, ...]] = Link(
    reader=Pile,
    seen=Pile,
    keys_of_seen=lambda *_: [Pile.type],
    keys_of_readers=lambda *_: [Pile.type],
    joins=lambda pile, _: lambda other: pile.grade <= other.grade and is_no_stronger(pile, other),
    entries_only=True,
    kinds=[Specimen],
    weighed_view=lambda pile, entries, limits: tuple(entries) if has_failed(pile, entries, limits) else (),
)
TEST_LINKS = (SPEAKING_TESTS, OTHER_TESTS, WEAK_CORES)

# Designs alone. `OTHER_TESTS` tells who is judged again when one of them changes.
_DESIGNS = {kind: site_link(kind, (), tuple) for kind in (Pit, Pile)}


def _distinct(seen: list[tuple[Any, Any]]) -> list[Pit | Pile]:
    return [*{(sizes(one), one.design_load_kn, getattr(one, "pit_type", None)): one for one, _ in seen}.values()]


def _with_evidence(case: Case[Any]) -> Iterator[tuple[LoadTest, Evidence, Decimal]]:
    for test, evidence in case.linked(SPEAKING_TESTS):
        if evidence and not evidence.is_contradicted:
            cored = case if isinstance(case, PileCase) and test.of == case.design.code else None
            yield test, evidence, _allowed(case.design, test, evidence, cored)


def own_failures(case: Case[Any]) -> Iterator[Shortfall]:
    """The failed tests of this very foundation."""
    for test, evidence, allowed in _with_evidence(case):
        if test.of == case.design.code and (load := _load_failed(case.design, test, evidence, allowed)):
            yield Shortfall(test, allowed, load, evidence.outcome.on)


def objections(case: Case[Any]) -> dict[str, Objection]:
    """By their codes, the tests that keep this foundation from passing, though it has not failed them itself."""
    own, found = case.design, {}
    for test, seen in case.linked(SPEAKING_TESTS):
        if test.of != own.code:
            found[test.code] = _to_like(own, test, seen) or _by_cores(case, test, seen)
        elif seen and seen.is_contradicted:
            found[test.code] = "contradicted" if _load_failed(own, test, seen, seen.by_ground_kn) else None
    for test, seen in case.linked(OTHER_TESTS):
        if test.of:
            found[test.code] = _to_weaker(own, test, seen) or _by_cores(case, test, seen)
        else:
            found[test.code] = _by_unnamed(case, test, seen)
    return {code: why for code, why in sorted(found.items()) if why}


def _by_unnamed(case: Case[Any], test: LoadTest, evidence: Evidence | None) -> Objection | None:
    """It holds those that are no stronger than one that it speaks for; if it speaks for none, all of its kind."""
    own = case.design
    to_weaker, to_all = _to_weaker(own, test, evidence), _to_all(test, evidence)
    if not (to_weaker or to_all):
        return None
    alike = [other for other in case.pooled(_DESIGNS[type(own)], _distinct) if speaks_for(test, other, None)]
    if not alike:
        return to_all
    return to_weaker if any(is_no_stronger(own, other) for other in alike) else None


def _by_cores(case: Case[Any], test: LoadTest, evidence: Evidence | None) -> Objection | None:
    """The test fails by the cores of the pile tested, which speak for no higher grade."""
    cored = case.one_seen(WEAK_CORES, test.of) if evidence and test.of and test.on_pile else None
    if not (evidence and cored and cored[1] and isinstance(case, PileCase)):
        return None
    allowed = shaft.as_cored(test, case.of_another(*cored)) / evidence.gamma_g
    if case.design.grade > cored[0].grade or allowed >= min(test.design_load_kn, evidence.by_ground_kn):
        return None
    return _objection(case.design, test, evidence, allowed)


def allowed_by_tests(case: Case[Any]) -> Iterator[tuple[str, Decimal]]:
    """The code of each test that has failed or is proven, and the load that it allows."""
    for test, evidence, allowed in _with_evidence(case) if isinstance(case.design, Pit | Pile) else ():
        if evidence.outcome.is_proven or _load_failed(case.design, test, evidence, allowed):
            yield test.code, allowed
