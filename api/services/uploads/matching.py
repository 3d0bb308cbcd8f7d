"""Tells what is new in a file from what the site already has, and from what the file would correct."""

import json
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import time

from sqlmodel import Session

from api.readers.dialogue import Answers, Remark
from api.services.uploads.parcel import Item, Parcel, standing_imports
from calc.base.problems import InputError, quoted
from calc.base.records import fields_of
from calc.base.text import Text
from calc.engine.corrections import histories, with_families
from calc.engine.links import SiteTime
from calc.kinds import check_element_of, read_element, read_entry, write_element, write_entry
from calc.kinds.base import Element, Entry
from calc.kinds.buildings import LevellingLine, Visit
from calc.kinds.cement import Mixing
from calc.kinds.lab import Specimen
from calc.kinds.load_tests import Reading, ReportedStep
from calc.kinds.pits import Blows
from calc.kinds.soundings import ConeProfile, Sounding
from calc.site import check_references
from models.store import DatabaseStore, stored_site
from models.tables import SiteRow, UploadRow

_ADDING = ("code", "sheet")
"""Answers that can bring in rows that were left out. Any other changes what the rows mean."""


@dataclass
class Match:
    new: list[Item] = field(default_factory=list)
    changed: list[tuple[Item, Entry | Element]] = field(default_factory=list)
    """Each with what the site has in its place."""
    apart: list[Item] = field(default_factory=list)
    """The changed entries as the file alone has them, in case they are other readings."""
    same: int = 0
    faults: list[Remark] = field(default_factory=list)
    soundings: list[Sounding] = field(default_factory=list)
    """Elements that come with their entries."""
    earlier: UploadRow | None = None
    """An import of this very file that still stands."""
    read_otherwise: bool = False
    """That import read it with other answers, so nothing of it can be added."""

    @property
    def faulty_rows(self) -> set[tuple[str, int | None]]:
        return {(fault.place.sheet, fault.place.row) for fault in self.faults}


def match(db: Session, site: SiteRow, parcel: Parcel) -> Match:
    """The site may have changed since the parcel was read, so its elements are checked again."""
    store, site_time = DatabaseStore(db, site.id), stored_site(site).wall_time
    earlier = standing_imports(db, site.id, parcel.sha256)
    found = Match(earlier=earlier[0] if earlier else None)
    if earlier and _meaning(json.loads(earlier[-1].answers)) != _meaning(parcel.answers):
        found.same, found.read_otherwise = len(parcel.items), True
        return found
    if parcel.kind == "elements":
        return _match_elements(found, parcel.items, {element.code: element for element in store.all_elements()})
    entries = [item.record for item in parcel.items if isinstance(item.record, Entry)]
    codes = {entry.element for entry in entries}
    elements = store.elements(codes)
    sounded = dict.fromkeys(entry.element for entry in entries if isinstance(entry, ConeProfile))
    found.soundings = [Sounding(code=code) for code in sounded if code not in elements]
    items = _with_elements(found, parcel.items, {**elements, **{s.code: s for s in found.soundings}})
    stored = with_families(store, store.entries(codes, None))
    current = [entry for history in histories(stored).values() for entry in history.standing]
    if earlier:
        fresh = _not_imported(items, stored, earlier, site_time)
        found.same, items = len(items) - len(fresh), fresh
        current = [entry for entry in current if entry.file != parcel.sha256]  # one row never corrects another
    _match_entries(found, items, current, site_time)
    return found


def _meaning(answers: Answers) -> Answers:
    return {key: answer for key, answer in answers.items() if key.partition(":")[0] not in _ADDING}


def _with_elements(found: Match, items: list[Item], elements: Mapping[str, Element]) -> list[Item]:
    """Those whose rows hold only entries that fit their elements."""
    for item in items:
        try:
            if isinstance(item.record, Entry):
                check_element_of(item.record, elements)
        except InputError as error:
            found.faults += (Remark(item.place, problem.message) for problem in error.problems)
    faulty = found.faulty_rows
    return [item for item in items if (item.place.sheet, item.place.row) not in faulty] if faulty else items


def _not_imported(
    items: list[Item], stored: list[Entry], imports: Sequence[UploadRow], site_time: SiteTime
) -> list[Item]:
    """What came in before stays in, even if it has been corrected since. A row may hold several entries."""
    imported = Counter(
        (entry.file_sheet, entry.file_row, _subject(entry, site_time))
        for entry in stored
        if any(upload.first_seq <= entry.arrival <= upload.last_seq for upload in imports)
    )
    fresh = []
    for item in items:
        key = item.sheet, item.place.row, _subject(item.record, site_time)
        if imported[key]:
            imported[key] -= 1
        else:
            fresh.append(item)
    return fresh


