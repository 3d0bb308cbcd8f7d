"""The company's named sets of limits."""

import re
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends, Response

from api.errors import ForbiddenError
from api.routes.bodies import Body, filled, takes
from api.routes.dependencies import Here, InPerson, RowId, Supervisor, stamp
from api.routes.downloads import described, download
from api.services.identity.access import may_create_sites
from api.services.setting_up import limit_sets, sites
from api.services.setting_up.limit_sets import LimitSetPreview, LimitSetView
from api.services.setting_up.sites import SiteView
from calc.base.fields import Flag, Name, References
from calc.catalogue import schema_of
from calc.limit_sets import FORMAT, LimitSet, read_limit_set
from calc.site import OwnLimit
from models.journal import lock_site
from models.tables import SiteRow, UserRow

router = APIRouter(tags=["limit sets"])

_LIMIT_SCHEMA = schema_of(OwnLimit)
_LIMIT_SCHEMA["properties"]["unit"] = {"type": "string"}
_FILE_SCHEMA = schema_of(LimitSet)
_FILE_SCHEMA["required"] += ["format", "limits"]
_FILE_SCHEMA["properties"]["format"] = {"const": FORMAT}
_FILE_SCHEMA["properties"]["limits"] = {"type": "object", "additionalProperties": _LIMIT_SCHEMA}


@dataclass(frozen=True)
class Choice:
    keep: Annotated[tuple[str, ...], References("Оставить свои допуски", "Own limits to keep", to=())] = ()
    reset_others: Annotated[bool, Flag("Сбросить остальные", "Reset the others")] = False


@dataclass(frozen=True)
class Confirmation(Choice):
    seen: Annotated[str | None, Name("Отпечаток просмотра", "The preview's fingerprint")] = None


def _keeper(bearer: InPerson, here: Here) -> UserRow:
    with here.database.read() as db:
        if not may_create_sites(db, bearer):
            raise ForbiddenError(
                "наборы допусков ведёт технадзор", "only a supervisor or an administrator can keep sets of limits"
            )
    return bearer.user


Keeper = Annotated[UserRow, Depends(_keeper)]


@router.get("/limit-sets")
def list_limit_sets(user: Keeper, here: Here) -> list[LimitSetView]:
    with here.database.read() as db:
        return limit_sets.listed(db, user)


@router.post("/limit-sets", status_code=201, openapi_extra=takes(_FILE_SCHEMA))
def create_limit_set(user: Keeper, body: Body, here: Here) -> LimitSetView:
    """The body is a set's file."""
    limit_set = read_limit_set(body)
    with here.database.write() as db:
        return limit_sets.create(db, limit_set, user, here.now())


@router.get("/limit-sets/{set_id}")
def get_limit_set(user: Keeper, set_id: RowId, here: Here) -> LimitSetView:
    with here.database.read() as db:
        return limit_sets.one(db, set_id, user)


@router.put("/limit-sets/{set_id}", openapi_extra=takes(_FILE_SCHEMA))
def change_limit_set(user: Keeper, set_id: RowId, body: Body, here: Here) -> LimitSetView:
    """Replace its name and its limits. No site changes."""
    limit_set = read_limit_set(body)
    with here.database.write() as db:
        return limit_sets.change(db, set_id, limit_set, user, here.now())


@router.delete("/limit-sets/{set_id}", status_code=204)
def remove_limit_set(user: Keeper, set_id: RowId, here: Here) -> None:
    """Sites keep what was applied to them."""
    with here.database.write() as db:
        limit_sets.remove(db, set_id, user)


@router.get("/limit-sets/{set_id}/file", response_class=Response, responses=described("application/json"))
def download_limit_set(_: Keeper, set_id: RowId, here: Here) -> Response:
    with here.database.read() as db:
        content, name = limit_sets.as_file(db, set_id)
    return download(content, re.sub(r'[\\/:*?"<>|]', "_", name), "application/json")


@router.post("/sites/{code}/limit-sets/{set_id}/preview", openapi_extra=takes(Choice))
def preview_limit_set(member: Supervisor, set_id: RowId, body: Body, here: Here) -> LimitSetPreview:
    """What applying it would do to each limit. Nothing is stored."""
    form = filled(Choice, body)
    with here.database.read() as db:
        row = db.get_one(SiteRow, member.site_id)
        return limit_sets.preview(db, row, set_id, form.keep, reset_others=form.reset_others)


@router.post("/sites/{code}/limit-sets/{set_id}/application", openapi_extra=takes(Confirmation))
def apply_limit_set(member: Supervisor, set_id: RowId, body: Body, here: Here) -> SiteView:
    """Copy its limits into the site's settings, and judge the site again."""
    form = filled(Confirmation, body)
    with here.database.write() as db:
        row = lock_site(db, member.site_id)
        limit_sets.apply(
            db, row, set_id, form.keep, stamp(member, here), reset_others=form.reset_others, seen=form.seen
        )
        return sites.view(db, row, member.role)
