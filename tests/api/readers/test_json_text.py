import pytest

from api.errors import RefusedError
from api.readers.json_text import read_json


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_the_encoding_is_told_from_the_first_bytes(encoding):
    assert read_json(' {"note":\r\n"щебень"}\n'.encode(encoding)) == {"note": "щебень"}


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b'{"entries": [{}, {"depth_m": 1, "at": 2, "depth_m": 1}]}', "entries[1]: 'depth_m' is given twice"),
        (b'{"site": {"a": 1, "a": 2}, "site": 3}', "'site' is given twice"),
        (b"\xef\xbb\xbf \n", "it is empty, but JSON was expected"),
        (b"{}\n{}", "broken JSON at line 2, column 1: unexpected '{}' (Extra data)"),
        (b"```json\n{}\n```", "broken JSON at line 1, column 1: unexpected '```json' (Expecting value)"),
        (b'{"depth_m": 2,5}', "broken JSON at line 1, column 15: a number takes a decimal point, not a comma"),
        (b"// pits\n{}", "broken JSON at line 1, column 1: JSON has no comments"),
        (b'{"entries": [', "broken JSON at line 1, column 14: the text ends too soon"),
        ('{\n\n"a": "щ"}'.encode("koi8-r"), "line 3 is not UTF-8; save the file as UTF-8"),
    ],
)
def test_what_is_wrong_is_named_with_its_place(data, said):
    with pytest.raises(RefusedError) as refusal:
        read_json(data)
    assert str(refusal.value) == said


@pytest.mark.parametrize("data", [b'{"a": 1,\n}', b"[1, ]"])
def test_a_trailing_comma_is_named(data):
    with pytest.raises(RefusedError, match="a comma before the closing bracket"):
        read_json(data)
