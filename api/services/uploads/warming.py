"""Loaded once by the process that forks the workers, to do what each of them would otherwise do again."""

from contextlib import suppress
from importlib import import_module

from sqlalchemy.orm import configure_mappers

from api.readers.kinds import FILE_KINDS

import_module("api.services.uploads.importing")
configure_mappers()
for _driver in ("sqlalchemy.dialects.sqlite", "sqlalchemy.dialects.postgresql", "psycopg"):
    with suppress(ImportError):
        import_module(_driver)
_COMPILED = [
    meaning.pattern
    for kind in FILE_KINDS.values()
    for vocabulary in kind.vocabularies
    for meaning in vocabulary.meanings
]
