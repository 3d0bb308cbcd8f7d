"""Looking into databases and backups, and spoiling the latter."""

import json
from contextlib import closing
from zipfile import ZipFile

from sqlalchemy import MetaData

from models.database import Database
from tests.api.support import sha256


def rows_of(settings):
    """Of every table that there is."""
    with closing(Database(settings.url)) as database, database.engine.connect() as connection:
        schema = MetaData()
        schema.reflect(connection)
        return {
            name: {frozenset(row.items()) for row in connection.execute(table.select()).mappings()}
            for name, table in schema.tables.items()
        }


def files_of(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.glob("*/**/*") if path.is_file()}


def members_of(file):
    with ZipFile(file) as packed:
        return {name: packed.read(name) for name in packed.namelist()}


def repacked(file, to, changes=(), *, vouch=False, **manifest_changes):
    """With members changed, added or (by None) removed. With `vouch`, the manifest agrees with them."""
    members = members_of(file)
    manifest = json.loads(members["manifest.json"]) | manifest_changes
    for name, content in dict(changes).items() if vouch else ():
        manifest["members"][name] = {"size": len(content), "sha256": sha256(content)}
    with ZipFile(to, "w") as packed:
        for name, content in (members | {"manifest.json": json.dumps(manifest)} | dict(changes)).items():
            if content is not None:
                packed.writestr(name, content)
    return to
