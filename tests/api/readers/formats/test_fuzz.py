"""Whatever is done to a file, it is read or refused, and soon. FUZZ_EXAMPLES=5000 makes a longer run."""

import os
import time
import zipfile
from contextlib import suppress
from io import BytesIO

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from api.readers.uploads import read_upload
from calc.base.problems import InputError
from tests.api.readers.formats.made import AGS, CSV, DINI, FILES, GEF, GSI, repacked, workbook

TEXTS = {"gsi": GSI, "dini": DINI, "ags": AGS, "gef": GEF, "csv": CSV, "spaced": CSV.replace(";", "   ")}
BOOKS = {
    "xlsx": workbook(lambda _, sheet: [sheet.write_row(n, 0, row.split(";")) for n, row in enumerate(CSV.split("\n"))]),
    "xls": (FILES / "levels.xls").read_bytes(),
    "ods": (FILES / "levels.ods").read_bytes(),
}
WHOLE = {name: text.encode() for name, text in TEXTS.items()} | {"cp866": CSV.encode("cp866")} | BOOKS
PIECES = [*'";,|!*+-.=# \t\r\n\x00²٣', "", "0", "99999", "9" * 40, "1e999", "nan", "{x}"]

edits = st.lists(
    st.tuples(st.integers(0, 9972), st.integers(0, 9), st.sampled_from(PIECES).map(str.encode) | st.binary(max_size=4)),
    min_size=1,
    max_size=4,
)
answers = st.fixed_dictionaries(
    {},
    optional={
        "kind": st.sampled_from(["levels", "specimens", "load-test", "soundings"]),
        "date": st.just("2026-05-14"),
    },
)
fuzz = settings(
    max_examples=int(os.environ.get("FUZZ_EXAMPLES", "40")),
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)


def edited(data, changes, *, in_place=False):
    for place, length, piece in changes:
        at = place * 7919 % len(data)  # spread out, as Hypothesis favours small numbers
        data = data[:at] + piece + data[at + (len(piece) if in_place else length) :]
    return data


@pytest.mark.parametrize("name", WHOLE)
@fuzz
@given(edits, answers)
def test_a_changed_file(name, changes, given_answers):
    with suppress(InputError):
        read_upload(edited(WHOLE[name], changes, in_place=name in BOOKS), given_answers)


@pytest.mark.parametrize("name", ["xlsx", "ods"])
@fuzz
@given(st.data(), edits)
def test_a_changed_part_of_a_workbook(name, data, changes):
    parts = [part for part in zipfile.ZipFile(BytesIO(BOOKS[name])).namelist() if part.startswith(("xl/", "content"))]
    with suppress(InputError):
        read_upload(repacked(BOOKS[name], data.draw(st.sampled_from(parts)), lambda xml: edited(xml, changes)), {})


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("piece", [" ", "1", '"', "a ", ',"', "я"])
def test_a_long_line_takes_little_time(name, piece):
    text, started = TEXTS[name], time.process_time()
    for at in (0, 30, len(text) // 2, len(text) - 4):
        with suppress(InputError):
            read_upload((text[:at] + piece * 20_000 + text[at:]).encode(), {})
    assert time.process_time() - started < 3
