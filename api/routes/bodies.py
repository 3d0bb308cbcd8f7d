"""Request bodies: bounded in size, parsed strictly, and checked by the same fields as the rulebook's records."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Request
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect

from api.errors import RefusedError, TooLargeError
from api.readers.json_text import read_json
from calc.catalogue import schema_of
from calc.fields import Spec
from calc.problems import unfit
from calc.records import Json, read_fields, read_list, read_object

Form = TypeVar("Form")

KIB = 1024
MOST_BYTES = 8 * KIB * KIB
MOST_FORM_BYTES = 16 * KIB
MOST_RECORDS = 10_000


async def bytes_within(request: Request, most_bytes: int) -> bytes:
    data = bytearray()
    try:
        async for chunk in request.stream():
            data += chunk
            if len(data) > most_bytes:
                raise TooLargeError(
                    "тело запроса больше {n} КиБ", "the body is larger than {n} KiB", n=most_bytes // KIB
                )
    except ClientDisconnect:
        raise RefusedError("запрос оборвался", "the request broke off") from None
    return bytes(data)


def _json_within(most_bytes: int) -> Callable[[Request], Awaitable[Json]]:
    async def read(request: Request) -> Json:
        return read_object(await run_in_threadpool(read_json, await bytes_within(request, most_bytes)))

    return read


Body = Annotated[Json, Depends(_json_within(MOST_BYTES))]
FormBody = Annotated[Json, Depends(_json_within(MOST_FORM_BYTES))]


@dataclass(frozen=True)
class Records(Spec):
    """A list whose items a service reads one by one."""

    component: str

    sort = "records"

    def read(self, raw: object, unit: str) -> list[object]:
        records = read_list(raw)
        if len(records) > MOST_RECORDS:
            raise unfit("больше {n} за один запрос", "more than {n} in one request", n=MOST_RECORDS)
        return records

    def schema(self) -> dict[str, Any]:
        return {"type": "array", "items": {"$ref": f"#/components/schemas/{self.component}"}, "maxItems": MOST_RECORDS}


def filled(form: type[Form], body: Json) -> Form:
    return form(**read_fields(form, body))


def takes(form: type | Json) -> Json:
    """The `openapi_extra` of a route that reads this form, or this schema."""
    schema = form if isinstance(form, dict) else schema_of(form)
    return {"requestBody": {"required": True, "content": {"application/json": {"schema": schema}}}}
