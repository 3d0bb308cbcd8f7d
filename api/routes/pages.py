"""The app's own files, and the health check."""

import gzip
from functools import lru_cache
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Header, Response
from fastapi.responses import FileResponse

from api.errors import NotFoundError
from api.routes.dependencies import Here
from api.services.plumbing.health import check

STATIC = Path(__file__).parents[1] / "static"

# Not the system's table: Windows may call a script plain text, and a browser then refuses to run it.
_CONTENT_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".ico": "image/x-icon",
    ".js": "text/javascript",
    ".json": "application/json",
    ".mjs": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".wasm": "application/wasm",
    ".webmanifest": "application/manifest+json",
    ".woff": "font/woff",
    ".woff2": "font/woff2",
    ".zip": "application/zip",
}

router = APIRouter()


@router.get("/healthz")
async def health(here: Here) -> dict[str, str]:
    """503 if the database is unreachable, hung, missing or at another version's schema."""
    await check(here.database)
    return {"status": "ok"}


@router.get("/{path:path}", include_in_schema=False)
def page(path: str, accept_encoding: Annotated[str, Header()] = "") -> Response:
    """A built file, or else the app, which has its own addresses."""
    built = {file.relative_to(STATIC).as_posix(): file for file in STATIC.rglob("*") if file.is_file()}
    if path in built and path.startswith("assets/"):
        return _asset(built[path], accept_encoding)
    if path.startswith(("api/", "assets/")):
        raise NotFoundError("такого адреса нет", "there is no such address")
    if "index.html" not in built:
        raise NotFoundError("приложение не собрано", "the app is not built: run `npm run build` in frontend/")
    return _served(built.get(path, built["index.html"]), "no-cache")


def _asset(file: Path, accept_encoding: str) -> Response:
    forever = "max-age=31536000, immutable"  # its name changes with its content
    if "gzip" not in accept_encoding:
        return _served(file, forever)
    headers = {"Cache-Control": forever, "Content-Encoding": "gzip", "Vary": "Accept-Encoding"}
    return Response(_packed(file), headers=headers, media_type=_CONTENT_TYPES.get(file.suffix))


@lru_cache(maxsize=32)
def _packed(asset: Path) -> bytes:
    """Once for all tablets: packing the rulebook for each would hold up every other request."""
    return gzip.compress(asset.read_bytes(), compresslevel=6)


def _served(file: Path, caching: str) -> FileResponse:
    return FileResponse(file, media_type=_CONTENT_TYPES.get(file.suffix), headers={"Cache-Control": caching})
