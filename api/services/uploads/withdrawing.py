"""Takes an import back. The journal keeps both the import and its withdrawal."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from uuid import uuid4

from sqlmodel import Session

from api.errors import ConflictError, NotFoundError
from api.services import design
from api.services.access import Member
from api.services.uploads.importing import Upload, check_may_import, log
from calc.kinds import read_element, read_entry
from calc.kinds.base import Element, Entry
from calc.problems import quoted
from models import journal
from models.journal import DESIGN_KIND, Stamp
from models.store import DatabaseStore, stored_entry
from models.tables import EntryRow, SiteRow, UploadRow


def withdraw(db: Session, site: SiteRow, member: Member, upload_id: int, reason: str, stamp: Stamp) -> Upload:
    """What it added is withdrawn, and what it corrected is put back. An entry that was corrected since stays."""
    upload = db.get(UploadRow, upload_id)
    if upload is None or upload.site_id != site.id:
        raise NotFoundError("такой загрузки нет", "there is no such upload")
    check_may_import(member.role, upload.kind)
    if upload.withdrawn_at is None:
        rows = journal.rows_after(db, site.id, upload.first_seq - 1, upload.last_seq - upload.first_seq + 1)
        if upload.kind == "elements":
            _undo_design(db, site, rows, reason, stamp)
        else:
            entries = [stored_entry(row.payload, row.seq) for row in rows if row.kind != DESIGN_KIND]
            log(db, site, list(_undoings(DatabaseStore(db, site.id), entries, reason, member.user.name)), stamp)
        upload.withdrawn_at, upload.withdrawn_by, upload.withdrawal_reason = stamp.now, member.user.name, reason
    return Upload.of(upload)


def _undoings(store: DatabaseStore, entries: Sequence[Entry], reason: str, author: str) -> Iterator[Entry]:
    """An entry that only put one of these back, when a later import was withdrawn, is undone in its place."""
    originals = {old.id: old for old in store.by_id({entry.replaces for entry in entries if entry.replaces})}
    successors: dict[str | None, Entry] = {}
    fresh = [entry.ref for entry in entries]
    while later := [entry for entry in store.corrections_of(fresh) if entry.replaces not in successors]:
        successors |= {entry.replaces: entry for entry in later}
        fresh = [entry.ref for entry in later]
    for imported in entries:
        head = imported
        while head.id in successors:
            head = successors[head.id]
        if head.void or (head.file, head.file_sheet, head.file_row) != (
            imported.file,
            imported.file_sheet,
            imported.file_row,
        ):
            continue
        stamp = {"id": str(uuid4()), "replaces": head.id, "author": author}
        if old := originals.get(imported.replaces):
            yield replace(
                old,
                id=stamp["id"],
                replaces=head.id,
                author=author,
                reason=old.reason if old.kind == "level_missed" else reason,
            )
        else:
            yield read_entry(
                stamp
                | {
                    "kind": head.kind,
                    "element": head.element,
                    "at": head.at.isoformat(),
                    "void": True,
                    "reason": reason,
                }
            )


def _undo_design(db: Session, site: SiteRow, rows: Sequence[EntryRow], reason: str, stamp: Stamp) -> None:
    added: list[str] = []
    restored: list[Element] = []
    for row in rows:
        versions = [
            line for line in journal.rows_of_element(db, site.id, row.element or "") if line.kind == DESIGN_KIND
        ]
        designs = [json.loads(line.payload)["design"] for line in versions]
        place = [line.seq for line in versions].index(row.seq)
        if designs[-1] is None:
            continue
        if designs[-1] != designs[place]:
            raise ConflictError(
                "проект {code} с тех пор изменён", "the design of {code} has changed since", code=quoted(row.element)
            )
        if place and designs[place - 1]:
            restored.append(read_element(designs[place - 1]))
        else:
            added.append(row.element or "")
    design.write(db, site, [], restored, reason, stamp)
    design.remove_all(db, site, added, stamp)
