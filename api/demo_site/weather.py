"""A rough year in the Urals."""

import math
from datetime import datetime
from random import Random

_COLDEST_DAY = 18
_WARMEST_HOUR = 15
_FROST_LAG_DAYS = 25


def air_temp_c(at: datetime) -> int:
    spell = Random(at.toordinal()).uniform(-3, 3)
    daily = 3.5 * math.cos(2 * math.pi * (at.hour - _WARMEST_HOUR) / 24)
    return round(_seasonal_mean(at.timetuple().tm_yday) + spell + daily)


def frost_cm(at: datetime) -> int:
    """The ground follows the air some weeks behind."""
    return round(max(0, -6 * _seasonal_mean(at.timetuple().tm_yday - _FROST_LAG_DAYS)))


def _seasonal_mean(day_of_year: int) -> float:
    return 2.5 - 16 * math.cos(2 * math.pi * (day_of_year - _COLDEST_DAY) / 365)
