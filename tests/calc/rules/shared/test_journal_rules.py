import pytest

from tests.calc.sites import PASSED, WARNING, building, entry, finding, outcome, problems, setup, site_file, verdict

DIGEST = "ab" * 32


@pytest.mark.parametrize(
    ("error", "expected"), [(None, PASSED), (9, PASSED), (10, PASSED), (-10, PASSED), (11, WARNING), (-11, WARNING)]
)
def test_a_clock_may_be_ten_minutes_off(error, expected):
    assert outcome("entry.clock", setup(clock_error_min=error)) == expected


@pytest.mark.parametrize(
    ("at", "expected"), [("1999-12-31T23:59", WARNING), ("2000-01-01T00:00", PASSED), ("2001-01-01T00:00", PASSED)]
)
def test_a_date_from_a_reset_clock_is_a_warning(at, expected):
    assert outcome("entry.clock", setup() | {"at": at}) == expected


def test_the_clock_warning_names_the_year_or_the_error():
    assert "dated 1980:" in finding("entry.clock", setup() | {"at": "1980-01-06T00:00"}).message.en
    assert finding("entry.clock", setup(clock_error_min=15), setup(clock_error_min=-90)).measured == 90


def test_a_photo_goes_on_any_element_and_changes_no_verdict():
    photos = [entry("photo", sha256=DIGEST), entry("photo", of="B-1", sha256=DIGEST.upper())]
    assert verdict(building(40), setup(), *photos) == verdict(building(40), setup())


@pytest.mark.parametrize("digest", ["ab" * 31, "zz" * 32, f"{DIGEST}\n", 7])
def test_a_photo_names_a_whole_digest(digest):
    assert "64 hex digits" in problems(site_file(entry("photo", sha256=digest)))["entries[0].sha256"]
