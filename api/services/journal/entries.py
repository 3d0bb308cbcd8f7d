"""Entries in: each is stored once and judged, or refused with its reason, whatever happens to the others."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo
from typing import Literal

from sqlmodel import Session

from api.errors import ConflictError, ForbiddenError
from api.services.identity.access import Role
from api.services.journal.closures import Cause
from api.services.journal.findings import judge_of, rejudge
from api.services.journal.judges import kept_judge
from calc.base.problems import InputError, Problem
from calc.base.records import REQUIRED
from calc.engine.verdict import Finding, Verdict
from calc.judge import Judge
from calc.kinds import ENTRY_KINDS, read_entry
from calc.kinds.base import Entry
from calc.site import check_subject
from models import derived, journal
from models.journal import CHANGE_KINDS, Line, Stamp, Written
from models.store import stored_entry, stored_site
from models.tables import SiteRow

_MOST_PROBLEMS = 20


@dataclass(frozen=True)
class Outcome:
    id: str | None
    status: Literal["stored", "duplicate", "refused"]
    seq: int | None
    cause: Literal["invalid", "forbidden", "conflict"] | None
    problems: list[Problem]


@dataclass(frozen=True)
class Receipt:
    outcomes: list[Outcome]
    """One for each entry sent, in the same order."""
    findings: list[Finding]
    """Of every element that was judged again, neighbours too."""
    verdicts: list[Verdict]
    """Of the elements that the entries are on; with its sheet, if there is only one."""


def record(db: Session, site: SiteRow, raw_entries: Sequence[object], role: Role, stamp: Stamp) -> Receipt:
    """Write to a site that this transaction has locked."""
    with kept_judge(db, site, stamp.now) as judge:
        return _record(db, site, judge, raw_entries, role, stamp)


def _record(
    db: Session, site: SiteRow, judge: Judge, raw_entries: Sequence[object], role: Role, stamp: Stamp
) -> Receipt:
    zone = stored_site(site).zone
    read = [_read(raw, zone, seq) for seq, raw in enumerate(raw_entries, site.head_seq + 1)]
    entries = [entry for entry in read if isinstance(entry, Entry)]
    elements = judge.look_up(entry.element for entry in entries)
    intake = Intake(db, site, entries)
    outcomes = []
    for index, (raw, entry) in enumerate(zip(raw_entries, read, strict=True)):
        try:
            if isinstance(entry, InputError):
                raise entry
            if intake.kind_of(entry.ref) is None:  # a resend is acknowledged, whatever the sender's role is by now
                _check_role(role, entry.kind)
                _check_role(role, intake.kind_of(entry.replaces))
            check_subject(entry, elements)
            outcomes.append(intake.take(entry))
        except InputError as error:
            outcomes.append(_refusal(raw, index, error))
    journal.append(db, site, map(Line.of_entry, intake.new), stamp)
    derived.index_photos(db, site.id, intake.new)

    # A resend gets its verdict too: the first answer may be the one that was lost.
    named = {code: elements[code] for code in intake.codes}
    affected = named | {element.code: element for element in judge.affected_by_entries(intake.new)}
    verdicts = rejudge(
        db,
        site,
        judge,
        affected.values(),
        named if len(named) == 1 else (),
        cause=Cause("readings", stamp.sender, entries=intake.new),
    )
    findings = sorted((f for verdict in verdicts for f in verdict.findings), key=lambda f: f.severity.rank)
    return Receipt(outcomes, findings, [verdict for verdict in verdicts if verdict.element in named])


def log(db: Session, site: SiteRow, entries: Sequence[Entry], stamp: Stamp) -> None:
    """Append and judge entries that are known to be new and sound."""
    numbered = [_numbered(entry, seq) for seq, entry in enumerate(entries, site.head_seq + 1)]
    journal.append(db, site, map(Line.of_entry, numbered), stamp)
    judge = judge_of(db, site, stamp.now)
    rejudge(
        db, site, judge, judge.affected_by_entries(numbered), cause=Cause("readings", stamp.sender, entries=numbered)
    )


class Intake:
    """Tells new entries from resends, and numbers the new ones."""

    def __init__(self, db: Session, site: SiteRow, entries: Sequence[Entry]) -> None:
        ids = {entry_id for entry in entries for entry_id in (entry.id, entry.replaces) if entry_id}
        self._stored: Mapping[str, Written] = journal.written(db, site.id, ids)
        self._taken: dict[str, Entry] = {}
        self._head = site.head_seq
        self.codes: dict[str, None] = {}

    @property
    def new(self) -> list[Entry]:
        return list(self._taken.values())

    def kind_of(self, entry_id: str | None) -> str | None:
        known = self._stored.get(entry_id or "") or self._taken.get(entry_id or "")
        return known.kind if known else None

    def take(self, entry: Entry) -> Outcome:
        if self.kind_of(entry.replaces) in CHANGE_KINDS:
            raise ConflictError("это не запись о работах", "that is not an entry about the work", place="replaces")
        if self.kind_of(entry.ref) is None:
            self._taken[entry.ref] = _numbered(entry, self._head + len(self._taken) + 1)
            self.codes[entry.element] = None
            return Outcome(entry.id, "stored", self._taken[entry.ref].arrival, None, [])
        row = self._stored.get(entry.ref)
        first = stored_entry(row.payload, row.seq) if row and row.kind == entry.kind else self._taken.get(entry.ref)
        if first is None or replace(entry, arrival=first.arrival) != first:
            raise ConflictError(
                "запись с этим id уже есть, и она другая; отправьте исправление с новым id",
                "an entry with this id is stored with other content; send a correction with a new id",
                place="id",
            )
        self.codes[entry.element] = None
        return Outcome(entry.id, "duplicate", first.arrival, None, [])


def _numbered(entry: Entry, seq: int) -> Entry:
    return entry if entry.arrival == seq else replace(entry, arrival=seq)


def _read(raw: object, zone: tzinfo, likely_seq: int) -> Entry | InputError:
    try:
        entry = read_entry(raw, zone, likely_seq)
    except InputError as error:
        return error
    return entry if entry.id else InputError(Problem("id", REQUIRED))


def _check_role(role: Role, kind: str | None) -> None:
    if kind and kind in ENTRY_KINDS and not role.may_log(kind):
        raise ForbiddenError(
            "ваша роль не позволяет вносить или исправлять запись «{kind}»",
            "your role may not log or correct a “{kind}” entry",
            place="kind",
            kind=ENTRY_KINDS[kind].title,
        )


def _refusal(raw: object, index: int, error: InputError) -> Outcome:
    given = raw.get("id") if isinstance(raw, dict) else None
    return Outcome(
        id=given if isinstance(given, str) and given.isprintable() and len(given) <= 64 else None,
        status="refused",
        seq=None,
        cause="forbidden"
        if isinstance(error, ForbiddenError)
        else "conflict"
        if isinstance(error, ConflictError)
        else "invalid",
        problems=error.under(f"entries[{index}]")[:_MOST_PROBLEMS],
    )
