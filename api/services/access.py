"""Who may do what."""

from dataclasses import dataclass
from enum import StrEnum

from sqlmodel import Session, select

from api.errors import NotFoundError
from calc.kinds import ENTRY_KINDS
from calc.problems import quoted
from calc.text import Text
from models.tables import MembershipRow, SiteRow, UserRow


class Role(StrEnum):
    FOREMAN = "foreman"
    LAB = "lab"
    SUPERVISOR = "supervisor"
    VIEWER = "viewer"

    def may_log(self, kind: str) -> bool:
        return self is Role.SUPERVISOR or self in ENTRY_KINDS[kind].logged_by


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
    if user.is_admin:
        return Role.SUPERVISOR
    membership = db.get(MembershipRow, (user.id, site_id))
    return Role(membership.role) if membership else None


def member_of(db: Session, user: UserRow, code: str) -> Member:
    """A stranger is not told whether the site exists."""
    site = find_site(db, code)
    role = role_at(db, user, site.id) if site else None
    if site is None or role is None:
        raise NotFoundError("объект {code} не найден", "there is no site {code}", code=quoted(code))
    return Member(user, site.id, role)


def may_create_sites(db: Session, user: UserRow) -> bool:
    supervised = select(MembershipRow).where(MembershipRow.user_id == user.id, MembershipRow.role == Role.SUPERVISOR)
    return user.is_admin or db.exec(supervised).first() is not None
