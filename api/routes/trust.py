"""The trust page and the authority's certificate. They are all that plain HTTP serves beside `serve --https`."""

import ssl

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse

from api.errors import NotFoundError
from api.https.trust_page import CERTIFICATE_PATH, POLICY, Language, render
from api.routes.dependencies import Here
from api.services.installation import Installation
from api.services.plumbing.addresses import Listening, OwnAuthority, host_of

router = APIRouter(include_in_schema=False)


@router.get("/trust")
def trust_page(here: Here, request: Request, lang: Language | None = None) -> HTMLResponse:
    listening, authority = _own_authority(here)
    asked = host_of(f"//{request.headers.get('host', '')}")
    host = asked if asked in authority.names else listening.lan_host or "localhost"
    language = lang or ("en" if request.headers.get("accept-language", "").startswith("en") else "ru")
    app_url = here.settings.public_url or listening.origin(host)
    page = render(authority, app_url, language, request.headers.get("user-agent", ""))
    return HTMLResponse(page, headers={"Content-Security-Policy": POLICY})


@router.get(CERTIFICATE_PATH)
def certificate(here: Here) -> Response:
    _, authority = _own_authority(here)
    return Response(ssl.PEM_cert_to_DER_cert(authority.certificate), media_type="application/x-x509-ca-cert")


def _own_authority(here: Installation) -> tuple[Listening, OwnAuthority]:
    if here.listening is None or here.listening.authority is None:
        raise NotFoundError(
            "у этого сервера нет своего сертификата: он появляется с ключом --https",
            "this server has no certificate of its own: serve --https makes one",
        )
    return here.listening, here.listening.authority
