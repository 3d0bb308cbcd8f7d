import pytest

CALCULATOR = "foundation-choice"


@pytest.mark.parametrize(
    ("ground", "loads", "wet", "dry"),
    [
        (1, (1, 40), "posts", "posts"),
        (1, (41, 200), "strip", "strip"),
        (2, (1, 40), "posts", "posts"),
        (2, (41, 119), "strip", "strip"),
        (2, (120, 200), "strip_on_gravel", "strip_on_gravel"),
        (3, (1, 30), "posts_on_cushion", "posts_on_cushion"),
        (3, (31, 120), "strip_on_cushion", "strip_on_cushion"),
        (3, (121, 200), "driven_blocks", "tamped_trench"),
        (4, (1, 100), "strip_on_cushion", "strip_on_cushion"),
        (4, (101, 200), "driven_blocks", "tamped_trench"),
        (5, (1, 80), "strip_on_cushion", "strip_on_cushion"),
        (5, (81, 200), "driven_blocks", "tamped_trench"),
    ],
)
def test_table_2(worked, ground, loads, wet, dry):
    for load in loads:
        chosen = [
            worked(ground_type=ground, load_kn_m=load, water_depth_m=water).results["foundation"]
            for water in (0.5, 2, 2.01)
        ]
        assert chosen == [wet, wet, dry]


def test_blocks_need_half_a_metre_above_the_water(refusal):
    assert "at least 0.5" in refusal(load_kn_m=150, water_depth_m=0.49)
