"""Puts findings in the outbox, in the transaction that raised them."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from uuid import uuid4

from sqlalchemy import bindparam, insert
from sqlmodel import Session, col, or_, select

from api.services.notices.wording import line_about, line_about_upgrade
from calc.base.text import Text
from calc.engine.verdict import Finding
from models.database import in_chunks
from models.journal import canonical
from models.notices import NoticeAddressRow, NoticeRow
from models.prepared import Prepared
from models.tables import SiteRow

UPGRADE = "upgrade:"
"""What the fingerprint of an upgrade's notice begins with."""

_SCOPE = col(NoticeAddressRow.site_id)
# Locked against removal, which would otherwise fail the entry on a foreign key.
_LISTENERS = Prepared(
    select(NoticeAddressRow.id, NoticeAddressRow.language)
    .where(or_(_SCOPE.is_(None), bindparam("site") == _SCOPE))
    .with_for_update(read=True, key_share=True)
)


def announce(db: Session, site: SiteRow, findings: Sequence[Finding], now: datetime) -> None:
    """The caller has locked the site. An address does not hear again of a finding on the very same facts."""
    _queue(db, site, ((_fingerprint(site, finding), line_about(finding)) for finding in findings), now)


def announce_upgrade(db: Session, site: SiteRow, raised: Mapping[Finding, Sequence[str]], now: datetime) -> None:
    """One line for all that new rules have raised, each with the accepted elements that it bears on."""
    _queue(db, site, [(UPGRADE + uuid4().hex, line_about_upgrade(raised))], now)


def _queue(db: Session, site: SiteRow, told: Iterable[tuple[str, Text]], now: datetime) -> None:
    addresses = _LISTENERS.rows(db, site=site.id)
    if not addresses:
        return
    for lines in map(dict, in_chunks(told)):
        for address_id, language in addresses:
            heard = select(NoticeRow.fingerprint).where(NoticeRow.address_id == address_id)
            known = set(db.exec(heard.where(col(NoticeRow.fingerprint).in_(lines))))
            common = {"address_id": address_id, "site_id": site.id, "created_at": now}
            rows = [
                common | {"fingerprint": fingerprint, "line": line.ru if language == "ru" else line.en}
                for fingerprint, line in lines.items()
                if fingerprint not in known
            ]
            if rows:
                db.connection().execute(insert(NoticeRow), rows)


def _fingerprint(site: SiteRow, finding: Finding) -> str:
    since = finding.since and finding.since.timestamp()
    parts = [site.id, finding.element, finding.rule, finding.severity, finding.facts, finding.overdue, since]
    return hashlib.sha256(canonical(parts).encode()).hexdigest()
