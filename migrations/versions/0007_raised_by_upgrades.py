"""The deviations that new rules raised on stored work."""

from alembic import op
from sqlalchemy import Column, DateTime, ForeignKey, Integer, PrimaryKeyConstraint, String

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "raised",
        Column("id", Integer, nullable=False),
        Column("site_id", Integer, ForeignKey("site.id", name="fk_raised_site_id"), nullable=False),
        *(Column(name, String, nullable=False) for name in ("finding", "accepted")),
        Column("raised_at", DateTime, nullable=False),
        Column("seen_by", String),
        PrimaryKeyConstraint("id", name="pk_raised"),
    )
    op.create_index("ix_raised_site_id", "raised", ["site_id"])
