from datetime import date

import pytest

from calc.kinds import read_entry
from calc.rules.monitoring.track import Track, shared_days
from calc.site import Site
from tests.calc.sites import entry

UFA = Site(code="a", name="a", timezone="Asia/Yekaterinburg")


def track(*hours):
    """Midnight at the site is 15 hours after the start."""
    return Track([read_entry(entry("level", h=h, height_m=100)) for h in hours], UFA.wall_time)


def june(day):
    return date(2026, 6, day)


def test_a_day_is_known_by_its_last_level():
    days = track(0, 14.9, 15, 72, 73).by_day
    assert list(days.items()) == [(june(1), 1), (june(2), 2), (june(4), 4)]
    assert (list(reversed(days)), len(days)) == ([june(4), june(2), june(1)], 3)


@pytest.mark.parametrize("day", [1, 3, 5])
def test_a_day_with_no_level_is_not_in_it(day):
    assert june(day) not in track(24, 72).by_day
    assert june(day) not in track().by_day


def test_shared_days_are_the_outermost_that_all_have():
    assert shared_days(track(0, 24, 48, 72), track(24, 48, 72, 96)) == (june(2), june(4))
    assert shared_days(track(0, 24), track(24, 48)) is None
    assert shared_days(track(), track(0, 24)) is None
