"""What an administrator can set, by flag or by a GROUNDLOG_ variable."""

from pathlib import Path

from pydantic import Field
from pydantic_settings import BaseSettings, SettingsConfigDict
from sqlalchemy import URL


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="GROUNDLOG_", env_ignore_empty=True)

    data: Path = Path("groundlog-data")
    database_url: str | None = Field(default=None, pattern=r"^(postgres|postgresql|postgresql\+psycopg)://")
    session_days: int = Field(default=30, ge=1, le=3650)
    token_days: int = Field(default=365, ge=1, le=3650)

    @property
    def database_file(self) -> Path:
        return self.data / "groundlog.db"

    @property
    def url(self) -> str | URL:
        return self.database_url or URL.create("sqlite", database=str(self.database_file))
