"""Refusals other than bad input. Each knows its HTTP status."""

from calc.problems import InputError, Problem
from calc.text import Text


class RefusedError(InputError):
    status = 400

    def __init__(self, ru: str, en: str, *, place: str = "", **values: object) -> None:
        super().__init__(Problem(place, Text(ru, en).format(**values)))
        self.headers: dict[str, str] = {}


class SignInError(RefusedError):
    status = 401


class ForbiddenError(RefusedError):
    status = 403


class NotFoundError(RefusedError):
    status = 404


class ConflictError(RefusedError):
    status = 409


class TooLargeError(RefusedError):
    status = 413


class ThrottledError(RefusedError):
    status = 429


class UnavailableError(RefusedError):
    status = 503
