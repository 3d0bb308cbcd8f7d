"""Backups: one file with the database and the data folder, the same from SQLite and from PostgreSQL."""
