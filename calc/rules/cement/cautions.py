"""What a head cut or a cap would bury, added to the advice on a pile."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from calc.base.text import Text, listed
from calc.engine.case import Case
from calc.engine.verdict import Advice, Caution, Finding

Adviser = Callable[[Any, Mapping[str, Finding]], Advice]

_UNFINISHED = Text("По журналу свая не закончена", "By the journal, the pile is not finished")


@lru_cache(256)
def _unfinished(*still_to_do: Text | None) -> Text:
    return listed([_UNFINISHED, *filter(None, still_to_do)], ". ")


def with_cautions(advise: Adviser) -> Adviser:
    def cautioning(case: Case[Any], findings: Mapping[str, Finding]) -> Advice:
        advice, course = advise(case, findings), case.course
        if course.cover:
            return advice
        messages = [finding.message for finding in findings.values() if finding.is_open]
        if course.end is None or course.is_resumed:
            still_to_do = (advice.headline, advice.detail) if course.work and advice.tone in ("go", "stop") else ()
            messages.insert(0, _unfinished(*still_to_do))
        kinds = tuple(cover.kind for cover in course.COVER)
        return replace(advice, cautions=tuple(Caution(kinds, message) for message in messages))

    return cautioning
