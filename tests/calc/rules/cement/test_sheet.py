import pytest

from tests.calc.rules.cement.records import metres, mixing, moulding, pile, pile_done, run, slab_mix, slabs, strip
from tests.calc.sites import after, verdict


def sheet(design, *records, **settings):
    return verdict(design, *records, of=design["code"], **settings).sheet


def figures(*records, **settings):
    return {f.name: (f.value, f.low, f.high, f.state) for f in sheet(*records, **settings).figures}


def chart(title, *records):
    (found,) = (chart for chart in sheet(*records).charts if chart.title.en == title)
    return found


def guides(found):
    return [(guide.axis, guide.low, guide.high) for guide in found.guides]


def test_a_planned_pile_shows_what_to_aim_at():
    assert figures(pile(soil="sand", grout_m3=0.2)) == {
        "speed": (None, 0.4, 0.8, None),
        "rpm": (None, 50, 80, None),
        "feed": (None, 8, 10, None),
        "rpm_up": (None, 100, None, None),
        "feed_up": (None, None, 10, None),
        "grout": (0, 190, 210, "open"),
    }


@pytest.mark.parametrize("design", [pile(), strip(), slabs()])
def test_nothing_is_drawn_of_nothing(design):
    assert sheet(design).charts == []


def test_figures_are_of_the_latest_stretch_each_way():
    assert figures(pile(), mixing(0, 1, rpm=50), mixing(1, 3, 2, 80, water_l=40), mixing(3, 2, 2, 125)) == {
        "speed": (1, 0.4, 1.2, "passed"),
        "rpm": (80, 80, 120, "passed"),
        "feed": (12.5, 5, 10, "failed"),
        "rpm_up": (125, 100, None, "passed"),
        "feed_up": (4, None, 10, "passed"),
        "water": (40, None, None, None),
    }


def test_the_designs_ranges_and_the_sites_limits_are_shown():
    assert figures(pile(rpm_range=[60, 70], speed_range=[1, 1.5]), mixing()) == {
        "speed": (0.8, 1, 1.5, "failed"),
        "rpm": (100, 60, 70, "failed"),
        "feed": (8, None, None, None),
    }
    assert figures(pile(grout_m3=0.2), limits={"pile.grout_volume": 10})["grout"][1:3] == (180, 220)


@pytest.mark.parametrize(
    ("litres", "finish", "state"),
    [(189, [], "open"), (189, [pile_done()], "failed"), (190, [], "passed"), (210, [], "passed"), (211, [], "failed")],
)
def test_a_volume_is_open_while_it_fills(litres, finish, state):
    assert figures(pile(grout_m3=0.2), mixing(grout_l=litres), *finish)["grout"] == (litres, 190, 210, state)


def test_a_rate_against_depth():
    found = chart("Rotation against depth", pile(), mixing(0, 1, rpm=70), mixing(1, 3, rpm=90), mixing(3, 0, rpm=90))
    assert [line.pieces for line in found.series] == [[[(70, 0), (70, 1)], [(90, 1), (90, 3)]], [[(90, 3), (90, 0)]]]
    assert guides(found) == [("x", 80, 120), ("x", 100, 100)]
    assert (found.flagged, found.downwards) == ([(70, 0.5), (90, 1.5)], True)


@pytest.mark.parametrize(("finish", "flagged"), [([], []), ([pile_done()], [(60, 1.5)])])
def test_grout_against_depth(finish, flagged):
    found = chart("Grout against depth", pile(grout_m3=0.3), *metres(145, 60, 95), *finish)
    assert found.series[0].pieces == [[(145, 0), (145, 1), (60, 1), (60, 2), (95, 2), (95, 3)]]
    assert (guides(found), found.flagged) == ([("x", 95, 105)], flagged)


def test_a_strip():
    records = strip(plasticity_index=0.1, grout_m3=0.6), run(0, 2, 8, grout_l=180), run(2, 6, grout_l=400), run(6, 6)
    speed, grout = chart("Speed along the strip", *records), chart("Grout along the strip", *records)
    assert figures(*records) == {"speed": (0.2, 0.12, 0.2, "passed"), "grout": (580, 570, 630, "passed")}
    assert (guides(speed), speed.flagged) == ([("y", 0.12, 0.2)], [(1, 0.25)])
    assert (guides(grout), grout.series[0].pieces) == ([("y", 95, 105)], [[(0, 90), (2, 90)], [(2, 100), (6, 100)]])


def test_slabs():
    records = slabs(), slab_mix(), moulding(h=1, density_t_m3=2.1), moulding(h=1.5, density_t_m3=2.2)
    density, placing = chart("Density of the slabs", *records), chart("From mixing to moulding", *records)
    assert (guides(density), density.flagged) == ([("y", 2.2, 2.2)], [(after(1).timestamp() * 1000, 2.1)])
    assert (guides(placing), placing.flagged) == ([("y", 60, 60)], [(after(1.5).timestamp() * 1000, 90)])
