"""A finding with what people have said of it. A decision holds only for the facts that it was made on."""

from collections.abc import Sequence
from dataclasses import replace

from calc.kinds.supervision import AboutFinding, Assignment, Decision, Rework
from calc.verdict import Finding, Ruling, Task


def with_decisions(finding: Finding, said: Sequence[AboutFinding]) -> Finding:
    own = [entry for entry in said if entry.rule == finding.rule]
    if not own:
        return finding
    decisions = [entry for entry in own if isinstance(entry, Decision)]
    ruling = next((entry for entry in reversed(decisions) if entry.facts == finding.facts), None)
    task = next((entry for entry in reversed(own) if isinstance(entry, Assignment)), None)
    last_move = next((entry for entry in reversed(own) if isinstance(entry, Assignment | Rework | Decision)), None)
    return replace(
        finding,
        decision=Ruling(ruling.outcome, ruling.grounds, ruling.author, ruling.at, ruling.ref) if ruling else None,
        lapsed=bool(decisions) and ruling is None,
        task=Task(task.assignee, task.due_on, task.task) if task else None,
        reworked=isinstance(last_move, Rework),
    )
