"""The way in as each role. Only the `demo` command mounts it."""

from fastapi import APIRouter, Request, Response

from api.routes.bodies import FormBody, filled, takes
from api.routes.dependencies import Here
from api.routes.people import NewRole
from api.routes.session import SessionState, open_session
from api.services.demo import demo_user
from api.services.identity.access import Role

router = APIRouter(tags=["demo"])


@router.post("/demo/session", openapi_extra=takes(NewRole))
def enter_demo(body: FormBody, here: Here, request: Request, response: Response) -> SessionState:
    role = Role(filled(NewRole, body).role)
    with here.database.write() as db:
        return open_session(db, here, demo_user(db, role), request, response)
