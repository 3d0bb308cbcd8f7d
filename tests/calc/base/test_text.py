from decimal import Decimal

import pytest

from calc.base.text import Text, listed, rounded, rounded_limit


@pytest.mark.parametrize(
    ("value", "short"),
    [
        ("123.456", "123.5"),
        ("1.005", "1.01"),
        ("0.12345", "0.123"),
        ("0.00035", "0.00035"),
        ("-0.000354", "-0.00035"),
        ("0.0000123", "0.000012"),
        ("0", "0"),
        ("1E-20", "0"),
        ("1E+40", "1E+40"),
    ],
)
def test_a_small_ratio_keeps_two_digits(value, short):
    assert rounded(Decimal(value)) == Decimal(short)


@pytest.mark.parametrize(
    ("value", "short"),
    [("0.000354", "0.000354"), ("0.0003499", "0.0003499"), ("0.00035", "0.00035"), ("0.000350000001",) * 2],
)
def test_nothing_is_rounded_onto_its_limit(value, short):
    assert rounded(Decimal(value), Decimal("0.00035")) == Decimal(short)


def test_a_ratio_is_quoted_as_a_limit_and_spelled_with_no_exponent():
    assert rounded_limit(Decimal("0.00035"), None) == Decimal("0.00035")
    assert Text("{x}", "{x}").format(x=Decimal("3.5E-7")) == Text("0,00000035", "0.00000035")


def test_a_list_names_each_once_and_only_the_first_few():
    assert listed(["а", Text("б", "b"), "а"], " / ") == Text("а / б", "а / b")
    assert listed("1234567").en == "1, 2, 3, 4, 5, 6, …"
