"""Which profile an element stands on, and what follows when it changes."""

import json

import pytest

from calc.kinds import read_element, write_element
from tests.calc.rules.estimates.records import (
    allowed,
    figures,
    loam,
    mixed,
    near,
    pile,
    pile_profile,
    pit,
    profile,
    stoned,
)
from tests.calc.rules.estimates.test_pits import SOUNDED, cone, sounding
from tests.calc.rules.load_tests.records import STIFF, finish, on_pile, on_pit, step
from tests.calc.sites import done, entry, finding, missing, outcome, problems, site_file, uid, verdict
from tests.calc.test_replica import NOW, replica_of, rules_broken, update

RULE = "pit.capacity"
WEAK = loam(resistance_kpa=100)
ON_FIRM, ON_WEAK = near(833.9), near(554.1)


@pytest.mark.parametrize(
    ("design", "expected"),
    [
        ({}, ON_FIRM),
        ({"section": "1"}, ON_FIRM),
        ({"section": "2"}, ON_WEAK),
        ({"section": "2", "profile": "BH-1"}, ON_FIRM),
    ],
)
def test_the_named_profile_then_the_sections_then_the_sites(design, expected):
    assert allowed(profile(), profile(WEAK, code="BH-2", section="2"), pit(**design), *stoned(1)) == expected


@pytest.mark.parametrize(
    ("profiles", "lack"),
    [
        ([], "Soil profile"),
        ([profile(section="2")], "Soil profile"),
        ([profile(), profile(code="BH-2")], "Design: which of the profiles BH-1, BH-2"),
        (
            [profile(), profile(code="BH-2", section="1"), profile(code="BH-3", section="1")],
            "Design: which of the profiles BH-2, BH-3",
        ),
    ],
)
def test_no_profile_is_guessed(profiles, lack):
    assert missing(RULE, *profiles, pit(section="1"), *stoned(1)) == lack


def test_how_a_soil_is_split_into_layers_does_not_matter():
    assert allowed(profile(*[loam(0.3)] * 30), pit(), *stoned(1)) == ON_FIRM


def test_means_are_weighted_by_thickness():
    ground = profile(loam(0.5, side_resistance_kpa=0, soaked_modulus_mpa=2), loam())
    assert allowed(ground, pit(), *stoned(1)) == near(801.9)  # (783.4 + 8·(8·0.8 + 0.01·3600)) / 1.4


@pytest.mark.parametrize(
    ("fields", "place", "cause"),
    [
        ({"dry_density_t_m3": 2, "particle_density_t_m3": 2}, "dry_density_t_m3", "less than “Particle density”, 2"),
        ({"liquid_limit": 0.2, "plastic_limit": 0.2}, "plastic_limit", "less than “Liquid limit”, 0.2"),
        ({"moisture": 14}, "moisture", "from 0 to 1"),
    ],
)
def test_an_impossible_layer_is_refused(fields, place, cause):
    assert cause in problems(site_file(profile(loam(), loam(**fields))))[f"elements[1].layers[1].{place}"]


def test_a_profile_is_written_as_it_was_read():
    assert write_element(read_element(raw := profile(loam(1), WEAK))) == raw


def test_a_profiles_page_has_three_layers_abreast():
    first, second = verdict(profile(loam(1), loam(2), loam(3), loam(4, cohesion_kpa=9)), of="BH-1").sheet.tables
    assert (first.rows[1].cells[1:], second.rows[1].cells[1:]) == ([1, 3, 6], [10])
    assert second.title.en == "Layers from 4"


SHORT = profile(), pit(800), *stoned(0.5)


def decided(*changed):
    said = {"rule": RULE, "outcome": "accepted", "grounds": "Письмо 7", "facts": finding(RULE, *SHORT).facts}
    return finding(RULE, *changed, entry("decision", h=1, author="ТН", **said))


@pytest.mark.parametrize(
    "records",
    [(profile(WEAK), *SHORT[1:]), (profile(), pit(820), *SHORT[2:]), (*SHORT[:2], *stoned(0.4))],
    ids=["soil", "load", "stone"],
)
def test_a_decision_lapses_with_its_facts(records):
    assert (decided(*records).is_open, decided(*records).lapsed) == (True, True)


def test_a_decision_outlives_a_change_that_leaves_the_capacity_alone():
    assert not decided(profile(loam(modulus_mpa=12)), *SHORT[1:]).is_open


def test_a_tablet_judges_again_when_what_a_pit_stands_on_changes():
    replica = replica_of(site_file(profile(), sounding(), pit(600), pit(600, code="K-2", x_m=30, **SOUNDED)))
    numbers = iter(range(1, 99))

    def short_after(*records):
        update(
            replica,
            [
                {"kind": "design", "element": record["code"], "design": record}
                if "type" in record
                else record | {"id": uid(number), "seq": number}
                for record, number in zip(records, numbers, strict=False)
            ],
        )
        return [code for code, rule in rules_broken(replica) if rule == RULE]

    assert short_after(*stoned(1), done(of="K-2"), cone()) == []
    assert short_after(cone(1)) == ["K-2"]
    assert short_after(profile(WEAK)) == ["K-1", "K-2"]
    assert short_after(pit(550), sounding(base_factor=2)) == []
    assert json.loads(replica.verdict("K-1", NOW))["sheet"]["calculations"][0]["figures"][0]["value"] == ON_WEAK


def load_tests_shown(*records, **settings):
    return {name: kn for name, kn in figures(*records, **settings).items() if name.startswith("test:")}


@pytest.mark.parametrize(
    ("own", "tested", "shown"),
    [
        ({}, {}, True),
        ({}, {"stone_m3": 2}, False),
        ({"pit_type": "Ф1"}, {"pit_type": "Ф1", "stone_m3": 2}, True),
        ({"pit_type": "Ф1"}, {"pit_type": "Ф2"}, False),
    ],
)
def test_a_load_test_of_the_pits_type_is_shown(own, tested, shown):
    records = profile(), pit(**own), *stoned(1), pit(code="K-2", x_m=30, **tested), on_pit(of="K-2"), *STIFF
    assert load_tests_shown(*records, finish()) == ({"test:T-1": 700} if shown else {})
    assert load_tests_shown(*records) == {}


@pytest.mark.parametrize(("ground", "expected"), [(profile(), "not checked"), (profile(WEAK), "deviation")])
def test_a_like_pits_failed_test_outranks_only_an_estimate_that_passes(ground, expected):
    records = ground, pit(600), *stoned(1), pit(code="K-2", x_m=30), on_pit(of="K-2"), step(400, 25)
    assert outcome(RULE, *records) == expected


def test_a_test_that_names_no_pit_goes_by_its_series_and_overrules_nothing():
    records = profile(WEAK), pit(600, pit_type="Ф1"), *stoned(1), on_pit(series="Ф1"), *STIFF, finish()
    assert load_tests_shown(*records) == {"test:T-1": 700}
    assert finding(RULE, *records).measured == ON_WEAK


@pytest.mark.parametrize(("grade", "expected"), [(50, {"test:T-1": 560}), (75, {})])
def test_a_load_test_of_a_like_pile_is_shown(grade, expected):
    tested = pile(code="P-2", x_m=60, grade=grade), on_pile(of="P-2", gamma_g=1.25), *STIFF, finish()
    assert load_tests_shown(pile_profile(), pile(), *mixed(), *tested, of="P-1") == expected  # 700 / 1.25
