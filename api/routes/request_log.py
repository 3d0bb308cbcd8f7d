"""Gives each request an id, and logs one line when it ends."""

import logging
import re
import secrets
import time

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api import logs

_ID_HEADER = b"x-request-id"
_ID = re.compile(rb"[\w-]{8,48}")
_LONGEST_SITE = 100
_log = logging.getLogger("groundlog.request")


class RequestLog:
    """The route is logged as it is declared: the address itself, or its query, could hold anything."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        began, status, request_id = time.perf_counter(), 500, _id_of(scope)
        logs.request_id.set(request_id)  # never reset, as uvicorn logs an exception after this returns

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message.get("headers", ()), (_ID_HEADER, request_id.encode())]
            await send(message)

        try:
            await self._app(scope, receive, send_with_id)
        finally:
            level = logging.ERROR if status >= 500 else logging.DEBUG if scope["path"] == "/healthz" else logging.INFO
            if _log.isEnabledFor(level):
                _log.log(level, "", extra={"fields": _fields(scope, status, time.perf_counter() - began)})


def _id_of(scope: Scope) -> str:
    """A proxy's id is kept, so that its log and ours can be matched."""
    for name, value in scope["headers"]:
        if name == _ID_HEADER and _ID.fullmatch(value):
            return str(value, "ascii")
    return secrets.token_hex(8)


def _fields(scope: Scope, status: int, seconds: float) -> dict[str, object]:
    fields = {
        "method": scope["method"],
        "route": getattr(scope.get("route"), "path", None),
        "status": status,
        "duration_ms": round(seconds * 1000, 1),
        "client": (scope.get("client") or [None])[0],
        "user": scope.get("state", {}).get("login"),
        "site": scope.get("path_params", {}).get("code", "")[:_LONGEST_SITE] or None,
    }
    return {name: value for name, value in fields.items() if value is not None}
