"""The company's sets of limits, and applying one to a site."""

import json
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from sqlmodel import Session, select

from api.errors import ConflictError, ForbiddenError, NotFoundError
from api.services.setting_up import sites
from api.services.setting_up.sites import SiteLimit
from calc.base.problems import Problem, Problems, quoted
from calc.base.records import fingerprint
from calc.base.text import Text
from calc.base.units import plain
from calc.limit_sets import FORMAT, Effect, LimitChange, LimitSet, changed, changes_by, read_limit_set, write_limit_set
from calc.site import OwnLimit, Site, write_limits
from models.journal import Stamp, canonical
from models.limit_sets import LimitSetRow
from models.store import stored_site
from models.tables import SiteRow, UserRow

_NOT_OWN = Text("у объекта нет своего допуска {name}", "the site has no limit {name} of its own")


@dataclass(frozen=True)
class LimitSetView:
    id: int
    name: str
    limits: dict[str, SiteLimit]
    author: str
    changed_at: datetime
    changed_by: str
    may_change: bool


@dataclass(frozen=True)
class LimitEffect:
    """Where `before` or `after` is null, the default holds. `offered` is the set's."""

    name: str
    effect: Effect
    before: SiteLimit | None
    after: SiteLimit | None
    offered: SiteLimit | None
    unusual: bool


@dataclass(frozen=True)
class LimitSetPreview:
    limits: list[LimitEffect]
    problems: list[Problem]
    """Why it cannot be applied with these choices."""
    seen: str
    """Stands for the set and the site's limits as they were shown."""


def listed(db: Session, user: UserRow) -> list[LimitSetView]:
    return [_view(db, row, user) for row in sorted(db.exec(select(LimitSetRow)), key=lambda row: row.name.casefold())]


def one(db: Session, set_id: int, user: UserRow) -> LimitSetView:
    return _view(db, _find(db, set_id), user)


def create(db: Session, limit_set: LimitSet, user: UserRow, now: datetime) -> LimitSetView:
    blank = LimitSetRow(name="", limits="", author_id=user.id, changed_at=now, changed_by="")
    return _save(db, blank, limit_set, user, now)


def change(db: Session, set_id: int, limit_set: LimitSet, user: UserRow, now: datetime) -> LimitSetView:
    return _save(db, _own(db, set_id, user), limit_set, user, now)


def remove(db: Session, set_id: int, user: UserRow) -> None:
    db.delete(_own(db, set_id, user))


def as_file(db: Session, set_id: int) -> tuple[bytes, str]:
    """Its content and its name."""
    limit_set = _stored(db, set_id)
    text = json.dumps(write_limit_set(limit_set), ensure_ascii=False, indent=2)
    return f"{text}\n".encode(), f"{limit_set.name}.json"


def preview(db: Session, row: SiteRow, set_id: int, keep: Collection[str], *, reset_others: bool) -> LimitSetPreview:
    site, limit_set = stored_site(row), _stored(db, set_id)
    changes = _changes(limit_set, site, keep, reset_others)
    problems = Problems()
    with problems.at(""):
        changed(site, changes)
    effects = [
        LimitEffect(c.name, c.effect, _shown(c.before), _shown(c.after), _shown(c.offered), c.is_unusual)
        for c in changes
    ]
    return LimitSetPreview(effects, list(problems), _seen(limit_set, site))


def apply(
    db: Session, row: SiteRow, set_id: int, keep: Collection[str], stamp: Stamp, *, reset_others: bool, seen: str | None
) -> None:
    """Copies the values into a locked site's settings, so no later change of the set reaches it."""
    site, limit_set = stored_site(row), _stored(db, set_id)
    if seen not in (None, _seen(limit_set, site)):
        raise ConflictError(
            "набор или допуски объекта тем временем изменились; просмотрите изменения заново",
            "the set or the site's limits have changed meanwhile; look at the changes again",
            place="seen",
        )
    sites.change(db, row, changed(site, _changes(limit_set, site, keep, reset_others)), stamp, limit_set.name)


def _changes(limit_set: LimitSet, site: Site, keep: Collection[str], reset_others: bool) -> list[LimitChange]:
    """A misspelt name in `keep` must not let the limit that was meant be overwritten."""
    Problems(
        Problem(f"keep[{index}]", _NOT_OWN.format(name=quoted(name)))
        for index, name in enumerate(keep)
        if name not in site.own_limits
    ).raise_any()
    return changes_by(limit_set, site, keep, reset_others=reset_others)


def _seen(limit_set: LimitSet, site: Site) -> str:
    return fingerprint([write_limits(limit_set.limits), write_limits(site.own_limits)])


def _shown(limit: OwnLimit | None) -> SiteLimit | None:
    return SiteLimit(plain(limit.value), limit.reason) if limit else None


def _save(db: Session, row: LimitSetRow, limit_set: LimitSet, user: UserRow, now: datetime) -> LimitSetView:
    names = db.exec(select(LimitSetRow.id, LimitSetRow.name))
    if limit_set.name.casefold() in [name.casefold() for set_id, name in names if set_id != row.id]:
        raise ConflictError(
            "набор {name} уже есть: выберите другое название или измените тот набор",
            "there is a set {name} already: choose another name, or change that set",
            place="name",
            name=quoted(limit_set.name),
        )
    row.name, row.limits = limit_set.name, canonical(write_limits(limit_set.limits))
    row.changed_at, row.changed_by = now, user.name
    db.add(row)
    db.flush()
    return _view(db, row, user)


def _view(db: Session, row: LimitSetRow, user: UserRow) -> LimitSetView:
    limits = {name: SiteLimit(**limit) for name, limit in json.loads(row.limits).items()}
    author = db.get_one(UserRow, row.author_id).name
    return LimitSetView(row.id, row.name, limits, author, row.changed_at, row.changed_by, _may_change(row, user))


def _stored(db: Session, set_id: int) -> LimitSet:
    row = _find(db, set_id)
    return read_limit_set({"format": FORMAT, "name": row.name, "limits": json.loads(row.limits)})


def _find(db: Session, set_id: int, *, locked: bool = False) -> LimitSetRow:
    row = db.get(LimitSetRow, set_id, with_for_update=locked or None)
    if row is None:
        raise NotFoundError("такого набора допусков нет", "there is no such set of limits")
    return row


def _may_change(row: LimitSetRow, user: UserRow) -> bool:
    return user.is_admin or row.author_id == user.id


def _own(db: Session, set_id: int, user: UserRow) -> LimitSetRow:
    row = _find(db, set_id, locked=True)
    if not _may_change(row, user):
        raise ForbiddenError(
            "набор меняет его автор или администратор; сделайте свою копию",
            "only its author or an administrator can change a set; make a copy of your own",
        )
    return row
