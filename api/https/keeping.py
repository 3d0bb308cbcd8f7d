"""The certificates in the data folder. The authority is made once and never replaced, since tablets trust it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.x509 import ExtensionNotFound

from api.https.certificates import Identity, new_authority, new_server, permitted_names
from api.services.plumbing.files import write_durably
from calc.base.problems import InputError, unfit
from calc.base.text import Text

GOOD_AFTER_A_START = timedelta(days=365)

_UNREADABLE = (FileNotFoundError, ValueError, TypeError, UnsupportedAlgorithm, ExtensionNotFound)


@dataclass(frozen=True)
class Kept:
    authority: Identity
    names: list[str]
    server_file: Path


def prepare(data: Path, asked: Sequence[str], found: Sequence[str], now: datetime) -> Kept:
    """An existing authority must cover the names that were `asked` for; those merely `found` may be left out."""
    folder = data / "https"
    key_file, public_file, server_file = (folder / n for n in ("authority-key.pem", "authority.crt", "server-key.pem"))
    if not any(file.exists() for file in (key_file, public_file, server_file)):
        write_durably(key_file, new_authority(list(dict.fromkeys([*asked, *found])), now).private_pem)
    try:
        authority = Identity.read(key_file.read_bytes())
        names = permitted_names(authority)
    except _UNREADABLE:
        cause = Text(
            "файл {file} потерян или повреждён: восстановите его из резервной копии",
            "{file} is missing or damaged: restore it from a backup",
        )
        raise _dead_end(folder, cause.format(file=str(key_file))) from None
    if not authority.is_valid(now, now):
        cause = Text(
            "центр сертификации не действует на {day}: проверьте часы компьютера",
            "the certificate authority is not valid on {day}: check this computer's clock",
        )
        raise _dead_end(folder, cause.format(day=now.date().isoformat()))
    if outside := [name for name in asked if name not in names]:
        cause = Text(
            "центр сертификации выдан на {names}, но не на {outside}: верните серверу прежнее имя или адрес",
            "the certificate authority covers {names}, but not {outside}: give the server one of those again",
        )
        raise _dead_end(folder, cause.format(names=", ".join(names), outside=", ".join(outside)))
    if not public_file.exists():
        write_durably(public_file, authority.public_pem)
    if not _still_good(server_file, authority, now):
        # For all of the authority's names, so that a start without some --name locks no tablet out.
        write_durably(server_file, new_server(authority, names, now).private_pem)
    return Kept(authority, names, server_file)


def _still_good(server_file: Path, authority: Identity, now: datetime) -> bool:
    with suppress(*_UNREADABLE, InvalidSignature):
        server = Identity.read(server_file.read_bytes())
        server.certificate.verify_directly_issued_by(authority.certificate)
        return server.is_valid(now, now + GOOD_AFTER_A_START)
    return False


def _dead_end(folder: Path, cause: Text) -> InputError:
    return unfit(
        "{cause}. Или уберите папку {folder}, чтобы создать новый центр: его придётся установить на каждый планшет",
        "{cause}. Or move {folder} away to make a new authority, which every tablet must then be told to trust",
        place="--https",
        cause=cause,
        folder=str(folder),
    )
