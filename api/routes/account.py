"""A user's own password, sessions and API tokens."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Request

from api.errors import ForbiddenError
from api.routes.bodies import FormBody, filled, takes
from api.routes.dependencies import Here, InPerson, RowId, SignedIn
from api.routes.session import address_of
from api.services.identity import accounts, credentials, passwords
from api.services.identity.credentials import CredentialView
from api.services.identity.passwords import NewPassword
from calc.base.fields import Name, Words

router = APIRouter(prefix="/account", tags=["account"])


@dataclass(frozen=True)
class PasswordChange:
    current: Annotated[str, Words("Текущий пароль", "Current password", 200)]
    password: Annotated[str, NewPassword("Новый пароль", "New password")]


@dataclass(frozen=True)
class TokenRequest:
    label: Annotated[str, Name("Для чего", "What it is for", 200)]


@dataclass(frozen=True)
class NewToken:
    token: str


@router.put("/password", status_code=204, openapi_extra=takes(PasswordChange))
def change_password(bearer: InPerson, body: FormBody, here: Here, request: Request) -> None:
    form = filled(PasswordChange, body)
    if passwords.owner_of(here, bearer.user.login, form.current, address_of(request)) is None:
        raise ForbiddenError("неверный пароль", "the password is wrong", place="current")
    password_hash = passwords.hashed(form.password)
    with here.database.write() as db:
        accounts.set_password(db, bearer.user, password_hash, keep_credential=bearer.credential_id)


@router.get("/credentials")
def list_credentials(bearer: SignedIn, here: Here) -> list[CredentialView]:
    with here.database.read() as db:
        return credentials.listed(db, bearer, here.now())


@router.post("/credentials", status_code=201, openapi_extra=takes(TokenRequest))
def create_token(bearer: InPerson, body: FormBody, here: Here) -> NewToken:
    form = filled(TokenRequest, body)
    with here.database.write() as db:
        return NewToken(credentials.issue(db, here, bearer.user, "token", form.label).secret)


@router.delete("/credentials/{credential_id}", status_code=204)
def revoke_credential(bearer: SignedIn, credential_id: RowId, here: Here) -> None:
    with here.database.write() as db:
        credentials.revoke(db, bearer, credential_id)
