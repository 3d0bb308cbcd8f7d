"""Who may do what."""

from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy import bindparam
from sqlmodel import Session, select

from api.errors import NotFoundError
from api.services.identity.credentials import Bearer
from calc.base.problems import quoted
from calc.base.text import Text
from calc.kinds import ENTRY_KINDS
from calc.kinds.supervision import Acceptance
from models.prepared import Prepared
from models.tables import MembershipRow, SiteRow, UserRow

_SITE_ID = Prepared(select(SiteRow.id).where(SiteRow.code == bindparam("code")))
_ROLE = Prepared(select(MembershipRow.role).filter_by(user_id=bindparam("user"), site_id=bindparam("site")))


class Role(StrEnum):
    FOREMAN = "foreman"
    LAB = "lab"
    SUPERVISOR = "supervisor"
    VIEWER = "viewer"

    def may_log(self, kind: str) -> bool:
        """Nobody logs an acceptance: the server does, once it has checked the work."""
        return kind != Acceptance.kind and (self is Role.SUPERVISOR or self in ENTRY_KINDS[kind].logged_by)


ROLE_TITLES = {
    Role.FOREMAN.value: Text("Прораб", "Foreman"),
    Role.LAB.value: Text("Лаборатория", "Lab"),
    Role.SUPERVISOR.value: Text("Технадзор", "Supervisor"),
    Role.VIEWER.value: Text("Наблюдатель", "Viewer"),
}


@dataclass(frozen=True)
class Member:
    """A signed-in user at one site."""

    user: UserRow
    site_id: int
    role: Role


def find_site(db: Session, code: str) -> SiteRow | None:
    return db.exec(select(SiteRow).where(SiteRow.code == code)).first()


def role_at(db: Session, user: UserRow, site_id: int) -> Role | None:
    """An administrator supervises every site."""
    return Role.SUPERVISOR if user.is_admin else _given_role(db, user, site_id)


def role_of(db: Session, bearer: Bearer, site_id: int) -> Role | None:
    """A tablet passes from hand to hand, so it opens one site and never supervises it."""
    if not bearer.is_device:
        return role_at(db, bearer.user, site_id)
    role = _given_role(db, bearer.user, site_id) if site_id == bearer.site_id else None
    return Role.FOREMAN if role is Role.SUPERVISOR else role


def _given_role(db: Session, user: UserRow, site_id: int) -> Role | None:
    db.flush()
    return next((Role(role) for (role,) in _ROLE.rows(db, user=user.id, site=site_id)), None)


def member_of(db: Session, bearer: Bearer, code: str) -> Member:
    """A stranger is not told whether the site exists."""
    for (site_id,) in _SITE_ID.rows(db, code=code):
        if role := role_of(db, bearer, site_id):
            return Member(bearer.user, site_id, role)
    raise NotFoundError("объект {code} не найден", "there is no site {code}", code=quoted(code))


def may_create_sites(db: Session, bearer: Bearer) -> bool:
    user = bearer.user
    supervised = select(MembershipRow).where(MembershipRow.user_id == user.id, MembershipRow.role == Role.SUPERVISOR)
    return not bearer.is_device and (user.is_admin or db.exec(supervised).first() is not None)
