"""The few figures of an element that the dashboard adds up and spreads out. They judge nothing."""

from collections.abc import Sequence
from typing import Any

from calc.engine.case import Case
from calc.engine.verdict import Results
from calc.kinds.base import Entry


def finished(case: Case[Any], finishes: Sequence[Entry]) -> Results:
    """The day on the site's own clock."""
    return {"finished_on": case.site_time(finishes[0].at).date().isoformat()} if finishes else {}
