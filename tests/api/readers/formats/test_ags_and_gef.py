import pytest

from api.readers.uploads import read_upload
from calc.base.problems import InputError
from tests.api.readers.formats.made import AGS, GEF


def values(text, kind, *names):
    reading = read_upload(text.encode(), {"kind": kind})
    assert not reading.dialogue.faults
    return [tuple(record.values[name] for name in names) for record in reading.records]


@pytest.mark.parametrize(
    "text",
    [AGS, AGS.replace('"Depot"', '"12" pipe'), AGS.replace("mm, L", "mm L").replace('"', "").replace("\n", ",,\r\n")],
    ids=["plain", "a slip in another group", "saved by a spreadsheet"],
)
def test_strengths(text):
    assert values(text, "specimens", "label", "depth_m", "size_mm", "height_mm", "strength_mpa") == [
        ("7", 2.5, 100, 200, 6.45),
        ("8", 3.5, 98.5, 180, 5.9),
    ]


def test_one_kind_is_read_at_a_time():
    reading = read_upload(AGS.encode(), {})
    assert (reading.kind, len(reading.records)) == ("specimens", 2)
    assert [remark.place.sheet for remark in reading.dialogue.remarks] == ["PLTT", "SCPT"]


def test_a_plate_tests_time_runs_on_through_its_stages():
    assert values(AGS, "load-test", "at", "load_kn", "gauges_mm") == [
        ("2026-05-04T00:00:00", 0, [0]),
        ("2026-05-04T00:02:00", 10, [0.31]),
        ("2026-05-04T00:03:00", 20, [0.64]),
    ]


def test_pushes_make_one_sounding_unless_they_overlap():
    assert values(AGS, "soundings", "element", "points") == [("C1", [[1, 2.5, 30], [2, 3.5, 40]])]
    again = AGS + '"DATA","C1","1","3.00","4.5","0.050"\n"DATA","C1","3","1.00","2.0","0.020"\n'
    reading = read_upload(again.encode(), {"kind": "soundings"})
    assert [row[0] for row in reading.document.pages[-1].rows[1:]] == ["C1/1", "C1/2", "C1/1", "C1/3"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (AGS[:-4], "row 27.*unclosed"),
        (AGS.replace('"7",', ""), "row 8.*6 fields for 7"),
        (AGS.replace("RUCS_REM", "RUCS_UCS"), "row 6.*repeated"),
        (AGS + AGS.replace("kPa", "MPa"), "other units"),
        ('"**PROJ"\n"*PROJ_ID"\n"1"\n', "AGS3"),
        (GEF[:-4], "row 19"),
        (GEF.replace("1.5;", "x;"), "row 18"),
        (GEF.replace("CPT", "BORE"), "not a cone sounding"),
        (GEF.replace("#EOH=", ""), "#EOH"),
    ],
    ids=lambda value: value[-20:],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read_upload(text.encode(), {})


@pytest.mark.parametrize("text", [GEF, GEF.replace(";", " "), GEF.replace(";!\n", ";!"), GEF.replace(";!", "")])
def test_gef_columns_go_by_quantity(text):
    assert values(text, "soundings", "element", "at", "points") == [
        ("Z-1", "2026-05-04T00:00:00", [[0.99, 1.5, 20], [1.98, 2.5, None]])
    ]


def test_gef_falls_back_on_length_where_depth_is_void():
    assert values(GEF.replace("1.98", "-9999"), "soundings", "points") == [([[1, 1.5, 20], [2, 2.5, None]],)]


def test_gef_leaves_out_what_was_dug_before():
    text = GEF.replace("13, 0,", "13, 1.5,") + "3.00;0.03;3.5;2.97;!\n"
    assert values(text, "soundings", "points") == [([[1.98, 2.5, None], [2.97, 3.5, 30]],)]


def test_gef_tells_of_missing_records():
    reading = read_upload(GEF.replace("LASTSCAN= 3", "LASTSCAN= 90").encode(), {})
    assert "cut short" in reading.dialogue.remarks[0].message.en
