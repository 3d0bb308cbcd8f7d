"""Every failure answers in one shape: a list of problems, each with its place and its cause in both languages."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from sqlalchemy.exc import DataError, DBAPIError, IntegrityError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from starlette.exceptions import HTTPException

from api import logs
from api.errors import RefusedError, database_down, disk_full
from api.services.plumbing.files import logged_disk_failure
from calc.base.problems import InputError, Problem
from calc.base.records import to_json
from calc.base.text import Text
from models.database import UnusableDataError

_MOST_PROBLEMS = 100
_POSTGRESQL_DISK_STATES = ("53100", "58030")
_log = logging.getLogger("groundlog.database")


@dataclass(frozen=True)
class Failure:
    problems: list[Problem]


def failure(status: int, problems: Iterable[Problem], headers: Mapping[str, str] | None = None) -> JSONResponse:
    return JSONResponse(to_json(Failure(list(problems)[:_MOST_PROBLEMS])), status, headers)


def refusal(error: InputError) -> JSONResponse:
    if isinstance(error, RefusedError):
        return failure(error.status, error.problems, error.headers)
    return failure(422, error.problems)


def answer_failures(app: FastAPI) -> None:
    @app.exception_handler(InputError)
    async def bad_input(_: Request, error: InputError) -> JSONResponse:
        return refusal(error)

    @app.exception_handler(RequestValidationError)
    async def bad_parameter(_: Request, error: RequestValidationError) -> JSONResponse:
        causes = ((str(e["loc"][-1]), Text(f"недопустимое значение ({e['msg']})", e["msg"])) for e in error.errors())
        return failure(422, (Problem(place, cause) for place, cause in causes))

    @app.exception_handler(HTTPException)
    async def bad_address(_: Request, error: HTTPException) -> JSONResponse:
        return failure(error.status_code, [Problem("", Text("неверный адрес или метод", error.detail))], error.headers)

    @app.exception_handler(IntegrityError)
    async def lost_race(_: Request, error: IntegrityError) -> JSONResponse:
        cause = Text(
            "кто-то одновременно сохранил то же самое; повторите", "someone saved the same thing at once; retry"
        )
        return failure(409, [Problem("", cause)])

    @app.exception_handler(DBAPIError)
    @app.exception_handler(PoolTimeoutError)
    @app.exception_handler(UnusableDataError)
    async def database_failed(_: Request, error: Exception) -> JSONResponse:
        # It may fail on one value for ever. On a 500 a tablet looks for that entry, and sends the others.
        if isinstance(error, DataError):
            raise error
        cause = getattr(error, "orig", error)
        _log.error("The database failed: %s", cause)
        return refusal(disk_full() if _is_of_the_disk(cause) else database_down())

    @app.exception_handler(OSError)
    async def disk_failed(_: Request, error: OSError) -> JSONResponse:
        return refusal(logged_disk_failure(error))

    @app.exception_handler(Exception)
    async def own_fault(_: Request, error: Exception) -> JSONResponse:
        """The exception goes on to uvicorn, which logs it and closes the connection."""
        cause = Text(
            "сбой на сервере; причина записана в его лог под номером {id}",
            "the server failed; its log has the cause under the id {id}",
        )
        return failure(500, [Problem("", cause.format(id=logs.request_id.get()))], {"Connection": "close"})


def _is_of_the_disk(cause: object) -> bool:
    in_sqlite = getattr(cause, "sqlite_errorname", "").startswith(("SQLITE_FULL", "SQLITE_IOERR"))
    return in_sqlite or getattr(cause, "sqlstate", None) in _POSTGRESQL_DISK_STATES
