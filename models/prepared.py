"""Statements on the way of every entry: compiled once, and then handed straight to the driver.

SQLAlchemy takes ten times as long to run a small statement as SQLite takes to answer it.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from sqlalchemy import ARRAY, JSON, ColumnElement, Dialect, String, bindparam
from sqlalchemy.exc import DBAPIError
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement
from sqlmodel import Session

Values = Mapping[str, Any]
Convert = Callable[[Any], Any]


class _Among(FunctionElement[bool]):
    inherit_cache = True


def among(column: Any, name: str) -> ColumnElement[bool]:
    """`IN` a list of texts that is bound as one value, so that the statement is the same for any length."""
    return _Among(column, bindparam(name, type_=JSON().with_variant(ARRAY(String), "postgresql")))


@compiles(_Among, "sqlite")
def _among_json(element: _Among, compiler: SQLCompiler, **options: Any) -> str:
    column, texts = (compiler.process(clause, **options) for clause in element.clauses)
    return f"{column} IN (SELECT value FROM json_each({texts}))"


@compiles(_Among, "postgresql")
def _among_array(element: _Among, compiler: SQLCompiler, **options: Any) -> str:
    column, texts = (compiler.process(clause, **options) for clause in element.clauses)
    return f"{column} = ANY({texts})"


class _Compiled:
    """A statement in one dialect, with the conversions that its types ask for."""

    def __init__(self, statement: Any, dialect: Dialect) -> None:
        compiled = statement.compile(dialect=dialect)
        self.sql: str = compiled.string
        self._order: list[str] | None = compiled.positiontup
        binds = {name: bind for bind, name in compiled.bind_names.items()}
        self._constants = {name: bind.value for name, bind in binds.items() if not bind.required}
        self._writers: dict[str, Convert] = {
            name: write
            for name, bind in binds.items()
            if (write := bind.type.dialect_impl(dialect).bind_processor(dialect))
        }
        self._readers: dict[int, Convert] = {
            place: read
            for place, column in enumerate(statement.exported_columns)
            if (read := column.type.dialect_impl(dialect).result_processor(dialect, None))
        }

    def parameters(self, values: Values) -> Sequence[Any] | Values:
        named = {**self._constants, **values}
        for name, write in self._writers.items():
            named[name] = write(named[name])
        return named if self._order is None else [named[name] for name in self._order]

    def converted(self, rows: list[Any]) -> list[Any]:
        if not self._readers:
            return rows
        return [tuple(self._readers[n](v) if n in self._readers else v for n, v in enumerate(row)) for row in rows]


class Prepared:
    """It runs in the session's transaction, but does not flush the session first. An insert names every column."""

    def __init__(self, statement: Any) -> None:
        self._statement = statement
        self._by_dialect: dict[str, _Compiled] = {}

    def rows(self, db: Session, **values: object) -> list[Any]:
        """Plain tuples."""

        def fetch(cursor: Any, compiled: _Compiled) -> list[Any]:
            return compiled.converted(cursor.execute(compiled.sql, compiled.parameters(values)).fetchall())

        rows: list[Any] = self._run(db, fetch)
        return rows

    def run_for_each(self, db: Session, rows: Iterable[Values]) -> None:
        self._run(db, lambda cursor, compiled: cursor.executemany(compiled.sql, map(compiled.parameters, rows)))

    def _run(self, db: Session, work: Callable[[Any, _Compiled], Any]) -> Any:
        connection = db.connection()
        dialect = connection.dialect
        if dialect.name not in self._by_dialect:
            self._by_dialect[dialect.name] = _Compiled(self._statement, dialect)
        compiled, failure = self._by_dialect[dialect.name], dialect.loaded_dbapi.Error
        try:
            return work(connection.connection.cursor(), compiled)
        except failure as error:  # callers see what SQLAlchemy would have raised
            if dialect.is_disconnect(error, connection.connection, None):
                connection.invalidate(error)
            raise DBAPIError.instance(compiled.sql, None, error, failure, dialect=dialect) from error
