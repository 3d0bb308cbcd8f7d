import pytest

from calc.base.problems import InputError
from calc.base.units import plain
from calc.limit_sets import changed, changes_by, read_limit_set, write_limit_set
from calc.rulebook import DEFAULT_LIMITS
from calc.site import read_site, write_limits

SOURCE = "СТО 01, п. 5.2"


def limits(reason, values):
    return {name: {"value": value, "reason": reason} for name, value in values.items()}


def file(values, **more):
    return {"format": 1, "name": "СТО 01", "limits": limits(SOURCE, values)} | more


def depth(**fields):
    return file({}, limits={"pit.depth": {"value": 0.03, "reason": SOURCE} | fields})


def site(values):
    return read_site({"code": "a", "name": "A", "limits": limits("ППР", values)})


def test_a_set_of_every_limit_is_written_with_its_units_and_read_back():
    whole = read_limit_set(file({name: plain(limit.value) for name, limit in DEFAULT_LIMITS.items()}))
    written = write_limit_set(whole)
    assert written["limits"]["pit.depth"] == {"value": 0.05, "unit": "m", "reason": SOURCE}
    assert written["limits"]["pit.crane_capacity"] == {"value": 1.2, "reason": SOURCE}
    assert read_limit_set(written) == whole


@pytest.mark.parametrize("unit", ["m", "м", " m ", "", None])
def test_a_unit_may_be_stated_in_either_language(unit):
    assert read_limit_set(depth(unit=unit)) == read_limit_set(depth())


@pytest.mark.parametrize(
    ("raw", "place", "cause"),
    [
        ([], "", "must be a JSON object"),
        ({"format": 1, "site": {}, "elements": []}, "", "this is a site file"),
        ({"name": "A", "limits": {}}, "format", "is required"),
        ({"format": 2, "norms": []}, "format", "reads format 1, not 2"),
        (file({}, format=True), "format", "reads format 1, not true"),
        (file({}, name=" "), "name", "is required"),
        (file({}, title="A"), "title", "is not a known name"),
        ({"format": 1, "name": "A"}, "limits", "is required"),
        (file({}, limits=None), "limits", "must be a JSON object"),
        (file({}, limits={"pit.depth": 0.03}), "limits.pit.depth", "must be a JSON object"),
        (file({"pit.dept": 0.03}), "limits.pit.dept", "did you mean pit.depth?"),
        (depth(value=3), "limits.pit.depth.value", "check the unit"),
        (depth(value=-0.03), "limits.pit.depth.value", "impossible"),
        (depth(value="0,03"), "limits.pit.depth.value", "must be a number"),
        (depth(value=0.5, unit="cm"), "limits.pit.depth.unit", "this limit is in m, not 'cm'"),
        (depth(unit=["m"]), "limits.pit.depth.unit", "this limit is in m"),
        (depth(reason=" "), "limits.pit.depth.reason", "is required"),
        (
            file({}, limits={"pit.moisture": {"value": 0.5, "unit": "%", "reason": SOURCE}}),
            "limits.pit.moisture.unit",
            "a plain number, not '%'",
        ),
        (file({"pit.drop_height.min": 9}), "limits.pit.drop_height.min.value", "set both ends"),
    ],
)
def test_what_is_wrong_with_a_file_is_named(raw, place, cause):
    with pytest.raises(InputError) as raised:
        read_limit_set(raw)
    [problem] = raised.value.problems
    assert problem.place == place
    assert cause in problem.message.en


def test_every_fault_is_told_at_once():
    with pytest.raises(InputError) as raised:
        read_limit_set(depth(value=3, unit="cm") | {"name": None})
    places = {problem.place for problem in raised.value.problems}
    assert places == {"name", "limits.pit.depth.unit", "limits.pit.depth.value"}


@pytest.mark.parametrize(
    ("choice", "effects", "own", "from_set"),
    [
        ({}, ("overwritten", "kept"), {"pit.heave": 1}, {"pit.depth": 0.03}),
        ({"keep": ["pit.depth"]}, ("kept", "kept"), {"pit.heave": 1, "pit.depth": 0.04}, {}),
        ({"reset_others": True}, ("overwritten", "reset"), {}, {"pit.depth": 0.03}),
        ({"keep": ["pit.heave"], "reset_others": True}, ("overwritten", "kept"), {"pit.heave": 1}, {"pit.depth": 0.03}),
    ],
)
def test_what_becomes_of_a_sites_own_limits(choice, effects, own, from_set):
    before = site({"pit.depth": 0.04, "pit.heave": 1})
    changes = changes_by(read_limit_set(file({"pit.depth": 0.03, "pit.frost": 20})), before, **choice)
    assert {c.name: c.effect for c in changes} == {
        "pit.frost": "added",
        "pit.depth": effects[0],
        "pit.heave": effects[1],
    }
    expected = limits("ППР", own) | limits(SOURCE, from_set | {"pit.frost": 20})
    assert write_limits(changed(before, changes).own_limits) == expected


def test_a_new_source_for_the_same_value_is_a_change_once():
    limit_set, before = read_limit_set(depth()), site({"pit.depth": 0.03})
    first = changes_by(limit_set, before)
    again = changes_by(limit_set, changed(before, first))
    assert [change.effect for change in (*first, *again)] == ["overwritten", "same"]


def test_the_sets_end_of_a_range_may_meet_the_sites_but_not_cross_it():
    before = site({"pit.drop_height.max": 5})
    meeting, crossing = (changes_by(read_limit_set(file({"pit.drop_height.min": low})), before) for low in (5, 5.1))
    assert changed(before, meeting).limits["pit.drop_height.min"].value == 5
    with pytest.raises(InputError, match=r"min \(5.1\) is above pit.drop_height.max \(5\)"):
        changed(before, crossing)


@pytest.mark.parametrize(
    ("frost_cm", "unusual"), [(0, False), (0.3, True), (3, True), (3.1, False), (299, False), (300, True)]
)
def test_a_value_ten_times_off_the_default_is_unusual(frost_cm, unusual):
    """The default is 30 cm. Nought is the same in any unit."""
    [change] = changes_by(read_limit_set(file({"pit.frost": frost_cm})), site({}))
    assert change.is_unusual is unusual
