"""The backup file: a ZIP of tables as JSON lines and of attached files, with a manifest that vouches for each."""

import hashlib
import json
import re
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Annotated, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from pydantic import AwareDatetime, BaseModel, Field, ValidationError

from calc.base.problems import InputError, quoted, unfit
from calc.base.text import Text

FORMAT = 1
FOLDERS = ("photos", "uploads", "acts", "https")
"""Those of the data folder that a backup holds."""
ATTACHED = re.compile(rf"({'|'.join(FOLDERS)})(/[A-Za-z0-9_][A-Za-z0-9_.-]{{0,99}}){{1,8}}")
"""Every name that the server gives a file, and none that leads out of its folder."""
CHUNK = 1 << 20

_MANIFEST = "manifest.json"
_MOST_MANIFEST_BYTES = 256 << 20
_MOST_ROW_BYTES = 64 << 20
_ZIP_FAULTS = (BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OverflowError)


class Member(BaseModel):
    size: Annotated[int, Field(ge=0)]
    sha256: str


class TableFacts(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: int
    revision: str
    """Of the database's schema."""
    made_at: AwareDatetime
    tables: dict[str, TableFacts]
    members: dict[str, Member]

    @property
    def files(self) -> list[str]:
        return [name for name in self.members if ATTACHED.fullmatch(name)]

    def rows_in(self, table: str) -> int:
        return self.tables[table].rows if table in self.tables else 0


def _member_of(table: str) -> str:
    return f"tables/{table}.jsonl"


class Writer:
    def __init__(self, target: ZipFile, revision: str, now: datetime) -> None:
        self._zip = target
        self._manifest = Manifest(format=FORMAT, revision=revision, made_at=now, tables={}, members={})

    def add_table(self, name: str, columns: list[str], batches: Iterable[list[list[object]]]) -> None:
        facts = self._manifest.tables[name] = TableFacts(columns=columns, rows=0)
        spelled = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode

        def lines() -> Iterator[bytes]:
            for rows in batches:
                facts.rows += len(rows)
                yield "".join(f"{spelled(row)}\n" for row in rows).encode()

        self._add(_member_of(name), lines(), ZIP_DEFLATED)

    def add_file(self, name: str, content: IO[bytes]) -> None:
        """Not packed: photos, workbooks and PDFs already are."""
        self._add(name, iter(partial(content.read, CHUNK), b""), ZIP_STORED)

    def finish(self) -> Manifest:
        self._zip.writestr(self._header(_MANIFEST, ZIP_DEFLATED), self._manifest.model_dump_json(indent=1))
        return self._manifest

    def _add(self, name: str, chunks: Iterable[bytes], method: int) -> None:
        digest, size = hashlib.sha256(), 0
        with self._zip.open(self._header(name, method), "w", force_zip64=True) as member:
            for chunk in chunks:
                digest.update(chunk)
                size += member.write(chunk)
        self._manifest.members[name] = Member(size=size, sha256=digest.hexdigest())

    def _header(self, name: str, method: int) -> ZipInfo:
        # ZIP has no date before 1980, which a computer with a flat battery may show.
        header = ZipInfo(name, max(self._manifest.made_at.timetuple()[:6], (1980, 1, 1, 0, 0, 0)))
        header.compress_type, header.external_attr = method, 0o600 << 16
        return header


class Reader:
    """Whatever is read to its end has been checked against the manifest."""

    def __init__(self, source: ZipFile, file: Path) -> None:
        self._zip, self._file = source, file
        self.manifest = self._read_manifest()
        self._check_names()

    def damaged(self, ru: str, en: str, **values: object) -> InputError:
        cause = Text(ru, en).format(**values)
        return unfit("копия повреждена: {cause}", "the backup is damaged: {cause}", place=str(self._file), cause=cause)

    def too_new(self, sign: str) -> InputError:
        return unfit(
            "копию сделала более новая версия Groundlog ({sign}); обновите эту",
            "the backup was made by a newer Groundlog ({sign}); upgrade this one",
            place=str(self._file),
            sign=sign,
        )

    def check(self) -> None:
        for name in self.manifest.members:
            for _ in self.content(name):
                pass

    def content(self, name: str, *, by_line: bool = False) -> Iterator[bytes]:
        promised, digest = self.manifest.members[name], hashlib.sha256()
        with self._unpacking(name), self._zip.open(name) as member:
            read = partial(member.readline, _MOST_ROW_BYTES) if by_line else partial(member.read, CHUNK)
            for chunk in iter(read, b""):
                digest.update(chunk)
                yield chunk
        if digest.hexdigest() != promised.sha256:
            raise self._altered(name)

    def rows(self, table: str) -> Iterator[dict[str, Any]]:
        facts, number = self.manifest.tables[table], 0
        for number, line in enumerate(self.content(_member_of(table), by_line=True), 1):
            try:
                row = dict(zip(facts.columns, json.loads(line), strict=True))
            except (ValueError, TypeError, RecursionError):
                raise self.damaged(
                    "строка {n} таблицы {table} не читается",
                    "row {n} of the table {table} cannot be read",
                    n=number,
                    table=table,
                ) from None
            yield row
        if number != facts.rows:
            raise self._altered(_member_of(table))

    def _altered(self, name: str) -> InputError:
        return self.damaged("изменён файл {name}", "{name} was altered", name=name)

    @contextmanager
    def _unpacking(self, name: str) -> Iterator[None]:
        header = self._zip.getinfo(name)
        if header.compress_type not in (ZIP_STORED, ZIP_DEFLATED) or header.header_offset < 0:
            raise self._altered(name)
        try:
            yield
        except _ZIP_FAULTS:
            raise self._altered(name) from None

    def _read_manifest(self) -> Manifest:
        if _MANIFEST not in self._zip.namelist():
            raise unfit(
                "это не копия Groundlog: в корне архива нет manifest.json",
                "this is not a Groundlog backup: it has no manifest.json at its top",
                place=str(self._file),
            )
        with self._unpacking(_MANIFEST), self._zip.open(_MANIFEST) as member:
            raw = json.loads(member.read(_MOST_MANIFEST_BYTES))
        # First, since a later format may have quite other fields.
        if isinstance(raw, dict) and isinstance(raw.get("format"), int) and raw["format"] > FORMAT:
            raise self.too_new(f"format {raw['format']}")
        try:
            return Manifest.model_validate(raw)
        except ValidationError:
            raise self._altered(_MANIFEST) from None

    def _check_names(self) -> None:
        listed, tables = self.manifest.members, set(map(_member_of, self.manifest.tables))
        present = Counter(name for name in self._zip.namelist() if not name.endswith("/"))
        for name in sorted({*present, *listed, *tables}):
            expected = name == _MANIFEST or (name in listed and (name in tables or ATTACHED.fullmatch(name)))
            if not expected or present[name] > 1 or any(str(up) in listed for up in PurePosixPath(name).parents):
                raise self.damaged("лишний файл {name}", "{name} does not belong in it", name=quoted(name))
            if not present[name]:
                raise self.damaged("нет файла {name}", "{name} is missing", name=name)
            if name in listed and self._zip.getinfo(name).file_size != listed[name].size:
                raise self._altered(name)


@contextmanager
def reading(file: Path) -> Iterator[Reader]:
    try:
        source = ZipFile(file)
    except _ZIP_FAULTS:
        raise unfit(
            "это не копия Groundlog, или файл оборван",
            "this is not a Groundlog backup, or it was cut short",
            place=str(file),
        ) from None
    with source:
        yield Reader(source, file)
