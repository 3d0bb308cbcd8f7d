"""Sites and their settings."""

from dataclasses import dataclass, replace

from sqlmodel import Session, col, select

from api.errors import ConflictError
from api.services.identity.access import Role, find_site, role_of
from api.services.identity.credentials import Bearer
from api.services.journal.closures import Cause
from api.services.journal.findings import rebuild, rulebook_fingerprint, surface_deadlines
from api.services.plumbing.host import Host
from api.services.setting_up.glance import Glance, glance_at
from calc.base.problems import quoted
from calc.base.units import plain
from calc.site import Site, write_site
from models import derived, journal
from models.journal import SETTINGS_KIND, Line, Stamp, canonical
from models.store import stored_site
from models.tables import SiteRow


@dataclass(frozen=True)
class SiteLimit:
    value: float
    reason: str


@dataclass(frozen=True)
class SiteView:
    code: str
    name: str
    timezone: str
    limits: dict[str, SiteLimit]
    role: Role
    deviations: int
    warnings: int
    head_seq: int
    head_hash: str
    works: tuple[str, ...] | None = None
    """The kinds of work that the site has chosen, if it has."""
    glance: Glance | None = None
    """Only in the list of sites, as it reads every element."""


def create(db: Session, site: Site, stamp: Stamp) -> SiteRow:
    if find_site(db, site.code):
        raise ConflictError("код {code} уже занят", "the code {code} is in use", place="code", code=quoted(site.code))
    row = SiteRow(
        code=site.code,
        settings="",
        head_seq=0,
        head_hash=journal.first_hash(site.code),
        rulebook=rulebook_fingerprint(),
    )
    db.add(row)
    db.flush()
    _write_settings(db, row, site, stamp)
    return row


def change(db: Session, row: SiteRow, site: Site, stamp: Stamp, reason: str | None = None) -> None:
    """The `reason` is shown beside any deviation that new limits make vanish."""
    before = stored_site(row)
    if site.code != before.code:
        raise ConflictError("код объекта изменить нельзя", "a site's code cannot change", place="code")
    if site != before:
        _write_settings(db, row, site, stamp)
    if (site.own_limits, site.timezone) != (before.own_limits, before.timezone):
        rebuild(db, row, stamp.now, Cause("limits", stamp.sender, reason))


def view(db: Session, row: SiteRow, role: Role) -> SiteView:
    site, counts = stored_site(row), derived.count_findings(db, row.id)
    return SiteView(
        code=site.code,
        name=site.name,
        timezone=site.timezone,
        limits={name: SiteLimit(plain(own.value), own.reason) for name, own in site.own_limits.items()},
        role=role,
        deviations=counts.get("deviation", 0),
        warnings=counts.get("warning", 0),
        head_seq=row.head_seq,
        head_hash=row.head_hash,
        works=site.works,
    )


def current_view(installation: Host, site_id: int, role: Role) -> SiteView:
    surface_deadlines(installation.database, site_id, installation.now())
    with installation.database.read() as db:
        return view(db, db.get_one(SiteRow, site_id), role)


def open_to(installation: Host, bearer: Bearer) -> list[SiteView]:
    with installation.database.read() as db:
        roles = {
            site_id: role_of(db, bearer, site_id) for site_id in db.exec(select(SiteRow.id).order_by(col(SiteRow.id)))
        }
    return [_with_glance(installation, site_id, role) for site_id, role in roles.items() if role]


def _with_glance(installation: Host, site_id: int, role: Role) -> SiteView:
    surface_deadlines(installation.database, site_id, installation.now())
    with installation.database.read() as db:
        return replace(view(db, db.get_one(SiteRow, site_id), role), glance=glance_at(db, site_id))


def _write_settings(db: Session, row: SiteRow, site: Site, stamp: Stamp) -> None:
    row.settings = canonical(write_site(site))
    journal.append(db, row, [Line.of_change(SETTINGS_KIND, None, {"site": write_site(site)})], stamp)
