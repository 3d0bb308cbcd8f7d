"""What holds for every request and response, whatever the route."""

from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.errors import ForbiddenError, RefusedError
from api.routes.dependencies import SAFE_METHODS
from api.routes.failures import refusal

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data: blob:; "
        "object-src 'none'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_LOOPBACK_NAMES = ("127.0.0.1", "localhost", "[::1]")


class Guard:
    def __init__(self, app: ASGIApp, loopback_only: bool) -> None:
        self._app = app
        self._loopback_only = loopback_only

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        objection = self._objection(scope) if scope["type"] == "http" else None
        await (refusal(objection) if objection else self._app)(scope, receive, send_with_headers)

    def _objection(self, scope: Scope) -> RefusedError | None:
        headers = Headers(scope=scope)
        host = headers.get("host", "")
        if "\0" in scope["path"] or b"%00" in scope["query_string"]:
            return RefusedError("в адресе нулевой байт", "the address holds a NUL byte")
        # Another site's name, pointed at loopback, must not get the demo's open door.
        if self._loopback_only and host not in _LOOPBACK_NAMES and host.rpartition(":")[0] not in _LOOPBACK_NAMES:
            return ForbiddenError("демонстрация открыта только на этом компьютере", "the demo serves this machine only")
        if scope["method"] not in SAFE_METHODS and _from_another_origin(headers, host):
            return ForbiddenError("запрос пришёл с чужой страницы", "the request came from another site's page")
        return None


def _from_another_origin(headers: Headers, host: str) -> bool:
    """Browsers send Sec-Fetch-Site only over HTTPS and on loopback; over plain HTTP there is only Origin."""
    if fetch_site := headers.get("sec-fetch-site"):
        return fetch_site not in ("same-origin", "none")
    try:
        return "origin" in headers and urlsplit(headers["origin"]).netloc != host
    except ValueError:
        return True
