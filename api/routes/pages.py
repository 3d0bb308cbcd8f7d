"""The app's own files, and the health check."""

from pathlib import Path

from fastapi import APIRouter
from fastapi.responses import FileResponse
from sqlmodel import select

from api.errors import NotFoundError
from api.routes.dependencies import Here
from models.tables import SiteRow

STATIC = Path(__file__).parents[1] / "static"

router = APIRouter()


@router.get("/healthz")
def health(here: Here) -> dict[str, str]:
    with here.database.read() as db:
        db.exec(select(SiteRow.id).limit(1))
    return {"status": "ok"}


@router.get("/{path:path}", include_in_schema=False)
def page(path: str) -> FileResponse:
    """A built file, or else the app, which has its own addresses."""
    built = {file.relative_to(STATIC).as_posix(): file for file in STATIC.rglob("*") if file.is_file()}
    if path in built and path.startswith("assets/"):  # their names change with their content
        return FileResponse(built[path], headers={"Cache-Control": "max-age=31536000, immutable"})
    if path.startswith(("api/", "assets/")):
        raise NotFoundError("такого адреса нет", "there is no such address")
    if "index.html" not in built:
        raise NotFoundError("приложение не собрано", "the app is not built: run `npm run build` in frontend/")
    return FileResponse(built.get(path, built["index.html"]), headers={"Cache-Control": "no-cache"})
