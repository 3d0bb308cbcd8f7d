from decimal import Decimal

import pytest

from api.readers.dialogue import Dialogue
from api.readers.document import Sight, Traverse
from api.readers.kinds.traverses import read_traverses
from calc.base.problems import InputError


def line(text, **about):
    """From "R1=0 M1=0.5": a start, and then foresights."""
    traverse = Traverse(**about)
    for row, sight in enumerate(text.split(), 1):
        point, height = sight.split("=")
        traverse.add(Sight(point, Decimal(height), row), foresight=row > 1)
    return traverse


class Read:
    """On a site whose marks begin with M."""

    def __init__(self, *lines, **benchmarks):
        self.dialogue = Dialogue({"date": "2026-05-14"} | {f"benchmark:{p}": h for p, h in benchmarks.items()})
        traverses = [line(text) if isinstance(text, str) else text for text in lines]
        records, self.lines = read_traverses(traverses, self.dialogue, lambda point: point.startswith("M"))
        self.heights = {record.values["element"]: record.values["height_m"] for record in records}
        self.asked = [question.key.removeprefix("benchmark:") for question in self.dialogue.open_questions]
        self.misclosures = [each.misclosure_mm for each in self.lines]


def test_a_loop_is_tied_and_closed():
    read = Read("R1=0 1=0.3 M1=-0.25 R1=0.0004", R1="150,5")
    assert (read.heights, read.asked, read.misclosures) == ({"M1": 150.25}, [], [0.4])
    assert read.lines[0].stations == 3


@pytest.mark.parametrize(("start", "asked"), [("0", ["R1"]), ("100", ["R1"]), ("152.31", [])])
def test_an_assumed_start_is_asked_about(start, asked):
    assert Read(f"R1={start} M1=1").asked == asked


def test_a_benchmark_may_be_anywhere_on_the_line():
    assert Read("1=0 M1=0.5 R1=2", R1="150").heights == {"M1": 148.5}


def test_a_line_between_benchmarks_is_closed_on_their_given_heights():
    traverse = line("R1=0 M1=0.5 R2=1.002")
    traverse.misclosure_m = Decimal("0.05")
    assert Read(traverse, R1="150", R2="151").misclosures == [2]
    assert Read(traverse, R1="150").misclosures == [50]
    assert Read("R1=0 M1=0.5 R2=1.002", R1="150").misclosures == [None]


@pytest.mark.parametrize("second", ["A=0 M1=0.5", "A=2 M1=2.5", "A=100 M1=100.5", "A=2.001 M1=2.501"])
def test_a_start_known_only_from_a_floating_line_waits_for_that_lines_benchmark(second):
    assert Read("R1=0 A=2", second).asked == ["R1"]
    assert Read("R1=0 A=2", second, R1="150").heights == {"M1": 152.5}


def test_a_tie_by_name_is_told():
    assert "tied by point A" in Read("R1=0 A=2", "A=0 M1=0.5", R1="150").dialogue.remarks[0].message.en


def test_a_line_that_leads_to_no_mark_needs_no_benchmark():
    assert Read("R9=0 1=1 R9=0", "R1=0 M1=1").asked == ["R1"]


def test_turning_points_of_one_name_do_not_tie_lines():
    assert Read("R1=0 1=1 M1=2", "R2=0 1=5 M2=6", R1="150").asked == ["R2"]


def test_a_loops_misclosure_is_not_carried_into_the_next_line():
    assert Read("R1=150.2 1=151 R1=150.203", "R1=0 M1=1").heights == {"M1": 151.2}


@pytest.mark.parametrize("first", ["R1=150.2 A=151.002", "R1=0 A=2"])
def test_a_true_height_typed_at_the_start_stands(first):
    read = Read(first, "A=151 M1=151.5")
    assert (read.heights, read.asked) == ({"M1": 151.5}, [])


def test_a_typed_start_far_from_what_was_measured_is_asked_about():
    assert Read("R1=150.2 A=151", "A=50 M1=50.5").asked == ["A"]


def test_a_line_begun_in_another_file_is_asked_about():
    assert Read(line("7=1.3 M1=2", headless=True)).asked == ["7"]


@pytest.mark.parametrize("benchmarks", [{"R7": "150"}, {"R1": "high"}, {"R1": "150 mm"}, {"R1": "1e99"}])
def test_an_unfit_benchmark(benchmarks):
    with pytest.raises(InputError, match="benchmark:R"):
        Read("R1=0 M1=1", **benchmarks)
