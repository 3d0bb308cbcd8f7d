"""A bad value is refused with its place and its cause."""

import pytest

from calc.site import read_site_file
from tests.calc.sites import START, blows, building, correcting, done, pit, problems, setup, site_file, uid, verdict


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("depth_m", 250, "250 is impossible: it must be from 0 to 20 m; check the unit"),
        ("depth_m", -0.01, "-0.01 is impossible"),
        ("depth_m", float("nan"), "must be a number, not nan"),
        ("depth_m", float("inf"), "inf is impossible"),
        pytest.param("depth_m", 10**400, "1.00e+400 is impossible", id="past any float"),
        pytest.param("depth_m", -(10**5000), "-1.00e+5000 is impossible", id="too long to print"),
        ("depth_m", True, "must be a number, not true"),
        ("depth_m", "2,5", "must be a number, not '2,5'"),
        ("depth_m", {"m": 2}, "must be a number, not {…}"),
        ("depth_m", [1, 2, 3], "takes a number or two readings, not 3"),
        ("depth_m", [1, None], "must be a number, not null"),
        ("depth_m", None, "is required"),
        ("depth_m", " ", "is required"),
        ("total_blows", -1, "-1 is impossible"),
        ("total_blows", 2.5, "must be a whole number, not 2.5"),
        ("total_blows", False, "must be a number, not false"),
        ("portion", 0, "0 is impossible"),
        ("finishing", 1, "must be true or false, not 1"),
        ("id", "17", "must be a UUID, not '17'"),
        ("id", 17, "must be a UUID, not 17"),
        ("at", "01.06.2026 09:00", "must be a time such as 2026-06-01T09:00:00+05:00"),
        ("at", "2026-02-30T09:00", "must be a time"),
        ("at", "2026-06-01", "must be a time"),
        ("at", "2026-06-01+05:00", "must be a time"),
        ("at", 1780286400, "must be a time"),
        ("at", "0001-01-01T00:00+05:00", "the year 1 is impossible"),
        ("at", "9999-12-31T23:59", "the year 9999 is impossible"),
        ("note", 5, "must be text in quotes, not 5"),
        pytest.param("note", "я" * 2001, "is longer than 2000 characters", id="a long note"),
        ("note", "a\x00b", "unprintable character"),
        pytest.param("note", "\ud83d", "unprintable character", id="half a surrogate pair"),
        ("kind", "blow", "'blow' is unknown; use one of: setting_out, setup, blows"),
        ("kind", ["blows"], "[…] is unknown"),
        ("depht_m", 1, "is not a known name; did you mean depth_m?"),
        ("depth_cm", 40, "did you mean depth_m?"),
        ("arrival", 1, "is not a known name"),
    ],
)
def test_in_an_entry(field, value, cause):
    ((place, message),) = problems(site_file(setup(), blows(2, 0.4) | {field: value})).items()
    assert place == f"entries[1].{field}"
    assert cause in message


@pytest.mark.parametrize(
    ("element", "field", "cause"),
    [
        (pit("K-2", depth_m=250), "depth_m", "check the unit"),
        (pit("K-2", top_width_m=0), "top_width_m", "0 is impossible"),
        (pit("K-2", optimum_moisture=18), "optimum_moisture", "from 0 to 1"),
        (pit("K-2", tamper_mass_t=4500), "tamper_mass_t", "t; check the unit"),
        (pit(2), "code", "must be text in quotes"),
        (pit("K-2", type="hole"), "type", "use one of: pit, section, sounding"),
        (building(20, condition="bad"), "condition", "use one of: sound, cracked, brittle_pipes"),
        (building(20, outline=[[0, 0]]), "outline", "must be 2 to 500 points"),
        (building(20, outline=[[0, 0], [1, 1, 1]]), "outline", "must be 2 to 500 points"),
        (building(20, outline=[[0, 0], [1, float("nan")]]), "outline", "must be a number"),
    ],
)
def test_in_an_element(element, field, cause):
    ((place, message),) = problems(site_file(pit(), element)).items()
    assert place == f"elements[1].{field}"
    assert cause in message


def test_a_long_bad_value_is_not_echoed_whole():
    ((place, message),) = problems(site_file(setup(**{"x" * 9000: 1}))).items()
    assert len(place) + len(message) < 120
    assert len(problems(site_file(setup(frost_cm="9" * 9000)))["entries[0].frost_cm"]) < 120


@pytest.mark.parametrize(
    "at", ["2026-06-01T04:00:00Z", "2026-06-01 09:00", " 2026-06-01T09:00:00.000+05:00 ", "20260601T070000+0300"]
)
def test_ways_to_write_one_time(at):
    assert read_site_file(site_file(setup(at=at))).entries[0].at == START


def test_spaces_and_other_spellings_of_a_letter_do_not_change_a_code():
    file = read_site_file(site_file(pit("Й 1"), setup(of=" И\u0306\u00a0 1 ")))
    assert file.entries[0].element == "Й 1"


def test_an_id_in_capitals_is_the_same_id():
    assert verdict(done(id=uid(0xABC).upper()), correcting(2, 0xABC, done())).set_aside == (uid(0xABC),)


def test_a_whole_number_may_carry_a_point():
    assert verdict(blows(2.0, 0.4)).results["total_blows"] == 2
