import pytest

from calc.kinds import read_element
from calc.rules.load_tests.likeness import speaks_for
from tests.calc.rules.lab.records import pile
from tests.calc.rules.load_tests.records import in_clay, on_pile, on_pit
from tests.calc.sites import pit, section


@pytest.mark.parametrize(
    ("foundation", "tested", "expected"),
    [
        (pit("K-2", stone_m3=0), pit(), True),
        (pit("K-2", depth_m=3), pit(), False),
        (pit("K-2", depth_m=2.625), pit(), True),
        (pit("K-2", depth_m=2.63), pit(), False),
        (pit("K-2", pit_type="ф1", depth_m=3), pit(pit_type="Ф-1"), True),
        (pit("K-2", stone_m3=1), pit(), False),
        (pit("K-2", pit_type="Ф1"), pit(), True),
        (pit("K-2", pit_type="Ф1"), pit(pit_type="Ф2"), False),
        (pit("K-2", pit_type="Ф1", depth_m=3), pit(pit_type="Ф1"), True),
        (pile(code="P-2"), pile(), True),
        (pile(code="P-2", grade=75), pile(), False),
        (pile(), pit(), False),
        (section(), pit(), False),
    ],
)
def test_a_test_speaks_for_foundations_like_the_one_tested(foundation, tested, expected):
    test = (on_pit if tested["type"] == "pit" else on_pile)(of=tested["code"])
    assert speaks_for(*map(read_element, (test, foundation, tested))) is expected


@pytest.mark.parametrize(
    ("test", "foundation", "expected"),
    [
        (on_pit(series="Ф1"), pit(pit_type="Ф1"), True),
        (on_pit(series="Ф2"), pit(pit_type="Ф1", design_load_kn=500), False),
        (on_pit(), pit(design_load_kn=500), True),
        (on_pit(), pit(design_load_kn=400), False),
        (on_pit(), pit(design_load_kn=500, mid_width_m=0.9), False),
        (on_pit(), pit(design_load_kn=525), True),
        (on_pit(), pit(design_load_kn=526), False),
        (on_pit(series="фk 1"), pit(pit_type="ФК-1"), True),
        (on_pit(), pit(design_load_kn=500, stone_m3=1), True),
        (on_pit(enlarged=True), pit(design_load_kn=500), False),
        (in_clay(), pit(design_load_kn=500, stone_m3=1), True),
        (on_pile(), pile(design_load_kn=500), True),
        (on_pile(), pit(design_load_kn=500), False),
    ],
)
def test_one_that_names_no_foundation_goes_by_its_series_or_its_own_kind(test, foundation, expected):
    assert speaks_for(read_element(test), read_element(foundation), None) is expected
