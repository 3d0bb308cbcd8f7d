"""A test beside the foundation that it names, and beside those like it."""

import pytest

from calc.kinds import read_element
from calc.site import read_site_file
from tests.calc.rules.lab.records import pile
from tests.calc.rules.load_tests.records import (
    STIFF,
    curve,
    decision,
    finish,
    in_clay,
    logged,
    on_pile,
    on_pit,
    read,
    reading,
    step,
)
from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    START,
    WARNING,
    facts,
    finding,
    missing,
    outcome,
    pit,
    site_file,
)
from tests.calc.test_judge import by_code, everything, judge_of

# 20 mm is reached at 240 kN, and at 640 kN.
FAILED, GAVE_WAY = curve(8, 16, 26), curve(3, 6, 9, 12, 15, 18, 23)


@pytest.mark.parametrize(
    ("test", "foundation", "expected"),
    [
        (on_pit(), pit(), PASSED),
        (on_pit(top_width_m=1), pit(design_load_kn=500), PASSED),
        (on_pit(), pit(design_load_kn=501), WARNING),
        (on_pit(), pit(design_load_kn=499), WARNING),
        (on_pit(), pit(mid_width_m=0.9), WARNING),
        (on_pit(top_width_m=1.2), pit(), WARNING),
        (on_pit(enlarged=True), pit(), WARNING),
        (on_pit(), pit(stone_m3=1), WARNING),
        (on_pit(enlarged=True), pit(stone_m3=1), PASSED),
        (in_clay(), pit(), WARNING),
        (in_clay(stone_ratio=0), pit(), PASSED),
        # 2.5 m × (0.8 m)² is 1.6 m³.
        (in_clay(), pit(stone_m3=0.8), PASSED),
        (in_clay(), pit(stone_m3=0.79), WARNING),
        (on_pile(), pile(design_load_kn=500), PASSED),
        (on_pile(), pile(design_load_kn=600), WARNING),
    ],
)
def test_a_test_is_described_as_its_foundation(test, foundation, expected):
    assert outcome("test.foundation", test | {"of": foundation["code"]}, foundation) == expected


def test_each_difference_is_named():
    message = finding("test.foundation", on_pit(of="K-1"), pit(design_load_kn=900, stone_m3=1)).message.en
    assert "500 kN in the test, but 900 kN for the foundation K-1" in message
    assert "not enlarged in the test" in message


class TestThePitTested:
    RULE = "pit.capacity"

    @pytest.mark.parametrize(
        ("load", "entries", "expected"),
        [
            (None, FAILED, (240, 500)),
            (200, FAILED, (240, 500)),
            (600, [*FAILED, finish()], (240, 600)),
            (None, [*STIFF[:3], finish()], (300, 500)),
            (640.1, GAVE_WAY, (640, 640.1)),
        ],
    )
    def test_a_failure_is_its_deviation_with_no_estimate_at_all(self, load, entries, expected):
        found = finding(self.RULE, pit(design_load_kn=load), on_pit(of="K-1"), *entries)
        assert (found.severity, facts(found)[:2]) == (DEVIATION, expected)
        assert "T-1" in found.message.en

    @pytest.mark.parametrize(
        ("load", "entries", "expected"),
        [
            (640, GAVE_WAY, NOT_CHECKED),
            (900, [*STIFF, finish()], NOT_CHECKED),
            (None, STIFF[:3], NOT_APPLIED),
            (None, [], NOT_APPLIED),
        ],
    )
    def test_otherwise_it_is_left_to_the_estimate(self, load, entries, expected):
        assert outcome(self.RULE, pit(design_load_kn=load), on_pit(of="K-1"), *entries) == expected

    def test_a_decision_covers_that_test_and_that_design(self):
        test = on_pit(of="K-1"), *FAILED
        decided = *test, decision(finding(self.RULE, *test))
        assert finding(self.RULE, pit(x_m=1), *decided, finish()).decision
        assert finding(self.RULE, pit(depth_m=2), *decided).lapsed
        assert finding(self.RULE, *decided, on_pit(code="T-2", of="K-1"), step(400, 25, of="T-2")).lapsed


def test_a_tested_pile_answers_for_its_cores():
    core = logged("specimen", of="P-1", label="1", shape="cube", size_mm=150, strength_kgf_cm2=50, age_days=90)
    records = pile(grade=100), on_pile(of="P-1", design_load_kn=400), *STIFF, finish()
    assert outcome("pile.capacity", *records) == NOT_APPLIED
    assert finding("pile.capacity", *records, core).measured == 307.1  # 0.1669 m² × 2300 kPa / 1.25


