"""Hidden-works acts: drafted from an acceptance, issued once, and kept as issued."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime
from hashlib import sha256

from sqlmodel import Session, select

from api.documents.catalogue import Written, file_name, write_act
from api.documents.docx_files import fill_template, write_docx
from api.documents.dossier import Scope
from api.documents.forms.act import NAMES, Wording, act_paper, act_values
from api.documents.paper import Imprint
from api.errors import ConflictError, NotFoundError
from api.services.handover import acceptance, act_files
from api.services.handover.acceptance import Occasion
from api.services.handover.documents import Order, made_apart
from api.services.plumbing.apart import apart
from api.services.plumbing.files import disk_failures, write_durably
from api.services.plumbing.host import Host
from calc.base.problems import quoted
from calc.base.records import fields_of
from calc.base.text import Language, Text, listed
from models.journal import lock_site
from models.tables import ActRow


@dataclass(frozen=True)
class Act:
    id: int
    number: str
    acceptance: str
    section: str | None
    stage: str
    issued_at: datetime
    issued_by: str
    stands: bool
    """False once its acceptance is withdrawn, superseded or in need of review."""

    @classmethod
    def of(cls, row: ActRow, stands: bool) -> "Act":
        return cls(row.id, row.number, row.acceptance, row.section, row.stage, row.issued_at, row.issued_by, stands)


def listed_acts(db: Session, site_id: int) -> list[Act]:
    return [Act.of(*pair) for pair in act_files.issued(db, site_id)]


def draft(here: Host, site_id: int, journal_hash: str, language: Language) -> dict[str, str]:
    """The wording that an act would have."""
    order, _, number = _order(here, site_id, journal_hash, language)
    values = made_apart(_values, order, Wording(number=number))
    return {name: values[name] for name in fields_of(Wording)}


def issue(here: Host, site_id: int, journal_hash: str, wording: Wording, language: Language, issuer: str) -> Act:
    order, occasion, next_number = _order(here, site_id, journal_hash, language)
    number = wording.number or next_number
    files = made_apart(_files, order, replace(wording, number=number))
    digests = {ending: sha256(content).hexdigest() for ending, content in files.items()}
    with disk_failures(), here.database.write() as db:
        lock_site(db, site_id)
        # Checked under the lock, since entries may have come while the pages were set.
        now = acceptance.occasion_of(db, site_id, journal_hash)
        if now.to_review or now.elements != occasion.elements:
            raise ConflictError(
                "приёмка требует пересмотра: {codes}",
                "the acceptance needs review: {codes}",
                codes=listed(now.to_review or now.elements),
            )
        if number in _numbers(db, site_id):
            raise ConflictError("акт № {n} уже выдан", "act {n} is already issued", place="number", n=quoted(number))
        for ending, content in files.items():
            write_durably(act_files.file_of(order.data, site_id, digests[ending]), content)
        row = ActRow(
            site_id=site_id,
            number=number,
            acceptance=journal_hash,
            stage=now.stage,
            section=now.section,
            elements=len(now.elements),
            issued_at=order.now,
            issued_by=issuer,
            pdf=digests["pdf"],
            docx=digests["docx"],
        )
        db.add(row)
        db.flush()
        return Act.of(row, stands=True)


def download(here: Host, site_id: int, act_id: int, ending: str, language: Language) -> Written:
    with here.database.read() as db:
        act = db.get(ActRow, act_id)
        if act is None or act.site_id != site_id:
            raise NotFoundError("такого акта нет", "there is no such act")
        return Written(
            file_name(act_files.title_of(act)[language], ending), act_files.as_issued(here.settings.data, act, ending)
        )


def starter_template(language: Language) -> bytes:
    """Our own layout, with each value's name in its place."""
    values = {name: f"{{{{ {name} }}}}" for name in NAMES}
    return write_docx(act_paper(values, Imprint("", Text(values["journal"], values["journal"]), UTC, language)))


def keep_template(here: Host, site_id: int, template: bytes) -> None:
    """Only one that can be filled."""
    apart(fill_template, template, {name: name for name in NAMES})
    with disk_failures():
        write_durably(act_files.template_file(here.settings.data, site_id), template)


def _order(here: Host, site_id: int, journal_hash: str, language: Language) -> tuple[Order, Occasion, str]:
    with here.database.read() as db:
        occasion = acceptance.occasion_of(db, site_id, journal_hash)
        last = max((int(number) for number in _numbers(db, site_id) if number.isdecimal()), default=0)
    scope = Scope(occasion.section, stage=occasion.stage, acceptance=journal_hash)
    return Order.of(here, site_id, scope, language), occasion, str(last + 1)


def _numbers(db: Session, site_id: int) -> set[str]:
    return set(db.exec(select(ActRow.number).where(ActRow.site_id == site_id)))


def _values(order: Order, wording: Wording) -> dict[str, str]:
    with order.dossier() as (_, dossier):
        return act_values(dossier, wording)


def _files(order: Order, wording: Wording) -> dict[str, bytes]:
    with order.dossier() as (_, dossier):
        values = act_values(dossier, wording, dossier.site.wall_time(order.now).date())
        template = act_files.template_of(order.data, order.site_id)
        return {ending: write_act(ending, values, dossier.imprint, template) for ending in ("pdf", "docx")}
