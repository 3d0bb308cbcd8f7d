"""The addresses that hear of findings, and the outbox of what each is still to hear."""

from datetime import datetime

from sqlalchemy import Index, UniqueConstraint
from sqlmodel import Field, SQLModel

from models.tables import UtcTime


class NoticeAddressRow(SQLModel, table=True):
    __tablename__ = "notice_address"

    id: int = Field(default=None, primary_key=True)
    url: str
    """Apprise's, with its password or token."""
    masked_url: str
    label: str
    language: str
    site_id: int | None = Field(default=None, foreign_key="site.id")
    """Nothing, for every site."""
    failures: int = 0
    """In a row."""
    last_error: str | None = None
    """JSON: the cause in both languages."""
    retry_at: datetime | None = Field(default=None, sa_type=UtcTime)
    last_sent_at: datetime | None = Field(default=None, sa_type=UtcTime)
    lease: str | None = None
    """The token of the one sender that may send to it until `leased_until`."""
    leased_until: datetime | None = Field(default=None, sa_type=UtcTime)


class NoticeRow(SQLModel, table=True):
    """One finding for one address."""

    __tablename__ = "notice"
    __table_args__ = (
        UniqueConstraint("address_id", "fingerprint"),
        Index("ix_notice_sent", "sent_at", "address_id"),
    )

    id: int = Field(default=None, primary_key=True)
    address_id: int = Field(foreign_key="notice_address.id", ondelete="CASCADE")
    site_id: int = Field(foreign_key="site.id")
    fingerprint: str
    line: str
    """In the address's language."""
    created_at: datetime = Field(sa_type=UtcTime)
    sent_at: datetime | None = Field(default=None, sa_type=UtcTime)
