"""No table, however odd, raises anything but InputError."""

import contextlib
import json
from datetime import date, datetime, time, timedelta
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from api.documents.templates import TEMPLATES
from api.readers.document import Document, Page
from api.readers.uploads import read_upload
from calc.base.problems import InputError

WORDS = (
    "|-|»|С-1|1|2|0|-5|1,250|1e99|9e-99|28 сут|5 кН|1-2|0x0x0|²|٣|24:00|4:30|10:00+03|03/04/2026|31.12.2200|Итого|куб"
)
CELLS = st.one_of(
    st.sampled_from(WORDS.split("|")),
    st.sampled_from([date.max, date.min, datetime.max, time(4, 30), timedelta.max, timedelta(hours=-1), True]),  # noqa: DTZ901
    st.sampled_from([1.0, 28.0, 100.0, 46115.5]),
    st.floats(),
    st.text(max_size=4),
)
FURTHER = [
    "03.04.2026",
    "Дата изготовления",
    "Время от начала, мин",
    "Время начала",
    "Осадка, мм",
    "Длина",
    "Ширина",
    "",
]


@pytest.mark.parametrize("kind", TEMPLATES)
@settings(
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
@given(data=st.data())
def test_only_input_errors_escape(kind, data):
    own = [text.ru for text in data.draw(st.sampled_from(list(TEMPLATES[kind].values())))]
    dropped = data.draw(st.sets(st.sampled_from(own), max_size=3))
    header = [heading for heading in own if heading not in dropped] + data.draw(
        st.lists(st.sampled_from(FURTHER), max_size=2)
    )
    rows = data.draw(st.lists(st.lists(CELLS, min_size=len(header) - 1, max_size=len(header) + 1), max_size=4))
    document = Document("xlsx", [Page("1", [header, *rows])])
    with patch("api.readers.uploads.open_document", return_value=document), contextlib.suppress(InputError):
        json.dumps([record.values for record in read_upload(b"", {"kind": kind}).records], allow_nan=False)
