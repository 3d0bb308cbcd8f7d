"""A site's people and their roles."""

from collections.abc import Iterable
from dataclasses import dataclass

from sqlmodel import Session, col, select

from api.errors import ConflictError, ForbiddenError, NotFoundError
from api.services.identity import accounts
from api.services.identity.access import Member, Role, role_at
from api.services.identity.credentials import COMMAND_LINE
from calc.base.problems import quoted
from models.journal import lock_site
from models.tables import EntryRow, MembershipRow, UserRow


@dataclass(frozen=True)
class Person:
    id: int
    login: str
    name: str
    role: Role


def listed(db: Session, site_id: int) -> list[Person]:
    rows = select(UserRow, MembershipRow.role).join(MembershipRow).where(MembershipRow.site_id == site_id)
    return [Person(u.id, u.login, u.name, Role(role)) for u, role in db.exec(rows.order_by(col(UserRow.id)))]


def existing_account(db: Session, login: str, *, in_demo: bool) -> UserRow:
    """A demo lets anyone in as its users, so they never join a real site."""
    if login != COMMAND_LINE and (user := accounts.find(db, login)) and (in_demo or not user.is_demo):
        return user
    raise NotFoundError(
        "логина {login} нет; для нового человека укажите имя",
        "there is no login {login}; give a name for a new person",
        place="login",
        login=quoted(login),
    )


def add(db: Session, site_id: int, user: UserRow, role: Role) -> Person:
    if db.get(MembershipRow, (user.id, site_id)):
        raise ConflictError("{name} уже на объекте", "{name} is already on the site", place="login", name=user.name)
    db.add(MembershipRow(user_id=user.id, site_id=site_id, role=role.value))
    return Person(user.id, user.login, user.name, role)


def bring_in(db: Session, by: Member, user: UserRow, role: Role) -> Person:
    """Someone who has an account already. Whoever was first to add one that no site knows would own it."""
    if user.password_hash and not (by.user.is_admin or user.is_admin or _sites_of(db, user)):
        raise ForbiddenError(
            "этот человек не работал ни на одном объекте: его добавляет администратор",
            "this person has not worked at any site: ask an administrator to add them",
            place="login",
        )
    return add(db, by.site_id, user, role)


def change_role(db: Session, by: Member, user_id: int, role: Role | None) -> None:
    """No role takes the person off the site, and the schema then drops their devices and invitations there."""
    lock_site(db, by.site_id)
    membership = membership_of(db, by, user_id)
    others = [person for person in listed(db, by.site_id) if person.role is Role.SUPERVISOR and person.id != user_id]
    if role is not Role.SUPERVISOR and not others and not by.user.is_admin:
        raise ConflictError("на объекте должен остаться технадзор", "the site must keep a supervisor")
    if role:
        membership.role = role.value
    else:
        db.delete(membership)


def reset_password(db: Session, by: Member, user_id: int, password_hash: str) -> None:
    """A password opens all of a person's sites, so only someone who supervises them all may set it."""
    user = db.get_one(UserRow, membership_of(db, by, user_id).user_id)
    if user.id == by.user.id:
        raise ForbiddenError("свой пароль меняйте в профиле", "change your own password in your account")
    if (user.is_admin and not by.user.is_admin) or not _supervises_all(db, by, _sites_of(db, user)):
        raise ForbiddenError(
            "этот человек работает или работал и на других объектах: пароль меняет администратор",
            "this person works or has worked at other sites too: ask an administrator to set the password",
        )
    accounts.set_password(db, user, password_hash)


def check_may_invite(db: Session, by: Member, user_id: int) -> None:
    """A device logs under the person's login with no word from them, so nobody invites an equal from another site."""
    user = db.get_one(UserRow, membership_of(db, by, user_id).user_id)
    supervised = db.exec(select(MembershipRow.site_id).filter_by(user_id=user.id, role=Role.SUPERVISOR.value)).all()
    if (user.is_admin and not by.user.is_admin) or not _supervises_all(db, by, supervised):
        raise ForbiddenError(
            "администратор и технадзор другого объекта входят со своим паролем",
            "an administrator, or another site's supervisor, signs in with their own password",
            place="user_id",
        )


def _supervises_all(db: Session, by: Member, site_ids: Iterable[int]) -> bool:
    return all(role_at(db, by.user, site_id) is Role.SUPERVISOR for site_id in site_ids)


def _sites_of(db: Session, user: UserRow) -> set[int]:
    """Where the person has a role, or has a line of the journal to their name."""
    with_role = select(MembershipRow.site_id).where(MembershipRow.user_id == user.id)
    with_lines = select(EntryRow.site_id).where(EntryRow.sender == user.login).distinct()
    return {*db.exec(with_role), *db.exec(with_lines)}


def membership_of(db: Session, by: Member, user_id: int) -> MembershipRow:
    if membership := db.get(MembershipRow, (user_id, by.site_id)):
        return membership
    raise NotFoundError("этого человека нет на объекте", "that person is not on the site")
