import pytest

CALCULATOR = "heave-bending"


def test_a_brick_wall(worked):
    # C = 80 / 0.05 = 1600; K = 6 · 0.001^¼ = 1.06697; M = 8 · 400000 / 144 · 1.13842 · 0.05 · 0.05;
    # F = 16 · 400000 / 1728 · 1.21466 · 0.08 · 0.05.
    assert worked().results == pytest.approx(
        {
            "flexibility": 1.06697,
            "load_ratio": 0.5,
            "deformation": 0.005 / 12,
            "deformation_allowed": True,
            "moment_knm": 63.2456,
            "shear_kn": 17.995,
        },
        rel=1e-5,
    )


def test_without_the_figures_it_gives_what_they_are_entered_with(worked):
    assert set(worked(deformation_factor=None, moment_factor=None, shear_factor=None).results) == {
        "flexibility",
        "load_ratio",
    }


@pytest.mark.parametrize(
    ("structure", "factor"),
    [
        ("panel", 0.084),
        ("masonry", 0.12),
        ("reinforced_masonry", 0.144),
        ("timber_strip", 0.48),
        ("timber_posts", 1.44),
    ],
)
def test_the_limit_of_deformation(worked, structure, factor):
    verdicts = [
        worked(structure=structure, deformation_factor=omega).results["deformation_allowed"]
        for omega in (factor, factor + 0.001)
    ]
    assert verdicts == [True, False]
