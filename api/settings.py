"""What an administrator can set, by flag or by a GROUNDLOG_ variable."""

from contextlib import suppress
from pathlib import Path
from typing import Literal
from urllib.parse import urlsplit

from pydantic import Field, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="GROUNDLOG_", env_ignore_empty=True)

    data: Path = Path("groundlog-data")
    database_url: str | None = None
    public_url: str | None = None
    session_days: int = Field(default=30, ge=1, le=3650)
    token_days: int = Field(default=365, ge=1, le=3650)
    backup_dir: Path | None = None
    backup_hours: int = Field(default=24, ge=0, le=8760)
    backup_keep: int = Field(default=14, ge=1, le=1000)
    requests_a_minute: int = Field(default=6000, ge=0)
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    @field_validator("database_url")
    @classmethod
    def _check_url(cls, url: str | None) -> str | None:
        with suppress(ArgumentError, ValueError):  # their messages may quote the password
            if url is None or make_url(url).drivername in ("postgres", "postgresql", "postgresql+psycopg"):
                return url
        raise ValueError("must look like postgresql://user:password@host:5432/database")

    @field_validator("public_url")
    @classmethod
    def _check_public_url(cls, url: str | None) -> str | None:
        if url is None:
            return None
        with suppress(ValueError):
            parts = urlsplit(url)
            extras = parts.path.strip("/") or parts.query or parts.fragment or "@" in url or " " in url
            if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and not extras:
                return f"{parts.scheme}://{parts.netloc}"
        raise ValueError("must look like https://groundlog.example.com, with no path")

    @property
    def database_file(self) -> Path:
        return self.data / "groundlog.db"

    @property
    def url(self) -> str | URL:
        return self.database_url or URL.create("sqlite", database=str(self.database_file))
