"""Finds the element that a code in a file means."""

import re
from collections import defaultdict
from collections.abc import Iterable

from api.readers.cells.words import as_read
from api.readers.dialogue import Answers
from calc.kinds.base import Element

_TYPE_WORD = re.compile(r"^(свая|котлован|марка|pile|pit|mark)\b ?(№|no\.|#)? ?", re.IGNORECASE)


class Codes:
    def __init__(self, elements: Iterable[Element], answers: Answers) -> None:
        self._exact = {element.code for element in elements}
        self._answers = answers
        self._alike: defaultdict[str, list[str]] = defaultdict(list)
        for code in sorted(self._exact):
            self._alike[as_read(code)].append(code)

    def meant_by(self, code: str) -> str | None:
        """The one that the user chose, the very same, or the only one that reads the same."""
        code = self._answers.get(f"code:{code}") or code
        if code in self._exact:
            return code
        alike = self._alike.get(as_read(code)) or self._alike.get(as_read(_TYPE_WORD.sub("", code)), [])
        return alike[0] if len(alike) == 1 else None
