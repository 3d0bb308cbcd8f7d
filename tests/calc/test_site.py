import json
from copy import deepcopy
from functools import reduce
from operator import getitem

import pytest

from calc.base.problems import InputError
from calc.check import check
from calc.site import read_elements, read_site_file, write_site_file
from tests.calc.sites import (
    PASSED,
    blows,
    building,
    concreting,
    correcting,
    done,
    entry,
    outcome,
    pit,
    portion,
    problems,
    sample,
    section,
    setup,
    site_file,
    soil,
    uid,
    verdict,
)


def with_site(**fields):
    raw = site_file()
    raw["site"] |= fields
    return raw


def with_limit(name, limit):
    return with_site(limits={name: limit})


@pytest.mark.parametrize(
    ("raw", "place", "cause"),
    [
        ([], "", "must be a JSON object"),
        ({"site": {}}, "format", "is required"),
        ({"format": 1}, "site", "is required"),
        (site_file() | {"format": 2}, "format", "reads format 1, not 2"),
        (site_file() | {"format": True}, "format", "reads format 1, not true"),
        (site_file() | {"entrys": []}, "entrys", "did you mean entries?"),
        (site_file() | {"elements": {}}, "elements", "must be a list"),
        (site_file() | {"entries": ["setup"]}, "entries[0]", "must be a JSON object"),
        (site_file() | {"entries": [{}]}, "entries[0].kind", "is required"),
        (with_site(code="a/b"), "site.code", "takes letters, digits"),
        (with_site(name=""), "site.name", "is required"),
        *(
            (with_site(timezone=zone), "site.timezone", "is not a known time zone")
            for zone in ("Asia/Ufa", "Asia", "+05:00", "/UTC", "Москва", "__init__/x")
        ),
        (with_site(limits=[]), "site.limits", "must be a JSON object"),
        (with_limit("pit.dept", {}), "site.limits.pit.dept", "did you mean pit.depth?"),
        (with_limit("pit.depth", 0.03), "site.limits.pit.depth", "must be a JSON object"),
        (with_limit("pit.depth", {"value": 0.03}), "site.limits.pit.depth.reason", "is required"),
        (site_file(limits={"pit.depth": 3}), "site.limits.pit.depth.value", "check the unit"),
        (site_file(limits={"pit.depth": -1}), "site.limits.pit.depth.value", "is impossible"),
        (
            site_file(limits={"section.fill_samples.volume": 0}),
            "site.limits.section.fill_samples.volume.value",
            "from 5",
        ),
        (
            site_file(limits={"pit.building_distance.light_divisor": 0.67}),
            "site.limits.pit.building_distance.light_divisor.value",
            "from 1",
        ),
        (
            site_file(limits={"section.fill_density.min": 1.65}),
            "site.limits.section.fill_density.min.value",
            "both ends",
        ),
        (site_file(limits={"pit.tamper_height.max": 5}), "site.limits.pit.tamper_height.max.value", "both ends"),
        (site_file(pit(), building(20, " K-1")), "elements[1].code", "'K-1' is repeated"),
        (site_file(pit(twin_of="K-9")), "elements[0].twin_of", "no other pit 'K-9'"),
        (site_file(pit(twin_of="K-1")), "elements[0].twin_of", "no other pit 'K-1'"),
        (site_file(pit(twin_of="B-1"), building(20)), "elements[0].twin_of", "no other pit 'B-1'"),
        (site_file(setup(of="K-9")), "entries[0].element", "no element 'K-9'"),
        (site_file(soil(of="K-1")), "entries[0].kind", "does not belong to 'K-1' (Pit)"),
        (site_file(done(replaces=uid(1))), "entries[0].reason", "must give its reason"),
        (site_file(done(void=True)), "entries[0].replaces", "must name the entry"),
        (site_file(correcting(1, 1, done())), "entries[0].replaces", "cannot replace itself"),
        (site_file(correcting(2, 1, entry("tamping_done"))), "entries[0].depth_m", "is required"),
        (site_file(done(id=uid(1)), done(2.4, id=uid(1))), "entries[1].id", "entries[0] has the same id"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_place_and_cause(raw, place, cause):
    found = problems(raw)
    assert list(found) == [place]
    assert cause in found[place]


def test_every_bad_entry_is_reported_at_once():
    raw = site_file(blows(-1, 99), setup(), setup(of="K-9"))
    assert list(problems(raw)) == ["entries[0].total_blows", "entries[0].depth_m", "entries[2].element"]


def test_the_error_reads_as_one_line_a_problem():
    with pytest.raises(InputError, match=r"^entries\[0\].total_blows: is required\nentries\[1\].at: is required$"):
        read_site_file(site_file(blows(None, 1), setup(at=None)))


def test_a_range_may_be_moved_whole():
    limits = {"section.fill_density.min": 1.65, "section.fill_density.max": 1.7}
    assert outcome("section.fill_density", section(), sample(1.68), limits=limits) == PASSED


def test_a_resent_entry_counts_once():
    assert verdict(portion(id=uid(1)), portion(id=uid(1))).results["stone_m3"] == 0.5


def test_a_twin_may_be_an_element_that_the_site_already_has():
    (first,) = read_elements([pit()])
    (second,) = read_elements([pit("K-2", twin_of="K-1")], {"K-1": first})
    assert second.is_twin_of(first)


FULL = site_file(
    pit(x_m=7_412_345.678, section="1", stone_m3=1, socket=True),
    section(formation_level_m=-0.15),
    building(20, condition="cracked", note="Гараж,\nкирпич"),
    blows(2, [0.41, 0.44], id=uid(1), drop_m=5, author="Иванов"),
    correcting(2, 1, entry("blows"), void=True),
    done(walls="intact"),
    concreting(bottom_frozen=False),
    limits={"pit.depth": 0.03},
)


def test_a_file_is_written_as_it_was_read():
    assert json.loads(json.dumps(write_site_file(read_site_file(FULL)))) == FULL


def test_a_time_is_written_with_its_offset():
    written = write_site_file(read_site_file(site_file(setup(at="2026-06-01 09:00"))))
    assert written["entries"][0]["at"] == "2026-06-01T09:00:00+05:00"


def paths(node):
    children = node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ()
    for key, child in children:
        yield (key,)
        yield from ((key, *rest) for rest in paths(child))


@pytest.mark.parametrize(
    "stray", [None, True, 0, -1.5, float("nan"), "", "x", [], [[]], [None, {}], {}, {"": []}], ids=repr
)
def test_any_json_value_anywhere_is_judged_or_refused_by_place(stray):
    refusals = []
    for *parents, key in paths(FULL):
        raw = deepcopy(FULL)
        reduce(getitem, parents, raw)[key] = stray
        try:
            check(read_site_file(raw))
        except InputError as error:
            refusals += error.problems
    assert refusals
    assert all(problem.place and problem.message.ru != problem.message.en for problem in refusals)
