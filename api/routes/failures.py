"""Every failure answers in one shape: a list of problems, each with its place and its cause in both languages."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from sqlalchemy.exc import IntegrityError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from starlette.exceptions import HTTPException

from api.errors import RefusedError
from calc.problems import InputError, Problem
from calc.records import to_json
from calc.text import Text
from models.database import UnusableDataError

_MOST_PROBLEMS = 100
_log = logging.getLogger("groundlog")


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

    @app.exception_handler(OperationalError)
    @app.exception_handler(PoolTimeoutError)
    @app.exception_handler(UnusableDataError)
    async def database_down(_: Request, error: Exception) -> JSONResponse:
        _log.error("The database failed: %s", getattr(error, "orig", error))
        cause = Text("база данных недоступна; повторите позже", "the database is not available; try again later")
        return failure(503, [Problem("", cause)], {"Retry-After": "5"})
