"""Uploads, and the answers remembered for each layout of file."""

from alembic import op
from sqlalchemy import Column, DateTime, ForeignKey, Integer, PrimaryKeyConstraint, String

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "upload",
        Column("id", Integer, nullable=False),
        Column("site_id", Integer, ForeignKey("site.id", name="fk_upload_site_id"), nullable=False),
        *(Column(name, String, nullable=False) for name in ("sha256", "name", "kind", "sender")),
        Column("imported_at", DateTime, nullable=False),
        *(Column(name, Integer, nullable=False) for name in ("first_seq", "last_seq", "added", "corrected", "skipped")),
        Column("answers", String, nullable=False),
        Column("withdrawn_at", DateTime),
        Column("withdrawn_by", String),
        Column("withdrawal_reason", String),
        PrimaryKeyConstraint("id", name="pk_upload"),
    )
    op.create_index("ix_upload_file", "upload", ["site_id", "sha256"])
    op.create_table(
        "layout",
        Column("site_id", Integer, ForeignKey("site.id", name="fk_layout_site_id"), nullable=False),
        Column("fingerprint", String, nullable=False),
        Column("answers", String, nullable=False),
        PrimaryKeyConstraint("site_id", "fingerprint", name="pk_layout"),
    )
