import pytest

from tests.calc.rules.shallow.records import footing, placed, posts
from tests.calc.sites import DEVIATION, NOT_APPLIED, NOT_CHECKED, PASSED, REASON, facts, finding, outcome


class TestConstruction:
    RULE = "footing.construction"

    @pytest.mark.parametrize(
        ("construction", "base", "last_fit", "first_unfit"),
        [
            ("rubble", "cushion", 0.035, 0.036),
            ("rubble", "compacted", 0.035, 0.036),
            ("plain", "cushion", 0.05, 0.051),
            ("plain", "compacted", 0.099, 0.1),
            ("joined", "cushion", 0.119, 0.12),
        ],
    )
    def test_each_has_its_greatest_heave(self, construction, base, last_fit, first_unfit):
        designs = [footing(heave, construction=construction, base=base) for heave in (0, last_fit, first_unfit, 0.3)]
        assert [outcome(self.RULE, design) for design in designs] == [PASSED, PASSED, DEVIATION, DEVIATION]

    @pytest.mark.parametrize(
        ("design", "expected"),
        [
            (footing(0.3, construction="monolithic"), PASSED),
            (footing(construction="rubble"), NOT_CHECKED),
            (footing(0.05), NOT_CHECKED),
            (posts(0.3), NOT_APPLIED),
        ],
    )
    def test_the_rest(self, design, expected):
        assert outcome(self.RULE, design) == expected

    def test_a_tamped_trench_has_its_own_clause(self):
        found = finding(self.RULE, footing(0.1, construction="plain", base="compacted"))
        assert found.clause == "6.1.9"
        assert "a heave under 0.1, but here it is 0.1" in found.message.en

    def test_where_a_site_wants_monolithic_concrete_nothing_weaker_passes(self):
        design = footing(0.09, construction="plain", base="compacted")
        assert finding(self.RULE, design, limits={"footing.construction.excessive": 0.08}).reason == REASON


@pytest.mark.parametrize(
    ("design", "threshold", "clause"),
    [
        ({}, 0.05, "5.1.3, 5.1.5"),
        ({"base": "compacted"}, 0.05, "5.1.3, 5.1.5"),
        ({"layout": "posts"}, 0.05, "5.1.3, 5.1.5"),
        ({"layout": "posts", "base": "compacted"}, 0.1, "6.1.8"),
    ],
)
def test_tying(design, threshold, clause):
    over = threshold + 0.001
    cases = [(threshold, False), (over, True), (over, None), (None, True)]
    outcomes = [outcome("footing.tied", footing(heave, tied=tied, **design)) for heave, tied in cases]
    assert outcomes == [NOT_APPLIED, PASSED, NOT_CHECKED, NOT_CHECKED]
    found = finding("footing.tied", footing(over, tied=False, **design))
    assert (found.severity, found.limit, found.clause) == (DEVIATION, threshold, clause)


@pytest.mark.parametrize(
    ("heave", "stiff", "expected"),
    [
        (0.07, False, NOT_APPLIED),
        (0.071, False, DEVIATION),
        (0.071, True, PASSED),
        (0.071, None, NOT_CHECKED),
        (None, True, NOT_CHECKED),
    ],
)
def test_walls(heave, stiff, expected):
    assert outcome("footing.walls", footing(heave, stiff_walls=stiff)) == expected


class TestJoints:
    RULE = "footing.joints"

    @pytest.mark.parametrize(("heave", "longest"), [(0.05, 30), (0.07, 30), (0.071, 24), (0.12, 24), (0.121, 18)])
    def test_spacing_by_class(self, heave, longest):
        outcomes = [outcome(self.RULE, footing(heave, joint_spacing_m=longest + more)) for more in (-0.1, 0, 0.1)]
        assert outcomes == [PASSED, PASSED, DEVIATION]

    @pytest.mark.parametrize(
        ("heave", "spacing", "expected"),
        [(0.049, 100, NOT_APPLIED), (None, 10, NOT_CHECKED), (0.06, None, NOT_CHECKED)],
    )
    def test_the_rest(self, heave, spacing, expected):
        assert outcome(self.RULE, footing(heave, joint_spacing_m=spacing)) == expected

    @pytest.mark.parametrize(
        ("name", "longest"), [("footing.concrete.strong", 24), ("footing.construction.excessive", 18)]
    )
    def test_a_class_that_the_site_moved_is_cited(self, name, longest):
        found = finding(self.RULE, footing(0.06, joint_spacing_m=28), limits={name: 0.055})
        assert (found.limit, found.reason) == (longest, REASON)


class TestConcrete:
    RULE = "footing.concrete"

    @pytest.mark.parametrize(
        ("heave", "designed", "entries", "expected"),
        [
            (0.07, 10, [], NOT_APPLIED),
            (0.071, 12.5, [], DEVIATION),
            (0.071, 15, [], PASSED),
            (0.071, 20, [], PASSED),
            (0.071, None, [], NOT_CHECKED),
            (None, 20, [], NOT_CHECKED),
            (0.1, 10, [placed(concrete_class=15)], PASSED),
            (0.1, 20, [placed(concrete_class=12.5), placed(concrete_class=20)], DEVIATION),
            (0.1, 20, [placed()], NOT_CHECKED),
            (0.1, 10, [placed()], DEVIATION),
        ],
    )
    def test_outcome(self, heave, designed, entries, expected):
        assert outcome(self.RULE, footing(heave, concrete_class=designed), *entries) == expected

    def test_the_finding(self):
        found = finding(self.RULE, footing(0.1), placed(concrete_class=12.5))
        assert facts(found) == (12.5, 15, "", [0])
        assert found.message.ru.startswith("Бетон класса В12,5, а нужен не ниже В15.")


@pytest.mark.parametrize(
    ("design", "gaps", "expected"),
    [
        (posts(free_heave_cm=10), [9.9], DEVIATION),
        (posts(free_heave_cm=10), [10], PASSED),
        (posts(free_heave_cm=10), [5, 10.1], PASSED),
        (posts(free_heave_cm=10), [], NOT_CHECKED),
        (posts(), [10], NOT_CHECKED),
        (footing(), [0], NOT_APPLIED),
    ],
)
def test_the_gap_under_beams(design, gaps, expected):
    assert outcome("footing.beam_gap", design, *(placed(beam_gap_cm=gap) for gap in gaps)) == expected
