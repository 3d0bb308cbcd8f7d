import pytest

from tests.calc.rules.shallow.records import block, driven, footing, layer, placed, sample
from tests.calc.sites import after, verdict


def sheet(design, *entries, **settings):
    return verdict(design, *entries, of=design["code"], **settings).sheet


@pytest.mark.parametrize(
    ("heaves", "soil"),
    [
        ((0, 0.01), "practically non-heaving"),
        ((0.011, 0.035), "slightly heaving"),
        ((0.036, 0.07), "moderately heaving"),
        ((0.071, 0.119), "strongly heaving"),
        ((0.12, 0.3), "excessively heaving"),
    ],
)
def test_the_class_of_heave(heaves, soil):
    for heave in heaves:
        (remark,) = sheet(footing(heave)).remarks
        assert remark.en == f"The soil is {soil}: its relative heave is {heave}."


@pytest.mark.parametrize("design", [footing(), block()])
def test_nothing_is_drawn_from_nothing(design):
    assert (sheet(design).remarks, sheet(design).charts) == ([], [])


def test_the_cushion_as_it_stands():
    first = layer(1, 25), layer(1, 20), sample(1, 1.5, spot="A"), sample(1, 1.6, spot="A")
    density, thickness = sheet(footing(), *first, layer(2, 21), sample(2, 1.59)).charts
    assert (density.series[0].pieces, density.flagged) == ([[(1, 1.6), (2, 1.59)]], [(2, 1.59)])
    assert (thickness.series[0].pieces, thickness.flagged) == ([[(1, 20), (2, 21)]], [(2, 21)])
    assert (density.guides[0].low, thickness.guides[0].low) == (1.6, 20)


def test_the_charts_follow_the_limits_of_the_site():
    charts = sheet(footing(), layer(), sample(), limits={"footing.density": 1.65, "footing.layers": 15}).charts
    assert [(chart.guides[0].low, chart.flagged) for chart in charts] == [(1.65, [(1, 1.6)]), (15, [(1, 20)])]


@pytest.mark.parametrize(("entries", "next_layer", "sampled"), [([], 1, 1), ([layer(1), layer(2)], 3, 2)])
def test_the_next_entries(entries, next_layer, sampled):
    drafts = [{"kind": "cushion_layer", "layer": next_layer}, {"kind": "cushion_sample", "layer": sampled}]
    assert sheet(footing(), *entries).drafts == drafts


def test_compacted_ground_expects_no_layers():
    assert sheet(footing(base="compacted")).drafts == []


@pytest.mark.parametrize(("entries", "stage"), [([], "planned"), ([layer()], "under_way"), ([placed()], "done")])
def test_the_stage_of_a_footing(entries, stage):
    assert verdict(footing(), *entries, of="F-1").stage == stage


def test_a_block_on_its_way_down():
    (chart,) = sheet(block(), driven(0.5), driven(0.8, h=1)).charts
    assert chart.series[0].pieces == [[(after(0).timestamp() * 1000, 0.5), (after(1).timestamp() * 1000, 0.8)]]
    assert (chart.guides[0].low, chart.downwards) == (0.8, True)
