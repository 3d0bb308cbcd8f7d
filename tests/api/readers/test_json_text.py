import pytest

from api.errors import RefusedError
from api.readers.json_text import count_values, read_json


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


@pytest.mark.parametrize(("opening", "closing"), [(b"[", b"]"), (b'{"a":', b"}"), (b'[0, "]", ', b"]")])
def test_nesting_ends_at_256_levels(opening, closing):
    assert read_json(opening * 256 + b"1" + closing * 256)
    for levels in (257, 100_000):
        with pytest.raises(RefusedError, match="more than 256 levels"):
            read_json(opening * levels + b"1" + closing * levels)


def test_a_long_name_is_cut_short_in_a_place():
    with pytest.raises(RefusedError) as refusal:
        read_json(b'{"%s": {"a": 1, "a": 2}}' % (b"x" * 100_000))
    assert len(str(refusal.value)) < 100


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("[]", 1),
        ('{"a": 1, "b" : [true, null, -2.5e3], "c": {}}', 7),
        (r'["a, [b] {c}: \" , \\", "Т", "∀", 0]', 5),
        ('["never closed, \\" [', 2),
        ("[" + "0," * 99, 50),
    ],
)
def test_values_are_counted_up_to_a_bound(text, values, encoding):
    assert count_values(text.encode(encoding), up_to=50) == values
