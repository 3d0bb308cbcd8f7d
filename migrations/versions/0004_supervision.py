"""Deviations that have vanished, and issued acts."""

from alembic import op
from sqlalchemy import Column, DateTime, ForeignKey, Integer, PrimaryKeyConstraint, String, UniqueConstraint

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "closure",
        Column("id", Integer, nullable=False),
        Column("site_id", Integer, ForeignKey("site.id", name="fk_closure_site_id"), nullable=False),
        *(Column(name, String, nullable=False) for name in ("finding", "cause")),
        Column("closed_at", DateTime, nullable=False),
        *(Column(name, String) for name in ("author", "reason", "seen_by")),
        PrimaryKeyConstraint("id", name="pk_closure"),
    )
    op.create_index("ix_closure_site_id", "closure", ["site_id"])
    op.create_table(
        "act",
        Column("id", Integer, nullable=False),
        Column("site_id", Integer, ForeignKey("site.id", name="fk_act_site_id"), nullable=False),
        *(Column(name, String, nullable=False) for name in ("number", "acceptance", "stage")),
        Column("section", String),
        Column("elements", Integer, nullable=False),
        Column("issued_at", DateTime, nullable=False),
        *(Column(name, String, nullable=False) for name in ("issued_by", "pdf", "docx")),
        PrimaryKeyConstraint("id", name="pk_act"),
        UniqueConstraint("site_id", "number", name="uq_act_site_id_number"),
    )