def _subject(entry: Entry | Element, site_time: SiteTime) -> Hashable:
    """Two entries with the same subject tell of the same thing."""
    match entry:
        case Specimen():
            return entry.label, entry.age_days
        case Visit():
            return site_time(entry.at).date()
        case LevellingLine():
            return entry.element, entry.line, site_time(entry.at).date()
        case Reading():
            return entry.at
        case ReportedStep():
            return entry.load
        case Blows():
            return entry.portion, entry.total_blows
        case Mixing():
            return entry.from_m, entry.to_m
    return None


def _same_time(told: Entry, known: Entry, site_time: SiteTime) -> bool:
    """A date with no time agrees with any hour of that day."""
    if told.at == known.at:
        return True
    wall = site_time(told.at)
    return wall.time() == time() and wall.date() == site_time(known.at).date()


def _agrees(item: Item, known: Entry, site_time: SiteTime) -> bool:
    """In all that the file gives."""
    told = item.record
    if not isinstance(told, Entry) or type(told) is not type(known) or not _same_time(told, known, site_time):
        return False
    return all(getattr(told, name) == getattr(known, name) for name in item.given if name != "at")


def _correcting(item: Item, known: Entry, site_time: SiteTime) -> Item:
    """What was typed in and the file is silent on stays, such as the hour, or that a mark was replaced."""
    told = item.record
    if known.file or not isinstance(told, Entry) or type(told) is not type(known):
        return item
    dropped = {*fields_of(Entry), *told.one_of} - {"note"}
    values = {name: value for name, value in write_entry(known).items() if name not in dropped} | write_entry(told)
    if _same_time(told, known, site_time):
        values["at"] = known.at.isoformat()
    try:
        return Item(item.place, read_entry(values), item.given)
    except InputError:  # the two cannot stand together
        return item


def _match_entries(found: Match, items: list[Item], current: Iterable[Entry], site_time: SiteTime) -> None:
    def key(entry: Entry) -> Hashable:
        return entry.element, isinstance(entry, Visit) or entry.kind, _subject(entry, site_time)

    known: defaultdict[Hashable, list[Entry]] = defaultdict(list)
    for entry in current:
        known[key(entry)].append(entry)
    unmatched: list[tuple[Item, list[Entry]]] = []
    for item in items:
        rivals = known.get(key(item.record), []) if known and isinstance(item.record, Entry) else []
        twin = next((index for index, entry in enumerate(rivals) if _agrees(item, entry, site_time)), None)
        if twin is None:
            unmatched.append((item, rivals))
        else:
            del rivals[twin]
            found.same += 1
    for item, rivals in unmatched:
        if rivals:
            before = rivals.pop(0)
            found.changed.append((_correcting(item, before, site_time), before))
            found.apart.append(item)
        else:
            found.new.append(item)


def _match_elements(found: Match, items: list[Item], existing: dict[str, Element]) -> Match:
    """A schedule changes the fields that it gives, and leaves the others."""
    merged: list[tuple[Item, Element]] = []
    for item in items:
        if not isinstance(item.record, Element):
            continue
        before = existing.get(item.record.code)
        if before and before.type != item.record.type:
            found.faults.append(_taken(item, before))
            continue
        try:
            merged.append((item, read_element(write_element(before) | item.given) if before else item.record))
        except InputError as error:
            found.faults += (Remark(item.place, problem.message) for problem in error.problems)
    for item, element in _with_references(found, merged, existing):
        before = existing.get(element.code)
        if before is None:
            found.new.append(item)
        elif element == before:
            found.same += 1
        else:
            found.changed.append((Item(item.place, element, item.given), before))
    return found


def _with_references(
    found: Match, rows: list[tuple[Item, Element]], existing: dict[str, Element]
) -> list[tuple[Item, Element]]:
    """A row that falls takes with it those that refer to it."""
    while True:
        known, sound = existing | {element.code: element for _, element in rows}, []
        for item, element in rows:
            try:
                check_references(element, known)
                sound.append((item, element))
            except InputError as error:
                found.faults += (Remark(item.place, problem.message) for problem in error.problems)
        if len(sound) == len(rows):
            return rows
        rows = sound


def _taken(item: Item, other: Element) -> Remark:
    cause = Text(
        "номер {code} занят элементом другого типа ({type})",
        "the code {code} belongs to an element of another type ({type})",
    )
    return Remark(item.place, cause.format(code=quoted(other.code), type=other.title))
