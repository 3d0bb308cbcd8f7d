from datetime import date, time
from decimal import Decimal
from types import SimpleNamespace

import pytest

from api.readers.cells.dates import when_of
from api.readers.cells.numbers import numeral
from api.readers.cells.units import units_in
from api.readers.cells.words import plain_words
from api.readers.codes import Codes


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("6,45", "6.45"),
        ("1 250,5", "1250.5"),
        ("1,250.5", "1250.5"),
        ("−0,8", "-0.8"),
        ("１２．５", "12.5"),
        ("1e2", "100"),
    ],
)
def test_numbers(typed, value):
    assert numeral(typed).value == Decimal(value)


@pytest.mark.parametrize("typed", ["", "NaN", "1,2,3", "12 5", "<0,5", "5-6", "10:30"])
def test_what_is_no_number(typed):
    assert numeral(typed) is None


@pytest.mark.parametrize(
    "typed",
    [
        "03.04.2026",
        "3.4.26",
        "«03» апреля 2026 г.",
        "3-Apr-26",
        "April 3rd, 2026",
        "Fri, 3 April 2026",
        "20260403",
        46115.0,
    ],
)
def test_days(typed):
    assert when_of(typed).day == date(2026, 4, 3)


@pytest.mark.parametrize("typed", ["14:05", "14.05", "2:05 PM", "14 ч 05 мин", 845 / 1440])
def test_times(typed):
    assert when_of(typed).clock == time(14, 5)


@pytest.mark.parametrize(
    ("heading", "like", "units"),
    [
        ("Прочность, кгс/см²", "mpa", "kgf_cm2"),
        ("Strength (N/mm²)", "mpa", "mpa"),
        ("Прочность, МПа (кгс/см2)", "mpa", "mpa kgf_cm2"),
        ("Load/kN", "kn", "kn"),
        ("Нагрузка N", "kn", ""),
        ("Load (N)", "kn", "n"),
        ("Нагрузка, кН (тс) | тс", "kn", "tf"),
        ("Level (mAOD)", "m", "m"),
        ("Глубина, м от устья", "m", "m"),
        ("Отсчёт, 0,01 мм", "mm", "hundredths"),
    ],
)
def test_units_in_headings(heading, like, units):
    assert units_in(plain_words(heading), like) == set(units.split())


@pytest.mark.parametrize(
    ("typed", "meant"), [("C-12", "С-12"), ("с 12", "С-12"), ("Свая № С-12", "С-12"), ("С-1", None), ("2.10", None)]
)
def test_codes_that_read_the_same(typed, meant):
    assert Codes([SimpleNamespace(code=code) for code in ("С-12", "2.1")], {}).meant_by(typed) == meant
