"""Sites with their journals and findings; accounts with their roles and credentials."""

from alembic import op
from sqlalchemy import Boolean, Column, DateTime, ForeignKey, Integer, PrimaryKeyConstraint, String, UniqueConstraint
from sqlalchemy.schema import SchemaItem

revision = "0001"
down_revision = None


def upgrade() -> None:
    _table(
        "site",
        ["id"],
        Column("id", Integer, nullable=False),
        *_strings("code", "settings", "head_hash", "rulebook"),
        Column("head_seq", Integer, nullable=False),
        UniqueConstraint("code", name="uq_site_code"),
    )
    _table(
        "entry",
        ["site_id", "seq"],
        _reference("entry", "site_id", "site"),
        Column("seq", Integer, nullable=False),
        *_strings("id", "kind", "payload", "sender", "hash"),
        Column("element", String),
        Column("replaces", String),
        *_times("observed_at", "received_at"),
        UniqueConstraint("site_id", "id", name="uq_entry_site_id_id"),
    )
    op.create_index("ix_entry_element", "entry", ["site_id", "element", "kind"])
    op.create_index("ix_entry_replaces", "entry", ["site_id", "replaces"])
    _table(
        "element",
        ["site_id", "code"],
        _reference("element", "site_id", "site"),
        *_strings("code", "design", "summary"),
        Column("position", Integer, nullable=False),
        Column("recheck_at", DateTime),
    )
    op.create_index("ix_element_recheck", "element", ["site_id", "recheck_at"])
    _table(
        "element_key",
        ["site_id", "key", "code"],
        _reference("element_key", "site_id", "site"),
        *_strings("key", "code"),
    )
    op.create_index("ix_element_key_code", "element_key", ["site_id", "code"])
    _table(
        "finding",
        ["site_id", "element", "rule"],
        _reference("finding", "site_id", "site"),
        *_strings("element", "rule", "severity", "body"),
    )
    _table(
        "account",
        ["id"],
        Column("id", Integer, nullable=False),
        *_strings("login", "name"),
        Column("password_hash", String),
        Column("is_admin", Boolean, nullable=False),
        Column("is_demo", Boolean, nullable=False),
        UniqueConstraint("login", name="uq_account_login"),
    )
    _table(
        "membership",
        ["user_id", "site_id"],
        _reference("membership", "user_id", "account"),
        _reference("membership", "site_id", "site"),
        *_strings("role"),
    )
    _table(
        "credential",
        ["id"],
        Column("id", Integer, nullable=False),
        _reference("credential", "user_id", "account"),
        *_strings("kind", "digest", "label"),
        *_times("created_at", "expires_at"),
        UniqueConstraint("digest", name="uq_credential_digest"),
    )
    op.create_index("ix_credential_user_id", "credential", ["user_id"])
    _table("admin_link", ["digest"], *_strings("digest"), *_times("expires_at"))
    _table("guess", ["id"], Column("id", Integer, nullable=False), *_strings("login", "address"), *_times("at"))
    op.create_index("ix_guess_login", "guess", ["login"])
    op.create_index("ix_guess_address", "guess", ["address"])


def _table(name: str, primary_key: list[str], *items: SchemaItem) -> None:
    op.create_table(name, *items, PrimaryKeyConstraint(*primary_key, name=f"pk_{name}"))


def _reference(table: str, column: str, target: str) -> SchemaItem:
    return Column(column, Integer, ForeignKey(f"{target}.id", name=f"fk_{table}_{column}"), nullable=False)


def _strings(*names: str) -> list[SchemaItem]:
    return [Column(name, String, nullable=False) for name in names]


def _times(*names: str) -> list[SchemaItem]:
    return [Column(name, DateTime, nullable=False) for name in names]
