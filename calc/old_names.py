"""Keeps each released module name importable, as the very module that holds its contents today.

A package's line covers its modules. A module that was split names each of its parts.
"""

import sys
from collections.abc import Mapping
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED: Mapping[str, str] = {
    "api.readers.formats.document": "api.readers.document",
    "api.readers.formats.ods": "api.readers.formats.workbooks.ods",
    "api.readers.formats.survey": "api.readers.formats.workbooks.survey",
    "api.readers.formats.xls": "api.readers.formats.workbooks.xls",
    "api.readers.formats.xlsx": "api.readers.formats.workbooks.xlsx",
    "api.readers.tables.dates": "api.readers.cells.dates",
    "api.readers.tables.numbers": "api.readers.cells.numbers",
    "api.readers.tables.units": "api.readers.cells.units",
    "api.readers.tables.words": "api.readers.cells.words",
    "api.services.acceptance": "api.services.handover.acceptance",
    "api.services.access": "api.services.identity.access",
    "api.services.accounts": "api.services.identity.accounts",
    "api.services.act_files": "api.services.handover.act_files",
    "api.services.acts": "api.services.handover.acts",
    "api.services.addresses": "api.services.plumbing.addresses",
    "api.services.apart": "api.services.plumbing.apart",
    "api.services.chains": "api.services.backups.chains",
    "api.services.closures": "api.services.journal.closures",
    "api.services.credentials": "api.services.identity.credentials",
    "api.services.design": "api.services.journal.design",
    "api.services.devices": "api.services.identity.devices",
    "api.services.documents": "api.services.handover.documents",
    "api.services.entries": "api.services.journal.entries",
    "api.services.files": "api.services.plumbing.files",
    "api.services.findings": "api.services.journal.findings",
    "api.services.glance": "api.services.setting_up.glance",
    "api.services.health": "api.services.plumbing.health",
    "api.services.invitations": "api.services.identity.invitations",
    "api.services.judges": "api.services.journal.judges",
    "api.services.notices.worker": "api.services.worker",
    "api.services.passwords": "api.services.identity.passwords",
    "api.services.people": "api.services.identity.people",
    "api.services.photos": "api.services.journal.photos",
    "api.services.reading": "api.services.journal.reading",
    "api.services.site_files": "api.services.setting_up.site_files",
    "api.services.sites": "api.services.setting_up.sites",
    "api.services.targets": "api.services.setting_up.targets",
    "api.services.verification": "api.services.backups.verification",
}


def homes_of(name: str) -> list[str]:
    """Nothing, for a name that has not moved."""
    package, _, own = name.rpartition(".")
    if name in MOVED or not package:
        return MOVED.get(name, "").split()
    return [f"{home}.{own}" for home in homes_of(package)[:1]]


class _Forwarder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if homes_of(name) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        first, *rest = map(import_module, homes_of(module.__name__))
        if not rest:
            sys.modules[module.__name__] = first
        for part in (*reversed(rest), first):
            vars(module).update({name: value for name, value in vars(part).items() if not name.startswith("__")})


def install() -> None:
    """First in line, or a module of a moved package would be loaded a second time under its old name."""
    sys.meta_path.insert(0, _Forwarder())
