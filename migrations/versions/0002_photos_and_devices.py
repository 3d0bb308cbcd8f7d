"""The index of photos; invitations; credentials that belong to one site."""

from alembic import op
from sqlalchemy import Column, DateTime, ForeignKey, ForeignKeyConstraint, Integer, PrimaryKeyConstraint, String

revision = "0002"
down_revision = "0001"

_MEMBER = ["user_id", "site_id"]


def upgrade() -> None:
    op.create_table(
        "photo",
        Column("site_id", Integer, ForeignKey("site.id", name="fk_photo_site_id"), nullable=False),
        Column("sha256", String, nullable=False),
        Column("seq", Integer, nullable=False),
        PrimaryKeyConstraint("site_id", "sha256", "seq", name="pk_photo"),
    )
    op.create_table(
        "invitation",
        Column("digest", String, nullable=False),
        Column("user_id", Integer, nullable=False),
        Column("site_id", Integer, nullable=False),
        Column("expires_at", DateTime, nullable=False),
        PrimaryKeyConstraint("digest", name="pk_invitation"),
        ForeignKeyConstraint(
            _MEMBER, [f"membership.{name}" for name in _MEMBER], name="fk_invitation_membership", ondelete="CASCADE"
        ),
    )
    # SQLite can add a constraint only by copying the table.
    with op.batch_alter_table("credential") as credential:
        credential.add_column(Column("site_id", Integer))
        credential.add_column(Column("last_seen_at", DateTime))
        credential.create_foreign_key("fk_credential_membership", "membership", _MEMBER, _MEMBER, ondelete="CASCADE")
