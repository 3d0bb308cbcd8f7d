"""An open database with its settings and clock: all that a service works with."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from api.services.plumbing.addresses import Listening
from api.settings import Settings
from models.database import Database


@dataclass(frozen=True)
class Host:
    settings: Settings
    database: Database
    now: Callable[[], datetime]
    demo: bool
    """Set only by the `demo` command, never by a variable."""
    listening: Listening | None = None
    """Set by the `serve` command."""
