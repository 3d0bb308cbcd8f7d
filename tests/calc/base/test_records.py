"""Fields that hold several values, depend on other fields, or name other elements."""

from datetime import date
from decimal import Decimal

import pytest

from calc.kinds import read_element, read_entry, write_element, write_entry
from calc.site import read_elements, read_site_file
from tests.calc.sites import correcting, entry, pit, problems, site_file

PILE = {
    "type": "pile",
    "code": "P-1",
    "x_m": 0,
    "y_m": 0,
    "diameter_m": 0.7,
    "length_m": 4,
    "soil": "loam",
    "grade": 50,
}
TEST = {
    "type": "load_test",
    "code": "T-1",
    "method": "pile",
    "design_load_kn": 300,
    "limit_settlement_mm": 80,
    "psi": 0.2,
}
GROUND = {"type": "cement_section", "code": "G-1"}
HOUSE = {"type": "building", "code": "B-1"}
MARK = {"type": "mark", "code": "M-1"}


def reading(**fields):
    return entry("reading", of="T-1", **{"load_kn": 0, "gauges_mm": [1, 2]} | fields)


def level(**fields):
    return entry("level", of="M-1", height_m=100, **fields)


@pytest.mark.parametrize(
    ("record", "field", "value"),
    [
        (PILE | {"grade": 75.0}, "grade", 75),
        (TEST | {"gauge_sign": -1}, "gauge_sign", -1),
        (PILE | {"speed_range": [0.3, 0.3]}, "speed_range", (Decimal("0.3"),) * 2),
        (GROUND | {"frost_from": " 2026-11-15 "}, "frost_from", date(2026, 11, 15)),
        (HOUSE | {"marks": ["M-2", " M-1"]}, "marks", ("M-2", "M-1")),
        (HOUSE | {"marks": []}, "marks", None),
        (reading(gauges_mm=[None, 0.1]), "gauges_mm", (None, Decimal("0.1"))),
        (level(cycle=3), "cycle", "3"),
    ],
)
def test_a_value_is_read_and_survives_being_written(record, field, value):
    read, write = (read_element, write_element) if "type" in record else (read_entry, write_entry)
    assert getattr(read(record), field) == value
    assert read(write(read(record))) == read(record)


@pytest.mark.parametrize(
    ("element", "place", "cause"),
    [
        (PILE | {"grade": 60}, "grade", "one of the numbers 35, 50, 75, 100, not 60"),
        (PILE | {"grade": "50"}, "grade", "not '50'"),
        (TEST | {"gauge_sign": True}, "gauge_sign", "not true"),
        (PILE | {"speed_range": 0.5}, "speed_range", "must be two bounds"),
        (PILE | {"speed_range": [0.5, 0.3]}, "speed_range", "the lower bound is above the upper"),
        (PILE | {"speed_range": [0.5, 500]}, "speed_range", "from 0 to 50 m/min"),
        (GROUND | {"frost_from": "15.11.2026"}, "frost_from", "must be a date"),
        (GROUND | {"frost_from": "0026-11-15"}, "frost_from", "the year 26 is impossible"),
        (HOUSE | {"marks": "M-1"}, "marks", "must be a list"),
        (HOUSE | {"marks": ["M-1", "M-1 "]}, "marks[1]", "'M-1' is repeated"),
        (HOUSE | {"marks": ["M-1", 2]}, "marks[1]", "must be text"),
        (HOUSE | {"marks": ["M-1", "M-2"]}, "marks[1]", "there is no other settlement mark 'M-2'"),
        (HOUSE | {"marks": [" "]}, "marks[0]", "there is no other settlement mark"),
        (TEST | {"of": "M-1"}, "of", "there is no other pile 'M-1'"),
        (pit("K-2", twin_of="K-2"), "twin_of", "there is no other pit 'K-2'"),
        (TEST | {"psi": None}, "psi", "is required with method: pile"),
        (TEST | {"method": "pit"}, "mid_width_m", "is required with method: pit"),
        (TEST | {"psi": 20}, "psi", "20 is impossible"),
        (TEST | {"method": ["pit"]}, "method", "is unknown"),
        ({"type": "whole_site", "code": "W"}, "type", "is unknown"),
    ],
)
def test_a_bad_element_is_refused_at_one_place(element, place, cause):
    ((found, message),) = problems(site_file(pit(), MARK, element)).items()
    assert found == f"elements[2].{place}"
    assert cause in message


@pytest.mark.parametrize(
    ("record", "place", "cause"),
    [
        (reading(gauges_mm=1), "gauges_mm", "a list of 1 to 12 readings"),
        (reading(gauges_mm=[]), "gauges_mm", "a list of 1 to 12 readings"),
        (reading(gauges_mm=[None, None]), "gauges_mm", "a list of 1 to 12 readings"),
        (reading(gauges_mm=[1] * 13), "gauges_mm", "a list of 1 to 12 readings"),
        (reading(gauges_mm=[1, float("nan")]), "gauges_mm[1]", "must be a number"),
        (reading(load_kn=None), "load_kn", "needs one of"),
        (reading(load_tf=10), "load_tf", "keep only one of: Load (kN), Load (tf)"),
        (reading(load_kn=None, pressure_mpa=5), "ram_area_cm2", "needs the ram's area"),
        (level(cycle=1.5), "cycle", "must be text"),
        (level(cycle=True), "cycle", "must be text"),
        (level() | {"element": "T-1"}, "kind", "does not belong to 'T-1'"),
    ],
)
def test_a_bad_entry_is_refused_at_one_place(record, place, cause):
    ((found, message),) = problems(site_file(TEST, MARK, record)).items()
    assert found == f"entries[0].{place}"
    assert cause in message


def test_a_withdrawal_needs_no_load():
    withdrawal = correcting(2, 1, entry("reading", of="T-1"), void=True)
    assert read_site_file(site_file(TEST, withdrawal)).entries[0].void


def test_an_element_lists_what_it_names():
    assert list(read_element(TEST).references()) == []
    assert list(read_element(TEST | {"of": "P-1"}).references()) == [("of", "P-1", ("pile",))]
    named = read_element(HOUSE | {"marks": ["M-1", "M-2"]}).references()
    assert list(named) == [("marks[0]", "M-1", ("mark",)), ("marks[1]", "M-2", ("mark",))]


def test_a_reference_may_point_ahead_or_at_what_is_stored():
    assert len(read_elements([HOUSE | {"marks": ["M-1"]}, MARK | {"building": "B-1"}])) == 2
    assert len(read_elements([TEST | {"of": "P-1"}], {"P-1": read_element(PILE)})) == 1


def test_a_record_is_equal_hashed_and_shown_by_its_type_and_values():
    raw = {"element": "K-1", "kind": "stone_done", "at": "2026-06-01T09:00:00+05:00"}
    one, same = read_entry(raw), read_entry(raw)
    others = [read_entry(raw | change) for change in ({"note": "A"}, {"kind": "loading"})]
    assert one == same
    assert len({one, same, *others}) == 3
    assert repr(others[0]).startswith("StoneDone(id=None, element='K-1', at=datetime")
