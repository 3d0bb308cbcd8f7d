"""A supervisor's decision, and what later entries do to it."""

from tests.calc.sites import entry, finding


def stands(rule, seen, later, *, h, facts=None, as_of=None):
    """The finding on `seen` is accepted `h` hours after the start. In `later`, an element replaces that of its code."""
    found = finding(rule, *seen, as_of=h)
    decision = entry(
        "decision", of=found.element, h=h, rule=rule, outcome="accepted", grounds="Письмо 7", facts=facts or found.facts
    )
    changed = {record["code"] for record in later if "type" in record}
    kept = [record for record in seen if record.get("code") not in changed]
    return not finding(rule, *kept, decision, *later, of=found.element, as_of=as_of).is_open
