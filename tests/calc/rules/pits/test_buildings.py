import pytest

from tests.calc.sites import (
    DEVIATION,
    NOT_APPLIED,
    NOT_CHECKED,
    PASSED,
    WARNING,
    building,
    facts,
    finding,
    missing,
    outcome,
    pit,
)

RULE = "pit.building_distance"


@pytest.mark.parametrize(
    ("condition", "mass", "from_edge", "expected"),
    [
        ("sound", 3, 10.01, PASSED),
        ("sound", 3, 10, PASSED),
        ("sound", 3, 9.99, DEVIATION),
        (None, 3, 10, PASSED),
        ("cracked", 3, 15, PASSED),
        ("cracked", 3, 14.99, DEVIATION),
        ("brittle_pipes", 3, 15, PASSED),
        ("brittle_pipes", 3, 14.99, DEVIATION),
        ("sound", 2.99, 6.667, PASSED),
        ("sound", 2.99, 6.666, DEVIATION),
        ("cracked", 2.99, 10, PASSED),
        ("cracked", 2.99, 9.99, DEVIATION),
        ("sound", None, 10, PASSED),
        ("sound", None, 8, NOT_CHECKED),
        ("sound", None, 6.6, DEVIATION),
    ],
)
def test_distance_from_the_edge(condition, mass, from_edge, expected):
    assert outcome(RULE, pit(tamper_mass_t=mass), building(from_edge + 0.5, condition=condition)) == expected


U_SHAPE = [[-9, 20], [-6, 20], [-6, -7], [8, -7], [8, 20], [11, 20], [11, -10], [-9, -10]]
AROUND = [[-8, -8], [8, -8], [8, 8], [-8, 8]]


@pytest.mark.parametrize(
    ("shape", "distance"),
    [
        pytest.param({"outline": [[3, 4], [20, 4], [20, 30], [3, 30]]}, 4.5, id="to a corner, 3-4-5"),
        pytest.param({"outline": [[15, 0], [0, 7.5], [30, 30]]}, 6.21, id="to a slanting wall, 15/√5"),
        pytest.param({"outline": [[5, 9], [20, 9], [20, -9], [5, -9]]}, 4.5, id="to the closing side"),
        pytest.param({"outline": [[5, 9], [20, 9], [20, -9], [5, -9], [5, 9]]}, 4.5, id="first point repeated"),
        pytest.param({"outline": [[5, 9], [20, 9], [20, -9], [5, -9]], "open_line": True}, 9.8, id="to an end, √106"),
        pytest.param({"outline": U_SHAPE}, 5.5, id="in a courtyard"),
        pytest.param({"outline": AROUND}, 0, id="inside"),
        pytest.param({"outline": AROUND, "open_line": True}, 7.5, id="within a bend of pipe"),
        pytest.param({"outline": [[-500, 2], [500, 2]]}, 1.5, id="a long pipe with both ends far away"),
        pytest.param({"outline": [[3, 4], [3, 4]]}, 4.5, id="a point"),
    ],
)
def test_worked_outlines(shape, distance):
    """Each is the distance from the centre, less the half-metre radius."""
    measured = finding(RULE, pit(tamper_mass_t=4), building(0, condition="cracked", **shape)).measured
    assert measured == distance


@pytest.mark.parametrize(("angle", "distance"), [(None, 7), (0, 7), (90, 8.5), (-90, 8.5), (180, 7), (30, 7.02)])
def test_an_oblong_pit_is_measured_from_its_outline(angle, distance):
    """4 m by 1 m. At 30° its corner reaches 2 cos 30° + 0.5 sin 30° = 1.982 m towards the wall."""
    assert finding(RULE, pit(tamper_mass_t=4, top_length_m=4, angle_deg=angle), building(9)).measured == distance


def test_a_pipe_that_crosses_an_oblong_pit_is_at_no_distance():
    pipe = building(0, outline=[[1, -30], [1, 30]], open_line=True)
    assert finding(RULE, pit(top_length_m=4), pipe).measured == 0


@pytest.mark.parametrize(("wall", "expected"), [(7_412_356.17, PASSED), (7_412_356.169, DEVIATION)])
def test_survey_coordinates_keep_their_millimetres(wall, expected):
    outline = [[wall, 6_054_300], [wall, 6_054_400], [wall + 30, 6_054_350]]
    here = pit(x_m=7_412_345.67, y_m=6_054_321.09, tamper_mass_t=4)
    assert outcome(RULE, here, building(0, outline=outline)) == expected


def test_the_building_furthest_inside_its_limit_is_named():
    found = finding(RULE, pit(tamper_mass_t=4), building(9.5), building(11.5, "B-2", condition="cracked"))
    assert facts(found) == (11, 15, "m", [])
    assert found.message.en.startswith("B-2 is 11 m away, but 15 m is needed.")


def test_the_building_being_built_is_skipped():
    assert outcome(RULE, pit(tamper_mass_t=4), building(-5, new=True)) == PASSED


def test_what_is_missing_is_named():
    assert missing(RULE, building(8.5)) == "Design: Tamper mass"
    assert missing(RULE, pit(tamper_mass_t=4), building(0, outline=None)) == "The outline of B-1"
    assert missing("pit.heavy_tamper", building(20)) == "Design: Tamper mass"
    assert missing("pit.heavy_tamper", pit(tamper_mass_t=7), building(0, outline=None)) == "The outline of B-1"


def test_a_missing_outline_does_not_hide_a_near_building():
    assert outcome(RULE, building(0, outline=None), building(3, "B-2")) == DEVIATION


@pytest.mark.parametrize(
    ("mass", "from_edge", "expected"),
    [(6, 12, PASSED), (6.01, 12, WARNING), (7, 29.99, WARNING), (7, 30, PASSED), (7, 500, NOT_APPLIED)],
)
def test_a_tamper_over_6_t_has_no_safe_distance(mass, from_edge, expected):
    assert outcome("pit.heavy_tamper", pit(tamper_mass_t=mass), building(from_edge + 0.5)) == expected


def test_the_heavy_tamper_distance_is_not_put_down_to_the_norm():
    found = finding("pit.heavy_tamper", pit(tamper_mass_t=7), building(20.5))
    assert (facts(found), found.source.en, found.clause) == ((20, 30, "m", []), "product default", None)
