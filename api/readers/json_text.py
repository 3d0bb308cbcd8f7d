"""JSON from outside, read strictly: whatever is wrong with it is named."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from api.errors import RefusedError
from calc.problems import quoted
from calc.text import Text


class _WithRepeatedKey(dict[str, Any]):
    repeated: str


def read_json(data: bytes) -> object:
    text = _decode(data)
    if not text.strip():
        raise RefusedError("пусто: ожидался JSON", "it is empty, but JSON was expected")
    doubtful: list[_WithRepeatedKey] = []

    def to_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        plain = dict(pairs)
        if len(plain) == len(pairs):
            return plain
        marked = _WithRepeatedKey(plain)
        [(marked.repeated, _)] = Counter(key for key, _ in pairs).most_common(1)
        doubtful.append(marked)
        return marked

    try:
        value = json.loads(text, object_pairs_hook=to_object)
        for place, key in _repeated_keys(value, "") if doubtful else ():
            raise RefusedError("поле {key} задано дважды", "{key} is given twice", place=place, key=quoted(key))
    except RefusedError:
        raise
    except json.JSONDecodeError as error:
        raise RefusedError(
            "ошибка JSON в строке {line}, столбце {column}: {cause}",
            "broken JSON at line {line}, column {column}: {cause}",
            line=error.lineno,
            column=error.colno,
            cause=_cause(error),
        ) from None
    except RecursionError:
        raise RefusedError("слишком глубокая вложенность JSON", "the JSON is nested too deeply") from None
    except ValueError:
        raise RefusedError("в JSON слишком длинное число", "a number in the JSON has too many digits") from None
    return value


def _cause(error: json.JSONDecodeError) -> Text:
    """The parser says what it expected; someone who edited the file needs to hear what they typed."""
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not rest:
        return Text("текст обрывается", "the text ends too soon")
    if re.fullmatch(r"\d,\d", before[-2:] + rest[0]):
        return Text("дробную часть отделяют точкой, а не запятой", "a number takes a decimal point, not a comma")
    if re.match(r",\s*[]}]", before[-1:] + rest) or re.match(r",\s*[]}]", rest):  # Python 3.13 points at the comma
        return Text("лишняя запятая перед скобкой", "there is a comma before the closing bracket")
    if rest.startswith(("//", "/*", "#")):
        return Text("в JSON не бывает комментариев", "JSON has no comments")
    near = quoted(rest[:20].splitlines()[0])
    return Text("неожиданное {near} ({why})", "unexpected {near} ({why})").format(near=near, why=error.msg)


def _decode(data: bytes) -> str:
    """UTF-8, -16 and -32 show in the first bytes. A legacy code page does not, and is never guessed."""
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        raise RefusedError(
            "строка {line} не в кодировке UTF-8; сохраните файл в UTF-8",
            "line {line} is not UTF-8; save the file as UTF-8",
            line=data.count(b"\n", 0, error.start) + 1,
        ) from None


def _repeated_keys(value: object, place: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, _WithRepeatedKey):
        yield place.removeprefix("."), value.repeated
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _repeated_keys(item, f"{place}.{key if key.isprintable() else quoted(key)}")
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _repeated_keys(item, f"{place}[{index}]")
