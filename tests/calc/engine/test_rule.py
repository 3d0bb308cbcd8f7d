"""How a finding quotes its numbers."""

import pytest

from tests.calc.sites import blows, building, done, finding, pit, setup


def test_each_language_has_its_decimal_sign():
    message = finding("pit.depth", done(2.575)).message
    assert message.ru.startswith("Дно на 7,5 см ниже проектного при допуске 5 см.")
    assert message.en.startswith("The bottom is 7.5 cm below the design; 5 cm is allowed.")


def test_a_long_value_is_rounded():
    assert finding("pit.tamper_offset", setup(offset_x_cm=3, offset_y_cm=3)).measured == 4.24


def test_but_never_onto_its_limit():
    assert finding("pit.tamper_offset", setup(offset_x_cm=3, offset_y_cm=0.1)).measured == 3.002


def test_nor_where_the_sentence_changes_the_unit():
    message = finding("pit.blow_penetration", blows(3, 1.126)).message
    assert message.en.startswith("The bottom sank 37.53 cm a blow; 37.5 cm is allowed.")


@pytest.mark.parametrize(("limit", "frost"), [(12.26, 12.27), (12.24, 12.241)])
def test_a_site_limit_is_quoted_as_it_was_set(limit, frost):
    found = finding("pit.frost", setup(frost_cm=frost), limits={"pit.frost": limit})
    assert found.limit == limit
    assert found.measured > limit


@pytest.mark.parametrize(("distance", "quoted"), [(6, (6, 6.67)), (6.666, (6.666, 6.67))])
def test_an_endless_limit_is_rounded(distance, quoted):
    found = finding("pit.building_distance", pit(tamper_mass_t=2), building(distance + 0.5))
    assert (found.measured, found.limit) == quoted


def test_braces_in_a_code_are_only_text():
    assert "{limit}" in finding("pit.spacing", pit("{limit}", x_m=1)).message.en
