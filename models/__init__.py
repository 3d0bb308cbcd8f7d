"""Tables and their queries, for SQLite and PostgreSQL alike."""
