"""Named sets of limits."""

from alembic import op
from sqlalchemy import Column, DateTime, ForeignKey, Integer, PrimaryKeyConstraint, String, UniqueConstraint

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "limit_set",
        Column("id", Integer, nullable=False),
        *(Column(name, String, nullable=False) for name in ("name", "limits")),
        Column("author_id", Integer, ForeignKey("account.id", name="fk_limit_set_author_id"), nullable=False),
        Column("changed_at", DateTime, nullable=False),
        Column("changed_by", String, nullable=False),
        PrimaryKeyConstraint("id", name="pk_limit_set"),
        UniqueConstraint("name", name="uq_limit_set_name"),
    )
