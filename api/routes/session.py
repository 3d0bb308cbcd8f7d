"""Signing in and out."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Request, Response
from sqlmodel import Session

from api.errors import SignInError
from api.routes.bodies import FormBody, filled, takes
from api.routes.dependencies import COOKIE, Anyone, Here, SignedIn
from api.services.identity import accounts, credentials, passwords
from api.services.identity.access import may_create_sites
from api.services.identity.credentials import Bearer
from api.services.identity.passwords import Login, NewPassword
from api.services.installation import Installation
from calc.base.fields import Name, Words
from models.tables import UserRow

router = APIRouter(tags=["session"])


@dataclass(frozen=True)
class Me:
    login: str
    name: str
    is_admin: bool
    may_create_sites: bool
    device: bool
    csrf_token: str


@dataclass(frozen=True)
class SessionState:
    me: Me | None
    demo: bool


@dataclass(frozen=True)
class SignIn:
    login: Annotated[str, Login("Логин", "Login")]
    password: Annotated[str, Words("Пароль", "Password", 200)]


@dataclass(frozen=True)
class FirstAdministrator:
    secret: Annotated[str, Words("Код из ссылки", "The link's secret", 200)]
    login: Annotated[str, Login("Логин", "Login")]
    name: Annotated[str, Name("Имя", "Name", 200)]
    password: Annotated[str, NewPassword("Пароль", "Password")]


def address_of(request: Request) -> str:
    return request.client.host if request.client else ""


def open_session(db: Session, here: Installation, user: UserRow, request: Request, response: Response) -> SessionState:
    label = "".join(filter(str.isprintable, request.headers.get("user-agent", "")))[:200]
    return hand_cookie(db, here, credentials.issue(db, here, user, "session", label), request, response)


def hand_cookie(db: Session, here: Installation, bearer: Bearer, request: Request, response: Response) -> SessionState:
    response.set_cookie(
        COOKIE,
        bearer.secret,
        max_age=int(credentials.lifetime(here, "device" if bearer.is_device else "session").total_seconds()),
        httponly=True,
        samesite="lax",
        secure=request.url.scheme == "https",
    )
    return _state(db, here, bearer)


@router.get("/session")
def who_am_i(bearer: Anyone, here: Here) -> SessionState:
    if bearer is None:
        return SessionState(None, here.demo)
    with here.database.read() as db:
        return _state(db, here, bearer)


@router.post("/session", openapi_extra=takes(SignIn))
def sign_in(body: FormBody, here: Here, request: Request, response: Response) -> SessionState:
    form = filled(SignIn, body)
    user = passwords.owner_of(here, form.login, form.password, address_of(request))
    with here.database.write() as db:
        if user is None or passwords.changed_since(db, user):
            raise SignInError("неверный логин или пароль", "the login or the password is wrong")
        return open_session(db, here, user, request, response)


@router.delete("/session", status_code=204)
def sign_out(bearer: SignedIn, here: Here, response: Response) -> None:
    with here.database.write() as db:
        credentials.revoke(db, bearer, bearer.credential_id)
    response.delete_cookie(COOKIE)


@router.post("/administrator", status_code=201, openapi_extra=takes(FirstAdministrator))
def become_administrator(body: FormBody, here: Here, request: Request, response: Response) -> SessionState:
    form = filled(FirstAdministrator, body)
    with here.database.write() as db:
        user = accounts.use_admin_link(db, here, form.secret, form.login, form.name, form.password)
        return open_session(db, here, user, request, response)


def _state(db: Session, here: Installation, bearer: Bearer) -> SessionState:
    user = bearer.user
    me = Me(user.login, user.name, bearer.is_admin, may_create_sites(db, bearer), bearer.is_device, bearer.csrf_token)
    return SessionState(me, here.demo)
