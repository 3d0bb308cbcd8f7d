"""What holds for every request and response, whatever the route."""

from contextlib import ExitStack
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.errors import ForbiddenError, RefusedError
from api.routes.dependencies import SAFE_METHODS
from api.routes.failures import refusal
from api.routes.headers import protective_headers
from api.routes.rates import RateLimit
from api.routes.room import HELD, no_room
from api.services.installation import Installation

_LOOPBACK_NAMES = ("127.0.0.1", "localhost", "[::1]")


class Guard:
    def __init__(self, app: ASGIApp, loopback_only: bool) -> None:
        self._app = app
        self._loopback_only = loopback_only
        self._rate_limit: RateLimit | None = None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        here, headers, answered = scope["app"].state.installation, Headers(scope=scope), False
        host, (address, _) = headers.get("host", ""), scope.get("client") or ("", 0)

        async def send_with_headers(message: Message) -> None:
            nonlocal answered
            if message["type"] == "http.response.start":
                answered, own = True, dict(message["headers"])
                added = (pair for pair in protective_headers(here, scope["path"], host) if pair[0] not in own)
                message["headers"] = [*message["headers"], *added]
            await send(message)

        objection = await self._rate_limit_of(here).objection(headers, address) or self._objection(scope, headers, host)
        try:
            with ExitStack() as scope[HELD]:
                await (refusal(objection) if objection else self._app)(scope, receive, send_with_headers)
        except MemoryError:
            if answered:
                raise
            await refusal(no_room())(scope, receive, send_with_headers)

    def _rate_limit_of(self, here: Installation) -> RateLimit:
        """The application is built before it is given its installation."""
        if self._rate_limit is None or self._rate_limit.installation is not here:
            self._rate_limit = RateLimit(here)
        return self._rate_limit

    def _objection(self, scope: Scope, headers: Headers, host: str) -> RefusedError | None:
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