class TestLikePits:
    RULE = "pit.capacity"

    @pytest.mark.parametrize(
        ("own", "entries", "held"),
        [
            ({"design_load_kn": 500}, FAILED, True),
            ({"design_load_kn": 500, "depth_m": 3}, FAILED, False),
            ({"design_load_kn": 240}, FAILED, True),
            ({"design_load_kn": 240}, [*FAILED, finish()], False),
            ({"design_load_kn": 241}, [*FAILED, finish()], True),
            ({"design_load_kn": 640}, GAVE_WAY, False),
            ({"design_load_kn": 641}, GAVE_WAY, True),
            ({"design_load_kn": 900}, [*STIFF, finish()], False),
            ({}, FAILED, True),
            ({"design_load_kn": 500, "depth_m": 2.45}, FAILED, True),
            ({"design_load_kn": 500, "depth_m": 2.55, "mid_width_m": 0.6}, FAILED, True),
            ({"design_load_kn": 240, "depth_m": 2}, [*FAILED, finish()], True),
            ({"design_load_kn": 239, "depth_m": 2}, [*FAILED, finish()], False),
            ({"design_load_kn": 900, "depth_m": 2}, [*STIFF, finish()], False),
        ],
    )
    def test_a_failure_keeps_them_from_passing(self, own, entries, held):
        records = pit(**own), pit("K-2", x_m=30), on_pit(of="K-2"), *entries
        assert ("T-1" in missing(self.RULE, *records)) is held

    def test_another_name_makes_no_pit_stronger(self):
        assert "T-1" in missing(self.RULE, pit(pit_type="Ф2"), pit("K-2", pit_type="Ф1"), on_pit(of="K-2"), *FAILED)

    def test_one_that_was_stopped_early_has_not_failed_them(self):
        records = pit(), pit("K-2", x_m=30), on_pit(of="K-2"), *STIFF[:3], finish()
        assert "T-1, which was stopped before" in missing(self.RULE, *records)

    @pytest.mark.parametrize(
        ("own", "others", "entries", "held"),
        [
            ({"depth_m": 3}, [], FAILED, True),
            ({"depth_m": 3}, [], GAVE_WAY, False),
            ({"depth_m": 3}, [pit("K-2", x_m=30, design_load_kn=490)], FAILED, False),
            ({"depth_m": 2}, [pit("K-2", x_m=30, design_load_kn=490)], FAILED, True),
        ],
    )
    def test_a_failure_of_no_foundation_holds_all_unless_it_is_like_one(self, own, others, entries, held):
        assert ("T-1" in missing(self.RULE, pit(design_load_kn=900, **own), *others, on_pit(), *entries)) is held


class TestLikePiles:
    CORE = logged("specimen", of="P-2", label="1", shape="cube", size_mm=150, strength_kgf_cm2=50, age_days=90)
    TESTED = pile(code="P-2", grade=100, section="2"), on_pile(of="P-2", design_load_kn=400)

    @pytest.mark.parametrize(
        ("own", "held"),
        [({"grade": 75}, True), ({"length_m": 1}, True), ({"length_m": 30}, False)],
    )
    def test_a_failure_holds_those_that_are_no_stronger(self, own, held):
        records = pile(design_load_kn=400, **own), *self.TESTED, *curve(12, 24, 36)
        assert ("T-1" in missing("pile.capacity", *records)) is held

    @pytest.mark.parametrize(("grade", "load", "held"), [(100, 308, True), (100, 307, False), (75, 308, True)])
    def test_a_failure_by_the_cores_reaches_other_sections(self, grade, load, held):
        """The cores allow 307.1 kN."""
        records = pile(grade=grade, design_load_kn=load), *self.TESTED, *STIFF, finish()
        assert "T-1" not in missing("pile.capacity", *records)
        assert ("T-1" in missing("pile.capacity", *records, self.CORE)) is held

    def test_such_a_core_has_them_judged_again(self):
        file = read_site_file(site_file(pile(grade=100), *self.TESTED, *STIFF, finish(), self.CORE))
        assert "P-1" in {element.code for element in judge_of(file, START).affected_by_entries(file.entries[-1:])}


class TestJudgingAgain:
    SITE = pit(), pit("K-2", x_m=30), pit("K-3", x_m=60, depth_m=3), on_pit(of="K-1")

    @pytest.mark.parametrize(
        ("before", "new", "affected"),
        [
            (read(8), reading(70, 200, 16), set()),
            (read(8, 16), reading(130, 300, 26), {"", "K-1", "K-2"}),
            (read(8, 16, 26), reading(190, 300, 27), {"K-1"}),
            (read(8, 16, 26), reading(190, 400, 37), set()),
        ],
    )
    def test_a_reading_reaches_only_those_whose_verdict_it_changes(self, before, new, affected):
        file = read_site_file(site_file(*self.SITE, *before, new))
        found = judge_of(file, START).affected_by_entries(file.entries[-1:])
        assert {element.code for element in found} == {"T-1", *affected}

    @pytest.mark.parametrize(
        ("of", "changed"),
        [
            ("K-1", pit(depth_m=3)),
            ("K-1", on_pit(of="K-3")),
            ("K-1", on_pit(of="K-1", design_load_kn=200)),
            ("K-1", pit("K-3", x_m=60)),
            (None, pit(design_load_kn=500)),
        ],
    )
    def test_a_change_of_design_reaches_the_like_pits_old_and_new(self, of, changed):
        file, new = read_site_file(site_file(*self.SITE[:-1], on_pit(of=of), *FAILED)), read_element(changed)
        design = {element.code: element for element in file.elements}
        kept, elements = everything(judge_of(file, START), file.elements), [*(design | {new.code: new}).values()]
        judge = judge_of(file, START, elements)
        fresh = everything(judge_of(file, START, elements), elements)
        assert kept != fresh
        assert kept | by_code(judge, judge.affected_by_design([design[new.code], new])) == fresh
