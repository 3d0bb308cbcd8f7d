"""Addresses for notices, and their outbox."""

from alembic import op
from sqlalchemy import Column, DateTime, ForeignKey, Integer, PrimaryKeyConstraint, String, UniqueConstraint

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "notice_address",
        Column("id", Integer, nullable=False),
        *(Column(name, String, nullable=False) for name in ("url", "masked_url", "label", "language")),
        Column("site_id", Integer, ForeignKey("site.id", name="fk_notice_address_site_id")),
        Column("failures", Integer, nullable=False),
        *(Column(name, String) for name in ("last_error", "lease")),
        *(Column(name, DateTime) for name in ("retry_at", "last_sent_at", "leased_until")),
        PrimaryKeyConstraint("id", name="pk_notice_address"),
    )
    address = ForeignKey("notice_address.id", name="fk_notice_address_id", ondelete="CASCADE")
    op.create_table(
        "notice",
        Column("id", Integer, nullable=False),
        Column("address_id", Integer, address, nullable=False),
        Column("site_id", Integer, ForeignKey("site.id", name="fk_notice_site_id"), nullable=False),
        *(Column(name, String, nullable=False) for name in ("fingerprint", "line")),
        Column("created_at", DateTime, nullable=False),
        Column("sent_at", DateTime),
        PrimaryKeyConstraint("id", name="pk_notice"),
        UniqueConstraint("address_id", "fingerprint", name="uq_notice_address_id_fingerprint"),
    )
    op.create_index("ix_notice_sent", "notice", ["sent_at", "address_id"])
