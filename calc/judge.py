"""Runs the rules, and tells which verdicts a change can alter."""

from collections.abc import Collection, Container, Iterable, Iterator, Mapping
from datetime import datetime
from itertools import islice
from typing import Any

from calc.acceptance import acceptances
from calc.case import Case
from calc.corrections import History, histories, with_families
from calc.decisions import with_decisions
from calc.kinds.base import WHOLE_SITE, Element, Entry
from calc.kinds.supervision import AboutFinding
from calc.links import Batch, SiteTime, Surroundings, in_utc
from calc.norms import Limits
from calc.rule import NoDataError, Rule
from calc.rulebook import CHAPTERS, LINKS
from calc.store import Store
from calc.verdict import Finding, Unchecked, Verdict

_BATCH = 500


class Judge:
    """Judges a store as it stands. It remembers what it reads, so make a new one after the store changes."""

    def __init__(self, store: Store, limits: Limits, as_of: datetime, site_time: SiteTime = in_utc) -> None:
        self._store = store
        self._as_of = as_of
        self._surroundings = Surroundings(store, limits, site_time)
        self._limits = limits
        self._limits_of: dict[Rule, Limits] = {}

    @property
    def as_of(self) -> datetime:
        return self._as_of

    def remember(self, known: Mapping[str, History]) -> None:
        """Take these elements' whole histories, by code, and never ask the store for their entries."""
        self._surroundings.histories |= known

    def verdicts(self, elements: Collection[Element], illustrated: Container[str] = ()) -> Iterator[Verdict]:
        """The elements whose codes are `illustrated` get their sheets too."""
        return (self._verdict(case, case.design.code in illustrated) for case in self.cases(elements))

    def cases(self, elements: Collection[Element]) -> Iterator[Case[Any]]:
        remaining = iter(elements)
        while some := list(islice(remaining, _BATCH)):
            batch = Batch(self._surroundings, some)
            found = self._surroundings.read(element.code for element in some)
            yield from (CHAPTERS[type(e)].case(e, found[e.code], batch, self._as_of) for e in some)

    def affected_by_entries(self, new: Collection[Entry]) -> list[Element]:
        """The elements to judge again, now that the store holds these entries."""
        touched = self._store.elements({entry.element for entry in with_families(self._store, new)})
        entries = with_families(self._store, self._store.entries(touched, None))
        arrivals = {entry.arrival for entry in new}
        before = histories([entry for entry in entries if entry.arrival not in arrivals])
        after = histories(entries)
        self.remember({code: after[code] for code in touched})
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
        return [*self._store.elements(codes).values(), *([WHOLE_SITE] if WHOLE_SITE.code in codes else [])]

    def _limits_for(self, rule: Rule) -> Limits:
        if rule not in self._limits_of:
            self._limits_of[rule] = {name: self._limits[rule.limit_name(name)] for name in rule.defaults}
        return self._limits_of[rule]

    def _verdict(self, case: Case[Any], illustrated: bool) -> Verdict:
        element, history = case.design, case.history
        chapter = CHAPTERS[type(element)]
        findings: dict[str, Finding] = {}
        unchecked: list[Unchecked] = []
        passed: list[str] = []
        for rule in chapter.rules:
            if rule.applies and not rule.applies(case):
                continue
            case.missed = None
            try:
                breach = rule.check(case, **self._limits_for(rule))
            except NoDataError as lack:
                unchecked.append(Unchecked(rule.id, rule.title, lack.missing, lack.due_at))
                continue
            if breach:
                breach = chapter.in_hindsight(case, rule, breach)
                finding = rule.finding(element.code, breach, case.missed).as_of(self._as_of)
                findings[rule.id] = with_decisions(finding, case.all(AboutFinding))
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
            sheet=chapter.illustrate(case) if illustrated else None,
            accepted=tuple(acceptances(case, findings.values())),
            measures=case.measures(),
        )
