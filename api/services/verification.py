"""Checks a site's hash chain, and that its stored design, photos, uploads and acts are those that the journal tells of.

Any stored value may be damaged, so none is trusted to have its column's type.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from sqlmodel import Session, col, select

from api.services import act_files, photos
from api.services.uploads import originals
from calc.fields import Digest
from calc.kinds.photos import Photo
from models import journal
from models.database import lenient_text
from models.journal import DESIGN_KIND, SETTINGS_KIND, canonical
from models.tables import ActRow, ElementRow, SiteRow, UploadRow


@dataclass(frozen=True)
class Audit:
    site: str
    lines: int
    head_hash: str
    faults: list[str]
    photos_awaited: int


def audit_all(db: Session, data: Path) -> list[Audit]:
    with lenient_text(db):
        sites = db.exec(select(SiteRow).order_by(col(SiteRow.id))).all()
        return [_audit(db, site, data) for site in sites]


def _audit(db: Session, site: SiteRow, data: Path) -> Audit:
    named: dict[str, str] = {}
    faults, awaited = list(_faults(db, site, named)), 0
    for sha256, line in named.items():
        file = photos.file_of(data, site.id, sha256)
        try:
            if photos.digest(file.read_bytes()) != sha256:
                faults.append(f"the photo of {line} was altered: {file}")
        except FileNotFoundError:
            awaited += 1
        except OSError as error:
            faults.append(f"the photo of {line} cannot be read ({error.strerror}): {file}")
    faults += _spoilt_files(db, site, data)
    return Audit(site.code, site.head_seq, site.head_hash, faults, awaited)


def _spoilt_files(db: Session, site: SiteRow, data: Path) -> Iterator[str]:
    uploads = db.exec(select(UploadRow.sha256, UploadRow.name).where(UploadRow.site_id == site.id))
    kept = [(f"the uploaded file {name}", originals.file_of(data, site.id, str(sha256))) for sha256, name in uploads]
    for number, *digests in db.exec(select(ActRow.number, ActRow.pdf, ActRow.docx).where(ActRow.site_id == site.id)):
        kept += ((f"act {number}", act_files.file_of(data, site.id, str(digest))) for digest in digests)
    for what, file in kept:
        try:
            if photos.digest(file.read_bytes()) != file.name:
                yield f"{what} was altered: {file}"
        except OSError as error:
            yield f"{what} cannot be read ({error.strerror}): {file}"


def _faults(db: Session, site: SiteRow, photos_named: dict[str, str]) -> Iterator[str]:
    """On its way it notes each photo's digest, with the line that names it."""
    seq, head = 0, journal.first_hash(str(site.code))
    settings, designs = None, dict[object, str | None]()
    for row in journal.raw_rows(db, site.id):
        what = f"line {row['seq']} ({row['kind']}, {row['element'] or 'the site'}, id {row['id']})"
        if not isinstance(row["seq"], int) or row["seq"] <= seq:
            yield f"{what} is outside the sequence"
            continue
        if row["seq"] > seq + 1:
            yield _missing(seq + 1, row["seq"] - 1)
        elif not journal.follows(head, row):
            yield f"{what} was altered"
        if row["kind"] == SETTINGS_KIND:
            settings = _part(row["payload"], "site")
        elif row["kind"] == DESIGN_KIND:
            designs[row["element"]] = _part(row["payload"], "design")
        elif row["kind"] == Photo.kind:
            sha256 = (_part(row["payload"], "sha256") or "").strip('"')
            if re.fullmatch(Digest.pattern, sha256):
                photos_named.setdefault(sha256, what)
        seq, head = row["seq"], row["hash"]
    if isinstance(site.head_seq, int) and seq < site.head_seq:
        yield _missing(seq + 1, site.head_seq)
    elif (seq, head) != (site.head_seq, site.head_hash):
        yield f"the journal ends at line {seq}, which is not the recorded head at line {site.head_seq}"
    if settings != site.settings:
        yield "the site's settings differ from the journal's"
    rows = db.exec(select(ElementRow.code, ElementRow.design).where(ElementRow.site_id == site.id))
    stored = dict[object, str](rows.all())
    for code in sorted(designs.keys() | stored.keys(), key=str):
        if designs.get(code, "null") != stored.get(code, "null"):
            yield f"the design of {code} differs from the journal's"


def _part(payload: str, name: str) -> str | None:
    try:
        return canonical(json.loads(payload)[name])
    except (ValueError, TypeError, KeyError, RecursionError):
        return None


def _missing(first: int, last: int) -> str:
    return f"line {first} is missing" if first == last else f"lines {first} to {last} are missing"
