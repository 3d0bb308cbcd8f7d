"""Runs the rules, and tells which verdicts a change can alter."""

from collections.abc import Collection, Iterable, Iterator
from datetime import datetime
from itertools import islice

from calc.corrections import History, histories, with_families
from calc.kinds.base import Element, Entry
from calc.links import Batch, Surroundings
from calc.norms import Limits
from calc.rule import NoDataError
from calc.rulebook import CHAPTERS, LINKS, RULES
from calc.store import Store
from calc.verdict import Finding, Unchecked, Verdict

_BATCH = 500


class Judge:
    """Judges a store as it stands. It remembers what it reads, so make a new one after the store changes."""

    def __init__(self, store: Store, limits: Limits, as_of: datetime) -> None:
        self._store = store
        self._as_of = as_of
        self._surroundings = Surroundings(store, limits)
        self._limits_of = {
            rule.id: {parameter: limits[rule.limit_name(parameter)] for parameter in rule.defaults}
            for rule in RULES.values()
        }

    def verdicts(self, elements: Collection[Element]) -> Iterator[Verdict]:
        remaining = iter(elements)
        while some := list(islice(remaining, _BATCH)):
            batch = Batch(self._surroundings, some)
            found = histories(self._entries_of([element.code for element in some]))
            yield from (self._verdict(element, found[element.code], batch) for element in some)

    def affected_by_entries(self, new: Collection[Entry]) -> list[Element]:
        """The elements to judge again, now that the store holds these entries."""
        touched = self._store.elements({entry.element for entry in with_families(self._store, new)})
        entries = self._entries_of(touched)
        arrivals = {entry.arrival for entry in new}
        before = histories([entry for entry in entries if entry.arrival not in arrivals])
        after = histories(entries)
        affected = dict(touched)
        for code, element in touched.items():
            for link in LINKS:
                if isinstance(element, link.seen) and link.view_of(before[code]) != link.view_of(after[code]):
                    affected |= {reader.code: reader for reader in self._surroundings.readers_of(element, link)}
        return list(affected.values())

    def affected_by_design(self, versions: Iterable[Element]) -> list[Element]:
        """The elements to judge again after a design change, given the old and the new version of each changed one."""
        codes: set[str] = set()
        for element in versions:
            codes.add(element.code)
            for link in LINKS:
                if isinstance(element, link.seen):
                    codes.update(reader.code for reader in self._surroundings.readers_of(element, link))
        return list(self._store.elements(codes).values())

    def _entries_of(self, codes: Collection[str]) -> list[Entry]:
        return with_families(self._store, self._store.entries(codes, None))

    def _verdict(self, element: Element, history: History, batch: Batch) -> Verdict:
        chapter = CHAPTERS[type(element)]
        case = chapter.case(element, history, batch, self._as_of)
        findings: dict[str, Finding] = {}
        unchecked: list[Unchecked] = []
        passed: list[str] = []
        for rule in chapter.rules:
            if rule.applies and not rule.applies(case):
                continue
            try:
                breach = rule.check(case, **self._limits_of[rule.id])
            except NoDataError as lack:
                unchecked.append(Unchecked(rule.id, rule.title, lack.missing, lack.due_at))
                continue
            if breach:
                breach = chapter.in_hindsight(case, rule, breach)
                findings[rule.id] = rule.finding(element.code, breach).as_of(self._as_of)
            else:
                passed.append(rule.id)
        advice = chapter.advise(case, findings)  # before `recheck_at` is read, since a wait ends by itself
        return Verdict(
            element=element.code,
            stage=case.stage(),
            findings=tuple(sorted(findings.values(), key=lambda finding: finding.severity.rank)),
            not_checked=tuple(unchecked),
            passed=tuple(passed),
            results=case.results(),
            set_aside=tuple(entry.ref for entry in history.set_aside),
            recheck_at=case.recheck_at,
            advice=advice,
        )
