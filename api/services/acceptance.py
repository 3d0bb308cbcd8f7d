"""Acceptance by section and stage: what stands in its way, and the act of accepting."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal
from uuid import uuid4

from sqlmodel import Session

from api.errors import ConflictError, NotFoundError
from api.services.entries import log
from api.services.findings import judge_of
from calc.acceptance import ACCEPTED_AT, GROUND, design_fingerprint
from calc.corrections import histories, with_families
from calc.kinds.base import WHOLE_SITE, Element, section_of
from calc.kinds.supervision import Acceptance
from calc.problems import quoted
from calc.text import Text, listed
from calc.verdict import DEVIATION, Finding, Summary, Verdict
from models import derived, journal
from models.journal import Stamp
from models.store import DatabaseStore, stored_element
from models.tables import SiteRow

State = Literal["unfinished", "blocked", "ready", "accepted", "review"]


@dataclass(frozen=True)
class Progress:
    section: str | None
    stage: str
    counts: dict[str, int]
    """Of its elements, by state."""


@dataclass(frozen=True)
class Occasion:
    """The elements that were accepted together, and have not been accepted again since."""

    journal_hash: str
    section: str | None
    stage: str
    at: datetime
    by: str | None
    elements: list[str]
    to_review: list[str]


@dataclass(frozen=True)
class Candidate:
    code: str
    state: State
    in_doubt: bool
    """It was accepted, but that needs review."""


@dataclass(frozen=True)
class Lack:
    title: Text
    missing: Text
    elements: list[str]


@dataclass(frozen=True)
class Checklist:
    head_seq: int
    elements: list[Candidate]
    deviations: list[Finding]
    """Open ones, which stand in the way."""
    findings: list[Finding]
    """To be weighed: decided deviations, warnings, notes, and whatever concerns the site as a whole."""
    not_checked: list[Lack]


def board(db: Session, site_id: int) -> tuple[list[Progress], list[Occasion]]:
    elements = _summaries(db, site_id)
    held_up = {section_of(e) for e, summary in elements if isinstance(e, GROUND) and summary.worst is DEVIATION}
    counts: defaultdict[tuple[str | None, str], Counter[str]] = defaultdict(Counter)
    occasions: dict[str, Occasion] = {}
    for element, summary in elements:
        section = section_of(element)
        for stage, scope in ACCEPTED_AT.items():
            if isinstance(element, scope.types):
                counts[section, stage][_state(stage, summary, section in held_up)] += 1
        for done in summary.accepted:
            fresh = Occasion(done.journal_hash, section, done.stage, done.at, done.by, [], [])
            occasion = occasions.setdefault(done.journal_hash, fresh)
            occasion.elements.append(element.code)
            if done.needs_review or section in held_up:
                occasion.to_review.append(element.code)
    progress = [Progress(section, stage, dict(found)) for (section, stage), found in counts.items()]
    return progress, sorted(occasions.values(), key=lambda occasion: occasion.at, reverse=True)


def occasion_of(db: Session, site_id: int, journal_hash: str) -> Occasion:
    for occasion in board(db, site_id)[1]:
        if occasion.journal_hash == journal_hash:
            return occasion
    raise NotFoundError("такой приёмки нет, или она уже заменена", "there is no such acceptance, or it was superseded")


def checklist(db: Session, site: SiteRow, section: str | None, stage: str, now: datetime) -> Checklist:
    """Judged afresh, so that nothing is accepted on a stale verdict."""
    scope = ACCEPTED_AT[stage]
    elements = [
        element
        for element in DatabaseStore(db, site.id).all_elements()
        if section_of(element) == section and isinstance(element, (*scope.types, *GROUND))
    ]
    if not any(isinstance(element, scope.types) for element in elements):
        raise NotFoundError(
            "на этой захватке нечего принимать на этом этапе",
            "that section has nothing to accept at that stage",
            place="section",
        )
    *verdicts, whole = judge_of(db, site, now).verdicts([*elements, WHOLE_SITE])
    judged = list(zip(elements, verdicts, strict=True))
    ground = [verdict for element, verdict in judged if isinstance(element, GROUND)]
    held_up = any(finding.is_open for verdict in ground for finding in verdict.findings)
    states = {v.element: _state(stage, Summary.of(v), held_up) for e, v in judged if isinstance(e, scope.types)}
    in_doubt = {
        v.element for v in verdicts for done in v.accepted if done.stage == stage and (done.needs_review or held_up)
    }
    presented = [verdict for verdict in verdicts if states.get(verdict.element) not in ("unfinished", "accepted")]
    findings = [finding for verdict in presented for finding in verdict.findings]
    return Checklist(
        site.head_seq,
        [Candidate(code, state, code in in_doubt) for code, state in states.items()],
        [finding for finding in findings if finding.is_open],
        [f for f in (*findings, *whole.findings) if scope.asks(f.rule) and not (f.is_open and f.element)],
        list(_lacks(stage, presented)),
    )


def accept(
    db: Session,
    site: SiteRow,
    section: str | None,
    stage: str,
    codes: Sequence[str],
    seen_seq: int | None,
    note: str | None,
    author: str,
    stamp: Stamp,
) -> Occasion:
    """With no `codes`, the whole section: all that is not accepted yet."""
    found = checklist(db, site, section, stage, stamp.now)
    states = {candidate.code: candidate.state for candidate in found.elements}
    codes = list(dict.fromkeys(codes)) or [code for code, state in states.items() if state != "accepted"]
    _refuse_unless_ready(codes, states, found.deviations)
    if seen_seq is not None and any(
        line.element in codes for line in journal.rows_after(db, site.id, seen_seq, site.head_seq)
    ):
        raise ConflictError(
            "пока вы смотрели, пришли новые записи: проверьте список ещё раз",
            "new entries came while you were looking: check the list again",
            place="seen_seq",
        )
    elements, head = DatabaseStore(db, site.id).elements(codes), site.head_hash
    common = Acceptance(element="", at=stamp.now, stage=stage, journal_hash=head, author=author, note=note)
    log(
        db,
        site,
        [replace(common, id=str(uuid4()), element=c, design=design_fingerprint(elements[c])) for c in codes],
        stamp,
    )
    return Occasion(head, section, stage, stamp.now, author, codes, [])


def withdraw(db: Session, site: SiteRow, journal_hash: str, reason: str, author: str, stamp: Stamp) -> None:
    store = DatabaseStore(db, site.id)
    stored = store.entries(occasion_of(db, site.id, journal_hash).elements, [Acceptance.kind])
    standing = (entry for history in histories(with_families(store, stored)).values() for entry in history.standing)
    withdrawals = [
        replace(
            entry, id=str(uuid4()), replaces=entry.id, void=True, reason=reason, author=author, note=None, at=stamp.now
        )
        for entry in standing
        if isinstance(entry, Acceptance) and entry.journal_hash == journal_hash
    ]
    log(db, site, withdrawals, stamp)


def _summaries(db: Session, site_id: int) -> list[tuple[Element, Summary]]:
    return [(stored_element(design), summary) for design, summary in derived.summaries(db, site_id)]


def _state(stage: str, summary: Summary, held_up: bool) -> State:
    done = next((done for done in summary.accepted if done.stage == stage), None)
    finished = ACCEPTED_AT[stage].finished
    if done and not done.needs_review and not held_up:
        return "accepted"
    if finished and summary.stage not in finished:
        return "unfinished"
    if held_up or summary.worst is DEVIATION:
        return "blocked"
    return "review" if done else "ready"


def _lacks(stage: str, verdicts: Sequence[Verdict]) -> Iterator[Lack]:
    codes: defaultdict[tuple[Text, Text], list[str]] = defaultdict(list)
    for verdict in verdicts:
        for lack in verdict.not_checked:
            if ACCEPTED_AT[stage].asks(lack.rule):
                codes[lack.title, lack.missing].append(verdict.element)
    return (Lack(title, missing, elements) for (title, missing), elements in codes.items())


def _refuse_unless_ready(codes: Sequence[str], states: dict[str, State], deviations: Sequence[Finding]) -> None:
    def having(state: State) -> list[str]:
        return [code for code in codes if states[code] == state]

    if strangers := [code for code in codes if code not in states]:
        raise NotFoundError(
            "{code} не относится к этой захватке и этапу",
            "{code} is not of that section and stage",
            place="elements",
            code=quoted(strangers[0]),
        )
    if having("blocked"):
        at_fault = listed(f.element or "" for f in deviations)
        raise ConflictError(
            "есть открытые отклонения: {codes}", "there are open deviations: {codes}", place="elements", codes=at_fault
        )
    if unfinished := having("unfinished"):
        raise ConflictError(
            "работа не окончена: {codes}",
            "the work is not finished: {codes}",
            place="elements",
            codes=listed(unfinished),
        )
    if (again := having("accepted")) or not codes:
        raise ConflictError(
            "уже принято: {codes}", "already accepted: {codes}", place="elements", codes=listed(again or states)
        )
