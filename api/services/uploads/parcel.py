"""A kept file, read for its site: what would go into the journal."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import URL
from sqlmodel import Session

from api.readers.codes import Codes
from api.readers.dialogue import Answers, Place
from api.readers.uploads import Reading, Setting, read_upload
from calc.kinds import read_entry
from calc.kinds.base import Element, Entry
from calc.kinds.buildings import Building, LevellingLine, Mark
from calc.records import Json
from models.store import DatabaseStore, stored_site
from models.tables import LayoutRow, SiteRow

_LASTING = ("kind", "type", "column", "which", "unit", "date_order", "decimal", "sheet", "code")
"""The answers that hold for the next file of the same layout. A date or a height is each file's own."""


@dataclass(frozen=True)
class Job:
    """All that a process of its own needs."""

    database: str | URL
    site_id: int
    file: Path
    answers: Answers


@dataclass(frozen=True, slots=True)
class Item:
    place: Place
    record: Entry | Element
    given: Json
    """What the file says of it, without the defaults."""


@dataclass(frozen=True)
class Parcel:
    kind: str
    sha256: str
    items: list[Item]
    faulty_rows: int
    layout: str
    lasting_answers: dict[str, str]


def read_for_site(db: Session, job: Job) -> tuple[Reading, Parcel]:
    def remembered(layout: str) -> Answers:
        row = db.get(LayoutRow, (job.site_id, layout))
        return json.loads(row.answers) if row else {}

    elements = DatabaseStore(db, job.site_id).all_elements()
    setting = Setting(elements, stored_site(db.get_one(SiteRow, job.site_id)).zone, remembered)
    reading = read_upload(job.file.read_bytes(), job.answers, setting)
    items = [Item(record.place, record.read, record.values) for record in reading.records if record.read]
    answers = {**reading.dialogue.answers, "kind": reading.kind}
    return reading, Parcel(
        kind=reading.kind,
        sha256=job.file.name,
        items=[*items, *_closures(reading, setting)] if items else [],
        faulty_rows=len({(fault.place.sheet, fault.place.row) for fault in reading.dialogue.faults}),
        layout=reading.layout,
        lasting_answers={key: answer for key, answer in answers.items() if key.partition(":")[0] in _LASTING},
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
