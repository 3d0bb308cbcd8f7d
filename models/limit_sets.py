"""The installation's named sets of limits. A site holds its own copy of what was applied to it."""

from datetime import datetime

from sqlmodel import Field, SQLModel

from models.tables import UtcTime


class LimitSetRow(SQLModel, table=True):
    __tablename__ = "limit_set"

    id: int = Field(default=None, primary_key=True)
    name: str = Field(unique=True)
    limits: str
    """JSON, as in a site's settings."""
    author_id: int = Field(foreign_key="account.id")
    changed_at: datetime = Field(sa_type=UtcTime)
    changed_by: str
