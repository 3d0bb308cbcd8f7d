"""The app's own files, and the health check."""

from pathlib import Path

from fastapi import APIRouter
from fastapi.responses import FileResponse

from api.errors import NotFoundError
from api.routes.dependencies import Here
from api.services.health import check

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
def page(path: str) -> FileResponse:
    """A built file, or else the app, which has its own addresses."""
    built = {file.relative_to(STATIC).as_posix(): file for file in STATIC.rglob("*") if file.is_file()}
    if path in built and path.startswith("assets/"):  # their names change with their content
        return _served(built[path], "max-age=31536000, immutable")
    if path.startswith(("api/", "assets/")):
        raise NotFoundError("такого адреса нет", "there is no such address")
    if "index.html" not in built:
        raise NotFoundError("приложение не собрано", "the app is not built: run `npm run build` in frontend/")
    return _served(built.get(path, built["index.html"]), "no-cache")


def _served(file: Path, caching: str) -> FileResponse:
    return FileResponse(file, media_type=_CONTENT_TYPES.get(file.suffix), headers={"Cache-Control": caching})
