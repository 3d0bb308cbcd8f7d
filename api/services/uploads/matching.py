"""Tells what is new in a file from what the site already has, and from what the file would correct."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from datetime import time

from sqlmodel import Session, col, select

from api.readers.dialogue import Remark
from api.services.uploads.parcel import Item, Parcel
from calc.corrections import histories, with_families
from calc.kinds import read_element, write_element
from calc.kinds.base import Element, Entry
from calc.kinds.buildings import LevellingLine, Visit
from calc.kinds.cement import Mixing
from calc.kinds.lab import Specimen
from calc.kinds.load_tests import Reading, ReportedStep
from calc.kinds.pits import Blows
from calc.kinds.soundings import ConeProfile, Sounding
from calc.links import SiteTime
from calc.problems import InputError, quoted
from calc.site import check_references
from calc.text import Text
from models.store import DatabaseStore, stored_site
from models.tables import SiteRow, UploadRow


@dataclass
class Match:
    new: list[Item] = field(default_factory=list)
    changed: list[tuple[Item, Entry | Element]] = field(default_factory=list)
    """Each with what the site has in its place."""
    same: int = 0
    faults: list[Remark] = field(default_factory=list)
    soundings: list[Sounding] = field(default_factory=list)
    """Elements that come with their entries."""
    earlier: UploadRow | None = None
    """An import of this very file that still stands."""


def match(db: Session, site: SiteRow, parcel: Parcel) -> Match:
    store = DatabaseStore(db, site.id)
    standing = select(UploadRow).filter_by(site_id=site.id, sha256=parcel.sha256, withdrawn_at=None)
    earlier = db.exec(standing.order_by(col(UploadRow.id))).all()
    found = Match(earlier=earlier[0] if earlier else None)
    if parcel.kind == "elements":
        _match_elements(found, parcel.items, {element.code: element for element in store.all_elements()})
        return found
    entries = [item.record for item in parcel.items if isinstance(item.record, Entry)]
    codes = {entry.element for entry in entries}
    elements = store.elements(codes)
    found.soundings = [
        Sounding(code=code) for code in dict.fromkeys(e.element for e in entries if e.element not in elements)
    ]
    stored = with_families(store, store.entries(codes, None))
    # A row that came in before stays in, even if it has been corrected since, or was read with other answers.
    imported = {
        (entry.file_sheet or "", entry.file_row)
        for entry in stored
        if any(upload.first_seq <= entry.arrival <= upload.last_seq for upload in earlier)
    }
    fresh = [item for item in parcel.items if (item.place.sheet, item.place.row) not in imported]
    found.same = len(parcel.items) - len(fresh)
    for item in fresh:
        if isinstance(item.record, ConeProfile) and not isinstance(elements.get(item.record.element), Sounding | None):
            found.faults.append(_taken(item, elements[item.record.element]))
    current = (entry for history in histories(stored).values() for entry in history.standing)
    _match_entries(found, [] if found.faults else fresh, current, stored_site(site).wall_time)
    return found


def _subject(entry: Entry, site_time: SiteTime) -> Hashable:
    """Two entries with the same subject tell of the same thing."""
    match entry:
        case Specimen():
            return entry.label, entry.age_days
        case Visit():
            return site_time(entry.at).date()
        case LevellingLine():
            return entry.line, site_time(entry.at).date()
        case Reading():
            return entry.at
        case ReportedStep():
            return entry.load
        case Blows():
            return entry.portion, entry.total_blows
        case Mixing():
            return entry.from_m, entry.to_m
    return None


def _agrees(item: Item, known: Entry, site_time: SiteTime) -> bool:
    """In all that the file gives. A date with no time agrees with any hour of that day."""
    told = item.record
    if not isinstance(told, Entry) or type(told) is not type(known):
        return False
    if told.at != known.at:
        wall = site_time(told.at)
        if wall.time() != time() or wall.date() != site_time(known.at).date():
            return False
    return all(getattr(told, name) == getattr(known, name) for name in item.given if name != "at")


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
            found.changed.append((item, rivals.pop(0)))
        else:
            found.new.append(item)


def _match_elements(found: Match, items: list[Item], existing: dict[str, Element]) -> None:
    """A schedule changes the fields that it gives, and leaves the others."""
    known = existing | {item.record.code: item.record for item in items if isinstance(item.record, Element)}
    for item in items:
        before = existing.get(item.given["code"])
        if before and before.type != item.given["type"]:
            found.faults.append(_taken(item, before))
            continue
        try:
            element = read_element((write_element(before) if before else {}) | item.given)
            check_references(element, known)
        except InputError as error:
            found.faults += (Remark(item.place, problem.message) for problem in error.problems)
            continue
        if before is None:
            found.new.append(item)
        elif element == before:
            found.same += 1
        else:
            found.changed.append((Item(item.place, element, item.given), before))


def _taken(item: Item, other: Element) -> Remark:
    cause = Text(
        "номер {code} занят элементом другого типа ({type})",
        "the code {code} belongs to an element of another type ({type})",
    )
    return Remark(item.place, cause.format(code=quoted(other.code), type=other.title))
