from datetime import date

import pytest

from api.documents.forms.calculation import calculation_sheet
from calc.calculators import CALCULATORS, calculate, written_out
from tests.api.documents.papers import pages_of


def printed(name, **changes):
    worked = written_out(calculate(name, CALCULATORS[name].example | changes))
    return worked, " ".join(pages_of(calculation_sheet(worked, "en", date(2026, 6, 1))))


def squeezed(text):
    return "".join(text.split())


@pytest.mark.parametrize("name", ["pit-bearing", "pile-capacity", "foundation-choice", "added-settlement"])
def test_a_sheet_has_every_result_table_and_remark(name):
    worked, text = printed(name)
    tables = [table.title for table in (*worked.given_tables, *worked.tables)]
    wanted = [worked.title, *(line.result for line in (*worked.given, *worked.lines)), *tables, *worked.remarks]
    assert [words.en for words in wanted if squeezed(words.en) not in squeezed(text)] == []


def test_a_points_name_stays_text():
    assert (
        "#a_b $x$" in printed("added-settlement", limit_tilt=None, points=[{"name": "#a_b $x$", "x_m": 0, "y_m": 0}])[1]
    )
