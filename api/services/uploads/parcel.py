"""A kept file, read for its site: what would go into the journal."""

import json
import logging
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import URL
from sqlalchemy.exc import OperationalError
from sqlmodel import Session, col, select

from api.errors import UnavailableError
from api.readers.codes import Codes
from api.readers.dialogue import Answers, Place
from api.readers.uploads import Reading, Setting, read_upload
from calc.base.records import Json
from calc.kinds import read_entry
from calc.kinds.base import Element, Entry
from calc.kinds.buildings import Building, LevellingLine, Mark
from models.database import Database, UnusableDataError
from models.store import DatabaseStore, stored_site
from models.tables import LayoutRow, SiteRow, UploadRow

_LASTING = ("kind", "type", "column", "which", "unit", "date_order", "decimal", "sheet", "code")
"""The answers that hold for the next file of the same layout. A date or a height is each file's own."""


@dataclass(frozen=True)
class Job:
    """All that a process of its own needs."""

    database: str | URL
    site_id: int
    file: Path
    answers: Answers

    @contextmanager
    def session(self) -> Iterator[Session]:
        """A failure of the database must not pass for a fault of the file."""
        try:
            with closing(Database(self.database)) as database, database.read() as db:
                yield db
        except (OperationalError, UnusableDataError) as error:
            logging.getLogger("groundlog").error("The database failed: %s", getattr(error, "orig", error))
            raise UnavailableError(
                "база данных недоступна; повторите позже", "the database is not available; try again later"
            ) from error


@dataclass(frozen=True, slots=True)
class Item:
    place: Place
    record: Entry | Element
    given: Json
    """What the file says of it, without the defaults."""

    @property
    def sheet(self) -> str | None:
        """As an entry can hold it: one with an unprintable sign could be stored, but never read again."""
        name = self.place.sheet[:500]
        return (name if name.isprintable() else "".join(filter(str.isprintable, name))).strip() or None


@dataclass(frozen=True)
class Parcel:
    kind: str
    sha256: str
    items: list[Item]
    faulty_rows: int
    layout: str
    answers: dict[str, str]

    @property
    def lasting_answers(self) -> dict[str, str]:
        return {key: answer for key, answer in self.answers.items() if key.partition(":")[0] in _LASTING}


def standing_imports(db: Session, site_id: int, sha256: str) -> Sequence[UploadRow]:
    """Of this very file, the first first."""
    standing = select(UploadRow).filter_by(site_id=site_id, sha256=sha256, withdrawn_at=None)
    return db.exec(standing.order_by(col(UploadRow.id))).all()


def read_for_site(db: Session, job: Job) -> tuple[Reading, Parcel]:
    """A file that stands imported starts from its own answers, and any other from those of its layout."""
    elements = DatabaseStore(db, job.site_id).all_elements()
    earlier = standing_imports(db, job.site_id, job.file.name)

    def remembered(layout: str) -> Answers:
        row = None if earlier else db.get(LayoutRow, (job.site_id, layout))
        # A code that once stood for another element means its own, now that the site has one.
        outdated = {f"code:{element.code}" for element in elements}
        return {key: answer for key, answer in json.loads(row.answers).items() if key not in outdated} if row else {}

    setting = Setting(elements, stored_site(db.get_one(SiteRow, job.site_id)).zone, remembered)
    own = json.loads(earlier[-1].answers) if earlier else {}
    reading = read_upload(job.file.read_bytes(), own | dict(job.answers), setting)
    items = [Item(record.place, record.read, record.values) for record in reading.records if record.read]
    answers = {**reading.dialogue.answers, "kind": reading.kind}
    return reading, Parcel(
        kind=reading.kind,
        sha256=job.file.name,
        items=[*items, *_closures(reading, setting)] if items else [],
        faulty_rows=len({(fault.place.sheet, fault.place.row) for fault in reading.dialogue.faults}),
        layout=reading.layout,
        # An empty answer for a column says to leave it out; any other empty one says nothing.
        answers={k: a for k, a in answers.items() if k != "on_change" and (a or k.startswith("column:"))},
    )


def _closures(reading: Reading, setting: Setting) -> Iterator[Item]:
    """A line's misclosure is logged on each building whose marks it levelled."""
    marks = {mark.code: mark for mark in setting.elements if isinstance(mark, Mark)}
    codes = Codes(marks.values(), reading.dialogue.answers)
    for line in reading.lines:
        levelled = [marks[code] for point in line.points if (code := codes.meant_by(point))]
        for building in setting.elements:
            if (
                line.misclosure_mm is not None
                and isinstance(building, Building)
                and any(mark.is_on(building) for mark in levelled)
            ):
                given = {
                    "kind": LevellingLine.kind,
                    "element": building.code,
                    "at": reading.records[0].values["at"],
                    "line": line.name,
                    "misclosure_mm": line.misclosure_mm,
                    "stations": line.stations,
                }
                yield Item(Place(row=line.row), read_entry(given, setting.zone), given)
