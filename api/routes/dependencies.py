"""Who is asking: typed dependencies that a route names in its signature."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from fastapi import Depends, Path, Request
from fastapi.security import APIKeyCookie, HTTPAuthorizationCredentials, HTTPBearer
from sqlmodel import Session

from api.errors import ForbiddenError, SignInError
from api.services.identity import devices
from api.services.identity.access import Member, Role, member_of
from api.services.identity.credentials import Bearer, bearer_of
from api.services.installation import Installation
from calc.base.fields import Name
from calc.base.problems import Problems
from models.journal import Stamp

COOKIE = "groundlog_session"
CSRF_HEADER = "X-CSRF-Token"
SAFE_METHODS = ("GET", "HEAD", "OPTIONS")


async def _installation(request: Request) -> Installation:
    installation: Installation = request.app.state.installation
    return installation


Here = Annotated[Installation, Depends(_installation)]
RowId = Annotated[int, Path(ge=1, lt=2**31)]


Token = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]
Cookie = Annotated[str | None, Depends(APIKeyCookie(name=COOKIE, auto_error=False))]


@contextmanager
def _identified(request: Request, here: Here, token: Token, cookie: Cookie) -> Iterator[tuple[Session, Bearer | None]]:
    """Who is asking, with the view of the database that told it."""
    bearer = None
    with here.database.read() as db:
        if token:
            bearer = bearer_of(db, here, ["token"], token.credentials)
        elif cookie and (bearer := bearer_of(db, here, ["session", "device"], cookie)):
            _check_csrf(request, bearer)
        request.state.login = bearer and bearer.user.login  # for the request log
        yield db, bearer
    if bearer:
        devices.note_contact(here, bearer)


def _check_csrf(request: Request, bearer: Bearer) -> None:
    """A browser sends its cookie with any page's request; only our page knows this token."""
    sent = request.headers.get(CSRF_HEADER, "").encode()
    if request.method not in SAFE_METHODS and not secrets.compare_digest(sent, bearer.csrf_token.encode()):
        raise ForbiddenError("страница устарела: обновите её", "the CSRF token is missing or stale", place=CSRF_HEADER)


def _required(bearer: Bearer | None) -> Bearer:
    if bearer is None:
        error = SignInError("войдите в систему", "sign in, or send a valid API token")
        error.headers["WWW-Authenticate"] = "Bearer"
        raise error
    return bearer


def _bearer_if_any(request: Request, here: Here, token: Token, cookie: Cookie) -> Bearer | None:
    with _identified(request, here, token, cookie) as (_, bearer):
        return bearer


Anyone = Annotated[Bearer | None, Depends(_bearer_if_any)]


async def _signed_in(bearer: Anyone) -> Bearer:
    return _required(bearer)


SignedIn = Annotated[Bearer, Depends(_signed_in)]


async def _in_person(bearer: SignedIn) -> Bearer:
    if bearer.is_device:
        raise ForbiddenError(
            "с планшета, подключённого по QR-коду, этого сделать нельзя: войдите с паролем",
            "a device that joined by a QR code cannot do this: sign in with a password",
        )
    return bearer


InPerson = Annotated[Bearer, Depends(_in_person)]


def _member(code: str, request: Request, here: Here, token: Token, cookie: Cookie) -> Member:
    """Not built on `SignedIn`, which would cost every entry another thread and another transaction."""
    with _identified(request, here, token, cookie) as (db, bearer):
        return member_of(db, _required(bearer), code)


AnyMember = Annotated[Member, Depends(_member)]


async def _writer(member: AnyMember) -> Member:
    if member.role is Role.VIEWER:
        raise ForbiddenError("наблюдатель не вносит записи", "a viewer cannot log entries")
    return member


async def _supervisor(member: AnyMember) -> Member:
    if member.role is not Role.SUPERVISOR:
        raise ForbiddenError("это может только технадзор объекта", "only the site's supervisor can do this")
    return member


Writer = Annotated[Member, Depends(_writer)]
Supervisor = Annotated[Member, Depends(_supervisor)]


def element_code(element: str) -> str:
    """A code in the query is read as one in a body is."""
    problems = Problems()
    with problems.at("element"):
        code = Name("", "").read(element, "")
    problems.raise_any()
    return code


def stamp(member: Member | Bearer, here: Installation) -> Stamp:
    return Stamp(member.user.login, here.now())
