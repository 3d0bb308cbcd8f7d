"""A whole site in from a site file, and out again."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from uuid import UUID, uuid5

from sqlmodel import Session

from api.errors import ConflictError, NotFoundError
from api.services.identity.access import find_site
from api.services.journal import design
from api.services.journal.closures import Cause
from api.services.journal.entries import Intake
from api.services.journal.findings import rebuild, rulebook_fingerprint, upgrade
from api.services.setting_up import sites
from calc.base.problems import Problems, quoted
from calc.kinds import write_entry
from calc.kinds.base import Element, Entry
from calc.site import SiteFile
from models import journal
from models.journal import Line, Stamp, canonical
from models.store import DatabaseStore, stored_site
from models.tables import SiteRow

_ENTRIES_WITHOUT_IDS = UUID("6f1c3c0e-5a0b-4f55-9a52-0d7c1b7e2a19")


@dataclass(frozen=True)
class Loaded:
    elements: int
    entries: int


def load(db: Session, file: SiteFile, stamp: Stamp) -> Loaded:
    """Add what the site lacks, so that the same file twice adds nothing. What is stored is never overwritten."""
    found = find_site(db, file.site.code)
    site = journal.lock_site(db, found.id) if found else sites.create(db, file.site, stamp)
    if stored_site(site) != file.site:
        raise ConflictError(
            "объект {code} уже есть, с другими настройками",
            "the site {code} is already stored, with other settings",
            place="site",
            code=quoted(site.code),
        )
    if site.rulebook != rulebook_fingerprint():  # or the file would be blamed for what the new rules raise
        upgrade(db, site, stamp.now)
    elements = _new_elements(db, site, file)
    design.store_new(db, site, elements, stamp)
    entries = list(_with_ids(file))
    intake = Intake(db, site, entries)
    problems = Problems()
    for entry in entries:
        with problems.at(f"entries[{entry.arrival}]"):
            intake.take(entry)
    problems.raise_any()
    journal.append(db, site, map(Line.of_entry, intake.new), stamp)
    rebuild(db, site, stamp.now, Cause("design", stamp.sender, entries=intake.new))
    return Loaded(len(elements), len(intake.new))


def dump(db: Session, code: str) -> SiteFile:
    site = find_site(db, code)
    if site is None:
        raise NotFoundError("объект {code} не найден", "there is no site {code}", code=quoted(code))
    store = DatabaseStore(db, site.id)
    return SiteFile(stored_site(site), store.all_elements(), store.all_entries())


def _new_elements(db: Session, site: SiteRow, file: SiteFile) -> list[Element]:
    stored = DatabaseStore(db, site.id).elements([element.code for element in file.elements])
    for index, element in enumerate(file.elements):
        if stored.get(element.code, element) != element:
            raise ConflictError(
                "элемент {code} уже есть, с другим проектом",
                "{code} is already stored, with another design",
                place=f"elements[{index}]",
                code=quoted(element.code),
            )
    return [element for element in file.elements if element.code not in stored]


def _with_ids(file: SiteFile) -> Iterator[Entry]:
    """An entry with no id gets one from its content, the same at each load."""
    seen: Counter[str] = Counter()
    for entry in file.entries:
        if entry.id:
            yield entry
        else:
            content = canonical([file.site.code, write_entry(entry)])
            seen[content] += 1
            yield replace(entry, id=str(uuid5(_ENTRIES_WITHOUT_IDS, f"{content}{seen[content]}")))
